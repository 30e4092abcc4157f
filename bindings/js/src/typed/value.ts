// What the readers of typed values take.

import { wrongType } from '../errors.js';
import { flagsOf } from '../options.js';
import { type Node, Part } from '../tree/node.js';
import type { Values } from '../tree/values.js';

/** Text, component values or one of them, a declaration for its value, or a rule for its prelude. */
export type Readable = string | Node | Values;

export interface StrictOptions {
  /** Throw a `TypedValueError` that says why a value cannot be read, in place of giving null. */
  strict?: boolean;
}

/** @internal What a module needs to find the tokens of a value again: `Written` in `rust/grammars`. */
export type Written = [text: string, hasAnyIdents: boolean];

/** @internal */
export function writtenOf(value: unknown): Written {
  if (typeof value === 'string') return [value, false];
  const span = value instanceof Part ? value._valueSpan : null;
  if (!span) throw wrongType('a string, a node or a list of component values', value);
  const { source, hasAnyIdents } = (value as Part)._document;
  const [start, end] = span;
  // A newline decides what the token before it is: `"a` is a bad string there, and a good one at the end.
  const isBeforeNewline = /[\n\r\f]/.test(source.charAt(end));
  return [source.slice(start, isBeforeNewline ? end + 1 : end), hasAnyIdents];
}

/** @internal */
export function isStrict(options: StrictOptions | undefined): boolean {
  return flagsOf(options, { strict: false }).strict;
}
