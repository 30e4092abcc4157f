// simdcss: an exact parser for CSS Syntax Level 3. docs/c.md is the manual.
// `make header` generates this file from bindings/c/src.
//
// - A sheet, and every node, iterator and text from it, is valid until its arena is reset or
//   freed, and only while the bytes that were parsed stay where they are, unchanged.
// - Nodes and iterators are plain values that only this library can fill. Copy them freely.
// - One thread at a time may use an arena or a validator. Any number may read a sheet.
// - A pointer that comes with a length or a count must have that many bytes or elements.
// - A null handle or result pointer is never followed: the call fails, or gives zero or nothing.

#ifndef SIMDCSS_H
#define SIMDCSS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// A flag: copy the source, with its comments and any `</style`. Without it the text is normalized:
// written from the tree, and safe in HTML's `style` element.
#define SIMDCSS_SERIALIZE_LOSSLESS 1

// A flag: write every code point beyond ASCII as an escape.
#define SIMDCSS_SERIALIZE_ASCII 2

// How serious a diagnostic is.
typedef enum simdcss_severity {
  // A parse error, as the specification defines it.
  SIMDCSS_SEVERITY_ERROR = 0,
  // Something that the specification passes in silence, but an author wants to know.
  SIMDCSS_SEVERITY_WARNING = 1,
} simdcss_severity;

// What a node is. Those from `SIMDCSS_KIND_IDENT` on are tokens. More kinds may be added.
typedef enum simdcss_kind {
  // The kind of a null node.
  SIMDCSS_KIND_UNKNOWN = 0,
  SIMDCSS_KIND_QUALIFIED_RULE = 1,
  SIMDCSS_KIND_AT_RULE = 2,
  SIMDCSS_KIND_DECLARATION = 3,
  // `( )`, `[ ]` or `{ }` in a prelude or a value.
  SIMDCSS_KIND_BLOCK = 4,
  SIMDCSS_KIND_IDENT = 5,
  // A function with its values, or among tokens only its name and `(`.
  SIMDCSS_KIND_FUNCTION = 6,
  SIMDCSS_KIND_AT_KEYWORD = 7,
  SIMDCSS_KIND_HASH = 8,
  SIMDCSS_KIND_STRING = 9,
  SIMDCSS_KIND_BAD_STRING = 10,
  SIMDCSS_KIND_URL = 11,
  SIMDCSS_KIND_BAD_URL = 12,
  SIMDCSS_KIND_DELIM = 13,
  SIMDCSS_KIND_NUMBER = 14,
  SIMDCSS_KIND_PERCENTAGE = 15,
  SIMDCSS_KIND_DIMENSION = 16,
  SIMDCSS_KIND_UNICODE_RANGE = 17,
  SIMDCSS_KIND_WHITESPACE = 18,
  SIMDCSS_KIND_COMMENT = 19,
  SIMDCSS_KIND_CDO = 20,
  SIMDCSS_KIND_CDC = 21,
  SIMDCSS_KIND_COLON = 22,
  SIMDCSS_KIND_SEMICOLON = 23,
  SIMDCSS_KIND_COMMA = 24,
  SIMDCSS_KIND_OPEN_SQUARE = 25,
  SIMDCSS_KIND_CLOSE_SQUARE = 26,
  SIMDCSS_KIND_OPEN_PAREN = 27,
  SIMDCSS_KIND_CLOSE_PAREN = 28,
  SIMDCSS_KIND_OPEN_CURLY = 29,
  SIMDCSS_KIND_CLOSE_CURLY = 30,
} simdcss_kind;

// Whether a call gave a result. Bad CSS does: a tree and diagnostics. More codes may be added.
typedef enum simdcss_status {
  SIMDCSS_STATUS_OK = 0,
  SIMDCSS_STATUS_TOO_LARGE = 1,
  SIMDCSS_STATUS_TOO_DEEP = 2,
  SIMDCSS_STATUS_OUT_OF_MEMORY = 3,
  SIMDCSS_STATUS_UNKNOWN_KERNEL = 4,
  SIMDCSS_STATUS_UNKNOWN_ENCODING = 5,
  SIMDCSS_STATUS_NULL_ARGUMENT = 6,
  SIMDCSS_STATUS_INTERNAL = 7,
  SIMDCSS_STATUS_TOO_COMPLEX = 8,
  SIMDCSS_STATUS_INVALID_ARGUMENT = 9,
} simdcss_status;

// What makes a URL a reference. More kinds may be added.
typedef enum simdcss_url_kind {
  // A kind that this header has no name for.
  SIMDCSS_URL_KIND_UNKNOWN = 0,
  // `url(a.png)` or `url("a.png")`, anywhere but in an `@import`.
  SIMDCSS_URL_KIND_URL = 1,
  // `src("a.png")`, anywhere but in an `@import`.
  SIMDCSS_URL_KIND_SRC = 2,
  // The stylesheet that an `@import` names, in any form.
  SIMDCSS_URL_KIND_IMPORT = 3,
  // A string in `image-set()`, with or without a vendor's prefix.
  SIMDCSS_URL_KIND_IMAGE_SET = 4,
  // A string in `image()` or `filter()`.
  SIMDCSS_URL_KIND_IMAGE = 5,
} simdcss_url_kind;

// Owns everything that is parsed or written into it.
typedef struct simdcss_arena simdcss_arena;

// Options. Wherever a parse takes one, null stands for the defaults.
typedef struct simdcss_parser simdcss_parser;

// The result of a parse: text, nodes and diagnostics. Its arena owns it.
typedef struct simdcss_sheet simdcss_sheet;

// Knows which CSS is valid. It compiles each grammar when it first needs it, so keep one for all
// the sheets of a thread.
typedef struct simdcss_validator simdcss_validator;

// A place among the diagnostics of a sheet.
typedef struct simdcss_diagnostics {
  const void *opaque[8];
} simdcss_diagnostics;

// `len` bytes of UTF-8. No NUL follows them.
typedef struct simdcss_text {
  const char *data;
  size_t len;
} simdcss_text;

// The bytes from `start` up to `end` of `simdcss_sheet_source`.
typedef struct simdcss_span {
  size_t start;
  size_t end;
} simdcss_span;

// A parse error or a warning. `simdcss_sheet_position` turns its span into a line and a column.
typedef struct simdcss_diagnostic {
  enum simdcss_severity severity;
  // A stable name, such as "bad-string".
  struct simdcss_text code;
  // The problem in plain words, on one line.
  struct simdcss_text message;
  struct simdcss_span span;
} simdcss_diagnostic;

// A place in a sequence of nodes. A copy goes on by itself, and none needs freeing.
typedef struct simdcss_iter {
  const void *opaque[12];
} simdcss_iter;

// A rule, a declaration, a component value or a token.
typedef struct simdcss_node {
  const void *opaque[6];
} simdcss_node;

// The first and the last code point of a unicode range.
typedef struct simdcss_unicode_range {
  uint32_t start;
  uint32_t end;
} simdcss_unicode_range;

// The weight of a selector in the cascade. The counts compare in this order, and stop at 65,535.
typedef struct simdcss_specificity {
  uint16_t ids;
  // Classes, attributes and pseudo-classes.
  uint16_t classes;
  // Types and pseudo-elements.
  uint16_t types;
} simdcss_specificity;

// One of the selectors that a style rule has between its commas.
typedef struct simdcss_selector {
  // The selector as it is written.
  struct simdcss_text source;
  struct simdcss_span span;
  // In a nested rule it includes that of `&`, also where that is implied.
  struct simdcss_specificity specificity;
} simdcss_selector;

// The `len` selectors of a rule. If there are none, `data` is null.
typedef struct simdcss_selectors {
  const struct simdcss_selector *data;
  size_t len;
  // Why the rule's selectors are invalid, in plain words. It is empty if they are not.
  struct simdcss_text error;
  // The token at fault.
  struct simdcss_span error_span;
} simdcss_selectors;

// A place in the source. All three numbers count from 1.
typedef struct simdcss_position {
  size_t line;
  // In code points.
  size_t column;
  size_t utf16_column;
} simdcss_position;

// One reference to a URL.
typedef struct simdcss_url {
  enum simdcss_url_kind kind;
  // All of `url(a.png)`, or else the string. `simdcss_node_text` gives the URL, and
  // `simdcss_node_span` its place.
  struct simdcss_node token;
  // The declaration or the at-rule that holds it.
  struct simdcss_node item;
} simdcss_url;

// `len` URLs in source order. If there are none, `data` is null.
typedef struct simdcss_urls {
  const struct simdcss_url *data;
  size_t len;
} simdcss_urls;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

// The version of the library, such as "0.1.0".
const char *simdcss_version(void);

// An empty arena whose trees may take `limit` bytes, or any number if that is `SIZE_MAX`. Gives
// null if the heap is full.
struct simdcss_arena *simdcss_arena_new(size_t limit);

// Frees the arena and its sheets.
void simdcss_arena_free(struct simdcss_arena *arena);

// Forgets its sheets, and keeps the memory for the next parse.
void simdcss_arena_reset(struct simdcss_arena *arena);

// The bytes that it has taken from the heap for trees.
size_t simdcss_arena_allocated_bytes(const struct simdcss_arena *arena);

// Why the latest call that took it and gave a status failed, with the limit and the place, or ""
// if it did not. The string lasts until the next such call.
const char *simdcss_arena_error(const struct simdcss_arena *arena);

// Its first `max_diagnostics` diagnostics, in source order.
struct simdcss_diagnostics simdcss_sheet_diagnostics(const struct simdcss_sheet *sheet);

// How many parse errors it has, kept or not.
size_t simdcss_sheet_error_count(const struct simdcss_sheet *sheet);

// How many warnings it has, kept or not.
size_t simdcss_sheet_warning_count(const struct simdcss_sheet *sheet);

// Sets `*diagnostic` to the next one, or gives false if there is none.
bool simdcss_diagnostics_next(struct simdcss_diagnostics *diagnostics,
                              struct simdcss_diagnostic *diagnostic);

// The same, which also sets `*cause` to a stable name that is finer than the code, such as
// "ie-hack". That is empty if the diagnostic has none. `cause` may be null.
bool simdcss_diagnostics_next_with_cause(struct simdcss_diagnostics *diagnostics,
                                         struct simdcss_diagnostic *diagnostic,
                                         struct simdcss_text *cause);

// Sets `*node` to the next node, or gives false if there is none.
bool simdcss_iter_next(struct simdcss_iter *iter, struct simdcss_node *node);

// In a walk, passes over everything inside the node that was given last.
void simdcss_iter_skip_children(struct simdcss_iter *iter);

// What it is.
enum simdcss_kind simdcss_node_kind(const struct simdcss_node *node);

// The name of its kind, such as "at-rule" or "ident".
struct simdcss_text simdcss_node_kind_name(const struct simdcss_node *node);

// Its bytes in the source.
struct simdcss_span simdcss_node_span(const struct simdcss_node *node);

// The node as it is written. That is the value of a delim, and starts with the bracket of a block.
struct simdcss_text simdcss_node_source(const struct simdcss_node *node);

// The name of an at-rule, declaration or function, the value of an ident, at-keyword, hash, string,
// url or comment, or the unit of a dimension. It is empty for any other node.
//
// The result points into the source, unless escapes must be decoded: then it is written to
// `buffer`. If that is null or too small, `data` is null and `len` is the capacity needed.
struct simdcss_text simdcss_node_text(const struct simdcss_node *node,
                                      char *buffer,
                                      size_t capacity);

// Whether it has a `simdcss_node_text` that is `name`, in any ASCII case. It needs no buffer.
bool simdcss_node_text_is(const struct simdcss_node *node, const char *name, size_t len);

// The value of a custom property as it is written, given as `simdcss_node_text` gives text.
struct simdcss_text simdcss_node_original_text(const struct simdcss_node *node,
                                               char *buffer,
                                               size_t capacity);

// The prelude of a rule, the value of a declaration, or what is inside a function or a block.
struct simdcss_iter simdcss_node_values(const struct simdcss_node *node);

// Whether it is a rule with braces.
bool simdcss_node_has_block(const struct simdcss_node *node);

// The declarations and rules between the braces of a rule.
struct simdcss_iter simdcss_node_block(const struct simdcss_node *node);

// Whether it is a declaration with `!important`.
bool simdcss_node_is_important(const struct simdcss_node *node);

// Whether it is a hash that could be an ID selector.
bool simdcss_node_is_id(const struct simdcss_node *node);

// The value of a number, percentage or dimension.
double simdcss_node_number(const struct simdcss_node *node);

// Whether that value is written without a point or an exponent.
bool simdcss_node_is_integer(const struct simdcss_node *node);

// The value of a unicode range.
struct simdcss_unicode_range simdcss_node_unicode_range(const struct simdcss_node *node);

// A parser with the defaults, or null if the heap is full.
struct simdcss_parser *simdcss_parser_new(void);

// Frees the parser. The sheets that it made stay valid.
void simdcss_parser_free(struct simdcss_parser *parser);

// Refuses more than `bytes` of decoded text. The default is 256 MiB.
void simdcss_parser_set_max_size(struct simdcss_parser *parser, size_t bytes);

// Refuses blocks and functions that nest deeper than `levels`. The default is 4,096.
void simdcss_parser_set_max_depth(struct simdcss_parser *parser, size_t levels);

// Keeps the first `count` diagnostics, and only counts the rest. The default is 10,000.
void simdcss_parser_set_max_diagnostics(struct simdcss_parser *parser, size_t count);

// Drops the diagnostics of a code or a cause, such as "ie-hack", or with "warnings" all warnings.
// They are neither kept nor counted. An unknown name is an invalid argument.
enum simdcss_status simdcss_parser_allow(struct simdcss_parser *parser,
                                         const char *name,
                                         size_t len);

// Makes errors of the diagnostics of such a name. A cause counts before a code, and a code before
// "warnings".
enum simdcss_status simdcss_parser_deny(struct simdcss_parser *parser,
                                        const char *name,
                                        size_t len);

// Lets any non-ASCII code point be part of a name, as Chromium does. The default is false.
void simdcss_parser_set_any_idents(struct simdcss_parser *parser, bool any);

// Names the encoding that comes with the bytes, as HTTP's `charset` does. Only a byte-order mark
// overrules it. Without one, or with an empty label, `@charset` decides, and then UTF-8.
enum simdcss_status simdcss_parser_set_encoding(struct simdcss_parser *parser,
                                                const char *label,
                                                size_t len);

// Parses `len` bytes as a stylesheet, and sets `*sheet`, to null on failure.
enum simdcss_status simdcss_parse_stylesheet(const struct simdcss_parser *parser,
                                             struct simdcss_arena *arena,
                                             const char *css,
                                             size_t len,
                                             const struct simdcss_sheet **sheet);

// The same for declarations and rules, as in a `style` attribute.
enum simdcss_status simdcss_parse_block_contents(const struct simdcss_parser *parser,
                                                 struct simdcss_arena *arena,
                                                 const char *css,
                                                 size_t len,
                                                 const struct simdcss_sheet **sheet);

// The same for a list of component values, as in a `media` attribute.
enum simdcss_status simdcss_parse_component_values(const struct simdcss_parser *parser,
                                                   struct simdcss_arena *arena,
                                                   const char *css,
                                                   size_t len,
                                                   const struct simdcss_sheet **sheet);

// The same for tokens alone. The sheet has no diagnostics.
enum simdcss_status simdcss_tokenize(const struct simdcss_parser *parser,
                                     struct simdcss_arena *arena,
                                     const char *css,
                                     size_t len,
                                     const struct simdcss_sheet **sheet);

// The id of the standard property `name`, in any ASCII case, or 0 if there is none.
//
// Ids change when a later version of the library adds properties. Look them up when your program
// starts, and store only names.
uint32_t simdcss_property_named(const char *name, size_t len);

// The id of a declaration's property, whatever its case and escapes. It is 0 for a custom or
// unknown property, and for any other node.
uint32_t simdcss_node_property(const struct simdcss_node *node);

// The name of a property, in lower case. It is never freed, and is empty if `id` is none.
struct simdcss_text simdcss_property_name(uint32_t id);

// The property that `id` is an old name for, or else itself: `word-wrap` gives `overflow-wrap`.
uint32_t simdcss_property_unaliased(uint32_t id);

// How many properties there are. Their ids run from 1 through this number.
uint32_t simdcss_property_count(void);

// The selectors of `rule`, a node of `sheet` at any depth. Any pseudo name is accepted. The first
// call reads the selectors of the whole sheet.
//
// What is no style rule has neither selectors nor an error: an at-rule, a keyframe, or a rule inside
// one whose selectors are invalid or that holds no style rules, such as `@font-face`.
struct simdcss_selectors simdcss_sheet_selectors(const struct simdcss_sheet *sheet,
                                                 const struct simdcss_node *rule);

// Sets `*css` to the text of `sheet`, which lasts until `arena` is reset. On failure it is empty.
// A sheet of tokens is written as `simdcss_serialize_nodes` writes them.
//
// Lossless text is all the source, with what error recovery or validation dropped. Even normalized
// text ends inside a custom property if the input did. If other CSS will follow the text, write the
// sheet's contents with `simdcss_serialize_nodes`.
enum simdcss_status simdcss_serialize_sheet(struct simdcss_arena *arena,
                                            const struct simdcss_sheet *sheet,
                                            uint32_t flags,
                                            struct simdcss_text *css);

// The same for an array of `count` nodes from any sheets: rules and declarations, or else values and
// tokens. The text reads back as those nodes, since whatever one leaves open is closed. Joining their
// sources yourself is not safe. What validation dropped is left out, even of lossless text.
//
// A list that no text stands for, such as a value among declarations, is an invalid argument.
enum simdcss_status simdcss_serialize_nodes(struct simdcss_arena *arena,
                                            const struct simdcss_node *nodes,
                                            size_t count,
                                            uint32_t flags,
                                            struct simdcss_text *css);

// Sets `*css` to the identifier whose value is these `len` bytes of UTF-8. It lasts until `arena` is
// reset. The one flag that applies is `SIMDCSS_SERIALIZE_ASCII`.
enum simdcss_status simdcss_escape_identifier(struct simdcss_arena *arena,
                                              const char *value,
                                              size_t len,
                                              uint32_t flags,
                                              struct simdcss_text *css);

// The same for a string, with its quotes.
enum simdcss_status simdcss_escape_string(struct simdcss_arena *arena,
                                          const char *value,
                                          size_t len,
                                          uint32_t flags,
                                          struct simdcss_text *css);

// The same for a url token, with its `url(` and `)`.
enum simdcss_status simdcss_escape_url(struct simdcss_arena *arena,
                                       const char *value,
                                       size_t len,
                                       uint32_t flags,
                                       struct simdcss_text *css);

// Its top level: rules and declarations, component values or tokens, as it was parsed.
struct simdcss_iter simdcss_sheet_contents(const struct simdcss_sheet *sheet);

// Every node at any depth, each before its children.
struct simdcss_iter simdcss_sheet_walk(const struct simdcss_sheet *sheet);

// Every token, with comments and brackets. Together they are the source.
struct simdcss_iter simdcss_sheet_tokens(const struct simdcss_sheet *sheet);

// The decoded text, without a byte-order mark. For valid UTF-8 it is the caller's own bytes.
struct simdcss_text simdcss_sheet_source(const struct simdcss_sheet *sheet);

// The name of the encoding that was used, such as "UTF-8".
struct simdcss_text simdcss_sheet_encoding(const struct simdcss_sheet *sheet);

// The line and column of the byte at `offset`. The first call reads the source once.
struct simdcss_position simdcss_sheet_position(const struct simdcss_sheet *sheet, size_t offset);

// What a `simdcss_status` means, in a string that is never freed.
const char *simdcss_status_message(int status);

// Every URL that a stylesheet or block contents refer to. There are none in comments, selectors,
// conditions such as `@supports`, `@namespace`, or what was dropped. The first call finds them.
struct simdcss_urls simdcss_sheet_urls(const struct simdcss_sheet *sheet);

// Sets `*bytes` to the bytes that `sheet` was parsed from, with its URLs replaced. They are in the
// encoding of those bytes, not always UTF-8, and all else in them stays as it was. They last until
// `arena` is reset, and on failure they are empty.
//
// `urls` has `count` entries, one for each of `simdcss_sheet_urls`. An entry is a URL in UTF-8, which
// is escaped as needed and keeps the old one's quoting where it can. Null `data` keeps the old one.
enum simdcss_status simdcss_rewrite_urls(struct simdcss_arena *arena,
                                         const struct simdcss_sheet *sheet,
                                         const struct simdcss_text *urls,
                                         size_t count,
                                         struct simdcss_text *bytes);

// A validator of rules: selectors, and the shape, prelude and place of at-rules. Gives null if the
// heap is full.
struct simdcss_validator *simdcss_validator_new(void);

// The same, which also checks the names and values of properties and descriptors, and pseudo names.
struct simdcss_validator *simdcss_validator_new_all(void);

// Frees the validator. The sheets that it made stay valid.
void simdcss_validator_free(struct simdcss_validator *validator);

// Refuses a prelude or a value that takes more `steps` to match. The default is 1,000,000.
void simdcss_validator_set_max_steps(struct simdcss_validator *validator, size_t steps);

// Keeps every at-rule of this name, such as "tailwind" with no `@`, in any form and place, and does
// not check its block.
enum simdcss_status simdcss_validator_allow_at_rule(struct simdcss_validator *validator,
                                                    const char *name,
                                                    size_t len);

// Sets `*checked` to a new sheet that is `sheet` with a warning for each mistake that parses, such
// as a missed semicolon. On failure `*checked` is null.
//
// `sheet` must be a stylesheet or block contents, and must last as long as the new one. Call this
// once, and before `simdcss_validate`, which drops much of what it looks at.
enum simdcss_status simdcss_find_mistakes(const struct simdcss_parser *parser,
                                          struct simdcss_arena *arena,
                                          const struct simdcss_sheet *sheet,
                                          const struct simdcss_sheet **checked);

// Sets `*valid` to a new sheet without what is invalid in `sheet`, and with a diagnostic for each of
// those. It has the same source and spans. On failure `*valid` is null.
//
// `sheet` must be a stylesheet, or block contents, which are judged as a `style` attribute. It stays
// as it is, and must last as long as the new one: the simplest is to use one arena for both.
enum simdcss_status simdcss_validate(const struct simdcss_parser *parser,
                                     struct simdcss_validator *validator,
                                     struct simdcss_arena *arena,
                                     const struct simdcss_sheet *sheet,
                                     const struct simdcss_sheet **valid);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* SIMDCSS_H */
