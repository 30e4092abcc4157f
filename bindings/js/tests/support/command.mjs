// Runs the command `simdcss`, and holds the package's results to its output.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const repository =
  process.env.SIMDCSS_REPOSITORY ?? fileURLToPath(new URL('../../../..', import.meta.url));
const program = process.env.SIMDCSS_COMMAND ?? join(repository, 'target/debug/simdcss');

export function run(...args) {
  const { stdout, stderr, status, error } = spawnSync(program, args, { maxBuffer: 1 << 30 });
  assert.ifError(error);
  // `check` exits with 1 if it finds an error.
  assert.ok(status === 0 || status === 1, `simdcss ${args.join(' ')}: ${stderr}`);
  return stdout.toString();
}

export function runJson(...args) {
  return run(...args)
    .split('\n')
    .slice(0, -1)
    .map((line) => JSON.parse(line));
}

/** A function that turns the command's spans, in bytes of UTF-8, into indices of `source`. */
export function indexer(source, markLength = 0) {
  const indices = new Uint32Array(3 * source.length + 1);
  let [offset, index] = [0, markLength];
  for (const character of source.slice(markLength)) {
    const code = character.codePointAt(0);
    offset += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    indices[offset] = index += character.length;
  }
  indices[0] = markLength;
  return ([start, end]) => [indices[start], indices[end]];
}

/** Holds a node, a list or null to the JSON of `simdcss parse --spans`. It gives the nodes in order. */
export function assertSameTree(actual, expected, toIndices, seen = []) {
  if (expected === null) {
    assert.equal(actual, null);
  } else if (Array.isArray(expected)) {
    const members = [...actual];
    assert.equal(members.length, expected.length);
    members.forEach((member, index) => assertSameTree(member, expected[index], toIndices, seen));
  } else {
    seen.push(actual);
    const [start, end] = toIndices(expected.span);
    assert.ok(
      actual.span[0] === start && actual.span[1] === end,
      `the span of a ${expected.type} at ${start}`,
    );
    const json = actual.toJSON();
    assert.equal(Object.keys(json).length + 1, Object.keys(expected).length);
    for (const key in json) {
      if (typeof expected[key] === 'object') assertSameTree(json[key], expected[key], toIndices, seen);
      else assert.equal(json[key], expected[key]);
    }
  }
  return seen;
}

export function assertSameDiagnostics(actual, expected, toIndices) {
  const respelled = expected.map((it) => ({
    ...it,
    span: toIndices(it.span),
    message: it.message.replace(/`--dialect (\w+)`/g, "`dialect: '$1'`"),
  }));
  assert.deepEqual(actual, respelled);
}

/** Holds the walk of `sheet` to the nodes that were `seen` by going down its lists. */
export function assertSameWalk(sheet, seen) {
  const walked = [...sheet.walk()];
  assert.equal(walked.length, seen.length);
  assert.ok(walked.every((node, index) => node.equals(seen[index])));
}

/** The rows of the command's tables for `sheet`, with the columns that the package has too. */
export const TABLES = {
  declarations: {
    ofCommand: (row) => [row.value, row.important, row.line, row.column],
    ofSheet: (sheet) =>
      Array.from(sheet.declarations(), (it) => [it.value.toWellFormed(), it.important, it.line, it.column]),
  },
  selectors: {
    ofCommand: (row) => [row.text, row.specificity_ids, row.specificity_classes, row.specificity_types],
    ofSheet: (sheet) =>
      sheet
        .findAll({ only: ['qualified-rule'] })
        .flatMap((rule) => rule.selectors)
        .map((it) => [it.source.toWellFormed(), ...it.specificity]),
  },
  urls: {
    ofCommand: (row) => [row.kind, row.url, row.line, row.column],
    ofSheet: (sheet) => sheet.urls().map((it) => [it.kind, it.value, it.token.line, it.token.column]),
  },
};
