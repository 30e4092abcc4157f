// The exceptions of the package. Bad CSS is none: it gives a tree and diagnostics.

/** The input is past a limit, such as `maxSize`, `maxDepth` or `maxSteps`, or memory ran out. */
export class LimitError extends Error {
  override readonly name = 'LimitError';
}

/** An edit would change or lose text around it, overlaps another, or is of another parse's node. */
export class EditError extends Error {
  override readonly name = 'EditError';
}

/** Why a value has no meaning. */
export type TypedValueErrorKind =
  | 'invalid'
  | 'missing'
  | 'needs-substitution'
  | 'system-font'
  | 'unsupported'
  | 'undefined-variable'
  | 'cycle';

/** A value has no meaning, or none without more context. */
export class TypedValueError extends Error {
  override readonly name = 'TypedValueError';

  constructor(
    message: string,
    readonly kind: TypedValueErrorKind,
    /** The part of the context, the function or the variable that is at fault. */
    readonly subject: string | null,
  ) {
    super(message);
  }
}

/** @internal What a module says of a job that failed. */
export interface Failure {
  class: string;
  message: string;
  kind: TypedValueErrorKind;
  subject: string | null;
}

/** The library names each limit as Rust spells it. */
const LIMITS: Record<string, string> = {
  max_size: 'maxSize',
  max_depth: 'maxDepth',
  max_steps: 'maxSteps',
};

/** @internal */
export function exceptionFor(failure: Failure): Error {
  const { message } = failure;
  switch (failure.class) {
    case 'LimitError':
      return new LimitError(message.replace(/max_(size|depth|steps)/, (name) => LIMITS[name]));
    case 'EditError':
      return new EditError(message);
    case 'TypedValueError':
      return new TypedValueError(message, failure.kind, failure.subject);
    case 'TypeError':
      return new TypeError(message);
    case 'RangeError':
      return new RangeError(message);
    default:
      return new Error(message);
  }
}

/** @internal The exception for a `value` that stands where another type is `expected`. */
export function wrongType(expected: string, value: unknown): TypeError {
  const isObject = typeof value === 'object' && value !== null;
  const found = isObject ? (value.constructor?.name ?? 'an object') : value === null ? 'null' : typeof value;
  return new TypeError(`expected ${expected}, but got ${found}`);
}

/** @internal */
export function requireString(value: unknown, expected: string): string {
  if (typeof value !== 'string') throw wrongType(`${expected} as a string`, value);
  return value;
}
