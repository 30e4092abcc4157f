// What must hold for the parts and the edits of any stylesheet.

import assert from 'node:assert/strict';
import * as simdcss from 'simdcss';

import { Random } from './samples.mjs';

const { EditError, Editor, TypedValueError, parse, parseComponentValues, rewriteUrls, serialize } = simdcss;

const READERS = [
  simdcss.parseColor,
  simdcss.parseNumeric,
  simdcss.parseMediaQueries,
  simdcss.parseContainerQueries,
  simdcss.parseSupports,
  (node) => simdcss.substitute(node, () => node),
  (node) => node.longhands?.(),
];

/** JavaScript and the module must mean the same text by each node and each list in `whole`. */
export function checkParts(whole, random) {
  const nodes = [...whole.walk()].filter((_, index, all) => random.below(all.length) < 8);
  const lists = [whole, ...nodes.flatMap((it) => [it.prelude, it.block, it.values])].filter(Boolean);
  for (const part of [...nodes, ...lists]) {
    // With `asciiOnly` it is the module that copies the source.
    if (!/[^ -~\n]/.test(part.source)) assert.equal(serialize(part, { asciiOnly: true }), part.source);
  }
  for (const list of lists) {
    const [start, end] = list.span;
    assert.deepEqual(parseComponentValues(list).value.span, [start, end]);
    let at = start;
    for (const { span } of list.iter({ comments: true })) {
      assert.ok(at <= span[0] && span[1] <= end);
      at = span[1];
    }
  }
  for (const node of nodes) {
    try {
      random.pick(READERS)(node);
    } catch (error) {
      if (!(error instanceof TypedValueError)) throw error;
    }
  }
}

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
