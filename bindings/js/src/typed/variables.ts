// Replaces `var()`.

import { wrongType } from '../errors.js';
import { grammarEngine } from '../grammar-engine.js';
import { parseComponentValues } from '../parse.js';
import type { Values } from '../tree/values.js';
import { type Readable, type StrictOptions, isStrict, writtenOf } from './value.js';

/** The value of a custom property, which may have `var()` too. Null and undefined mean that it has none. */
export type Variable = Readable | null | undefined;

/** The custom properties, by their names with `--`. */
export type Variables =
  Readonly<Record<string, Variable>> | ReadonlyMap<string, Variable> | ((name: string) => Variable);

/**
 * Replaces each `var()` in `value`, and gives new component values, whose `source` is their text. It gives
 * null if the value is malformed, or has no fallback for a variable that is missing or on a cycle.
 */
export function substitute(value: Readable, variables: Variables, options?: StrictOptions): Values | null {
  const [written, lookUp, strict] = [writtenOf(value), lookUpIn(variables), isStrict(options)];
  const idents = written[1] ? 'any' : 'spec';
  const known: [string, string | null][] = [];
  // The module calls nothing back. It names the variables that it lacks, one level of them at a time.
  for (;;) {
    const result = grammarEngine.ask<string | string[] | null>('substitute', written, known, strict);
    if (!Array.isArray(result))
      return result === null ? null : parseComponentValues(result, { idents }).value;
    for (const name of result) {
      const found = lookUp(name) ?? null;
      known.push([name, found === null ? null : writtenOf(found)[0]]);
    }
  }
}

function lookUpIn(variables: Variables): (name: string) => Variable {
  if (typeof variables === 'function') return variables;
  if (variables instanceof Map) return (name) => variables.get(name) as Variable;
  if (typeof variables !== 'object' || variables === null || Array.isArray(variables)) {
    throw wrongType('an object, a Map or a function for the variables', variables);
  }
  return (name) => (variables as Record<string, Variable>)[name];
}
