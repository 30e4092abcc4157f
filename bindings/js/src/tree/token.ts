// One token, and the list of all tokens of a text.

import { Kind, TOKEN_TYPES, TokenBits } from '../columns.js';
import { type Address, At, type Span } from '../document.js';
import { Node, Nodes, type TokenType, lower } from './node.js';

/** The types of a token in a tree. There one that opens something is a `Function` or a `SimpleBlock`. */
export type PreservedTokenType = Exclude<TokenType, 'function' | '(' | '[' | '{'>;

/** Sets of kinds, with a bit for each. */
const NAMES = (1 << Kind.Ident) | (1 << Kind.Function) | (1 << Kind.AtKeyword);
const TEXTS = NAMES | (1 << Kind.Hash) | (1 << Kind.String) | (1 << Kind.Url) | (1 << Kind.Comment);
const NUMBERS = (1 << Kind.Number) | (1 << Kind.Percentage) | (1 << Kind.Dimension);

/** One token. A property that its `type` does not have is null. */
export class Token<Type extends TokenType = PreservedTokenType> extends Node<never> {
  /** @internal */
  get _address(): Address {
    return [At.Token, this._index, 0];
  }

  /** @internal */
  private _isOf(kinds: number): boolean {
    return ((kinds >> this._document.tape.kind(this._index)) & 1) === 1;
  }

  /** @internal */
  private get _isIdOrInteger(): boolean {
    return (this._document.tape.bits[this._index] & TokenBits.IsIdOrInteger) !== 0;
  }

  get type(): Type {
    return TOKEN_TYPES[this._document.tape.kind(this._index)] as Type;
  }

  get span(): Span {
    const { starts } = this._document.tape;
    return [starts[this._index], starts[this._index + 1]];
  }

  /** The decoded text of an ident, function, at-keyword, hash, string, url, delim or comment. */
  get value(): string | null {
    if (this._isOf(TEXTS)) return this._document.tape.text(this._index);
    return this._isOf(1 << Kind.Delim) ? this.source : null;
  }

  /** The name of an ident, function or at-keyword with ASCII letters in lower case, unless it starts with `--`. */
  get lowerValue(): string | null {
    return this._isOf(NAMES) ? lower(this._document.tape.text(this._index)) : null;
  }

  /** Whether a hash can be an ID selector. */
  get id(): boolean | null {
    return this._isOf(1 << Kind.Hash) ? this._isIdOrInteger : null;
  }

  /** The nearest finite number to a number, percentage or dimension. */
  get number(): number | null {
    return this._isOf(NUMBERS) ? this._document.tape.number(this._index) : null;
  }

  /** That number as it is written. */
  get raw(): string | null {
    const { source, tape } = this._document;
    return this._isOf(NUMBERS) ? source.slice(tape.starts[this._index], tape.innerEnd(this._index)) : null;
  }

  /** Whether that number is written as an integer. */
  get integer(): boolean | null {
    return this._isOf(NUMBERS) ? this._isIdOrInteger : null;
  }

  /** The unit of a dimension. */
  get unit(): string | null {
    return this._isOf(1 << Kind.Dimension) ? this._document.tape.text(this._index) : null;
  }

  /** That unit with ASCII letters in lower case. */
  get lowerUnit(): string | null {
    const { unit } = this;
    return unit === null ? null : lower(unit);
  }

  /** The first and the last code point of a unicode-range. */
  get range(): [first: number, last: number] | null {
    return this._isOf(1 << Kind.UnicodeRange) ? this._document.tape.range(this._index) : null;
  }

  walk(): IterableIterator<never> {
    return [].values();
  }

  toJSON(): object {
    const { type, value, number, raw, integer, range } = this;
    switch (type) {
      case 'function':
        return { type, name: value };
      case 'hash':
        return { type, value, id: this.id };
      case 'percentage':
        return { type, number, raw };
      case 'number':
        return { type, number, raw, integer };
      case 'dimension':
        return { type, number, raw, integer, unit: this.unit };
      default:
        if (range) return { type, start: range[0], end: range[1] };
        return value === null ? { type } : { type, value };
    }
  }
}

/** A token of `tokenize`, which may be one that opens something. */
export type AnyToken = Token<TokenType>;

/** Every token of a text, with its whitespace and comments. No bracket has children here. */
export class Tokens extends Nodes<AnyToken, AnyToken, AnyToken> {
  /** @internal */
  get _address(): Address {
    return [At.Values, 0, this.length];
  }

  get span(): Span {
    return [0, this._document.source.length];
  }

  override get length(): number {
    return this._document.tape.length;
  }

  override at(index: number): AnyToken | undefined {
    const whole = Math.trunc(index) || 0;
    const token = whole < 0 ? whole + this.length : whole;
    return token >= 0 && token < this.length ? new Token(this._document, token) : undefined;
  }

  [Symbol.iterator](): IterableIterator<AnyToken> {
    return this._iter(true, true);
  }

  walk(): IterableIterator<AnyToken> {
    return this._iter(true, true);
  }

  /** @internal */
  *_iter(comments: boolean, whitespace: boolean): IterableIterator<AnyToken> {
    const { tape } = this._document;
    for (let token = 0; token < tape.length; token++) {
      if (isWanted(tape.kind(token), comments, whitespace)) yield new Token(this._document, token);
    }
  }
}

/** @internal */
export function isWanted(kind: Kind, comments: boolean, whitespace: boolean): boolean {
  return kind === Kind.Comment ? comments : kind !== Kind.Whitespace || whitespace;
}
