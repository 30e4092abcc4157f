// Numbers, with or without a unit, and calculations.

import { grammarEngine } from '../grammar-engine.js';
import { type ValueContext, contextOf } from './color.js';
import { type Readable, type StrictOptions, type Written, isStrict, writtenOf } from './value.js';

/** @internal */
export type NumericRow = Pick<Numeric, 'kind' | 'value' | 'unit' | 'hasPercentage'> & { text: string };

/** A number, a percentage, a dimension, or a calculation that gives one. */
export class Numeric {
  /** What it measures: `length`, `angle`, `time`, `percentage`, `number` and so on. */
  readonly kind: string;
  /** Its number as it is written: 2 for `2em`, and 50 for `50%`. A calculation has none. */
  readonly value: number | null;
  /** In lower case. A number, a percentage and a calculation have none. */
  readonly unit: string | null;
  /** Whether it is a percentage, or a calculation with one in it. */
  readonly hasPercentage: boolean;
  readonly #text: string;
  readonly #written: Written;

  /** @internal */
  constructor(row: NumericRow, written: Written = [row.text, false]) {
    this.kind = row.kind;
    this.value = row.value;
    this.unit = row.unit;
    this.hasPercentage = row.hasPercentage;
    this.#text = row.text;
    this.#written = written;
  }

  /**
   * Its size in pixels, degrees, seconds, hertz or dots for each pixel. If it needs a part of the context
   * that is not given, it throws a `TypedValueError` with that `subject`.
   */
  resolve(context?: ValueContext): number {
    return grammarEngine.ask<number | null>('numeric_in_context', this.#written, contextOf(context)) ?? NaN;
  }

  /** Its CSS. */
  toString(): string {
    return this.#text;
  }
}

/** Reads a number, a percentage, a dimension or a math function, or gives null if it is not one. */
export function parseNumeric(value: Readable, options?: StrictOptions): Numeric | null {
  const written = writtenOf(value);
  const row = grammarEngine.ask<NumericRow | null>('numeric', written, isStrict(options));
  return row && new Numeric(row, written);
}
