// Reading: input, options, the tree, tokens and selectors.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inspect } from 'node:util';
import * as simdcss from 'simdcss';

const { check, parse, parseComponentValues, tokenize } = simdcss;
const sources = (parts) => Array.from(parts, (it) => it.source);
const codes = (diagnostics) => diagnostics.map((it) => it.code);

test('declarations come from every depth, with their values as written', () => {
  const sheet = parse('a { T\\4fP: 0 /**/ 1 ! important; b { --X: {a} } } @media x { c { left:; } }');
  const found = Array.from(sheet.declarations(), (it) => [
    it.name,
    it.lowerName,
    it.value,
    it.important,
    it.text,
  ]);
  assert.deepEqual(found, [
    ['TOP', 'top', '0 /**/ 1', true, null],
    ['--X', '--X', '{a}', false, '{a}'],
    ['left', 'left', '', false, null],
  ]);
});

test('only ASCII letters are put in lower case', () => {
  const [name, , size] = tokenize('\u212AEY 1É\\50 X');
  assert.deepEqual([name.lowerValue, size.lowerUnit], ['\u212Aey', 'Épx']);
});

test('spans index the string past emoji and lone surrogates, and columns count code points', () => {
  const css = '.🌿\uD800 { a\uDC00: "é\uD800"; top: 0 }';
  const [odd, top] = parse(css).declarations();
  assert.equal(css.slice(...top.span), 'top: 0');
  assert.deepEqual([top.line, top.column], [1, 17]);
  assert.deepEqual([odd.name, odd.value, odd.values.at(0).value], ['a\uFFFD', '"é\uD800"', 'é\uFFFD']);
});

test('a byte-order mark that starts a string is no part of the first rule', () => {
  const css = '\uFEFF@import "a.css"; b {}';
  const sheet = parse(css);
  assert.deepEqual([sheet.source, sheet.rules.at(0).name, sheet.rules.at(1).span], [css, 'import', [18, 22]]);
  assert.deepEqual(check(css), []);
  assert.equal(sources(tokenize(css)).join(''), css);
});

test('bytes are any view or buffer, and are copied', () => {
  const bytes = Buffer.from('..@charset "latin1"; .\xE9 {}', 'latin1').subarray(2);
  const own = new Uint8Array(bytes);
  for (const input of [bytes, own.buffer, new DataView(own.buffer)])
    assert.equal(parse(input).encoding, 'windows-1252');
  const sheet = parse(bytes);
  bytes.fill(32);
  parse(' '.repeat(1 << 20));
  parse('');
  assert.equal(sheet.rules.at(1).selectors[0].components[0].name, 'é');
  assert.equal(parse(Uint8Array.of(0x82, 0xa0), { encoding: 'shift_jis' }).source, 'あ');
  assert.equal(parse(Uint8Array.of(0xc1), { environmentEncoding: 'koi8-r' }).source, 'а');
});

test('a wrong argument is a TypeError that names it', () => {
  const calls = [
    [() => parse(), /string or bytes, but got undefined/],
    [() => parse(new URL('file:///a.css')), /but got URL/],
    [() => parse('', 'all'), /object of options, but got string/],
    [() => parse('', { max_depth: 1 }), /no option `max_depth`/],
    [() => parse('', { maxDepth: -1 }), /`maxDepth` must be a whole number/],
    [() => parse('', { maxSize: NaN }), /`maxSize` must be a whole number/],
    [() => parse('', { validate: true }), /`validate` must be 'rules' or 'all'/],
    [() => parse('', { encoding: 'utf-9' }), /Encoding Standard/],
    [() => parse('', { dialect: {} }), /for `dialect`/],
    [() => parse('', { allow: 'ie-hack' }), /only check/],
    [() => tokenize('', { validate: 'all' }), /does not take `validate`/],
    [() => check('', { dialect: ['sass'] }), /one or several of tailwind/],
    [() => check('', { deny: ['typo'] }), /`deny` must be one or several of .*ie-hack/],
    [() => parse('').findAll({ only: 'ident' }), /array or a set/],
    [() => parse('').findAll({ type: ['ident'] }), /no option `type`/],
    [() => parse('').findAll(['ident']), /object of options, but got Array/],
    [() => parse('').findAll(new Set(['ident'])), /object of options, but got Set/],
    [() => parse('').findAll('ident'), /object of options, but got string/],
    [() => parse('').rules.iter({ comment: true }), /no option `comment`/],
  ];
  for (const [call, message] of calls) assert.throws(call, { name: 'TypeError', message });
  assert.throws(() => parse('').findAll({ only: ['rule'] }), RangeError);
});

test('an option may be inherited, or be a getter of a class', () => {
  class Settings {
    get validate() {
      return 'all';
    }
    method() {}
  }
  for (const options of [Object.create({ validate: 'all' }), new Settings()])
    assert.deepEqual(codes(check('a { top: red }', options)), ['rejected-declaration']);
  const overridden = Object.assign(Object.create({ validate: 'all' }), { validate: null });
  assert.deepEqual(check('a { top: red }', overridden), []);
});

test('lists have a length, members by index, and a choice of comments and whitespace', () => {
  const { block, prelude } = parse('a /*1*/ b { /*2*/ top: 0; /*3*/ c {} }').rules.at(0);
  assert.deepEqual([block.length, block.at(-1).source, block.at(2)], [2, 'c {}', undefined]);
  assert.equal(block.source, ' /*2*/ top: 0; /*3*/ c {} ');
  assert.deepEqual(sources(block.iter({ comments: true })), ['/*2*/', 'top: 0', '/*3*/', 'c {}']);
  assert.deepEqual(sources(prelude.iter({ comments: true, whitespace: false })), ['a', '/*1*/', 'b']);
  assert.deepEqual(sources(block.findDeclarations(['top', 'c'])), ['top: 0']);
  assert.deepEqual(sources(parse('/*1*/ a /*2*/ { b: f(/*3*/) }').comments()), ['/*1*/', '/*2*/', '/*3*/']);
  const tokens = tokenize('f(/**/)');
  assert.deepEqual(
    [tokens.length, tokens.at(-1).type, tokens.at(3), tokens.at(-4)],
    [3, ')', undefined, undefined],
  );
});

test('values are trimmed and split as the library does it', () => {
  const values = (css) => parseComponentValues(css).value;
  assert.equal(values(' /**/ a b /**/ ').trim().source, 'a b');
  assert.equal(values(' f(a ').trim().source, 'f(a ');
  assert.deepEqual(values('  ').trim().span, [2, 2]);
  assert.deepEqual(sources(values('a, f(b, c),, d,/**/').splitCommas()), ['a', ' f(b, c)', '', ' d']);
});

test('a walk starts inside its node, and findAll filters it', () => {
  const [rule] = parse('a{b:f([c])}d{}').rules;
  assert.deepEqual(sources(rule.walk()), ['a', 'b:f([c])', 'f([c])', '[c]', 'c']);
  assert.deepEqual(sources(rule.findAll({ only: new Set(['ident', 'block']), skip: ['block'] })), ['a', 'c']);
  assert.ok(rule.block.at(0).equals(rule.findAll({ only: ['declaration'] })[0]));
  assert.ok(!rule.equals(rule.prelude.at(0)) && !rule.equals(parse('a{}').rules.at(0)));
});

test('findAll gives the same rules and declarations as the walk, from any part', () => {
  const sheet = parse('@a { b { c: d; e { f: g } } @h; } i {}');
  const [outer] = sheet.rules;
  for (const part of [sheet, sheet.rules, outer, outer.block, outer.prelude, ...sheet.walk()]) {
    for (const only of [['qualified-rule'], ['at-rule', 'declaration'], []]) {
      const expected = [...part.walk()].filter((it) => only.includes(it.type));
      assert.deepEqual(sources(part.findAll({ only })), sources(expected));
    }
  }
});

test('nodes are shown briefly, with control characters escaped, and become text or JSON', () => {
  const [rule] = parse('a{b:"\x1b"}').rules;
  assert.equal(inspect(rule), `<QualifiedRule 'a{b:"\\x1B"}'>`);
  assert.equal(`${rule.prelude}, ${rule.block.at(0).values}`, 'a, "\x1b"');
  assert.equal(JSON.stringify(rule.prelude), '[{"type":"ident","value":"a"}]');
});

test('a part of a tree is parsed again in its place', () => {
  const css = '/* 🌿 */\n@supports (unicode-range: U+26) and (mask: url(a)) {}';
  const [ranges, , mask] = parse(css).rules.at(0).prelude.iter({ whitespace: false });
  const declaration = simdcss.parseDeclaration(ranges.values).value;
  assert.deepEqual([css.slice(...declaration.span), declaration.line], ['unicode-range: U+26', 2]);
  assert.deepEqual(simdcss.parseComponentValue(declaration.values).value.range, [38, 38]);
  assert.equal(simdcss.parseDeclaration(mask.values).value.urls()[0].token.source, 'url(a)');
  const [outer] = parse('x { a {} b {} }').rules;
  assert.deepEqual(sources(simdcss.parseStylesheetContents(outer.block).value), ['a {}', 'b {}']);
});

test('selectors have their specificity and components', () => {
  const [outer] = parse('#m { > x|a:NTH-child(odd of .🌿)[b^=c i], & {} } a..b { c {} }').rules;
  const [first, second] = outer.block.at(0).selectors;
  assert.deepEqual(
    [first.specificity, second.specificity],
    [
      [1, 3, 1],
      [1, 0, 0],
    ],
  );
  const [combinator, type, pseudo, attribute] = first.components;
  assert.deepEqual([combinator.operator, type.namespace, type.name, type.selectors], ['>', 'x', 'a', []]);
  assert.deepEqual(
    [pseudo.name, pseudo.arguments, pseudo.selectors[0].source],
    ['nth-child', 'odd of .🌿', '.🌿'],
  );
  assert.deepEqual([attribute.operator, attribute.value, attribute.case], ['^=', 'c', 'i']);
  assert.deepEqual(
    [`${pseudo.anPlusB}`, ...[3, 4, -1, 1.5].map((it) => pseudo.anPlusB.contains(it))],
    ['2n+1', true, false, false, false],
  );
  assert.deepEqual(
    [simdcss.parseAnPlusB('-n + 3'), simdcss.parseAnPlusB('n +')],
    [new simdcss.AnPlusB(-1, 3), null],
  );
});

test('check takes a policy, dialects and names to allow', () => {
  const css = 'a { *zoom: 1; top: 0 left: 0 }';
  assert.deepEqual(codes(check(css, { allow: 'ie-hack' })), ['missing-semicolon']);
  assert.deepEqual(check(css, { allow: ['ie-hack'], deny: ['warnings'] })[0].severity, 'error');
  assert.match(check('a { @apply b }', { validate: 'all' })[0].message, /`dialect: 'tailwind'`/);
  assert.deepEqual(check('a { @apply b }', { validate: 'all', dialect: 'tailwind' }), []);
  const odd = '@x; a::y { z: 1; top: w(1) }';
  const allowed = { allowAtRule: '@x', allowPseudo: ['::y'], allowProperty: 'z', allowFunction: 'w()' };
  assert.deepEqual(
    [check(odd, { validate: 'all' }).length, check(odd, { validate: 'all', ...allowed })],
    [2, []],
  );
  const sheet = parse('a { 1; 2; 3 }', { maxDiagnostics: 1 });
  assert.deepEqual([sheet.diagnostics.length, sheet.errorCount, sheet.warningCount], [1, 3, 0]);
});

test('the names that a sheet defines mean nothing in an attribute that takes its place in memory', () => {
  const [dialect, validate] = ['modules', 'all'];
  // Each of this size evicts the one before.
  for (let length = 300_000; length < 300_020; length++) {
    const [sheet, attribute] = ['@value a: 0; b { top: a }', 'top: a'].map((it) => it.padEnd(length));
    parse(sheet, { dialect, validate });
    assert.equal(simdcss.parseBlockContents(attribute, { dialect, validate }).block.length, 0);
    parse(sheet, { dialect, validate });
    assert.equal(simdcss.parseDeclaration(attribute, { dialect }).value.verdict, 'invalid');
  }
});

test('there is no verdict inside a rule that passes the limit of steps', () => {
  const css = '@layer a.b.c.d.e.f { @media print { a { top: 0 } } } b { top: 0 } c..d { top: 0 }';
  const [inside, ...others] = parse(css, { maxSteps: 3 }).declarations();
  assert.throws(() => inside.verdict, { name: 'LimitError', message: /maxSteps/ });
  assert.deepEqual(
    others.map((it) => it.verdict),
    ['valid', 'invalid'],
  );
});

test('a verdict depends on where its declaration stands', () => {
  const sheet = parse('a { top: red; top: 0; top: var(--x); z: 1 } @font-face { top: 0 } a..b { top: 0 }', {
    allowProperty: 'z',
  });
  const verdicts = Array.from(sheet.declarations(), (it) => it.verdict);
  assert.deepEqual(verdicts, ['invalid', 'valid', 'unchecked', 'unchecked', 'invalid', 'invalid']);
  assert.deepEqual(sources(simdcss.parseBlockContents('top: red; left: 0', { validate: 'all' }).block), [
    'left: 0',
  ]);
});
