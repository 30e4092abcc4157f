// `simdcss/core`: all of the package that needs no grammars of values.

export type { Diagnostic, Span, UrlKind } from './document.js';
export { type EditTarget, Editor, type Rewrite, type RewriteOptions, rewriteUrls } from './edit.js';
export { EditError, LimitError, TypedValueError } from './errors.js';
export type { Css, Dialect, Options, ParseOptions } from './options.js';
export {
  type BlockContents,
  type Parsed,
  parse,
  parseAnPlusB,
  parseBlockContents,
  parseCommaSeparated,
  parseComponentValue,
  parseComponentValues,
  parseDeclaration,
  parseRule,
  parseStylesheetContents,
  tokenize,
} from './parse.js';
export {
  type AnyNode,
  AtRule,
  type Block,
  Declaration,
  type Item,
  QualifiedRule,
  type Rule,
} from './tree/items.js';
export { Node, Nodes, type NodeType, type TokenType } from './tree/node.js';
export { AnPlusB, type Component, type Selector } from './tree/selector.js';
export { Stylesheet } from './tree/stylesheet.js';
export { Token, type Tokens } from './tree/token.js';
export { Url } from './tree/url.js';
export { type ComponentValue, Function, SimpleBlock, type Values } from './tree/values.js';
export {
  type EscapeOptions,
  type SerializeOptions,
  escapeIdentifier,
  escapeString,
  escapeUrl,
  serialize,
} from './write.js';
