// Makes stylesheets from a seed: mostly well-formed, with every kind of token, and then damaged.

/** Marsaglia's xorshift, which gives the same numbers for a seed everywhere. */
export class Random {
  constructor(seed) {
    this.state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  below(limit) {
    this.state ^= this.state << 13;
    this.state ^= this.state >>> 17;
    this.state ^= this.state << 5;
    return Math.floor(((this.state >>> 0) / 2 ** 32) * limit);
  }

  pick(choices) {
    return choices[this.below(choices.length)];
  }

  several(most, make) {
    return Array.from({ length: this.below(most + 1) }, make).join('');
  }
}

const CHARACTERS = [
  'é',
  '→',
  '日本',
  '🌿',
  '👩‍👩‍👧',
  '\uD83C',
  '\uDF3F',
  '\uFFFD',
  '\uFEFF',
  '\0',
  '\u212A',
  '\\e9 ',
  '\\1F33F ',
  '\\d800 ',
  '\\🌿',
  'x',
  'Z',
  '-',
];
const NOISE = [
  ...'{}()[];:,"\'\\@#!&*<>+.%/ \n\r\f\t',
  '\r\n',
  '/*',
  '*/',
  '<!--',
  '-->',
  'url(',
  'u+',
  '!important',
  '</style',
];
const PROPERTIES = [
  'color',
  'margin',
  'MASK',
  'content',
  '--x',
  '--Y',
  'unicode-range',
  '*zoom',
  'c\\olor',
  'src',
];
const AT_RULES = [
  '@media (width > 1px)',
  '@font-face',
  '@keyframes k',
  '@layer a',
  '@scope (a)',
  '@supports (a: b)',
  '@X',
];

function word(random) {
  return (
    random.pick(['a', 'red', 'auto', 'B']) + random.several(random.below(3), () => random.pick(CHARACTERS))
  );
}

function value(random, depth) {
  const inner = () => (depth > 0 ? random.several(3, () => value(random, depth - 1)) : '');
  const choices = [
    () => word(random),
    () =>
      random.pick(['0', '-0', '1.5', '+.5e3', '1e999', '12345678901234567890']) +
      random.pick(['', '%', 'px', 'EM', word(random)]),
    () => `#${random.pick(['', '1'])}${word(random)}`,
    () => `"${random.pick(['', '\\\n', word(random)])}"`,
    () => `url(${random.pick(['', ' ', '#'])}${word(random)})`,
    () => `${random.pick(['url', 'src', 'image-set'])}('${word(random)}')`,
    () => `${random.pick(['rgb', 'var', word(random)])}(${inner()})`,
    () => random.pick([`(${inner()})`, `[${inner()}]`, `{${inner()}}`]),
    () => random.pick(['U+26', 'u+0-7F', 'U+4??', ',', '/']),
    () => `/*${word(random)}${random.pick(['', '\r\n'])}*/`,
  ];
  return random.pick(choices)() + random.pick([' ', ' ', '', ', ']);
}

function selector(random) {
  const part = () => random.pick(['.', '#', ' > ', ' ', ', ', ':', '& ']) + word(random);
  const last = random.pick([
    '',
    '',
    `:not(.${word(random)})`,
    `[a="${word(random)}" i]`,
    ':nth-child(2n+1 of b)',
  ]);
  return word(random) + random.several(2, part) + last;
}

function item(random, depth) {
  const block = () => `{${random.several(4, () => item(random, depth + 1))}}`;
  const space = random.pick(['', ' ', '\n', '\r\n', ' /* c */ ']);
  if (depth > 2 || (depth > 0 && random.below(4) > 0)) {
    const values = random.several(3, () => value(random, 2));
    return `${space}${random.pick([...PROPERTIES, word(random)])}:${values}${random.pick([';', ';', ' !important;'])}`;
  }
  if (random.below(8) === 0) return `${space}@import ${value(random, 0)};`;
  return space + (random.below(4) === 0 ? random.pick(AT_RULES) : selector(random)) + block();
}

function text(random) {
  const whole = () => random.several(random.below(20) === 0 ? 60 : 4, () => item(random, 0));
  let css = random.pick([whole, whole, whole, () => item(random, 3), () => value(random, 2)])();
  for (let damage = random.pick([0, 0, 1, 4]); damage > 0; damage--) {
    const at = random.below(css.length + 1);
    css =
      css.slice(0, at) +
      random.pick(random.pick([NOISE, NOISE, CHARACTERS])) +
      css.slice(at + random.below(3));
  }
  return random.below(8) === 0 ? css.slice(0, random.below(css.length + 1)) : css;
}

/** The `input` for the package, and the `bytes` of a file that the command should read in the same way. */
export function makeCase(random) {
  const css = text(random);
  if (random.below(3) > 0) {
    const input = random.below(10) === 0 ? `\uFEFF${css}` : css;
    // Bytes that start like this would be taken for UTF-16, with a warning.
    return input.slice(0, 2).includes('\0') ? makeCase(random) : { input, bytes: Buffer.from(input) };
  }
  const marked = Buffer.from(`\uFEFF${css}`, 'utf16le');
  const label = random.pick(['latin1', 'shift_jis', 'gbk', 'euc-kr', 'koi8-r']);
  const bytes = random.pick([
    Buffer.from(css),
    Buffer.from(`\uFEFF${css}`),
    Buffer.from(css, 'latin1'),
    Buffer.from(`@charset "${label}";${css}`),
    marked,
    Buffer.from(marked).swap16(),
  ]);
  return { input: bytes, bytes };
}
