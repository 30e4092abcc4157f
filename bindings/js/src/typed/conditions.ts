// The preludes of `@media`, `@container` and `@supports`: what they test, and whether they hold.

import { wrongType } from '../errors.js';
import { grammarEngine } from '../grammar-engine.js';
import { type Options, entriesOf } from '../options.js';
import { type ValueContext, contextOf } from './color.js';
import { Numeric, type NumericRow } from './numeric.js';
import { type Readable, type StrictOptions, isStrict, writtenOf } from './value.js';

export type Comparison = '<' | '<=' | '=' | '>=' | '>';

/** A number, two of them for a ratio, or a keyword. */
export type FeatureValue = Numeric | [Numeric, Numeric] | string;

/** One node of a condition. */
export interface Condition {
  /** The five after `feature` are those of `@supports`. Any other parentheses or function are `unknown`. */
  type:
    | 'not'
    | 'and'
    | 'or'
    | 'feature'
    | 'declaration'
    | 'selector'
    | 'font-tech'
    | 'font-format'
    | 'at-rule'
    | 'unknown';
  /** What `not`, `and` or `or` applies to. */
  operands: Condition[];
  /** The name of a feature in lower case, without `min-` or `max-`. */
  name: string | null;
  /** What a feature must all meet, with the feature on the left: `(min-width: 1px)` has `>=` and `1px`. */
  comparisons: [Comparison, FeatureValue][];
  /** The text between the parentheses of a test of `@supports`, or all of an unknown term. */
  text: string | null;
}

/**
 * The media `type`, the font size `em`, and media features such as `prefersColorScheme`. Lengths are in
 * pixels. What is not given is as on a desktop screen, but `width` and `height` have no default.
 */
export type Device = Readonly<Record<string, number | string | undefined>>;

/** One media query: a media type, a condition, or both. */
export interface MediaQuery {
  source: string;
  /** Whether it breaks the grammar. It then counts as `not all`. */
  isMalformed: boolean;
  /** Whether `not` comes before its media type, which negates all of it. */
  isNegated: boolean;
  /** In lower case. With none, it is for all types. */
  mediaType: string | null;
  condition: Condition | null;
  matches(device?: Device): boolean;
}

export interface MediaQueries {
  queries: MediaQuery[];
  /** Whether any of the queries matches, or there is none. */
  matches(device?: Device): boolean;
}

/** The sides of a query container in pixels, and what the values in a query may depend on. */
export interface Container extends ValueContext {
  width?: number;
  height?: number;
}

/** One container query: the name of a container, a condition, or both. */
export interface ContainerQuery {
  /** The name that the container must have. Finding that container is up to the caller. */
  name: string | null;
  condition: Condition | null;
  matches(container?: Container): boolean;
}

export interface ContainerQueries {
  queries: ContainerQuery[];
  /** Whether any of the queries matches one container, whatever its name. */
  matches(container?: Container): boolean;
}

/** The condition of `@supports`. */
export interface Supports {
  condition: Condition;
  /** Whether it holds for a browser that supports what `validate: 'all'` finds valid. */
  matches(options?: Options): boolean;
  /** Whether it holds if `isSupported` answers each test. */
  matchesWith(isSupported: (test: Condition) => boolean): boolean;
}

/** The module leaves out what a condition does not have. */
interface ConditionRow {
  type: Condition['type'];
  operands?: ConditionRow[];
  name?: string;
  comparisons?: [Comparison, NumericRow | [NumericRow, NumericRow] | string][];
  text?: string;
}

type QueryRow<Query> = Omit<Query, 'condition' | 'matches'> & { condition: ConditionRow | null };

/** In the place of a query's index, it stands for the whole list. */
const ALL = -1;

function conditionOf(row: ConditionRow): Condition {
  const comparisons = row.comparisons?.map(([comparison, value]): [Comparison, FeatureValue] => {
    if (Array.isArray(value)) return [comparison, [new Numeric(value[0]), new Numeric(value[1])]];
    return [comparison, typeof value === 'string' ? value : new Numeric(value)];
  });
  const operands = row.operands?.map(conditionOf) ?? [];
  return {
    type: row.type,
    operands,
    name: row.name ?? null,
    comparisons: comparisons ?? [],
    text: row.text ?? null,
  };
}

/** Reads the prelude of `@media`, or a `media` attribute. As in a browser, a malformed query never matches. */
export function parseMediaQueries(value: Readable): MediaQueries {
  const written = writtenOf(value);
  const matcher =
    (index: number) =>
    (device?: Device): boolean =>
      grammarEngine.ask('media_matches', written, entriesOf(device), index);
  const queries = grammarEngine.ask<QueryRow<MediaQuery>[]>('media', written).map((row, index) => {
    return { ...row, condition: row.condition && conditionOf(row.condition), matches: matcher(index) };
  });
  return { queries, matches: matcher(ALL) };
}

/** Reads the prelude of `@container`, or gives null if it is malformed. */
export function parseContainerQueries(value: Readable, options?: StrictOptions): ContainerQueries | null {
  const written = writtenOf(value);
  const matcher =
    (index: number) =>
    (container?: Container): boolean =>
      grammarEngine.ask('container_matches', written, contextOf(container), index);
  const rows = grammarEngine.ask<QueryRow<ContainerQuery>[] | null>('container', written, isStrict(options));
  const queries = rows?.map((row, index) => {
    return { ...row, condition: row.condition && conditionOf(row.condition), matches: matcher(index) };
  });
  return queries ? { queries, matches: matcher(ALL) } : null;
}

/** Reads the prelude of `@supports`, or gives null if it is malformed. */
export function parseSupports(value: Readable, options?: StrictOptions): Supports | null {
  const written = writtenOf(value);
  const row = grammarEngine.ask<ConditionRow | null>('supports', written, isStrict(options));
  if (!row) return null;
  return {
    condition: conditionOf(row),
    matches: (settings) => grammarEngine.ask('supports_matches', written, entriesOf(settings)),
    matchesWith(isSupported) {
      if (typeof isSupported !== 'function') throw wrongType('a function', isSupported);
      return holds(conditionOf(row), isSupported);
    },
  };
}

/** The module calls nothing back, so the three operators are applied here. What is unknown is false. */
function holds(condition: Condition, isSupported: (test: Condition) => boolean): boolean {
  const operandHolds = (operand: Condition): boolean => holds(operand, isSupported);
  switch (condition.type) {
    case 'not':
      return !operandHolds(condition.operands[0]);
    case 'and':
      return condition.operands.every(operandHolds);
    case 'or':
      return condition.operands.some(operandHolds);
    default:
      return condition.type !== 'unknown' && Boolean(isSupported(condition));
  }
}
