// `simdcss/core`: all of the package that needs no grammars of values.
//
// Each type that an export mentions is exported too, here and in `index.ts`. Otherwise TypeScript could not
// write the declarations of a user's library in which it is inferred.

export type { Diagnostic, Span, UrlKind } from './document.js';
export {
  type Bytes,
  type EditTarget,
  Editor,
  type Rewrite,
  type RewriteOptions,
  rewriteUrls,
} from './edit.js';
export { EditError, LimitError, TypedValueError, type TypedValueErrorKind } from './errors.js';
export type { Css, Dialect, Options, ParseOptions } from './options.js';
export {
  type BlockContents,
  type Input,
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
  type ItemNode,
  QualifiedRule,
  type Rule,
  type UrlHolder,
} from './tree/items.js';
export {
  type AnyInner,
  type IterOptions,
  Node,
  Nodes,
  type NodeType,
  type OfType,
  type Part,
  type TokenType,
  type TypeFilter,
} from './tree/node.js';
export { AnPlusB, type Component, type Selector } from './tree/selector.js';
export { Stylesheet } from './tree/stylesheet.js';
export { type AnyToken, type PreservedTokenType, Token, type Tokens } from './tree/token.js';
export { Url } from './tree/url.js';
export { type Bracketed, type ComponentValue, Function, SimpleBlock, type Values } from './tree/values.js';
export type { Longhands, Property } from './typed/property.js';
export type { Readable } from './typed/value.js';
export {
  type EscapeOptions,
  type SerializeOptions,
  escapeIdentifier,
  escapeString,
  escapeUrl,
  serialize,
} from './write.js';
