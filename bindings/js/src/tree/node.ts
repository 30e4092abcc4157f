// What all nodes and all lists of nodes have in common. Each object is a small handle, which is made when
// it is asked for and reads the arrays of its document.

import { TOKEN_TYPES } from '../columns.js';
import type { Address, Document, Span } from '../document.js';
import { wrongType } from '../errors.js';
import { entriesOf, flagsOf } from '../options.js';

export type TokenType = (typeof TOKEN_TYPES)[number];

/** The `type` of a node, as in the command's JSON. */
export type NodeType = 'qualified-rule' | 'at-rule' | 'declaration' | 'block' | TokenType;

/** Which nodes `findAll` gives. */
export interface TypeFilter<Only extends NodeType> {
  only?: Iterable<Only>;
  skip?: Iterable<NodeType>;
}

/** Those of the nodes `All` that may have one of the types `Only`. */
export type OfType<All extends Node, Only extends NodeType> = All extends unknown
  ? All['type'] & Only extends never
    ? never
    : All
  : never;

/** The key of the method that Node's `console.log` calls. */
const INSPECT = Symbol.for('nodejs.util.inspect.custom');
const SHOWN_LENGTH = 60;

/** A stretch of a parsed text: a node, a list of nodes, or a whole stylesheet. */
export abstract class Part<Inner extends Node = Node> {
  /** @internal */
  declare readonly _document: Document;

  /** @internal */
  constructor(document: Document) {
    this._document = document;
  }

  /** @internal */
  abstract get _address(): Address;

  /** @internal What the readers of typed values take of it, if it has component values. */
  get _valueSpan(): Span | null {
    return this.span;
  }

  /** Its start and end, as indices of the stylesheet's `source`. */
  abstract get span(): Span;

  /** It as it is written. */
  get source(): string {
    const [start, end] = this.span;
    return this._document.source.slice(start, end);
  }

  /** Its `source`, so that it can stand in a template. */
  toString(): string {
    return this.source;
  }

  /** Every node inside it, at any depth, each before its children. Comments are left out. */
  abstract walk(): IterableIterator<Inner>;

  /** @internal The rules and declarations of that walk. They are found without the tokens. */
  _items(): Iterable<Node> {
    return [];
  }

  /** The nodes of `walk()` whose type is among `only` and not among `skip`. */
  findAll<Only extends NodeType = NodeType>(filter?: TypeFilter<Only>): OfType<Inner, Only>[] {
    const wanted = typesOf(filter);
    const nodes = TYPES_OF_VALUES.some((type) => wanted.has(type)) ? this.walk() : this._items();
    const found = [];
    for (const node of nodes) if (wanted.has(node.type)) found.push(node);
    return found as OfType<Inner, Only>[];
  }

  /** Whether `other` is the same part of the same parse. Each read makes a new object, so `===` cannot tell. */
  equals(other: unknown): boolean {
    if (!(other instanceof Part) || other._document !== this._document) return false;
    return this._address.every((number, index) => number === other._address[index]);
  }

  /** @internal */
  [INSPECT](_depth: number, _options: unknown, inspect: (value: unknown) => string): string {
    const { source } = this;
    const more = source.length > SHOWN_LENGTH ? '...' : '';
    return `<${this.constructor.name} ${inspect(source.slice(0, SHOWN_LENGTH))}${more}>`;
  }
}

/** A rule, a declaration or a component value. It keeps its stylesheet alive. */
export abstract class Node<Inner extends Node = AnyInner> extends Part<Inner> {
  /** @internal The number of its item, or of its first token. */
  declare readonly _index: number;

  /** @internal */
  constructor(document: Document, index: number) {
    super(document);
    this._index = index;
  }

  abstract get type(): NodeType;

  /** The line where it starts, from 1. */
  get line(): number {
    return this._position[0];
  }

  /** The column where it starts, in code points from 1. */
  get column(): number {
    return this._position[1];
  }

  /** @internal */
  private get _position(): [number, number] {
    const { engine } = this._document;
    return engine.run('position', [engine.handle(this._document), ...this._address]);
  }

  /** It as the command `simdcss parse` writes it. `JSON.stringify` calls this. */
  abstract toJSON(): object;
}

/** Stands for `Node` in its own declaration, where that name would be circular. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AnyInner extends Node<AnyInner> {}

/** Which members `Nodes.iter` gives. */
export interface IterOptions {
  /** The default is false. */
  comments?: boolean;
  /** The default is true. A list of rules and declarations never has any. */
  whitespace?: boolean;
}

/** A read-only list of nodes. */
export abstract class Nodes<
  Member extends Node = Node,
  Inner extends Node = Node,
  Comment extends Node = Node,
>
  extends Part<Inner>
  implements Iterable<Member>
{
  /** @internal Filled by the first use of `length` or `at`. */
  private _members: Member[] | undefined = undefined;

  abstract [Symbol.iterator](): IterableIterator<Member>;

  get length(): number {
    return (this._members ??= [...this]).length;
  }

  /** The member at `index`, which counts back from the end if it is negative. */
  at(index: number): Member | undefined {
    return (this._members ??= [...this]).at(index);
  }

  /** Its members, with or without the comments and the whitespace among them. */
  iter(options?: IterOptions): IterableIterator<Member | Comment> {
    const { comments, whitespace } = flagsOf(options, { comments: false, whitespace: true });
    return this._iter(comments, whitespace);
  }

  /** @internal */
  abstract _iter(comments: boolean, whitespace: boolean): IterableIterator<Member | Comment>;

  toJSON(): Member[] {
    return [...this];
  }
}

const TYPES_OF_VALUES = ['block', ...TOKEN_TYPES];
const NODE_TYPES = ['qualified-rule', 'at-rule', 'declaration', ...TYPES_OF_VALUES];

/** The types that pass `filter`. */
function typesOf(filter: TypeFilter<NodeType> | undefined): Set<string> {
  const given = entriesOf(filter, (name, types) => {
    if (name !== 'only' && name !== 'skip') throw new TypeError(`there is no option \`${name}\``);
    return Array.from(setOf(types as Iterable<string>), (type) => {
      if (!NODE_TYPES.includes(type)) throw new RangeError(`no node has the type ${JSON.stringify(type)}`);
      return type;
    });
  });
  const { only = NODE_TYPES, skip = [] } = Object.fromEntries(given) as Record<string, string[]>;
  return new Set(only.filter((type) => !skip.includes(type)));
}

/** @internal A lone string is refused, since it would count as its characters. */
export function setOf(names: Iterable<string>): Set<string> {
  if (typeof names !== 'object' || names === null) throw wrongType('an array or a set of names', names);
  return names instanceof Set ? (names as Set<string>) : new Set(names);
}

const CAPITAL = /[A-Z]/;

/**
 * @internal `name` as CSS compares it: with ASCII letters in lower case, unless it starts with `--`.
 * `toLowerCase()` would also turn the Kelvin sign into `k`, which no browser does.
 */
export function lower(name: string): string {
  if (name.startsWith('--') || !CAPITAL.test(name)) return name;
  return name.replace(/[A-Z]+/g, (capitals) => capitals.toLowerCase());
}
