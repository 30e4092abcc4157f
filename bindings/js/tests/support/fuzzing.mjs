// A differential fuzzer. It makes stylesheets from a seed, as strings and as bytes, and holds the package
// to the command on each. What the command does not give, such as edits, is held to laws.

import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as simdcss from 'simdcss';

import {
  TABLES,
  assertSameDiagnostics,
  assertSameTree,
  assertSameWalk,
  indexer,
  run,
  runJson,
} from './command.mjs';
import { checkEdits, checkParts, checkRewriting } from './laws.mjs';
import { Random, makeCase } from './samples.mjs';

const CASES_IN_A_BATCH = 100;

/** By the command's `--as`: the function, and the keys of its result here and there. */
const ENTRY_POINTS = {
  'block-contents': [simdcss.parseBlockContents, 'block', 'block'],
  rule: [simdcss.parseRule, 'value', 'rule'],
  declaration: [simdcss.parseDeclaration, 'value', 'declaration'],
  'component-value': [simdcss.parseComponentValue, 'value', 'value'],
  'component-values': [simdcss.parseComponentValues, 'value', 'values'],
  'comma-separated': [simdcss.parseCommaSeparated, 'value', 'lists'],
};

/** Checks one batch of cases, and gives their number. A failure names the seed and the input. */
export function fuzz(seed) {
  const folder = mkdtempSync(join(tmpdir(), 'simdcss-fuzz-'));
  const random = new Random(seed);
  const cases = Array.from({ length: CASES_IN_A_BATCH }, (_, index) => {
    const { input, bytes } = makeCase(random);
    const path = join(folder, `${index}.css`);
    writeFileSync(path, bytes);
    // All are parsed before any is read, so most of the reading is of trees that were evicted.
    const sheet = simdcss.parse(input);
    const markLength = typeof input === 'string' && input.startsWith('\uFEFF') ? 1 : 0;
    return { input, path, sheet, markLength, toIndices: indexer(sheet.source, markLength) };
  });
  const each = (what, check) => {
    simdcss.parse(' '.repeat(random.below(2) << 20));
    cases.forEach((it, index) => {
      try {
        check(it, index);
      } catch (cause) {
        const input =
          typeof it.input === 'string' ? JSON.stringify(it.input) : `the bytes ${it.input.toString('hex')}`;
        throw new Error(`seed ${seed}, ${what}, on ${input}`, { cause });
      }
    });
  };
  const paths = ['--input-format=css', ...cases.map((it) => it.path)];
  try {
    compareTrees(each, paths, random);
    compareOthers(each, paths, random);
    compareVerdicts(each, paths);
    comparePrinting(each, paths, random);
    each('parts', ({ sheet }) => checkParts(sheet.rules, random));
    each('parts of an attribute', ({ input }) => checkParts(simdcss.parseBlockContents(input).block, random));
    each('rewriting', ({ input }) => checkRewriting(input));
    each('edits', ({ input }) => checkEdits(input, random.below(1 << 30)));
  } finally {
    rmSync(folder, { recursive: true });
  }
  return cases.length;
}

function compareTrees(each, paths, random) {
  const trees = runJson('parse', '--spans', ...paths);
  each('parse', ({ input, sheet, toIndices }, index) => {
    assertSameWalk(sheet, assertSameTree(sheet.rules, trees[index].rules, toIndices));
    assertSameDiagnostics(sheet.diagnostics, trees[index].diagnostics, toIndices);
    assert.equal(sheet.encoding, typeof input === 'string' ? null : trees[index].encoding);
  });

  const [validate, idents] = [random.pick(['rules', 'all']), random.pick(['spec', 'any'])];
  const valid = runJson('parse', '--spans', `--validate=${validate}`, `--idents=${idents}`, ...paths);
  each(`validate ${validate}, idents ${idents}`, ({ input, toIndices }, index) => {
    const sheet = simdcss.parse(input, { validate, idents });
    assertSameWalk(sheet, assertSameTree(sheet.rules, valid[index].rules, toIndices));
    assertSameDiagnostics(sheet.diagnostics, valid[index].diagnostics, toIndices);
  });

  for (const [kind, [read, key, commandKey]] of Object.entries(ENTRY_POINTS)) {
    const expected = runJson('parse', '--spans', `--as=${kind}`, ...paths);
    each(kind, ({ input, markLength, toIndices }, index) => {
      // Only a whole stylesheet can have a mark.
      if (markLength) return;
      const found = read(input);
      assertSameTree(found[key], expected[index][commandKey], toIndices);
      assertSameDiagnostics(found.diagnostics, expected[index].diagnostics, toIndices);
      // Values that are parsed again give the same nodes at the same places.
      const again = read(simdcss.parseComponentValues(input).value);
      assertSameTree(again[key], expected[index][commandKey], toIndices);
    });
  }
}

function compareOthers(each, paths, random) {
  const tokens = runJson('tokens', '--spans', '--comments', ...paths);
  each('tokens', ({ input, path, markLength, toIndices }) => {
    const expected = tokens.filter((it) => it.source === path);
    expected.forEach((it) => delete it.source);
    if (!markLength) assertSameTree(simdcss.tokenize(input), expected, toIndices);
  });

  const validate = random.pick([null, 'rules', 'all']);
  const flags = ['--no-config', '--format=json', '--spans', ...(validate ? [`--validate=${validate}`] : [])];
  const checked = runJson('check', ...flags, ...paths);
  each(`check ${validate}`, ({ input, toIndices }, index) => {
    assertSameDiagnostics(simdcss.check(input, { validate }), checked[index].diagnostics, toIndices);
  });

  for (const [name, { ofCommand, ofSheet }] of Object.entries(TABLES)) {
    const rows = runJson('table', name, ...paths);
    each(name, ({ sheet }, index) => {
      assert.deepEqual(ofSheet(sheet), rows.filter((row) => row.sheet === index).map(ofCommand));
    });
  }
}

function compareVerdicts(each, paths) {
  const [rules, declarations] = ['rules', 'declarations'].map((name) =>
    runJson('table', name, '--validate=all', ...paths),
  );
  each('verdicts', ({ sheet }, index) => {
    const ownRules = rules.filter((row) => row.sheet === index);
    const isDropped = (rule) =>
      rule !== null && (ownRules[rule].validity === 'invalid' || isDropped(ownRules[rule].parent));
    // The table has `unchecked` for all inside an invalid rule, and a verdict says that it is dropped.
    const expected = declarations
      .filter((row) => row.sheet === index)
      .map((row) => (isDropped(row.rule) ? 'invalid' : row.validity));
    assert.deepEqual(
      Array.from(sheet.declarations(), (it) => it.verdict),
      expected,
    );
  });
}

/** The command closes what a sheet leaves open if another follows, so a few are printed alone. */
function comparePrinting(each, paths, random) {
  each('print', ({ input, path, markLength }) => {
    if (random.below(8) > 0) return;
    const [normalize, asciiOnly, isValidated] = [0, 1, 2].map(() => random.below(2) === 1);
    const flags = [!normalize && '--lossless', asciiOnly && '--ascii', isValidated && '--validate=all'];
    const sheet = simdcss.parse(input, { validate: isValidated ? 'all' : null });
    const isCopy = !normalize && !asciiOnly && !isValidated;
    const text = simdcss.serialize(sheet, { normalize, asciiOnly }).slice(isCopy ? markLength : 0);
    assert.equal(text.toWellFormed(), run('print', paths[0], ...flags.filter(Boolean), path));
  });
}
