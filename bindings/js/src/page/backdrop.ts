// Takes a stylesheet and its diagnostics, and gives the line numbers and the marks that lie behind the text
// area. A text area can show neither, so the backdrop repeats its text in a transparent colour.

import type { Diagnostic } from '../core.js';
import { element } from './views.js';

/** A longer text gets no backdrop, since laying it out a second time would hold up each key. */
const LONGEST = 300_000;

export function showBackdrop(backdrop: HTMLElement, source: string, found: readonly Diagnostic[]): void {
  backdrop.replaceChildren();
  if (source.length > LONGEST) return;
  const lines = new DocumentFragment();
  let [next, number] = [0, 1];
  // Each match is a line without its end.
  for (const { 0: text, index: lineStart } of source.matchAll(/(?<=^|\n|\r(?!\n))[^\r\n]*/g)) {
    const [line, lineEnd] = [element('div', ''), lineStart + text.length];
    let written = lineStart;
    for (; next < found.length && found[next].span[0] <= lineEnd; next++) {
      const { span, severity } = found[next];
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
  backdrop.append(lines);
}
