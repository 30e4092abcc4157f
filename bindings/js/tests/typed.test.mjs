// Typed values: colours, numbers, shorthands, variables and conditions.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as simdcss from 'simdcss';

const { Property, parse, parseColor, parseNumeric, substitute } = simdcss;
const declaration = (css) => simdcss.parseDeclaration(css).value;

test('a colour is read from text or from any part of a tree', () => {
  const { values } = declaration('color: #F00 !important');
  for (const value of [' red ', declaration('color: red'), values, values.at(0)]) {
    assert.deepEqual(parseColor(value).toRgba8(), [255, 0, 0, 255]);
  }
  assert.throws(() => parseColor(parse('a {}').rules), TypeError);
  assert.equal(parseColor('rgb(0 0)'), null);
  assert.throws(() => parseColor('var(--a)', { strict: true }), {
    name: 'TypedValueError',
    kind: 'needs-substitution',
  });
});

test('a colour is converted, and stays symbolic until it has a context', () => {
  const lch = parseColor('oklch(0.5 none 20 / 50%)');
  assert.deepEqual(
    { ...lch },
    {
      notation: 'oklch',
      keyword: null,
      isAbsolute: true,
      space: 'oklch',
      components: [0.5, null, 20],
      alpha: 0.5,
    },
  );
  const there = parseColor('red').toSpace('oklch');
  assert.equal(`${there}`, 'oklch(0.627955 0.257683 29.23388)');
  assert.deepEqual(there.toSpace('lab').toRgba8(), [255, 0, 0, 255]);
  assert.throws(() => there.toSpace('cmyk'), RangeError);

  const mixed = parseColor('color-mix(in srgb, currentcolor, light-dark(red, Canvas))');
  assert.throws(() => mixed.toSrgb(), { kind: 'missing' });
  const context = { currentColor: parseColor('blue'), dark: true, systemColors: { canvas: 'black' } };
  assert.deepEqual([mixed.isAbsolute, mixed.toSrgb(context)], [false, [0, 0, 0.5, 1]]);
  assert.ok(
    parseColor('currentcolor').resolve({ currentColor: 'teal' }).equals(parseColor('#008080').resolve()),
  );
  assert.throws(() => mixed.resolve({ systemColors: { red: 'blue' } }), /`red` is no system colour/);
});

test('a computed colour stays the same when it is passed in a context', () => {
  const cases = [
    ['red', 'rgb(255, 0, 0)'],
    ['hsl(120 100% 50% / 0.5)', 'rgba(0, 255, 0, 0.5)'],
    ['color(srgb 1 0 0)', 'color(srgb 1 0 0)'],
    ['oklch(0.5 none 20)', 'oklch(0.5 none 20)'],
  ];
  for (const [text, expected] of cases) {
    const parent = parseColor(text).resolve();
    const inherited = parseColor('currentcolor').resolve({ currentColor: parent });
    const system = parseColor('Canvas').resolve({ systemColors: { Canvas: parent } });
    assert.deepEqual([parent, inherited, system].map(String), [expected, expected, expected]);
  }
});

test('a number says which part of the context it lacks, as JavaScript spells it', () => {
  assert.deepEqual(
    { ...parseNumeric('2EM') },
    { kind: 'length', value: 2, unit: 'em', hasPercentage: false },
  );
  assert.equal(
    parseNumeric('calc(50% - 2vw)').resolve({ percent: 100, viewportWidth: 1000, em: undefined }),
    30,
  );
  assert.throws(() => parseNumeric('2vw').resolve(), {
    kind: 'missing',
    subject: 'viewportWidth',
    message: /`viewportWidth`/,
  });
  assert.throws(
    () => parseNumeric('1').resolve({ viewport_width: 1 }),
    /no `viewport_width`; it has .*viewportWidth/,
  );
  assert.throws(() => parseNumeric('1').resolve({ em: '16px' }), /`em` must be a number/);
  assert.throws(() => parseNumeric(`${'calc('.repeat(100)}1`), simdcss.LimitError);
});

test('shorthands are split, and properties have their facts', () => {
  assert.deepEqual(declaration('GAP: 1px 2px').longhands(), [
    ['row-gap', '1px'],
    ['column-gap', '2px'],
  ]);
  assert.deepEqual(
    ['--A: b', 'gap: red', 'colour: red'].map((it) => declaration(it).longhands()),
    [[['--A', 'b']], null, null],
  );
  assert.throws(() => declaration('gap: var(--a)').longhands(), { kind: 'needs-substitution' });
  const color = {
    name: 'color',
    isInherited: true,
    initialValue: 'CanvasText',
    isShorthand: false,
    longhands: [],
  };
  assert.deepEqual({ ...declaration('Color: red').property }, color);
  assert.equal(new Property('Word-Wrap').unaliased.name, 'overflow-wrap');
  assert.ok(Property.all().includes(declaration('top: 0').property));
  assert.throws(() => new Property('colour'), RangeError);
});

test('a part of a tree is read with the tokens that it has there', () => {
  for (const value of ['"a\n', '"a\r\n', 'a \\\f']) {
    const cutShort = declaration(`font-family: ${value};`);
    assert.equal(cutShort.longhands(), null);
    assert.equal(cutShort.property.split(cutShort.values), null);
  }
  assert.deepEqual(declaration('top: 0\n').longhands(), [['top', '0']]);

  const css = '@container ★ (width > 1px) { a { font-family: ★; font-family: ★, var(--a) } }';
  const sheet = parse(css, { idents: 'any' });
  const [plain, withVariable] = sheet.declarations();
  assert.deepEqual(plain.longhands(), [['font-family', '★']]);
  assert.equal(simdcss.parseContainerQueries(sheet.rules.at(0)).queries[0].name, '★');
  assert.equal(substitute(withVariable, { '--a': 'b' }).at(0).type, 'ident');
  assert.equal(simdcss.parseContainerQueries(parse(css).rules.at(0)), null);
});

test('variables are asked for once each, and a fallback only when it is needed', () => {
  const [asked, variables] = [
    [],
    { '--a': 'var(--b) var(--b)', '--b': declaration('--b: 1px'), '--loop': 'var(--loop)' },
  ];
  const lookUp = (name) => (asked.push(name), variables[name]);
  assert.equal(substitute('var(--a, var(--unused)) var(--none, var(--b))', lookUp).source, '1px 1px 1px');
  assert.deepEqual(asked.sort(), ['--a', '--b', '--none']);
  assert.equal(substitute('var(--a)', new Map([['--a', '']])).source, '');
  assert.equal(substitute('var(--loop)', variables), null);
  assert.throws(() => substitute('var(--c)', variables, { strict: true }), {
    kind: 'undefined-variable',
    subject: '--c',
  });
  assert.throws(() => substitute('var(--a)', (name) => `var(${name}a)`), simdcss.LimitError);
});

test('media and container queries are described and matched', () => {
  const [rule] = parse(
    '@media not print and (min-width: 40em), (aspect-ratio: 4/3), (prefers-color-scheme: dark), 1 {}',
  ).rules;
  const media = simdcss.parseMediaQueries(rule);
  const [wide, ratio, dark, malformed] = media.queries;
  assert.deepEqual(
    [wide.isNegated, wide.mediaType, wide.condition.name, malformed.isMalformed],
    [true, 'print', 'width', true],
  );
  assert.deepEqual(
    [wide, ratio, dark].map((it) => `${it.condition.comparisons}`),
    ['>=,40em', '=,4,3', '=,dark'],
  );
  assert.equal(wide.condition.comparisons[0][1].resolve({ em: 10 }), 400);
  assert.deepEqual([dark.matches(), dark.matches({ prefersColorScheme: 'dark' })], [false, true]);
  assert.equal(media.matches({ type: 'print', width: 800, height: 100 }), false);
  assert.throws(() => ratio.matches({ width: 4 }), { kind: 'missing', subject: 'height' });
  assert.throws(() => media.matches({ widht: 1 }), /no media feature is called `widht`/);

  const container = simdcss.parseContainerQueries('card (width > 2em), (height > 1px)');
  assert.deepEqual(
    container.queries.map((it) => [it.name, it.matches({ width: 30, height: 1, em: 10 })]),
    [
      ['card', true],
      [null, false],
    ],
  );
  assert.equal(container.matches({ width: 1, height: 2, em: 10 }), true);
  assert.equal(simdcss.parseContainerQueries('1'), null);
});

test('a function answers the tests of @supports as the validator would', () => {
  const terms = ['(top: 0)', '(top: red)', 'unknown(1)', '(not (top: red))', '(not unknown(1))'];
  const conditions = terms.flatMap((one) =>
    terms.flatMap((other) => [`${one} and ${other}`, `not (${one} or ${other})`]),
  );
  for (const supports of conditions.map((it) => simdcss.parseSupports(it))) {
    assert.equal(
      supports.matchesWith((test) => test.text === 'top: 0'),
      supports.matches(),
    );
  }
  const own = simdcss.parseSupports('(z: 1)');
  assert.deepEqual([own.condition.type, own.matches()], ['declaration', false]);
});
