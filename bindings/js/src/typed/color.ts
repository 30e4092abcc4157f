// Colours, and the context that a colour or a number may depend on.

import { requireString, wrongType } from '../errors.js';
import { grammarEngine } from '../grammar-engine.js';
import type { Argument } from '../instance.js';
import { type Entries, entriesOf, plainValue } from '../options.js';
import type { Sizes } from './sizes.js';
import { type Readable, type StrictOptions, type Written, isStrict, writtenOf } from './value.js';

/** What a value may depend on. Nothing is guessed: a value that needs more throws a `TypedValueError`. */
export interface ValueContext extends Sizes {
  /** Whether `light-dark()` gives its second colour. */
  dark?: boolean;
  /** What `currentcolor` stands for. */
  currentColor?: Color | string;
  /** What each system colour, such as `Canvas`, stands for. */
  systemColors?: Readonly<Record<string, Color | string>> | ReadonlyMap<string, Color | string>;
}

/** @internal */
export function contextOf(context: ValueContext | undefined): Entries {
  return entriesOf(context, (name, value) => {
    if (name === 'systemColors') return entriesOf(value, colorOf);
    return name === 'currentColor' ? colorOf(name, value) : plainValue(name, value);
  });
}

function colorOf(name: string, color: unknown): Argument {
  if (color instanceof Color) return color._argument;
  if (typeof color === 'string') return writtenOf(color);
  throw wrongType(`a Color or its text for \`${name}\``, color);
}

export type Rgba = [red: number, green: number, blue: number, alpha: number];
export type Components = [number | null, number | null, number | null];

interface Absolute {
  space: string;
  components: Components;
  alpha: number | null;
  /** Whether it is serialized with `rgb()`. */
  isLegacy: boolean;
  srgb: Rgba;
  rgba8: Rgba;
}

interface Description {
  text: string;
  notation?: string;
  keyword?: string | null;
  absolute: Absolute | null;
}

/** A colour. It stays symbolic while it depends on a context, as `currentcolor` and `light-dark()` do. */
export class Color {
  /** `hex`, `named`, `currentcolor`, `system`, or the name of its function. A computed colour has none. */
  readonly notation: string | null;
  /** Its name in lower case, if it is a named colour, a system colour or `currentcolor`. */
  readonly keyword: string | null;
  /** Whether it needs no context. */
  readonly isAbsolute: boolean;
  /** The space in which it was written or mixed, such as `oklch`. A symbolic colour has none. */
  readonly space: string | null;
  /** Its three components in that space, each null for `none`. A symbolic colour has none. */
  readonly components: Readonly<Components> | null;
  /** From 0 to 1, or null for `none` and for a symbolic colour. */
  readonly alpha: number | null;
  readonly #description: Description;
  /** What it was read from, or null if it was computed. */
  readonly #source: Written | null;

  /** @internal */
  constructor(description: Description, source: Written | null) {
    const { notation, keyword, absolute } = description;
    this.notation = notation ?? null;
    this.keyword = keyword ?? null;
    this.isAbsolute = absolute !== null;
    this.space = absolute?.space ?? null;
    this.components = absolute && [...absolute.components];
    this.alpha = absolute?.alpha ?? null;
    this.#description = description;
    this.#source = source;
  }

  /** @internal */
  get _argument(): Argument {
    if (this.#source !== null) return this.#source;
    const { space, components, alpha, isLegacy } = this.#description.absolute!;
    return [[space, ...components, alpha, isLegacy]];
  }

  /** The absolute colour that it is in this context. */
  resolve(context?: ValueContext): Color {
    const resolved = this.#inContext(context, null);
    return this.#source === null ? this : new Color(resolved, null);
  }

  /** The same colour in the space that CSS calls `space`, such as `display-p3`. */
  toSpace(space: string, context?: ValueContext): Color {
    return new Color(this.#inContext(context, requireString(space, 'the name of a space')), null);
  }

  /** Red, green, blue and alpha on a scale of 0 to 1, not clipped to the gamut. */
  toSrgb(context?: ValueContext): Rgba {
    return [...this.#absolute(context).srgb];
  }

  /** The same from 0 to 255, with each channel clipped. */
  toRgba8(context?: ValueContext): Rgba {
    return [...this.#absolute(context).rgba8];
  }

  /** Its serialization. */
  toString(): string {
    return this.#description.text;
  }

  /** Whether `other` is a colour with the same serialization. */
  equals(other: unknown): boolean {
    return other instanceof Color && other.toString() === this.toString();
  }

  #absolute(context: ValueContext | undefined): Absolute {
    const known = context === undefined ? this.#description.absolute : null;
    return known ?? this.#inContext(context, null).absolute!;
  }

  #inContext(context: ValueContext | undefined, space: string | null): Description {
    return grammarEngine.ask('color_in_context', this._argument, contextOf(context), space);
  }
}

/** Reads a colour in any notation of CSS Color 4 and 5, or gives null if it is not one. */
export function parseColor(value: Readable, options?: StrictOptions): Color | null {
  const written = writtenOf(value);
  const description = grammarEngine.ask<Description | null>('color', written, isStrict(options));
  return description && new Color(description, written);
}
