// The standard properties, and the splitting of shorthands.

import { grammarsFor } from '../engine.js';
import { requireString } from '../errors.js';
import type { Argument } from '../instance.js';
import { type Readable, writtenOf } from './value.js';

/** The name and the text of each longhand. */
export type Longhands = [name: string, text: string][];

type Facts = Pick<Property, 'name' | 'isInherited' | 'initialValue' | 'isShorthand' | 'longhands'> & {
  unaliased: string;
};

/** Only standard properties are kept, so it stays small. */
const known = new Map<string, Property>();

function ask<Result>(job: string, ...args: Argument[]): Result {
  return grammarsFor('a property').ask(job, ...args);
}

/** A standard property. */
export class Property {
  /** In lower case. */
  readonly name: string;
  /** Whether an element takes its parent's value when no rule gives it one. */
  readonly isInherited: boolean;
  /** As CSS text. A shorthand and `font-family` have none. */
  readonly initialValue: string | null;
  readonly isShorthand: boolean;
  /** The name of every longhand that it sets or resets. A longhand has none. */
  readonly longhands: readonly string[];
  readonly #unaliased: string;

  /** The property of this name, in any ASCII case. Any other name throws a `RangeError`. */
  constructor(name: string) {
    const facts = ask<Facts | null>('property', requireString(name, 'a name'));
    if (!facts) throw new RangeError(`no standard property is called ${JSON.stringify(name)}`);
    this.name = facts.name;
    this.isInherited = facts.isInherited;
    this.initialValue = facts.initialValue;
    this.isShorthand = facts.isShorthand;
    this.longhands = Object.freeze(facts.longhands);
    this.#unaliased = facts.unaliased;
    Object.freeze(this);
  }

  /** Every standard property. */
  static all(): Property[] {
    return ask<string[]>('property_names').map((name) => Property._named(name)!);
  }

  /** @internal */
  static _named(lowerName: string): Property | null {
    if (!known.has(lowerName) && ask('property', lowerName)) {
      const property = new Property(lowerName);
      known.set(property.name, property);
    }
    return known.get(lowerName) ?? null;
  }

  /** The property that it is an old name for, or else itself. */
  get unaliased(): Property {
    return this.#unaliased === this.name ? this : Property._named(this.#unaliased)!;
  }

  /** What `Declaration.longhands` would give for this property and `value`. So it is null if that is invalid. */
  split(value: Readable): Longhands | null {
    return ask('split', this.name, writtenOf(value));
  }

  toString(): string {
    return this.name;
  }
}
