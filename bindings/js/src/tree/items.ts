// Rules, declarations and the blocks that hold them. These refer to each other, so they
// share a file. Each rule and declaration is one row of its document, and a block is a range of rows.

import { ItemBits, Row } from '../columns.js';
import { type Address, At, type Document, type Span } from '../document.js';
import { grammarsFor } from '../engine.js';
import { type Longhands, Property } from '../typed/property.js';
import { DeclarationCursor, type MakeItem, WalkCursor } from './cursors.js';
import { Node, Nodes, lower, setOf } from './node.js';
import { type Selector, selectorsOf } from './selector.js';
import { Token } from './token.js';
import { Url } from './url.js';
import { type ComponentValue, Values } from './values.js';

export type Rule = QualifiedRule | AtRule;
/** A member of a block. */
export type Item = Rule | Declaration;
/** An item that can hold a URL. */
export type UrlHolder = Declaration | AtRule;
/** Anything that a walk gives. Its `type` tells which it is. */
export type AnyNode = Item | ComponentValue;

/** @internal */
export function itemAt(document: Document, item: number): Item {
  const bits = document.word(item, Row.Bits);
  if (bits & ItemBits.Declaration) return new Declaration(document, item);
  return bits & ItemBits.AtRule ? new AtRule(document, item) : new QualifiedRule(document, item);
}

/** The item after `item` and all that it holds. */
function after(document: Document, item: number): number {
  return document.word(item, Row.Bits) & ItemBits.Declaration ? item + 1 : document.word(item, Row.Next);
}

function declarationAt(document: Document, item: number): Declaration {
  return new Declaration(document, item);
}

function itemsOf(document: Document, first: number, end: number): Item[] {
  const items = [];
  for (let item = first; item < end; item++) items.push(itemAt(document, item));
  return items;
}

function urlsOf(document: Document, first: number, end: number): Url<UrlHolder>[] {
  return Url._ofItems(document, first, end, itemAt as MakeItem<UrlHolder>);
}

/** A rule or a declaration. */
export abstract class ItemNode extends Node<AnyNode> {
  /** @internal */
  private _knownValues: Values | undefined = undefined;

  /** @internal */
  get _address(): Address {
    return [At.Item, this._index, 0];
  }

  /** @internal Its prelude or its value. */
  get _values(): Values {
    const { tape } = this._document;
    return (this._knownValues ??= new Values(
      this._document,
      tape.valuesStart(this._index),
      tape.valuesEnd(this._index),
    ));
  }

  /** @internal */
  override get _valueSpan(): Span {
    return this._values.span;
  }

  get span(): Span {
    return [this._document.word(this._index, Row.Start), this._document.word(this._index, Row.End)];
  }

  walk(): IterableIterator<AnyNode> {
    return new WalkCursor(
      this._document,
      this._index,
      after(this._document, this._index),
      itemAt,
    ).enterItem();
  }

  /** @internal */
  override _items(): Item[] {
    return itemsOf(this._document, this._index + 1, after(this._document, this._index));
  }
}

/** `prelude { block }`. In a stylesheet it is a style rule, whose prelude is its selector. */
export class QualifiedRule extends ItemNode {
  /** @internal */
  private _block: Block | undefined = undefined;

  get type(): 'qualified-rule' {
    return 'qualified-rule';
  }

  /** The component values before its `{`. */
  get prelude(): Values {
    return this._values;
  }

  /** Its declarations and rules, in source order. */
  get block(): Block {
    return (this._block ??= new Block(this._document, this._index));
  }

  /** Its selectors. There are none for a keyframe, or if they or those of a rule around it are not valid. */
  get selectors(): Selector[] {
    return selectorsOf(this._document, this._index);
  }

  toJSON(): object {
    return { type: this.type, prelude: this.prelude, block: this.block };
  }
}

/** `@name prelude;` or `@name prelude { block }` */
export class AtRule extends ItemNode {
  /** @internal */
  private _block: Block | undefined = undefined;

  get type(): 'at-rule' {
    return 'at-rule';
  }

  /** Its name, without the `@`. */
  get name(): string {
    return this._document.name(this._index);
  }

  /** Its name with ASCII letters in lower case. */
  get lowerName(): string {
    return lower(this.name);
  }

  /** The component values between its name and its `{` or `;`. */
  get prelude(): Values {
    return this._values;
  }

  /** Its declarations and rules in source order, or null if it has no braces. */
  get block(): Block | null {
    const hasBlock = this._document.word(this._index, Row.Bits) & ItemBits.HasBlock;
    return hasBlock ? (this._block ??= new Block(this._document, this._index)) : null;
  }

  toJSON(): object {
    return { type: this.type, name: this.name, prelude: this.prelude, block: this.block };
  }
}

/** `name: value`, perhaps with `!important`. */
export class Declaration extends ItemNode {
  /** @internal */
  override get _valueSpan(): Span {
    return [this._document.word(this._index, Row.ValueStart), this._document.word(this._index, Row.ValueEnd)];
  }

  get type(): 'declaration' {
    return 'declaration';
  }

  /** Its name, with escapes decoded and in the case that it is written in. */
  get name(): string {
    return this._document.name(this._index);
  }

  /** Its name with ASCII letters in lower case. A custom property keeps its case, which matters. */
  get lowerName(): string {
    return lower(this.name);
  }

  /** Its value as it is written, without `!important` and the whitespace and comments around it. */
  get value(): string {
    const document = this._document;
    return document.source.slice(
      document.word(this._index, Row.ValueStart),
      document.word(this._index, Row.ValueEnd),
    );
  }

  /** The same as component values. */
  get values(): Values {
    return this._values;
  }

  /** Whether it ends with `!important`. */
  get important(): boolean {
    return (this._document.word(this._index, Row.Bits) & ItemBits.IsImportant) !== 0;
  }

  /** The original text of a custom property's value, and otherwise null. */
  get text(): string | null {
    return this.name.startsWith('--') ? this._document.tape.originalText(this._index) : null;
  }

  /**
   * What `validate: 'all'` makes of it where it stands. It is `unchecked` if it is kept but nobody can
   * tell yet, as with `var()` or a vendor's prefix.
   */
  get verdict(): 'valid' | 'invalid' | 'unchecked' {
    const engine = grammarsFor('`verdict`');
    return engine.ask('verdict', engine.handle(this._document), this._index);
  }

  /** Its standard property. A custom or unknown one has none. */
  get property(): Property | null {
    return Property._named(this.lowerName);
  }

  /**
   * The name and the text of every longhand that it sets or resets. A longhand or a custom property gives
   * itself, and an invalid value or an unknown property gives null. What cannot be split yet, such as a
   * value with `var()`, throws a `TypedValueError`.
   */
  longhands(): Longhands | null {
    return this.name.startsWith('--') ? [[this.name, this.value]] : (this.property?.split(this) ?? null);
  }

  /** Every URL in its value. */
  urls(): Url<UrlHolder>[] {
    return urlsOf(this._document, this._index, this._index + 1);
  }

  toJSON(): object {
    const { type, name, values, important, text } = this;
    return text === null ? { type, name, values, important } : { type, name, values, important, text };
  }
}

/** Declarations and rules in source order: those in a rule's braces, a `style` attribute or a stylesheet. */
export class Block<Member extends Item = Item> extends Nodes<Member, AnyNode, Token> {
  /** @internal The rule that it belongs to, or -1 if it is the top level. Its items follow that. */
  declare readonly _rule: number;

  /** @internal */
  constructor(document: Document, rule = -1) {
    super(document);
    this._rule = rule;
  }

  /** @internal */
  get _address(): Address {
    return this._rule < 0 ? [At.Whole, 0, 0] : [At.Block, this._rule, 0];
  }

  /** @internal */
  override get _valueSpan(): null {
    return null;
  }

  /** @internal The item after its last one. */
  private get _end(): number {
    return this._rule < 0 ? this._document.itemCount : after(this._document, this._rule);
  }

  get span(): Span {
    const document = this._document;
    if (this._rule >= 0) return document.tape.blockSpan(this._rule);
    if (!document.parent) return [document.markLength, document.source.length];
    return new Values(document, 0, document.tape.length).span;
  }

  *[Symbol.iterator](): IterableIterator<Member> {
    const [document, end] = [this._document, this._end];
    for (let item = this._rule + 1; item < end; item = after(document, item))
      yield itemAt(document, item) as Member;
  }

  /** @internal */
  _iter(comments: boolean): IterableIterator<Member | Token> {
    if (!comments) return this[Symbol.iterator]();
    const tokens = this._document.ask<Int32Array>('comments', ...this._address);
    const members = [...this, ...Array.from(tokens, (token) => new Token(this._document, token))];
    return members.sort((one, other) => one.span[0] - other.span[0]).values();
  }

  walk(): IterableIterator<AnyNode> {
    return new WalkCursor(this._document, this._rule + 1, this._end, itemAt);
  }

  /** @internal */
  override _items(): Item[] {
    return itemsOf(this._document, this._rule + 1, this._end);
  }

  /** Every declaration in it, at any depth. */
  declarations(): IterableIterator<Declaration> {
    return new DeclarationCursor(this._document, this._rule + 1, this._end, declarationAt);
  }

  /** The declarations among its members whose `lowerName` is among `names`. It does not look into nested rules. */
  findDeclarations(names: Iterable<string>): Declaration[] {
    const [wanted, members]: [Set<string>, Item[]] = [setOf(names), [...this]];
    return members.filter(
      (item): item is Declaration => item.type === 'declaration' && wanted.has(item.lowerName),
    );
  }

  /** Every URL that it refers to, at any depth. */
  urls(): Url<UrlHolder>[] {
    return urlsOf(this._document, this._rule + 1, this._end);
  }
}
