// Edits. It takes a tree and changes to its nodes, and gives the text or the bytes with those changes and
// no others.

import type { Document, UrlKind } from './document.js';
import type { Engine, Resident } from './engine.js';
import { EditError, requireString, wrongType } from './errors.js';
import type { Argument } from './instance.js';
import { type Css, type ParseOptions, entriesOf, flagsOf } from './options.js';
import { parse, parseBlockContents } from './parse.js';
import { Block } from './tree/items.js';
import { Node } from './tree/node.js';
import { Stylesheet } from './tree/stylesheet.js';
import { Url } from './tree/url.js';
import { Values } from './tree/values.js';

/** What an edit is aimed at: any node, or a prelude or a value. */
export type EditTarget = Node | Values;

/**
 * A `Uint8Array` whose buffer is not shared, as `Response` and `Blob` want it. TypeScript before 5.7 cannot
 * read `Uint8Array<ArrayBuffer>`, which is the same.
 */
export type Bytes = ReturnType<Uint8Array['slice']>;

/** What one edit costs an engine beside its text. */
const EDIT_COST = 256;

/** The edits that the library has accepted. They are made again if their editor was evicted. */
class EditLog implements Resident {
  cost: number;
  readonly places = [undefined, undefined];
  private readonly edits: Argument[][] = [];

  constructor(readonly parent: Document) {
    this.cost = parent.cost;
  }

  load(engine: Engine, document: number): number {
    const handle = engine.ask<number>('editor', document);
    for (const edit of this.edits) engine.run('edit', [handle, ...edit]);
    return handle;
  }

  /** Runs a job that takes the editor first. */
  ask<Result>(job: string, ...args: Argument[]): Result {
    const { engine } = this.parent;
    return engine.ask(job, engine.handle(this), ...args);
  }

  /** Makes an edit of a `target` in `document`. */
  add(method: string, text: string, document: Document, target: readonly number[]): void {
    if (document !== this.parent)
      throw new EditError("cannot edit a node that is not from the editor's own tree");
    if (!requireString(text, 'the new text').isWellFormed()) {
      throw new EditError(
        'the new text has a lone surrogate, which CSS cannot hold; call toWellFormed() on it',
      );
    }
    this.ask('edit', method, text, ...target);
    this.edits.push([method, text, ...target]);
    this.cost += EDIT_COST + text.length;
  }
}

/**
 * Collects changes to a stylesheet or a `style` attribute, and writes it with all else untouched. The tree
 * itself does not change. An edit that is refused throws an `EditError` and has no effect.
 */
export class Editor {
  readonly #log: EditLog;

  /** It takes a stylesheet, or the `block` that `parseBlockContents` found in a string or in bytes. */
  constructor(parsed: Stylesheet | Block) {
    const whole = parsed instanceof Stylesheet ? parsed.rules : parsed;
    if (!(whole instanceof Block) || whole._rule >= 0 || whole._document.parent) {
      throw wrongType(
        'a stylesheet, or the `block` that parseBlockContents found in a string or bytes',
        parsed,
      );
    }
    this.#log = new EditLog(whole._document);
  }

  /** Puts `css` in the place of `target`. It must be whole nodes of the kind that can stand there. */
  replace(target: EditTarget, css: string): void {
    this.#editTarget('replace', target, css);
  }

  /** Removes `target`, and with a declaration its `;`. */
  remove(target: EditTarget): void {
    this.#editTarget('replace', target, '');
  }

  insertBefore(target: EditTarget, css: string): void {
    this.#editTarget('insertBefore', target, css);
  }

  insertAfter(target: EditTarget, css: string): void {
    this.#editTarget('insertAfter', target, css);
  }

  /** Puts `css` first in a rule's `block`, or in a stylesheet's `rules`. */
  prepend(block: Block, css: string): void {
    this.#editBlock('prepend', block, css);
  }

  /** Puts `css` last in a rule's `block`, or in a stylesheet's `rules`. */
  append(block: Block, css: string): void {
    this.#editBlock('append', block, css);
  }

  /** Makes `url` refer to `value`, which is escaped. The quoting stays as it was where it can. */
  replaceUrl(url: Url, value: string): void {
    if (!(url instanceof Url)) throw wrongType('a Url from urls()', url);
    const [document, index] = url._place;
    this.#log.add('replaceUrl', value, document, [index]);
  }

  /** Removes the text of all that error recovery or validation dropped. */
  removeDropped(): void {
    this.#log.add('removeDropped', '', this.#log.parent, []);
  }

  /** The edited text. It throws an `EditError` for what shows only in the result, such as edits that overlap. */
  toText(): string {
    const { source, text, markLength } = this.#log.parent;
    const edited = this.#log.ask<string>('edited_text');
    return source.slice(0, markLength) + (source === text ? edited : this.#withLoneSurrogates());
  }

  /** The edited bytes, if bytes were parsed. Their mark, their encoding and even invalid bytes stay. */
  toBytes(): Bytes {
    if (this.#log.parent.encoding === null) throw new TypeError('a string was parsed, so call toText()');
    return this.#log.ask('edited_bytes');
  }

  /** UTF-8 cannot hold a lone surrogate. In UTF-16 it is two invalid bytes, which the library keeps. */
  #withLoneSurrogates(): string {
    const { source, markLength } = this.#log.parent;
    try {
      return fromUtf16(this.#log.ask('edited_bytes', toUtf16('\uFEFF' + source.slice(markLength)))).slice(1);
    } catch (cause) {
      if (!(cause instanceof EditError)) throw cause;
      throw new EditError('the edits would join two lone surrogates into one character', { cause });
    }
  }

  #editTarget(method: string, target: EditTarget, css: string): void {
    if (!(target instanceof Node || target instanceof Values))
      throw wrongType('a node, a prelude or a value', target);
    this.#log.add(method, css, target._document, target._address);
  }

  #editBlock(method: string, block: Block, css: string): void {
    if (!(block instanceof Block)) throw wrongType("a rule's `block` or a stylesheet's `rules`", block);
    this.#log.add(method, css, block._document, block._address);
  }
}

function toUtf16(text: string): Uint8Array {
  const units = new Uint16Array(text.length);
  for (let index = 0; index < text.length; index++) units[index] = text.charCodeAt(index);
  return new Uint8Array(units.buffer);
}

/** A `TextDecoder` would replace the lone surrogates. */
function fromUtf16(bytes: Uint8Array): string {
  const MOST_ARGUMENTS = 4096;
  const units = new Uint16Array(bytes.buffer);
  let text = '';
  for (let start = 0; start < units.length; start += MOST_ARGUMENTS) {
    text += String.fromCharCode(...units.subarray(start, start + MOST_ARGUMENTS));
  }
  return text;
}

/** Gives the new URL. Null or undefined leaves it as it is. */
export type Rewrite = (url: string, kind: UrlKind) => string | null | undefined | void;

export interface RewriteOptions extends ParseOptions {
  /** Whether the CSS is a `style` attribute, and not a stylesheet. */
  attribute?: boolean;
}

/**
 * Calls `rewrite` with each URL of `css`, and puts what it returns in that URL's place, escaped as needed.
 * Every other character stays as it is. It gives a string for a string, and bytes for bytes.
 */
export function rewriteUrls(css: string, rewrite: Rewrite, options?: RewriteOptions): string;
export function rewriteUrls(css: Exclude<Css, string>, rewrite: Rewrite, options?: RewriteOptions): Bytes;
export function rewriteUrls(css: Css, rewrite: Rewrite, options?: RewriteOptions): string | Bytes;
export function rewriteUrls(css: Css, rewrite: Rewrite, options?: RewriteOptions): string | Bytes {
  if (typeof rewrite !== 'function') throw wrongType('a function', rewrite);
  const { attribute: given, ...others } = Object.fromEntries(entriesOf(options));
  const { attribute } = flagsOf({ attribute: given }, { attribute: false });
  const whole = attribute ? parseBlockContents(css, others).block : parse(css, others).rules;
  const editor = new Editor(whole);
  for (const url of whole.urls()) {
    const value: unknown = rewrite(url.value, url.kind) ?? url.value;
    if (typeof value !== 'string') throw wrongType('a string, null or undefined from the function', value);
    if (value !== url.value) editor.replaceUrl(url, value);
  }
  return typeof css === 'string' ? editor.toText() : editor.toBytes();
}
