// The page in `page/index.html`. It takes a stylesheet that is pasted, chosen or dropped, and shows its
// tree, its diagnostics and the time taken. It fetches the grammars only when it is asked to check.

import { parse } from '../core.js';
import { forgetText, reveal, showText, textarea } from './text.js';
import { showDiagnostics, showTree } from './views.js';

const chooser = document.querySelector<HTMLInputElement>('#file')!;
const level = document.querySelector<HTMLSelectElement>('#level')!;
const status = document.querySelector<HTMLElement>('#status')!;
const diagnostics = document.querySelector<HTMLElement>('#diagnostics')!;
const tree = document.querySelector<HTMLElement>('#tree')!;

/** More diagnostics than this are not listed. */
const maxDiagnostics = 10_000;

/** The bytes of the file that is shown, until its text is changed. They decide their own encoding. */
let fileBytes: ArrayBuffer | null = null;

function timed<Result>(work: () => Result): [Result, string] {
  const started = performance.now();
  const result = work();
  const milliseconds = performance.now() - started;
  // A browser's clock is no finer than this.
  return [result, milliseconds < 0.1 ? 'under 0.1 ms' : `${milliseconds.toFixed(1)} ms`];
}

function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

async function analyse(): Promise<string> {
  const fetched = level.value === 'parse' ? null : await import('../check.js');
  // The level is read again, since the user may have chosen another while the grammars were fetched.
  const check = level.value === 'parse' ? null : fetched?.check;
  const validate = level.value === 'all' ? 'all' : null;
  // The first call compiles the module, which is no part of the time for a stylesheet.
  parse('');
  check?.('', { validate });

  const css = fileBytes ?? textarea.value;
  const [sheet, parseTime] = timed(() => parse(css, { maxDiagnostics }));
  const { source } = sheet;
  const [found, checkTime] = timed(() => check?.(css, { validate, maxDiagnostics }));

  showTree(tree, sheet.rules, reveal);
  const listed = found ?? sheet.diagnostics;
  showDiagnostics(diagnostics, listed, source, reveal);
  showText(source, listed, fileBytes === null);
  const size = `${counted(source.length, 'character')}${sheet.encoding ? ` of ${sheet.encoding}` : ''}`;
  const problems = `${listed.length < maxDiagnostics ? '' : 'at least '}${counted(listed.length, 'diagnostic')}`;
  return (
    `Parsed ${size} in ${parseTime}${found ? `, and checked them in ${checkTime}` : ''}: ` +
    `${counted(sheet.rules.length, 'top-level rule')}, ${problems}.`
  );
}

/** Shows the stylesheet, or why that cannot be done. A `file` takes the place of the text. */
async function update(file?: File): Promise<void> {
  try {
    if (file) fileBytes = await file.arrayBuffer();
    status.textContent = await analyse();
    status.className = '';
  } catch (error) {
    // A file that was refused is not in the text area, and must not be taken for what is.
    if (file) fileBytes = null;
    status.textContent = String(error);
    status.className = 'failed';
    tree.replaceChildren();
    diagnostics.replaceChildren();
    forgetText();
  }
}

textarea.addEventListener('input', () => {
  fileBytes = null;
  void update();
});
level.addEventListener('change', () => void update());
document.querySelector('#open')!.addEventListener('click', () => chooser.click());
chooser.addEventListener('change', () => {
  void update(chooser.files?.[0]);
  // The same file can then be chosen again, after it has changed.
  chooser.value = '';
});

document.addEventListener('dragover', (event) => {
  if (!event.dataTransfer?.types.includes('Files')) return;
  event.preventDefault();
  document.body.classList.add('dropping');
});
document.addEventListener('dragleave', () => document.body.classList.remove('dropping'));
document.addEventListener('drop', (event) => {
  document.body.classList.remove('dropping');
  const file = event.dataTransfer?.files[0];
  if (!file) return;
  event.preventDefault();
  void update(file);
});

void update();
