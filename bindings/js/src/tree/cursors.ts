// The two iterators that go through a whole tree. They are classes because the engine inlines those into
// the user's loop, which it cannot do with a generator.

import { ItemBits, Row } from '../columns.js';
import type { Document } from '../document.js';
import { type ComponentValue, startsValue, valueAt } from './values.js';

/** Makes the node of a rule or a declaration. Their classes use this file, so it cannot import them. */
export type MakeItem<Item> = (document: Document, item: number) => Item;

abstract class Cursor<Value> implements IterableIterator<Value> {
  constructor(
    protected readonly document: Document,
    /** The next item, and the one after the last. */
    protected item: number,
    protected readonly end: number,
  ) {}

  abstract next(): IteratorResult<Value>;

  [Symbol.iterator](): this {
    return this;
  }
}

// Where the iterators of arrays have `map`, `filter` and so on, these get them too.
Object.setPrototypeOf(Cursor.prototype, Object.getPrototypeOf(Object.getPrototypeOf([].values())));

/** An iterator's result is made in one place, so that the engine need not allocate it. */
function resultOf<Value>(value: Value | undefined): IteratorResult<Value> {
  return { value, done: value === undefined } as IteratorResult<Value>;
}

/** The declarations among a range of items. */
export class DeclarationCursor<Declaration> extends Cursor<Declaration> {
  constructor(
    document: Document,
    first: number,
    end: number,
    private readonly make: MakeItem<Declaration>,
  ) {
    super(document, first, end);
  }

  next(): IteratorResult<Declaration> {
    const { document, end } = this;
    while (this.item < end && !(document.word(this.item, Row.Bits) & ItemBits.Declaration)) this.item++;
    return resultOf(this.item < end ? this.make(document, this.item++) : undefined);
  }
}

/** A range of items, each followed by the values of its prelude or its value, at any depth. */
export class WalkCursor<Item> extends Cursor<Item | ComponentValue> {
  /** What is left of the tokens of the last item. */
  private token = 0;
  private tokenEnd = 0;

  constructor(
    document: Document,
    first: number,
    end: number,
    private readonly make: MakeItem<Item>,
  ) {
    super(document, first, end);
  }

  /** Moves into the next item, without making a node of it. */
  enterItem(): this {
    const { tape } = this.document;
    this.token = tape.valuesStart(this.item);
    this.tokenEnd = tape.valuesEnd(this.item++);
    return this;
  }

  next(): IteratorResult<Item | ComponentValue> {
    const { document } = this;
    while (this.token < this.tokenEnd && !startsValue(document, this.token)) this.token++;
    let node: Item | ComponentValue | undefined;
    if (this.token < this.tokenEnd) {
      node = valueAt(document, this.token++);
    } else if (this.item < this.end) {
      node = this.make(document, this.item);
      this.enterItem();
    }
    return resultOf(node);
  }
}
