// The functions that read CSS: one for each entry point of the specification. Bad CSS throws nothing. It
// gives the tree that a browser would recover, and diagnostics.

import { type Diagnostic, Document, Goal } from './document.js';
import { type Css, type Options, type ParseOptions, entriesOf, inputOf } from './options.js';
import { Block, type Declaration, type Rule, itemAt } from './tree/items.js';
import { Nodes } from './tree/node.js';
import { AnPlusB } from './tree/selector.js';
import { Stylesheet } from './tree/stylesheet.js';
import { Tokens } from './tree/token.js';
import { type ComponentValue, Values, valueAt } from './tree/values.js';

/** CSS, or a list from an earlier parse, whose spans and lines stay those of its source. */
export type Input = Css | Nodes;

/** What `parseRule` or another entry point found. */
export interface Parsed<Value> {
  /** If it is null, the input was not what was asked for, and a diagnostic says why. */
  readonly value: Value;
  readonly diagnostics: Diagnostic[];
}

/** What `parseBlockContents` found. */
export interface BlockContents {
  readonly block: Block;
  readonly diagnostics: Diagnostic[];
}

function readWhole(goal: Goal, css: Css, options: Options | undefined): Document {
  const entries = entriesOf(options);
  return new Document(goal, inputOf(css, entries), entries);
}

function read(goal: Goal, css: Input, options: Options | undefined): Document {
  if (!(css instanceof Nodes)) return readWhole(goal, css, options);
  const [start, end] = css.span;
  return new Document(
    goal,
    { document: css._document, address: css._address, length: end - start },
    entriesOf(options),
  );
}

function parsed<Value>(document: Document, value: Value): Parsed<Value> {
  return { value, diagnostics: document.report.diagnostics };
}

function allValues(document: Document): Values {
  return new Values(document, 0, document.tape.length);
}

/** Parses a stylesheet. */
export function parse(css: Css, options?: ParseOptions): Stylesheet {
  return new Stylesheet(readWhole(Goal.Stylesheet, css, options));
}

/** Splits CSS into tokens. Comments are among them, so they cover it without gaps. */
export function tokenize(css: Css, options?: Options): Tokens {
  return new Tokens(readWhole(Goal.Tokens, css, options));
}

/** Parses declarations and rules, as in a `style` attribute. A `}` that closes nothing ends them. */
export function parseBlockContents(css: Input, options?: ParseOptions): BlockContents {
  const document = read(Goal.BlockContents, css, options);
  return { block: new Block(document), diagnostics: document.report.diagnostics };
}

/** Parses a list of rules, as at the top level of a stylesheet. */
export function parseStylesheetContents(css: Input, options?: Options): Parsed<Block<Rule>> {
  const document = read(Goal.Stylesheet, css, options);
  return parsed(document, new Block<Rule>(document));
}

/** Parses exactly one rule. If there is none, or more, the value is null. */
export function parseRule(css: Input, options?: Options): Parsed<Rule | null> {
  const document = read(Goal.Rule, css, options);
  return parsed(document, document.hasTree ? (itemAt(document, 0) as Rule) : null);
}

/** Parses one declaration, as in `@supports`. What follows the first `;` is not read. */
export function parseDeclaration(css: Input, options?: Options): Parsed<Declaration | null> {
  const document = read(Goal.Declaration, css, options);
  return parsed(document, document.hasTree ? (itemAt(document, 0) as Declaration) : null);
}

/** Parses exactly one component value. If there is none, or more, the value is null. */
export function parseComponentValue(css: Input, options?: Options): Parsed<ComponentValue | null> {
  const document = read(Goal.ComponentValue, css, options);
  return parsed(document, document.hasTree ? valueAt(document, 0) : null);
}

/** Parses a list of component values. */
export function parseComponentValues(css: Input, options?: Options): Parsed<Values> {
  const document = read(Goal.ComponentValues, css, options);
  return parsed(document, allValues(document));
}

/** Parses component values, and gives the parts between their commas. */
export function parseCommaSeparated(css: Input, options?: Options): Parsed<Values[]> {
  const document = read(Goal.ComponentValues, css, options);
  return parsed(document, allValues(document).splitCommas());
}

/** Parses An+B, such as `2n+1` or `odd`. Anything else gives null. */
export function parseAnPlusB(css: Input, options?: Options): AnPlusB | null {
  const found = read(Goal.ComponentValues, css, options).ask<[number, number] | null>('an_plus_b');
  return found && new AnPlusB(...found);
}
