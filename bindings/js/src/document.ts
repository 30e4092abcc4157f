// One parse, which all its nodes share: its input, the arrays that have been handed over, and the way to
// ask a module anything else about it.

import { Row, Tape, type TapeParts, textAt } from './columns.js';
import { type Engine, type Resident, coreEngine, grammarsFor } from './engine.js';
import { LimitError } from './errors.js';
import type { Argument } from './instance.js';
import { type Entries, valueOf } from './options.js';

/** A start and an end, as indices of the string that was parsed. */
export type Span = [start: number, end: number];

/** A parse error or a warning. */
export interface Diagnostic {
  code: string;
  /** The habit or mistake that led to it, such as `ie-hack`, if one is known. */
  cause?: string;
  severity: 'error' | 'warning';
  message: string;
  line: number;
  /** In code points, as the command counts. Lines and columns count from 1. */
  column: number;
  span: Span;
}

/** What makes a URL a reference. */
export type UrlKind = 'url' | 'src' | 'import' | 'image-set' | 'image';

/** @internal */
export interface Report {
  diagnostics: Diagnostic[];
  errorCount: number;
  warningCount: number;
}

/** @internal A URL, with the numbers of its item and its token. */
export interface UrlRow {
  kind: UrlKind;
  value: string;
  span: Span;
  item: number;
  token: number;
}

/** @internal What to read the input as. The order is that of `Goal::ALL` in `rust/document.rs`. */
export const enum Goal {
  Stylesheet,
  BlockContents,
  Rule,
  Declaration,
  ComponentValue,
  ComponentValues,
  Tokens,
}

/** @internal The variants of `Address` in `rust/root.rs`. */
export const enum At {
  Whole,
  Item,
  Block,
  Values,
  Value,
  Token,
}

/** @internal Names a part of a tree to a module. */
export type Address = readonly [At, number, number];

/** @internal A list in an earlier parse, as the input of another. */
export interface ListInput {
  document: Document;
  address: Address;
  length: number;
}

/** What a document costs beside its text. */
const LEAST_COST = 1024;
/** How many documents may be made one from the other. Loading the last recurses this deep. */
const LONGEST_CHAIN = 256;
const NO_ROWS = /* @__PURE__ */ new Int32Array();

type ItemParts = [
  rows?: Int32Array,
  names?: string,
  mayBeIllFormed?: number,
  mark?: number,
  text?: string,
  encoding?: string,
];

/** @internal */
export class Document implements Resident {
  readonly cost: number;
  readonly parent: Document | null;
  readonly places = [undefined, undefined];
  /** How many documents it is made from, one from the other. */
  private readonly depth: number;
  readonly isValidated: boolean;
  /** Whether its tokens were read with `idents: 'any'`. */
  readonly hasAnyIdents: boolean;
  /** The lightest engine that can load it. */
  readonly engine: Engine;

  /** False if the input was not the one node that was asked for. */
  readonly hasTree: boolean;
  /** The string that spans index. */
  readonly source: string;
  /** The same with U+FFFD for each lone surrogate, as values have it. */
  readonly text: string;
  /** 1 if `source` starts with a byte-order mark that is no part of the tree, or else 0. */
  readonly markLength: number;
  readonly encoding: string | null;
  /** The rules and declarations, and those of their names that had escapes. */
  readonly rows: Int32Array;
  private readonly names: string;

  private knownTape: Tape | undefined = undefined;
  private knownReport: Report | undefined = undefined;
  private knownUrls: UrlRow[] | undefined = undefined;

  constructor(
    private readonly goal: Goal,
    private readonly input: string | Uint8Array | ListInput,
    private readonly options: Entries,
  ) {
    const parent = typeof input === 'string' || input instanceof Uint8Array ? null : input.document;
    this.cost = LEAST_COST + input.length;
    this.parent = parent;
    this.depth = parent ? parent.depth + 1 : 0;
    if (this.depth >= LONGEST_CHAIN) {
      throw new LimitError(`nodes can be parsed again only ${LONGEST_CHAIN} times over; pass their source`);
    }
    this.isValidated = valueOf(options, 'validate') !== undefined;
    this.hasAnyIdents = parent?.hasAnyIdents ?? valueOf(options, 'idents') === 'any';
    this.engine = this.isValidated ? grammarsFor('`validate`') : (parent?.engine ?? coreEngine);

    const parts = this.engine.run<ItemParts>('items', [this.engine.handle(this)]);
    const [rows, names, mayBeIllFormed, markLength, decodedText, encoding] = parts;
    this.hasTree = rows !== undefined;
    this.source = parent?.source ?? (typeof input === 'string' ? input : (decodedText ?? ''));
    this.text = parent?.text ?? (mayBeIllFormed ? this.source.toWellFormed() : this.source);
    this.markLength = markLength ?? 0;
    this.encoding = encoding ?? null;
    this.rows = rows ?? NO_ROWS;
    this.names = names ?? '';
  }

  load(engine: Engine, parent: number): number {
    const { input } = this;
    const source =
      typeof input === 'string' || input instanceof Uint8Array ? input : [parent, ...input.address];
    return engine.ask('load', this.goal, this.options, source);
  }

  /** Runs a job that takes this document first, and has one result. */
  ask<Result>(job: string, ...args: Argument[]): Result {
    return this.engine.ask(job, this.engine.handle(this), ...args);
  }

  get itemCount(): number {
    return this.rows.length / Row.Length;
  }

  /** One word of the row of a rule or a declaration. */
  word(item: number, word: Row): number {
    return this.rows[item * Row.Length + word];
  }

  name(item: number): string {
    return textAt(this.text, this.names, this.word(item, Row.NameStart), this.word(item, Row.NameEnd));
  }

  get tape(): Tape {
    return this.knownTape ?? this.fetchTape();
  }

  private fetchTape(): Tape {
    const parts = this.engine.run<TapeParts>('tokens', [this.engine.handle(this)]);
    return (this.knownTape = new Tape(this.text, ...parts));
  }

  get report(): Report {
    return (this.knownReport ??= this.ask<Report>('diagnostics'));
  }

  /** All of its URLs, in source order. */
  get urls(): readonly UrlRow[] {
    return (this.knownUrls ??= this.ask<UrlRow[]>('urls'));
  }
}
