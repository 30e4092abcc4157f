// Shows a stylesheet in the text area, with line numbers and a mark under each diagnostic.
//
// A text area can show neither, so a *backdrop* behind it repeats the text in a transparent colour. A browser
// also takes seconds to lay out megabytes of text, so of a long file only a part is shown.

import type { Diagnostic, Span } from '../core.js';
import { element } from './views.js';

export const textarea = document.querySelector<HTMLTextAreaElement>('#css')!;
const backdrop = document.querySelector<HTMLElement>('#backdrop')!;
const note = document.querySelector<HTMLElement>('#partial')!;

/** A longer file is shown in part, and a longer text that was pasted has no backdrop. */
const LONGEST = 300_000;
/** How much is shown of such a file on each side of a place. */
const MARGIN = 20_000;

/** The text that was parsed last, which spans index, and its diagnostics in source order. */
let source = '';
let found: readonly Diagnostic[] = [];
/** The part of it that is in the text area. */
let shown: Span = [0, 0];

/** Shows `text`. If it `isTyped`, it is in the text area already. */
export function showText(text: string, diagnostics: readonly Diagnostic[], isTyped: boolean): void {
  const isNew = text !== source || text === '';
  [source, found] = [text, diagnostics];
  if (isTyped) shown = [0, text.length];
  else if (isNew) load(0);
  decorate();
}

/** Removes the numbers and the marks, and forgets the text. */
export function forgetText(): void {
  source = '';
  backdrop.replaceChildren();
}

/** Selects `span` in the text area. */
export function reveal(span: Span): void {
  if (span[0] < shown[0] || span[0] > shown[1] || (span[1] > shown[1] && shown[1] - span[0] < MARGIN)) {
    load(span[0]);
    decorate();
  }
  // In a text area each CRLF has become one character.
  const [start, end] = span.map((index) => source.slice(shown[0], index).replaceAll('\r\n', '\n').length);
  // It scrolls to its caret when it gets the focus, but not to a selection.
  textarea.blur();
  textarea.setSelectionRange(start, start);
  textarea.focus();
  textarea.setSelectionRange(start, end);
}

/** Puts the source in the text area, or if that is too long, the part around `place`. */
function load(place: number): void {
  const margin = source.length > LONGEST ? MARGIN : Infinity;
  shown = [Math.max(place - margin, 0), Math.min(place + margin, source.length)];
  // A CRLF that was cut in two would count as two lines.
  if (source[shown[0]] === '\n' && source[shown[0] - 1] === '\r') shown[0]++;
  textarea.value = source.slice(...shown);
  textarea.scrollTop = 0;
}

function decorate(): void {
  const length = shown[1] - shown[0];
  note.hidden = length === source.length;
  backdrop.replaceChildren(length > LONGEST ? '' : markedLines());
  backdrop.scrollTop = textarea.scrollTop;
}

/** An element for each line that is shown. */
function markedLines(): DocumentFragment {
  const lines = new DocumentFragment();
  const marks = found.filter(({ span }) => span[0] >= shown[0]);
  let next = 0;
  let number = source.slice(0, shown[0]).split(/\r\n|[\r\n\f]/).length;
  // Each match is a line without its end.
  for (const { 0: text, index } of source.slice(...shown).matchAll(/(?<=^|\n|\r(?!\n))[^\r\n]*/g)) {
    const line = element('div', '');
    let written = shown[0] + index;
    const lineEnd = written + text.length;
    for (; next < marks.length && marks[next].span[0] <= lineEnd; next++) {
      const { span, severity } = marks[next];
      // Only the first line of a span is marked, and of that only what has no mark yet.
      const start = Math.max(span[0], written);
      const end = Math.max(Math.min(span[1], lineEnd), start);
      line.append(source.slice(written, start), element('mark', severity, source.slice(start, end)));
      if (line.className !== 'error') line.className = severity;
      written = end;
    }
    line.append(source.slice(written, lineEnd));
    line.dataset.line = String(number);
    // To CSS a form feed ends a line too, and to a text area it does not.
    number += text.split('\f').length;
    lines.append(line);
  }
  return lines;
}

textarea.addEventListener('scroll', () => (backdrop.scrollTop = textarea.scrollTop));
