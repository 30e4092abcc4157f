// Component values: functions, blocks in brackets, and the lists that hold them and tokens. A list is a
// range of its document's tape.

import { Kind, TOKEN_TYPES, TokenBits } from '../columns.js';
import { type Address, At, type Document, type Span } from '../document.js';
import { Node, Nodes, lower } from './node.js';
import { Token, isWanted } from './token.js';

/** One value in a prelude or a declaration. */
export type ComponentValue = Token | Function | SimpleBlock;

/** @internal The component value that starts with `token`. */
export function valueAt(document: Document, token: number): ComponentValue {
  const { tape } = document;
  if (!tape.isOpener(token)) return new Token(document, token);
  return tape.kind(token) === Kind.Function
    ? new Function(document, token)
    : new SimpleBlock(document, token);
}

/** @internal Whether a walk gives a node for `token`. It passes comments, and the closer of a block. */
export function startsValue(document: Document, token: number): boolean {
  const bits = document.tape.bits[token];
  return (bits & TokenBits.Closes) === 0 && document.tape.kind(token) !== Kind.Comment;
}

/** A list of component values: a prelude, a declaration's value, or the inside of a function. */
export class Values extends Nodes<ComponentValue, ComponentValue, Token> {
  /** @internal Its first token, and the one after its last. */
  declare private readonly _start: number;
  /** @internal */
  declare private readonly _end: number;

  /** @internal */
  constructor(document: Document, start: number, end: number) {
    super(document);
    this._start = start;
    this._end = end;
  }

  /** @internal */
  get _address(): Address {
    return [At.Values, this._start, this._end];
  }

  get span(): Span {
    const { starts } = this._document.tape;
    return [starts[this._start], starts[this._end]];
  }

  /** Each value, with whitespace but without comments. */
  [Symbol.iterator](): IterableIterator<ComponentValue> {
    return this._iter(false, true);
  }

  /** @internal */
  *_iter(comments: boolean, whitespace: boolean): IterableIterator<ComponentValue> {
    const { tape } = this._document;
    for (let token = this._start; token < this._end; token = tape.afterValue(token)) {
      if (isWanted(tape.kind(token), comments, whitespace)) yield valueAt(this._document, token);
    }
  }

  *walk(): IterableIterator<ComponentValue> {
    for (let token = this._start; token < this._end; token++) {
      if (startsValue(this._document, token)) yield valueAt(this._document, token);
    }
  }

  /** The list without the whitespace and comments at either end. */
  trim(): Values {
    const { tape } = this._document;
    let start = this._start;
    while (start < this._end && tape.isTrivia(start)) start++;
    // Whitespace at the end may be inside a block that is never closed, so this goes value by value.
    let end = start;
    for (let token = start; token < this._end; token = tape.afterValue(token)) {
      if (!tape.isTrivia(token)) end = tape.afterValue(token);
    }
    return new Values(this._document, start, end);
  }

  /** The parts between the commas that are in no function or block. None follows a comma that ends the list. */
  splitCommas(): Values[] {
    const { tape } = this._document;
    const parts = [];
    let [start, isEmpty] = [this._start, true];
    for (let token = start; token < this._end; token = tape.afterValue(token)) {
      if (tape.kind(token) === Kind.Comma) {
        parts.push(new Values(this._document, start, token));
        [start, isEmpty] = [token + 1, true];
      } else {
        isEmpty &&= tape.kind(token) === Kind.Comment;
      }
    }
    if (!isEmpty) parts.push(new Values(this._document, start, this._end));
    return parts;
  }
}

/** A function or a simple block. */
export abstract class Bracketed extends Node<ComponentValue> {
  /** @internal */
  private _values: Values | undefined = undefined;

  /** @internal */
  get _address(): Address {
    return [At.Value, this._index, 0];
  }

  get span(): Span {
    const { tape } = this._document;
    return [tape.starts[this._index], tape.starts[tape.afterValue(this._index)]];
  }

  /** The component values between its brackets. */
  get values(): Values {
    return (this._values ??= new Values(
      this._document,
      this._index + 1,
      this._document.tape.innerEnd(this._index),
    ));
  }

  walk(): IterableIterator<ComponentValue> {
    return this.values.walk();
  }
}

/** `name( values )` */
export class Function extends Bracketed {
  get type(): 'function' {
    return 'function';
  }

  get name(): string {
    return this._document.tape.text(this._index);
  }

  /** Its name with ASCII letters in lower case, unless it starts with `--`. */
  get lowerName(): string {
    return lower(this.name);
  }

  toJSON(): object {
    return { type: this.type, name: this.name, values: this.values };
  }
}

/** A pair of brackets in a prelude or a value. */
export class SimpleBlock extends Bracketed {
  get type(): 'block' {
    return 'block';
  }

  get open(): '(' | '[' | '{' {
    return TOKEN_TYPES[this._document.tape.kind(this._index)] as '(' | '[' | '{';
  }

  toJSON(): object {
    return { type: this.type, open: this.open, values: this.values };
  }
}
