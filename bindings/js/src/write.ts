// The functions that write CSS.

import type { Document } from './document.js';
import { coreEngine } from './engine.js';
import { requireString, wrongType } from './errors.js';
import { flagsOf } from './options.js';
import { Part } from './tree/node.js';

export interface EscapeOptions {
  /** Write every character beyond ASCII as an escape. */
  asciiOnly?: boolean;
}

export interface SerializeOptions extends EscapeOptions {
  /** Write from the tree, without comments and what was dropped. The text never holds `</style`. */
  normalize?: boolean;
}

/**
 * Writes a stylesheet, a node, a list, or any iterable of those as CSS. By default that is its source,
 * less what `validate` dropped.
 *
 * The text of an iterable reads back as its nodes and no others: what each leaves open is closed. If there
 * is no such text, as for a token beside a declaration, that is a `RangeError`.
 */
export function serialize(parts: Part | Iterable<Part>, options?: SerializeOptions): string {
  const { normalize, asciiOnly } = flagsOf(options, { normalize: false, asciiOnly: false });
  if (!(parts instanceof Part)) return join(parts, normalize, asciiOnly);
  const document = parts._document;
  if (!normalize && !asciiOnly && !document.isValidated) return parts.source;
  const { engine } = document;
  return engine.ask('serialize', normalize, asciiOnly, engine.handle(document), ...parts._address);
}

function join(iterable: Iterable<Part>, normalize: boolean, asciiOnly: boolean): string {
  if (typeof iterable !== 'object' || iterable === null || !(Symbol.iterator in iterable)) {
    throw wrongType('a stylesheet, a node, a list or an iterable of them', iterable);
  }
  const parts = Array.from(iterable, (part: unknown) => {
    if (part instanceof Part) return part;
    throw wrongType('only nodes in the iterable', part);
  });
  const documents = [...new Set(parts.map((part) => part._document))];
  // The engine with the grammars can load any document.
  const engine = documents.find((it) => it.engine !== coreEngine)?.engine ?? coreEngine;
  const handles = new Map<Document, number>(
    engine.handles(documents).map((handle, index) => [documents[index], handle]),
  );
  const addresses = parts.flatMap((part) => [handles.get(part._document)!, ...part._address]);
  return engine.ask('join', normalize, asciiOnly, addresses);
}

function escape(type: 'ident' | 'string' | 'url', value: string, options: EscapeOptions | undefined): string {
  const { asciiOnly } = flagsOf(options, { asciiOnly: false });
  return coreEngine.ask('escape', type, requireString(value, 'the value'), asciiOnly);
}

/** `name` as an identifier. No identifier is empty, so the empty name gives nothing. */
export function escapeIdentifier(name: string, options?: EscapeOptions): string {
  return escape('ident', name, options);
}

/** `text` as a string, with its quotes. */
export function escapeString(text: string, options?: EscapeOptions): string {
  return escape('string', text, options);
}

/** `url` as a url token, with its `url(` and `)`. */
export function escapeUrl(url: string, options?: EscapeOptions): string {
  return escape('url', url, options);
}
