// The package gives what the command gives.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { check, parse, rewriteUrls, serialize } from 'simdcss';

import {
  TABLES,
  assertSameDiagnostics,
  assertSameTree,
  indexer,
  repository,
  run,
  runJson,
} from './support/command.mjs';
import { fuzz } from './support/fuzzing.mjs';

test('on made-up stylesheets', () => {
  for (let seed = 0; seed < 5; seed++) fuzz(seed);
});

test('on the sample', () => compare(join(repository, 'examples/sample.css')));

for (const name of ['corpus', 'sites']) {
  const folder = join(process.env.SIMDCSS_SHARED ?? '', name);
  const skip = !existsSync(folder) && `SIMDCSS_SHARED has no folder ${name}`;
  test(`on the shared ${name}`, { skip }, async (context) => {
    const files = readdirSync(folder).filter((file) => file.endsWith('.css'));
    assert.ok(files.length > 10);
    for (const file of files) await context.test(file, () => compare(join(folder, file)));
  });
}

function compare(path) {
  const bytes = readFileSync(path);
  const sheet = parse(bytes);
  const toIndices = indexer(sheet.source);

  const [tree] = runJson('parse', '--spans', path);
  assert.equal(sheet.encoding, tree.encoding);
  assertSameTree(sheet.rules, tree.rules, toIndices);
  assertSameDiagnostics(sheet.diagnostics, tree.diagnostics, toIndices);
  assert.equal(serialize(sheet, { normalize: true }), run('print', path));
  for (const [table, { ofCommand, ofSheet }] of Object.entries(TABLES)) {
    assert.equal(
      JSON.stringify(ofSheet(sheet)),
      JSON.stringify(runJson('table', table, path).map(ofCommand)),
    );
  }
  const [checked] = runJson('check', '--no-config', '--format=json', '--spans', '--validate=all', path);
  assertSameDiagnostics(check(bytes, { validate: 'all' }), checked.diagnostics, toIndices);

  assert.ok(bytes.equals(rewriteUrls(bytes, (url) => url)));
  const text = bytes.toString();
  assert.equal(
    rewriteUrls(text, (url) => url),
    text,
  );
}
