// The package answers the cases that the tests of Rust, the command, C and Python answer too.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as simdcss from 'simdcss';
import { repository } from './support/command.mjs';

const { parse } = simdcss;

const check = (css, options) =>
  simdcss.check(css, { validate: 'all', ...options }).map((it) => `${it.line}:${it.column} ${it.code}`);
const writeValid = (css, options) => simdcss.serialize(parse(css, { validate: 'all' }), options);

const jobs = {
  tokens: (css) => Array.from(simdcss.tokenize(css), (it) => it.type),
  declarations: (css) =>
    Array.from(
      parse(css).declarations(),
      (it) => `${it.name}: ${it.value}${it.important ? ' !important' : ''}`,
    ),
  specificity: (css) =>
    parse(css)
      .findAll({ only: ['qualified-rule'] })
      .flatMap((rule) => rule.selectors.map((it) => `${it.source} ${it.specificity}`)),
  urls: (css) => Array.from(parse(css).urls(), (it) => `${it.kind} ${it.value}`),
  check,
  'check-tailwind': (css) => check(css, { dialect: 'tailwind' }),
  normalize: (css) => writeValid(css, { normalize: true }).trimEnd().split('\n'),
  'keep-valid': (css) => [writeValid(css)],
  color: (css) => [simdcss.parseColor(css)?.toRgba8().join() ?? 'invalid'],
  length: (css) => [simdcss.parseNumeric(css)?.resolve({ em: 16, percent: 1000 }) ?? 'invalid'],
  longhands: (css) => Array.from(simdcss.parseDeclaration(css).value.longhands(), (it) => it.join(': ')),
  media: (css) => [simdcss.parseMediaQueries(css).matches({ type: 'screen', width: 800 })],
  rewrite: (css) => [simdcss.rewriteUrls(css, (url) => `/v 2/${url}`)],
  edit(css) {
    const sheet = parse(css);
    const editor = new simdcss.Editor(sheet);
    for (const it of sheet.declarations()) editor.replace(it.values, 'blue');
    return [editor.toText()];
  },
};

test('the cases of all bindings', () => {
  const lines = readFileSync(join(repository, 'tests/data/bindings.tsv'), 'utf8').trimEnd().split('\n');
  const cases = lines.filter((line) => !line.startsWith('#')).map((line) => line.split('\t'));
  assert.deepEqual(new Set(cases.map(([job]) => job)), new Set(Object.keys(jobs)));
  for (const [job, css, expected] of cases)
    assert.equal(jobs[job](css).join(' | '), expected, `${job} of ${css}`);
});
