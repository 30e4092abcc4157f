// What must hold for the edits of any stylesheet.

import assert from 'node:assert/strict';
import { EditError, Editor, parse, rewriteUrls } from 'simdcss';

import { Random } from './samples.mjs';

/** What `work` gives, or null if an edit is refused. */
function unlessRefused(work) {
  try {
    return work();
  } catch (error) {
    if (error instanceof EditError) return null;
    throw error;
  }
}

/** Asserts that `edited` has these `pieces` in order. */
function assertKeeps(edited, pieces) {
  let at = 0;
  for (const piece of pieces) {
    at = edited.indexOf(piece, at);
    assert.ok(at >= 0, `${JSON.stringify(edited)} has lost ${JSON.stringify(piece)}`);
    at += piece.length;
  }
}

/** The parts of `source` that are outside `spans`. */
function around(source, spans) {
  const edges = [0, ...spans.flat(), source.length];
  return Array.from({ length: spans.length + 1 }, (_, index) =>
    source.slice(edges[2 * index], edges[2 * index + 1]),
  );
}

export function checkRewriting(input) {
  const same = rewriteUrls(input, (url) => url);
  assert.deepEqual(same, typeof input === 'string' ? input : new Uint8Array(input));

  const before = parse(input);
  const rewritten = unlessRefused(() => rewriteUrls(input, (url, kind) => `${kind}/${url}`));
  // Only bytes that are not valid in their encoding can stand in the way.
  if (rewritten === null) return assert.ok(before.diagnostics.some((it) => it.code === 'invalid-encoding'));
  const after = parse(rewritten);
  assert.deepEqual(
    after.urls().map((it) => it.value),
    before.urls().map((it) => `${it.kind}/${it.value}`),
  );
  assertKeeps(
    after.source,
    around(
      before.source,
      before.urls().map((it) => it.span),
    ),
  );
}

/** Makes the edits that `seed` chooses, with `between` after each. It gives the editor and what it replaced. */
function edit(sheet, seed, between = () => {}) {
  const [random, editor, nodes] = [new Random(seed), new Editor(sheet), [...sheet.walk()]];
  const spans = [];
  for (const node of nodes) {
    if (random.below(nodes.length) > 2 || node.span[0] < (spans.at(-1)?.[1] ?? 0)) continue;
    const isItem = ['declaration', 'at-rule', 'qualified-rule'].includes(node.type);
    const css = random.pick(isItem ? ['i{b:"🌿"}', '@é;', '', '}'] : ['→', ' 1px ', 'f("🌿")', '', '"']);
    const method = random.pick(['replace', 'insertBefore', 'insertAfter']);
    if (unlessRefused(() => editor[method](node, css)) !== null) spans.push(node.span);
    between();
  }
  return { editor, spans };
}

export function checkEdits(input, seed) {
  const sheet = parse(input);
  const { editor, spans } = edit(sheet, seed);
  const text = unlessRefused(() => editor.toText());

  // An eviction after each edit changes nothing.
  if (seed % 16 === 0) {
    const evicted = edit(parse(input), seed, () => parse(' '.repeat(1 << 20))).editor;
    assert.equal(
      unlessRefused(() => evicted.toText()),
      text,
    );
  }
  if (text === null) return;
  // Lone surrogates are edited as U+FFFD is, and those outside the edits are still there.
  if (typeof input === 'string')
    assert.equal(text.toWellFormed(), edit(parse(input.toWellFormed()), seed).editor.toText());
  const loneSurrogates = around(sheet.source, spans).flatMap((piece) => piece.match(/\p{Surrogate}/gu) ?? []);
  assertKeeps(text, loneSurrogates);

  const bytes = typeof input === 'string' ? null : unlessRefused(() => editor.toBytes());
  if (bytes && sheet.encoding.startsWith('UTF')) assert.equal(parse(bytes).source, text);
}
