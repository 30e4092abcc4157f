// The arrays in which a module hands a tree over. `rust/jobs/columns.rs` fills them, and says what each
// number means. The garbage collector owns them, so a tree outlives its copy in the module.

/** The `type` of each token, in the order of the library's `TokenKind`. */
// prettier-ignore
export const TOKEN_TYPES = [
  'ident', 'function', 'at-keyword', 'hash', 'string', 'bad-string', 'url', 'bad-url', 'delim',
  'number', 'percentage', 'dimension', 'unicode-range', 'whitespace', 'comment', 'cdo', 'cdc',
  'colon', 'semicolon', 'comma', '[', ']', '(', ')', '{', '}',
] as const;

/** @internal Indices in `TOKEN_TYPES`. */
export const enum Kind {
  Ident,
  Function,
  AtKeyword,
  Hash,
  String,
  Url = 6,
  Delim = 8,
  Number,
  Percentage,
  Dimension,
  UnicodeRange,
  Whitespace,
  Comment,
  Comma = 19,
  OpenSquare,
  OpenParen = 22,
  OpenCurly = 24,
}

/** @internal The bits of a token's byte. */
export const enum TokenBits {
  Kind = 31,
  IsIdOrInteger = 32,
  Closes = 64,
}

/** @internal The words of a rule or a declaration. */
export const enum Row {
  Bits,
  Start,
  End,
  NameStart,
  NameEnd,
  ValueStart,
  ValueEnd,
  /** For a rule, the item after all that it holds. */
  Next = ValueStart,
  Length = 7,
}

/** @internal The bits of the first of those words. */
export const enum ItemBits {
  AtRule = 1,
  Declaration = 2,
  IsImportant = 4,
  HasBlock = IsImportant,
}

/** @internal The text that two words stand for: a part of `source`, or of the `decoded` texts. */
export function textAt(source: string, decoded: string, start: number, end: number): string {
  return start >= 0 ? source.slice(start, end) : decoded.slice(~start, end);
}

const OPENERS = (1 << Kind.Function) | (1 << Kind.OpenSquare) | (1 << Kind.OpenParen) | (1 << Kind.OpenCurly);

/** @internal All tokens of a tree, each named by its number. */
export class Tape {
  constructor(
    /** The source, with U+FFFD for each lone surrogate. */
    private readonly source: string,
    readonly bits: Uint8Array,
    readonly starts: Int32Array,
    private readonly slots: Int32Array,
    private readonly records: Int32Array,
    private readonly numbers: Float64Array,
    private readonly decoded: string,
    /** How many tokens the text has. Those of each `unicode-range` follow again, read as ranges. */
    readonly length: number,
    private readonly itemParts: Int32Array,
  ) {}

  kind(token: number): Kind {
    return this.bits[token] & TokenBits.Kind;
  }

  isOpener(token: number): boolean {
    return ((OPENERS >> this.kind(token)) & 1) === 1;
  }

  isTrivia(token: number): boolean {
    return this.kind(token) === Kind.Whitespace || this.kind(token) === Kind.Comment;
  }

  /** Its decoded value, name or unit. */
  text(token: number): string {
    const record = 4 * this.slots[token];
    return textAt(this.source, this.decoded, this.records[record], this.records[record + 1]);
  }

  /** For an opener, where its values end. For a number, the index after its digits. */
  innerEnd(token: number): number {
    return this.records[4 * this.slots[token] + 2];
  }

  /** The token after the component value that starts with this one. */
  afterValue(token: number): number {
    return this.isOpener(token) ? this.records[4 * this.slots[token] + 3] : token + 1;
  }

  number(token: number): number {
    return this.numbers[this.records[4 * this.slots[token] + 3]];
  }

  range(token: number): [number, number] {
    const record = 4 * this.slots[token];
    return [this.records[record + 2], this.records[record + 3]];
  }

  /** The first token of an item's prelude or value. */
  valuesStart(item: number): number {
    return this.itemParts[4 * item];
  }

  valuesEnd(item: number): number {
    return this.itemParts[4 * item + 1];
  }

  blockSpan(rule: number): [number, number] {
    return [this.itemParts[4 * rule + 2], this.itemParts[4 * rule + 3]];
  }

  originalText(customProperty: number): string {
    const part = 4 * customProperty;
    return textAt(this.source, this.decoded, this.itemParts[part + 2], this.itemParts[part + 3]);
  }
}

/** @internal The results of the job `tokens`. */
export type TapeParts = [
  Uint8Array,
  Int32Array,
  Int32Array,
  Int32Array,
  Float64Array,
  string,
  number,
  Int32Array,
];
