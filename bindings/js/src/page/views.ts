// Takes a tree or diagnostics, and gives the elements that show them. Text from a stylesheet only ever
// becomes a text node, so it cannot become markup or style.

import type { AnyNode, Diagnostic, Span } from '../core.js';

/** Shows a part of the source to the reader. */
export type Reveal = (span: Span) => void;

/** A list grows by this many rows at a time, so that a large stylesheet is shown as soon as a small one. */
const ROWS = 200;
/** The most characters that are shown of a node, and on each side of a diagnostic. */
const EXCERPT = 80;
const CONTEXT = 30;

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** `text` on one line, with a visible sign for each character that would hide or reorder others. */
function visible(text: string): string {
  return text.replace(/[\t\n\f\r]/g, ' ').replace(/[\p{Cc}\p{Bidi_Control}\uFEFF]/gu, '\uFFFD');
}

function shortened(text: string): string {
  return visible(text.length > EXCERPT ? `${text.slice(0, EXCERPT)}…` : text);
}

function placeButton(label: string, span: Span, reveal: Reveal): HTMLElement {
  const button = element('button', 'place', label);
  button.title = 'Select it in the stylesheet';
  button.addEventListener('click', (event) => {
    // In a summary, the click would also open or close the node.
    event.preventDefault();
    reveal(span);
  });
  return button;
}

/** Adds a row for each of the first `members` to `list`, and a button that adds the next ones. */
function fill<Member>(
  list: HTMLElement,
  members: Iterator<Member>,
  row: (member: Member) => HTMLElement,
): void {
  const addFrom = (first: IteratorResult<Member>): void => {
    let next = first;
    for (let count = 0; count < ROWS && !next.done; count++, next = members.next())
      list.append(row(next.value));
    if (next.done) return;
    const more = element('li', '', element('button', '', 'Show more'));
    more.firstChild!.addEventListener('click', () => {
      more.remove();
      addFrom(next);
    });
    list.append(more);
  };
  addFrom(members.next());
}

export function showDiagnostics(
  list: HTMLElement,
  found: Diagnostic[],
  source: string,
  reveal: Reveal,
): void {
  list.replaceChildren();
  if (found.length === 0) list.append(element('li', 'note', 'None.'));
  fill(list, found.values(), ({ code, severity, message, line, column, span }) => {
    const [start, end] = span;
    const before = source
      .slice(Math.max(start - CONTEXT, 0), start)
      .split(/[\n\f\r]/)
      .at(-1)!;
    const [after] = source.slice(end, end + CONTEXT).split(/[\n\f\r]/);
    const mark = element('mark', '', shortened(source.slice(start, end)) || ' ');
    return element(
      'li',
      severity,
      placeButton(`${line}:${column}`, span, reveal),
      element('span', 'label', `${severity}[${code}]`),
      visible(message),
      element('code', '', visible(before), mark, visible(after)),
    );
  });
}

function* childrenOf(node: AnyNode): Generator<AnyNode> {
  if ('prelude' in node) yield* node.prelude.iter({ whitespace: false });
  if ('values' in node) yield* node.values.iter({ whitespace: false });
  if ('block' in node && node.block) yield* node.block;
}

function nodeRow(node: AnyNode, reveal: Reveal): HTMLElement {
  const head = [placeButton(node.type, node.span, reveal), element('code', '', shortened(headOf(node)))];
  if (childrenOf(node).next().done) return element('li', 'leaf', ...head);

  const children = element('ul', '');
  const details = element('details', '', element('summary', '', ...head), children);
  const showChildren = (): void => fill(children, childrenOf(node), (child) => nodeRow(child, reveal));
  details.addEventListener('toggle', showChildren, { once: true });
  return element('li', '', details);
}

/** The source of a node, without the block of a rule. */
function headOf(node: AnyNode): string {
  const { source, span } = node;
  return 'prelude' in node ? source.slice(0, node.prelude.span[1] - span[0]) : source;
}

export function showTree(list: HTMLElement, rules: Iterable<AnyNode>, reveal: Reveal): void {
  list.replaceChildren();
  fill(list, rules[Symbol.iterator](), (rule) => nodeRow(rule, reveal));
  if (!list.firstChild) list.append(element('li', 'note', 'No rules.'));
  list.querySelector('details')?.setAttribute('open', '');
}
