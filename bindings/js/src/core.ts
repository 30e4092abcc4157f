// `simdcss/core`: all of the package that needs no grammars of values.

export type { Diagnostic, Span, UrlKind } from './document.js';
export { type EditTarget, Editor, type Rewrite, type RewriteOptions, rewriteUrls } from './edit.js';
export { EditError, LimitError, TypedValueError, type TypedValueErrorKind } from './errors.js';
export type { Css, Dialect, Options, ParseOptions } from './options.js';
export * from './parse.js';
export {
  type AnyNode,
  AtRule,
  Block,
  Declaration,
  type Item,
  QualifiedRule,
  type Rule,
} from './tree/items.js';
export {
  type IterOptions,
  Node,
  Nodes,
  type NodeType,
  type TokenType,
  type TypeFilter,
} from './tree/node.js';
export { AnPlusB, type Component, type Selector } from './tree/selector.js';
export { Stylesheet } from './tree/stylesheet.js';
export { Token, Tokens } from './tree/token.js';
export { Url } from './tree/url.js';
export { type ComponentValue, Function, SimpleBlock, Values } from './tree/values.js';
export * from './write.js';
