// Takes the CSS and the options that a user passes, and gives plain copies that a module can read and
// that nobody can change later. `rust/options.rs` checks the names and the values of options.

import { LimitError, wrongType } from './errors.js';
import type { Argument } from './instance.js';

/** A stylesheet as text, or as the bytes of a file. */
export type Css = string | ArrayBufferView | ArrayBuffer;

/** A tool whose additions to CSS are accepted. */
export type Dialect = 'tailwind' | 'modules' | 'vue' | 'svelte' | 'astro' | 'angular';

/** The options of every function that reads CSS. */
export interface Options {
  /** The encoding of bytes, as HTTP's charset would give it. */
  encoding?: string | null;
  /** The encoding of the page that uses the stylesheet, for when nothing else names one. */
  environmentEncoding?: string | null;
  /** Which non-ASCII characters may be in a name: the specification's, or all as in Chromium. */
  idents?: 'spec' | 'any';
  /** Refuse a stylesheet of more bytes. The default is 256 MiB. */
  maxSize?: number;
  /** Refuse blocks and functions that nest deeper. The default is 4,096. */
  maxDepth?: number;
  /** Keep this many diagnostics, and only count the rest. The default is 10,000. */
  maxDiagnostics?: number;
  /** In validation, refuse a value that takes more steps to match. The default is 1,000,000. */
  maxSteps?: number;
  /** In `check` and in validation, accept what these tools accept. */
  dialect?: Dialect | readonly Dialect[];
  /** In validation, keep the at-rules of these names unchecked, such as `tailwind`. */
  allowAtRule?: string | readonly string[];
  /** In validation, keep these properties with any value, such as `composes`. */
  allowProperty?: string | readonly string[];
  /** In validation, accept these pseudo-classes and pseudo-elements anywhere, such as `::deep`. */
  allowPseudo?: string | readonly string[];
  /** In validation, keep each value that has one of these functions, such as `theme`. */
  allowFunction?: string | readonly string[];
}

export interface ParseOptions extends Options {
  /** Drop the `rules` that a browser drops, or `all` that it drops, each with a diagnostic. */
  validate?: 'rules' | 'all' | null;
}

/** @internal Names and values. */
export type Entries = readonly (readonly [string, Argument])[];

const NO_ENTRIES: Entries = [];
const DEFAULT_MAX_SIZE = 256 << 20;

/** @internal The entries of `options` that are neither null nor undefined, each as `convert` gives it. */
export function entriesOf(options: unknown, convert = plainValue): Entries {
  if (options === undefined || options === null) return NO_ENTRIES;
  const isMap = options instanceof Map;
  if (typeof options !== 'object' || (Symbol.iterator in options && !isMap))
    throw wrongType('an object of options', options);
  const given = isMap ? [...(options as Map<string, unknown>)] : propertiesOf(options);
  return given
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => [String(name), convert(String(name), value)]);
}

/** As `Object.entries`, but with the values and getters that `object` inherits, which its type counts too. */
function propertiesOf(object: object): [string, unknown][] {
  const names = new Set(Object.keys(object));
  // The last prototype is `Object.prototype`, perhaps that of another frame.
  for (
    let base = Object.getPrototypeOf(object);
    base && Object.getPrototypeOf(base);
    base = Object.getPrototypeOf(base)
  ) {
    for (const [name, { enumerable, get, value }] of Object.entries(Object.getOwnPropertyDescriptors(base))) {
      if (get || (enumerable && typeof value !== 'function')) names.add(name);
    }
  }
  return Array.from(names, (name) => [name, Reflect.get(object, name)]);
}

/** @internal */
export function plainValue(name: string, value: unknown): Argument {
  if (typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean') return value;
  if (Array.isArray(value)) {
    const members: unknown[] = Array.from(value);
    if (members.every((member) => typeof member === 'string')) return members;
  }
  throw wrongType(`a string, a number, a boolean or an array of strings for \`${name}\``, value);
}

/** @internal */
export function valueOf(entries: Entries, name: string): Argument | undefined {
  return entries.find((entry) => entry[0] === name)?.[1];
}

/** @internal Reads options that are all booleans, and have these names and `defaults`. */
export function flagsOf<Flags extends Record<string, boolean>>(options: unknown, defaults: Flags): Flags {
  const entries = entriesOf(options);
  for (const [name, value] of entries) {
    if (!Object.hasOwn(defaults, name)) throw new TypeError(`there is no option \`${name}\``);
    if (typeof value !== 'boolean') throw wrongType(`a boolean for \`${name}\``, value);
  }
  return entries.length === 0 ? defaults : { ...defaults, ...Object.fromEntries(entries) };
}

/** @internal `css` as a string, or as bytes of its own. What is plainly too large is not copied. */
export function inputOf(css: unknown, options: Entries): string | Uint8Array {
  const input = typeof css === 'string' ? css : viewOf(css);
  const limit = valueOf(options, 'maxSize') ?? DEFAULT_MAX_SIZE;
  if (typeof limit === 'number' && limit >= 0 && input.length > limit) {
    throw new LimitError(`the stylesheet is larger than the limit of ${limit} bytes (maxSize)`);
  }
  return typeof input === 'string' ? input : input.slice();
}

function viewOf(css: unknown): Uint8Array {
  if (ArrayBuffer.isView(css)) return new Uint8Array(css.buffer, css.byteOffset, css.byteLength);
  // `instanceof` would miss a buffer from another frame, or from outside a test runner's sandbox.
  if (Object.prototype.toString.call(css) === '[object ArrayBuffer]')
    return new Uint8Array(css as ArrayBuffer);
  throw wrongType('the stylesheet itself, as a string or bytes', css);
}
