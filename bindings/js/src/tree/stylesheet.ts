// A whole stylesheet.

import { Kind } from '../columns.js';
import type { Address, Diagnostic, Document, Span } from '../document.js';
import { type AnyNode, Block, type Declaration, type Item, type Rule, type UrlHolder } from './items.js';
import { Part } from './node.js';
import { Token } from './token.js';
import type { Url } from './url.js';

/** A parsed stylesheet. It cannot be changed, and there is nothing to free. */
export class Stylesheet extends Part<AnyNode> {
  /** Its top-level rules. */
  readonly rules: Block<Rule>;

  /** @internal */
  constructor(document: Document) {
    super(document);
    this.rules = new Block(document);
  }

  /** @internal */
  get _address(): Address {
    return this.rules._address;
  }

  /** @internal */
  override get _valueSpan(): null {
    return null;
  }

  get span(): Span {
    return [0, this._document.source.length];
  }

  /** The encoding that bytes were read in, or null for a string. */
  get encoding(): string | null {
    return this._document.encoding;
  }

  /** The first `maxDiagnostics` of its parse errors and warnings, in source order. */
  get diagnostics(): Diagnostic[] {
    return this._document.report.diagnostics;
  }

  /** How many parse errors it has, also past `maxDiagnostics`. */
  get errorCount(): number {
    return this._document.report.errorCount;
  }

  /** How many warnings it has, also past `maxDiagnostics`. */
  get warningCount(): number {
    return this._document.report.warningCount;
  }

  walk(): IterableIterator<AnyNode> {
    return this.rules.walk();
  }

  /** @internal */
  override _items(): Item[] {
    return this.rules._items();
  }

  /** Every declaration in it, at any depth. */
  declarations(): IterableIterator<Declaration> {
    return this.rules.declarations();
  }

  /** Every URL that it refers to, in source order. */
  urls(): Url<UrlHolder>[] {
    return this.rules.urls();
  }

  /** Every comment in its text, wherever it stands. */
  *comments(): IterableIterator<Token> {
    const { tape } = this._document;
    for (let token = 0; token < tape.length; token++) {
      if (tape.kind(token) === Kind.Comment) yield new Token(this._document, token);
    }
  }

  toJSON(): object {
    return { encoding: this.encoding, rules: this.rules, diagnostics: this.diagnostics };
  }
}
