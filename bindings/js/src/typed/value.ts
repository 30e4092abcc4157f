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

/** @internal */
export function textOf(value: unknown): string {
  const text = value instanceof Part ? value._valueText : value;
  if (typeof text !== 'string') throw wrongType('a string, a node or a list of component values', value);
  return text;
}

/** @internal */
export function isStrict(options: StrictOptions | undefined): boolean {
  return flagsOf(options, { strict: false }).strict;
}
