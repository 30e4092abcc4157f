// Writing: URLs, edits and serialization.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import * as simdcss from 'simdcss';

const { EditError, Editor, parse, parseBlockContents, rewriteUrls, serialize } = simdcss;

test('the function of rewriteUrls gets each URL and its kind, and may leave it', () => {
  const calls = [];
  const rewritten = rewriteUrls('@import "a"; b { c: url(d) image-set("e" 1x) src("f") }', (url, kind) => {
    calls.push(`${kind} ${url}`);
    return { a: 'x"y', d: 'x y', e: null }[url];
  });
  assert.deepEqual(calls, ['import a', 'url d', 'image-set e', 'src f']);
  assert.equal(rewritten, '@import "x\\"y"; b { c: url("x y") image-set("e" 1x) src("f") }');
  assert.equal(
    rewriteUrls('mask: url(a)', () => 'b', { attribute: true }),
    'mask: url(b)',
  );
  assert.throws(() => rewriteUrls('a { b: url(c) }', async (url) => url), /but got Promise/);
  assert.throws(() => rewriteUrls('', 'a'), /expected a function/);
});

test('lone surrogates and a mark outlive edits', () => {
  const css = '\uFEFF/*\uDC00*/ .\uD800🌿 { mask: url(\uDBFFa) }\uD800';
  assert.equal(
    rewriteUrls(css, (url) => url),
    css,
  );
  assert.equal(
    rewriteUrls(css, (url) => `é/${url}`),
    css.replace('url(', 'url(é/'),
  );
  assert.equal(serialize(parse(css)), css);
  assert.throws(() => rewriteUrls(css, () => '\uD800'), { name: 'EditError', message: /lone surrogate/ });
});

test('bytes keep their encoding, also where it is not valid', () => {
  const bytes = (text) => new Uint8Array(Buffer.from(text, 'latin1'));
  const css = '@charset "latin1"; .\xE9 { mask: url(a) }';
  assert.deepEqual(
    rewriteUrls(bytes(css), () => 'à→'),
    bytes(css.replace('(a)', '(\xE0\\2192 )')),
  );
  assert.deepEqual(
    rewriteUrls(bytes('/*\xFF*/a{b:url(c)}'), () => 'd'),
    bytes('/*\xFF*/a{b:url(d)}'),
  );
  assert.throws(() => new Editor(parse('')).toBytes(), /call toText/);
});

test('an editor has each method, and leaves the tree as it is', () => {
  const sheet = parse('a { color : red /* c */; *zoom: 1; top: 0; mask: url(m) } b {}');
  const [[color, top], [first, second]] = [sheet.declarations(), sheet.rules];
  const editor = new Editor(sheet);
  editor.replace(color.values, 'blue');
  editor.remove(top);
  editor.insertBefore(second, 'c {} ');
  editor.insertAfter(first.prelude.at(0), ':hover');
  editor.prepend(sheet.rules, '@layer x; ');
  editor.append(second.block, 'left: 0');
  editor.replaceUrl(sheet.urls()[0], 'n');
  assert.equal(sheet.urls()[0].item.name, 'mask');
  editor.removeDropped();
  assert.equal(
    editor.toText(),
    '@layer x; a:hover { color : blue /* c */;  mask: url(n) } c {} b {left: 0;}',
  );
  assert.equal(color.value, 'red');
});

test('an edit that is refused has no effect', () => {
  const { block } = parseBlockContents('top: 0');
  const editor = new Editor(block);
  assert.throws(() => editor.replace(block.at(0).values, '0; position: fixed'), EditError);
  assert.throws(() => editor.remove(parseBlockContents('top: 0').block.at(0)), EditError);
  assert.throws(() => editor.replace(block, ''), TypeError);
  assert.throws(() => editor.replace(block.at(0), 1), TypeError);
  assert.throws(() => editor.append(block.at(0).values, ''), TypeError);
  assert.throws(() => new Editor(parse('a {}').rules.at(0).block), TypeError);
  assert.equal(editor.toText(), 'top: 0');
  editor.remove(block.at(0));
  editor.replace(block.at(0).values, '1');
  assert.throws(() => editor.toText(), EditError);
});

test('a list is written so that it reads back, from any stylesheets', () => {
  const { block } = parseBlockContents("position: fixed; COLOR: red; font-family: 'a");
  const kept = block.findDeclarations(['color', 'font-family']);
  assert.equal(serialize(kept, { normalize: true }), 'COLOR:red;font-family:"a"');
  const sheets = [parse(`a{}${' '.repeat(1 << 20)}`), parse('b{top:x}', { validate: 'all' }), parse('c{')];
  assert.equal(serialize(sheets), 'a{}\nb{}\nc{}');
  assert.throws(() => serialize([kept[0], kept[0].values.at(0)]), RangeError);
  assert.throws(() => serialize('a {}'), TypeError);
  assert.throws(() => serialize([kept[0], 'a {}']), TypeError);
});

test('what validation dropped is not written', () => {
  const sheet = parse('a { top: red; left: 0 /* c */ } b..c {}', { validate: 'all' });
  assert.equal(serialize(sheet), 'a { left: 0 /* c */ }');
  assert.equal(serialize(sheet.rules.at(0)).trim(), 'a { left: 0 /* c */ }');
  assert.equal(serialize(sheet.rules.at(0).block), ' left: 0 /* c */ ');
});

test('values are escaped as tokens', () => {
  const escaped = [
    simdcss.escapeIdentifier('1/é'),
    simdcss.escapeString('"é', { asciiOnly: true }),
    simdcss.escapeUrl('a)'),
  ];
  assert.deepEqual(escaped, ['\\31 \\/é', '"\\"\\e9 "', 'url(a\\))']);
});
