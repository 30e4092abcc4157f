// simdcss: an exact parser for CSS Syntax Level 3. docs/c.md is the manual.
// `make header` generates this file from bindings/c/src.
//
// - A sheet, and every node, iterator and text from it, is valid until its arena is reset or
//   freed, and only while the bytes that were parsed stay where they are, unchanged.
// - What a call makes from nodes also lasts no longer than they do, whatever arena it is put in.
// - Nodes and iterators are plain values that only this library can fill. Copy them freely.
// - One thread at a time may use an arena, a validator, a checker or a splitter. Any number may read a sheet.
// - A pointer that comes with a length or a count must have that many bytes or elements.
// - A null handle or result pointer is never followed: the call fails, or gives zero or nothing.

#ifndef SIMDCSS_H
#define SIMDCSS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// The version of this header. `simdcss_version` gives that of the library.
#define SIMDCSS_VERSION "0.1.1"
#define SIMDCSS_VERSION_MAJOR 0
#define SIMDCSS_VERSION_MINOR 1
#define SIMDCSS_VERSION_PATCH 1
// For `#if`: 1.2.3 would be 10203.
#define SIMDCSS_VERSION_NUMBER \
    (SIMDCSS_VERSION_MAJOR * 10000 + SIMDCSS_VERSION_MINOR * 100 + SIMDCSS_VERSION_PATCH)

// Leaves out whitespace.
#define SIMDCSS_SKIP_WHITESPACE 1

// Leaves out every token that has no text, number or unicode range, and so whitespace too.
#define SIMDCSS_SKIP_PUNCTUATION 2

// An action: puts the text in the place of the node.
#define SIMDCSS_EDIT_REPLACE 1

// An action: puts the text in the place of what `simdcss_node_values` gives for the node.
#define SIMDCSS_EDIT_REPLACE_VALUES 2

// An action: removes the node. The text is not read.
#define SIMDCSS_EDIT_REMOVE 3

// An action: puts the text before the node.
#define SIMDCSS_EDIT_INSERT_BEFORE 4

// An action: puts the text after the node.
#define SIMDCSS_EDIT_INSERT_AFTER 5

// An action: puts the text first in the block of a rule, or in the sheet if the node is null.
#define SIMDCSS_EDIT_PREPEND 6

// An action: puts the text last in the block of a rule, or in the sheet if the node is null.
#define SIMDCSS_EDIT_APPEND 7

// An action: removes all that error recovery or validation dropped, but for a `@charset` that starts
// the text. Neither node nor text is read.
#define SIMDCSS_EDIT_REMOVE_DROPPED 8

// A flag: copy the source, with its comments and any `</style`. Without it the text is normalized:
// written from the tree, and safe in HTML's `style` element.
#define SIMDCSS_SERIALIZE_LOSSLESS 1

// A flag: write every code point beyond ASCII as an escape.
#define SIMDCSS_SERIALIZE_ASCII 2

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
  // This and the rest say why a value has no meaning, or none yet.
  SIMDCSS_STATUS_INVALID_VALUE = 10,
  SIMDCSS_STATUS_MISSING = 11,
  SIMDCSS_STATUS_NEEDS_SUBSTITUTION = 12,
  SIMDCSS_STATUS_SYSTEM_FONT = 13,
  SIMDCSS_STATUS_UNSUPPORTED = 14,
  SIMDCSS_STATUS_UNDEFINED_VARIABLE = 15,
  SIMDCSS_STATUS_CYCLE = 16,
} simdcss_status;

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

// What a component of a selector is. More kinds may be added.
typedef enum simdcss_component_kind {
  SIMDCSS_COMPONENT_KIND_TYPE = 1,
  SIMDCSS_COMPONENT_KIND_UNIVERSAL = 2,
  SIMDCSS_COMPONENT_KIND_ID = 3,
  SIMDCSS_COMPONENT_KIND_CLASS = 4,
  SIMDCSS_COMPONENT_KIND_ATTRIBUTE = 5,
  // `&`
  SIMDCSS_COMPONENT_KIND_NESTING = 6,
  SIMDCSS_COMPONENT_KIND_PSEUDO_CLASS = 7,
  // Also the four of CSS2 that have one colon.
  SIMDCSS_COMPONENT_KIND_PSEUDO_ELEMENT = 8,
  // This and the rest are the combinators: whitespace, `>`, `+` and `~`.
  SIMDCSS_COMPONENT_KIND_DESCENDANT = 9,
  SIMDCSS_COMPONENT_KIND_CHILD = 10,
  SIMDCSS_COMPONENT_KIND_NEXT_SIBLING = 11,
  SIMDCSS_COMPONENT_KIND_SUBSEQUENT_SIBLING = 12,
} simdcss_component_kind;

// What is written before the name of an element or an attribute.
typedef enum simdcss_namespace_kind {
  // Nothing: the default namespace for an element, and none for an attribute.
  SIMDCSS_NAMESPACE_KIND_DEFAULT = 0,
  // `|`
  SIMDCSS_NAMESPACE_KIND_NONE = 1,
  // `*|`
  SIMDCSS_NAMESPACE_KIND_ANY = 2,
  // `prefix|`
  SIMDCSS_NAMESPACE_KIND_PREFIX = 3,
} simdcss_namespace_kind;

// How an attribute selector compares. More may be added.
typedef enum simdcss_attribute_match {
  // It only asks whether the attribute is there.
  SIMDCSS_ATTRIBUTE_MATCH_EXISTS = 0,
  // `=`
  SIMDCSS_ATTRIBUTE_MATCH_EQUALS = 1,
  // `~=`
  SIMDCSS_ATTRIBUTE_MATCH_INCLUDES = 2,
  // `|=`
  SIMDCSS_ATTRIBUTE_MATCH_DASH = 3,
  // `^=`
  SIMDCSS_ATTRIBUTE_MATCH_PREFIX = 4,
  // `$=`
  SIMDCSS_ATTRIBUTE_MATCH_SUFFIX = 5,
  // `*=`
  SIMDCSS_ATTRIBUTE_MATCH_SUBSTRING = 6,
} simdcss_attribute_match;

// The flag after the value of an attribute selector.
typedef enum simdcss_attribute_case {
  SIMDCSS_ATTRIBUTE_CASE_DEFAULT = 0,
  // `i`
  SIMDCSS_ATTRIBUTE_CASE_INSENSITIVE = 1,
  // `s`
  SIMDCSS_ATTRIBUTE_CASE_SENSITIVE = 2,
} simdcss_attribute_case;

// How serious a diagnostic is.
typedef enum simdcss_severity {
  // A parse error, as the specification defines it.
  SIMDCSS_SEVERITY_ERROR = 0,
  // Something that the specification passes in silence, but an author wants to know.
  SIMDCSS_SEVERITY_WARNING = 1,
} simdcss_severity;

// What a number measures, and the unit in which it resolves. More kinds may be added.
typedef enum simdcss_numeric_kind {
  // That of a null pointer, or of what a failed call has left.
  SIMDCSS_NUMERIC_KIND_UNKNOWN = 0,
  // Pixels. A sum of lengths and percentages is one too.
  SIMDCSS_NUMERIC_KIND_LENGTH = 1,
  // Degrees.
  SIMDCSS_NUMERIC_KIND_ANGLE = 2,
  // Seconds.
  SIMDCSS_NUMERIC_KIND_TIME = 3,
  // Hertz.
  SIMDCSS_NUMERIC_KIND_FREQUENCY = 4,
  // Dots for each pixel.
  SIMDCSS_NUMERIC_KIND_RESOLUTION = 5,
  SIMDCSS_NUMERIC_KIND_FLEX = 6,
  SIMDCSS_NUMERIC_KIND_DECIBEL = 7,
  SIMDCSS_NUMERIC_KIND_SEMITONES = 8,
  // The unit of what 100% stands for.
  SIMDCSS_NUMERIC_KIND_PERCENTAGE = 9,
  // It has no unit. A bare 0 is one too.
  SIMDCSS_NUMERIC_KIND_NUMBER = 10,
} simdcss_numeric_kind;

// What a node of a condition is. More kinds may be added.
typedef enum simdcss_condition_kind {
  // Parentheses or a function that no standard defines. Its truth is unknown.
  SIMDCSS_CONDITION_KIND_UNKNOWN = 0,
  SIMDCSS_CONDITION_KIND_NOT = 1,
  SIMDCSS_CONDITION_KIND_AND = 2,
  SIMDCSS_CONDITION_KIND_OR = 3,
  // A test of a media feature or of a container's size.
  SIMDCSS_CONDITION_KIND_FEATURE = 4,
  // This and the rest are the tests of `@supports`.
  SIMDCSS_CONDITION_KIND_DECLARATION = 5,
  SIMDCSS_CONDITION_KIND_SELECTOR = 6,
  SIMDCSS_CONDITION_KIND_FONT_TECH = 7,
  SIMDCSS_CONDITION_KIND_FONT_FORMAT = 8,
  SIMDCSS_CONDITION_KIND_AT_RULE = 9,
} simdcss_condition_kind;

// How a feature, which is on the left, must compare with a value.
typedef enum simdcss_relation {
  SIMDCSS_RELATION_LESS = 0,
  // Also the prefix `max-`.
  SIMDCSS_RELATION_LESS_OR_EQUAL = 1,
  // Also `:`.
  SIMDCSS_RELATION_EQUAL = 2,
  // Also the prefix `min-`.
  SIMDCSS_RELATION_GREATER_OR_EQUAL = 3,
  SIMDCSS_RELATION_GREATER = 4,
} simdcss_relation;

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

// Says what `simdcss_check` looks for. Keep one for all the sheets of a thread.
typedef struct simdcss_checker simdcss_checker;

// A media type, and a value for each media feature. Any number of threads may match against one.
typedef struct simdcss_device simdcss_device;

// Options. Wherever a parse takes one, null stands for the defaults.
typedef struct simdcss_parser simdcss_parser;

// The result of a parse: text, nodes and diagnostics. Its arena owns it.
typedef struct simdcss_sheet simdcss_sheet;

// Splits declarations into longhands. It compiles each grammar when it first needs it, so keep one
// for all that a thread splits. One thread at a time may use it.
typedef struct simdcss_splitter simdcss_splitter;

// Knows which CSS is valid. It compiles each grammar when it first needs it, so keep one for all
// the sheets of a thread.
typedef struct simdcss_validator simdcss_validator;

// What a value can depend on. It starts empty and guesses nothing. Wherever one is only read, null
// stands for an empty one, and any number of threads may share it.
typedef struct simdcss_value_context simdcss_value_context;

// A place in a sequence of nodes. A copy goes on by itself, and none needs freeing.
typedef struct simdcss_iter {
  const void *opaque[12];
} simdcss_iter;

// The positions `a * n + b` for every `n` from 0 on, as in `:nth-child(2n+1)`.
typedef struct simdcss_an_plus_b {
  int32_t a;
  int32_t b;
} simdcss_an_plus_b;

// The decoded values of some tokens. Copy it freely: it needs no freeing.
typedef struct simdcss_columns {
  const void *opaque[6];
} simdcss_columns;

// The `len` numbers at `data`, which is null if there are none.
typedef struct simdcss_numbers {
  const double *data;
  size_t len;
} simdcss_numbers;

// A place among the tokens of some columns. A copy goes on by itself, and none needs freeing.
typedef struct simdcss_valued_tokens {
  uint64_t opaque[24];
} simdcss_valued_tokens;

// `len` bytes of UTF-8. No NUL follows them.
typedef struct simdcss_text {
  const char *data;
  size_t len;
} simdcss_text;

// The first and the last code point of a unicode range.
typedef struct simdcss_unicode_range {
  uint32_t start;
  uint32_t end;
} simdcss_unicode_range;

// A rule, a declaration, a component value or a token.
typedef struct simdcss_node {
  const void *opaque[6];
} simdcss_node;

// A token and its decoded value. What it does not have is zero or empty.
typedef struct simdcss_valued_token {
  enum simdcss_kind kind;
  // A name, a string or a url without its punctuation and escapes, or the unit of a number. That
  // of a percentage is `%`. The character of a delim is the source of its `node`.
  struct simdcss_text text;
  // The value of a number, a percentage or a dimension.
  double number;
  struct simdcss_unicode_range unicode_range;
  // The token, for its span, its source or its ids.
  struct simdcss_node node;
} simdcss_valued_token;

// The bytes from `start` up to `end` of `simdcss_sheet_source`.
typedef struct simdcss_span {
  size_t start;
  size_t end;
} simdcss_span;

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

// A simple selector, a pseudo-element or a combinator. What its kind does not have is zero or empty.
// Its texts are decoded.
typedef struct simdcss_component {
  enum simdcss_component_kind kind;
  // That of a pseudo-class or a pseudo-element is in lower case, and has no colons.
  struct simdcss_text name;
  enum simdcss_namespace_kind namespace_kind;
  struct simdcss_text namespace_prefix;
  enum simdcss_attribute_match attribute_match;
  struct simdcss_text attribute_value;
  enum simdcss_attribute_case attribute_case;
  // Whether it is a pseudo with parentheses, and what is between them.
  bool has_arguments;
  struct simdcss_iter arguments;
  // The selectors among those, as in `:not(a, b)`. They can nest as deep as functions can.
  const struct simdcss_complex_selector *selectors;
  size_t selector_count;
  // Whether it is one of the `:nth-` pseudo-classes, and the positions that it selects.
  bool has_an_plus_b;
  struct simdcss_an_plus_b an_plus_b;
} simdcss_component;

// A selector with its simple selectors and combinators, from left to right.
typedef struct simdcss_complex_selector {
  struct simdcss_selector selector;
  const struct simdcss_component *components;
  size_t component_count;
} simdcss_complex_selector;

// The `len` selectors between the commas of a list. If there are none, `data` is null.
typedef struct simdcss_selector_list {
  const struct simdcss_complex_selector *data;
  size_t len;
  // Why the list is invalid, in plain words. It is empty if it is not.
  struct simdcss_text error;
  // The token at fault.
  struct simdcss_span error_span;
} simdcss_selector_list;

// A place among the diagnostics of a sheet.
typedef struct simdcss_diagnostics {
  const void *opaque[8];
} simdcss_diagnostics;

// A parse error or a warning. `simdcss_sheet_position` turns its span into a line and a column.
typedef struct simdcss_diagnostic {
  enum simdcss_severity severity;
  // A stable name, such as "bad-string".
  struct simdcss_text code;
  // The problem in plain words, on one line.
  struct simdcss_text message;
  struct simdcss_span span;
} simdcss_diagnostic;

// One change to a sheet.
typedef struct simdcss_change {
  // One of the constants `SIMDCSS_EDIT_...`.
  uint32_t action;
  const struct simdcss_node *node;
  // CSS in UTF-8, of the kind that may stand there: rules, declarations or component values.
  struct simdcss_text css;
} simdcss_change;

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

// A colour. It is a plain value that only this library can fill. One that was parsed lasts as long
// as its sheet, and any other for ever.
//
// It is *absolute* unless it depends on a context, as `currentcolor`, the system colours and
// `light-dark()` do.
typedef struct simdcss_color {
  uint64_t opaque[16];
} simdcss_color;

// Why a value has no meaning, or none yet. Both strings end with NUL, and are empty after success.
// A call that takes a pointer to one also takes null.
typedef struct simdcss_value_error {
  // What is missing or not supported, such as "em" or "random", if the status is one of those.
  char name[64];
  char message[192];
} simdcss_value_error;

// The same in 8 bits, with each channel clipped.
typedef struct simdcss_rgba8 {
  uint8_t red;
  uint8_t green;
  uint8_t blue;
  uint8_t alpha;
} simdcss_rgba8;

// Red, green, blue and alpha on a scale of 0 to 1. A colour outside the gamut of sRGB has channels
// outside that range.
typedef struct simdcss_srgb {
  double red;
  double green;
  double blue;
  double alpha;
} simdcss_srgb;

// An absolute colour in its own space. NaN stands for the keyword `none`.
typedef struct simdcss_absolute_color {
  // Its name in CSS, such as "oklch". It is never freed.
  struct simdcss_text space;
  double components[3];
  double alpha;
} simdcss_absolute_color;

// A number, with or without a unit, or a calculation that gives one. It is a plain value that only
// this library can fill, and lasts as long as its sheet.
typedef struct simdcss_numeric {
  uint64_t opaque[6];
} simdcss_numeric;

// One demand on a feature. What it does not have is empty, or of the unknown kind.
typedef struct simdcss_comparison {
  enum simdcss_relation relation;
  // A number, a length, a resolution, or the first number of a ratio.
  struct simdcss_numeric value;
  // The second number of a ratio.
  struct simdcss_numeric divisor;
  // In lower case.
  struct simdcss_text keyword;
} simdcss_comparison;

// One node of the condition of `@media`, `@container` or `@supports`.
typedef struct simdcss_condition {
  enum simdcss_condition_kind kind;
  // What `not`, `and` or `or` applies to.
  const struct simdcss_condition *operands;
  size_t operand_count;
  // The name of a feature in lower case, without `min-` or `max-`.
  struct simdcss_text name;
  // What a feature must all meet. A range has two, and `(color)` has none.
  const struct simdcss_comparison *comparisons;
  size_t comparison_count;
  // What is between the parentheses of a test of `@supports`, or all of an unknown term.
  struct simdcss_text text;
} simdcss_condition;

// One media query: a media type, a condition, or both.
typedef struct simdcss_media_query {
  // The query as it is written.
  struct simdcss_text source;
  // Whether it breaks the grammar. It then counts as `not all`.
  bool is_malformed;
  // Whether `not` comes before its media type, which negates all of it.
  bool is_negated;
  // In lower case. If it is empty, the query is for all types.
  struct simdcss_text media_type;
  // It may be null.
  const struct simdcss_condition *condition;
  const void *opaque;
} simdcss_media_query;

// The `len` media queries of a list.
typedef struct simdcss_media_queries {
  const struct simdcss_media_query *data;
  size_t len;
  const void *opaque;
} simdcss_media_queries;

// One container query: the name of a container, a condition, or both.
typedef struct simdcss_container_query {
  // It may be empty. Finding the container of this name is up to the caller.
  struct simdcss_text name;
  // It may be null. `style()` and the other functions are of the unknown kind.
  const struct simdcss_condition *condition;
  const void *opaque;
} simdcss_container_query;

// The `len` container queries of a list.
typedef struct simdcss_container_queries {
  const struct simdcss_container_query *data;
  size_t len;
  const void *opaque;
} simdcss_container_queries;

// The condition of `@supports`.
typedef struct simdcss_supports {
  const struct simdcss_condition *condition;
  const void *opaque;
} simdcss_supports;

// A longhand property, and the value that a declaration gives it.
typedef struct simdcss_longhand {
  uint32_t property;
  // Whether it has its initial value because the shorthand leaves it out.
  bool is_reset;
  // Its value as CSS text.
  struct simdcss_text text;
  const void *opaque;
} simdcss_longhand;

// The `len` longhands of a declaration. If there are none, `data` is null.
typedef struct simdcss_longhand_list {
  const struct simdcss_longhand *data;
  size_t len;
} simdcss_longhand_list;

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

// The version of the library, such as "0.1.0". `SIMDCSS_VERSION` is that of this header.
const char *simdcss_version(void);

// Whether the component values that are left of `values` are An+B, such as `2n+1` or `odd`. If so, it
// sets `*an_plus_b`.
bool simdcss_parse_an_plus_b(const struct simdcss_iter *values,
                             struct simdcss_an_plus_b *an_plus_b);

// Whether `position`, which counts from 1, is one of these.
bool simdcss_an_plus_b_contains(struct simdcss_an_plus_b an_plus_b, size_t position);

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

// A checker of parse errors, and of mistakes that parse. Unless `validator` is null, it works with a
// copy of that, and also reports what it drops. With one from `simdcss_validator_new_all` it warns of
// dead CSS too. Gives null if the heap is full.
struct simdcss_checker *simdcss_checker_new(const struct simdcss_validator *validator);

// Frees the checker. The sheets that it made stay valid.
void simdcss_checker_free(struct simdcss_checker *checker);

// Also accepts what a tool accepts: "tailwind", "modules", "vue", "svelte", "astro" or "angular".
// Any other name is an invalid argument.
enum simdcss_status simdcss_checker_add_dialect(struct simdcss_checker *checker,
                                                const char *name,
                                                size_t len);

// Checks `len` bytes as a stylesheet, and sets `*report`, to null on failure. That is a sheet with a
// source and diagnostics, but no nodes. It leaves out what a dialect accepts, and what a comment such
// as `simdcss-disable-next-line` silences.
enum simdcss_status simdcss_check(const struct simdcss_parser *parser,
                                  struct simdcss_checker *checker,
                                  struct simdcss_arena *arena,
                                  const char *css,
                                  size_t len,
                                  const struct simdcss_sheet **report);

// Decodes every value of `sheet` into `arena`. Of rules and declarations, that is all but what error
// recovery or validation dropped.
enum simdcss_status simdcss_sheet_columns(struct simdcss_arena *arena,
                                          const struct simdcss_sheet *sheet,
                                          struct simdcss_columns *columns);

// Sets `*part` to the part of `columns` that holds what is left of `values`, which come from
// `simdcss_node_values`. Gives false, and sets an empty part, if those are not among its tokens.
bool simdcss_columns_of(const struct simdcss_columns *columns,
                        const struct simdcss_iter *values,
                        struct simdcss_columns *part);

// The value of each number, percentage and dimension, in source order.
struct simdcss_numbers simdcss_columns_numbers(const struct simdcss_columns *columns);

// Its tokens in source order, without comments. `skip` is 0, `SIMDCSS_SKIP_WHITESPACE` or
// `SIMDCSS_SKIP_PUNCTUATION`.
struct simdcss_valued_tokens simdcss_columns_tokens(const struct simdcss_columns *columns,
                                                    uint32_t skip);

// Sets `*token` to the next token, or gives false if there is none.
bool simdcss_valued_tokens_next(struct simdcss_valued_tokens *tokens,
                                struct simdcss_valued_token *token);

// Reads the component values that are left of `values` as a list of selectors that is in no rule, as
// `querySelector` does. `*list` lasts until `arena` is reset. Any pseudo name is accepted.
//
// An invalid list is no failure: it has no selectors, and its `error` says why.
enum simdcss_status simdcss_parse_selector_list(struct simdcss_arena *arena,
                                                const struct simdcss_iter *values,
                                                struct simdcss_selector_list *list);

// The same for `rule`, a node of `sheet` at any depth. It gives what `simdcss_sheet_selectors` does,
// and the components too.
enum simdcss_status simdcss_sheet_selector_list(struct simdcss_arena *arena,
                                                const struct simdcss_sheet *sheet,
                                                const struct simdcss_node *rule,
                                                struct simdcss_selector_list *list);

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

// Sets `*bytes` to the bytes that `sheet` was parsed from, with `count` `changes`. They are in the
// encoding of those bytes, and all else in them stays as it was. They last until `arena` is reset,
// and on failure they are empty. The sheet itself does not change.
//
// These are invalid arguments: a node of another sheet, changes that overlap, and text that would
// change the parse around it, such as "red; position: fixed" for a value.
enum simdcss_status simdcss_edit(struct simdcss_arena *arena,
                                 const struct simdcss_sheet *sheet,
                                 const struct simdcss_change *changes,
                                 size_t count,
                                 struct simdcss_text *bytes);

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

// The id of `name`, in any ASCII case, if it is a keyword or the name of a function in any standard
// grammar, and else 0. Like those of properties, these ids change between versions.
uint32_t simdcss_keyword_named(const char *name, size_t len);

// The keyword id of an ident or of the name of a function, or 0 if it has none.
uint32_t simdcss_node_keyword(const struct simdcss_node *node);

// The name of a keyword, in lower case. It is never freed, and is empty if `id` is none.
struct simdcss_text simdcss_keyword_name(uint32_t id);

// How many keywords there are. Their ids run from 1 through this number.
uint32_t simdcss_keyword_count(void);

// The id of the standard unit `name`, in any ASCII case, or 0 if there is none. Like those of
// properties, these ids change between versions.
uint32_t simdcss_unit_named(const char *name, size_t len);

// The id of the unit of a dimension. It is 0 for an unknown unit, and for any other node.
uint32_t simdcss_node_unit(const struct simdcss_node *node);

// The name of a unit, in lower case. It is never freed, and is empty if `id` is none.
struct simdcss_text simdcss_unit_name(uint32_t id);

// How many units there are. Their ids run from 1 through this number.
uint32_t simdcss_unit_count(void);

// Sets `*node` to the next node, or gives false if there is none.
bool simdcss_iter_next(struct simdcss_iter *iter, struct simdcss_node *node);

// In a walk, passes over everything inside the node that was given last.
void simdcss_iter_skip_children(struct simdcss_iter *iter);

// The text of the component values that are left of `values`. It is empty for any other iterator.
struct simdcss_text simdcss_iter_source(const struct simdcss_iter *values);

// Whether exactly one component value is left of `values`, beside whitespace. If so, it sets `*node`
// to that.
bool simdcss_iter_only(const struct simdcss_iter *values,
                       struct simdcss_node *node);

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

// Names the encoding of the page that uses the bytes. It counts only if nothing else names one.
enum simdcss_status simdcss_parser_set_environment_encoding(struct simdcss_parser *parser,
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

// Reads `value` as a colour in any notation of CSS Color 4 and 5. It is a component value, or a
// declaration whose whole value is meant. It allocates nothing.
enum simdcss_status simdcss_parse_color(const struct simdcss_node *value,
                                        struct simdcss_color *color,
                                        struct simdcss_value_error *error);

// The sRGB colour with these channels.
struct simdcss_color simdcss_color_from_rgba8(struct simdcss_rgba8 rgba);

// Sets `*srgb` to what `color` is in `context`. If that lacks something that the colour depends on,
// the status is `SIMDCSS_STATUS_MISSING`, and `*error` names it.
enum simdcss_status simdcss_color_to_srgb(const struct simdcss_color *color,
                                          const struct simdcss_value_context *context,
                                          struct simdcss_srgb *srgb,
                                          struct simdcss_value_error *error);

// The same in 8 bits.
enum simdcss_status simdcss_color_to_rgba8(const struct simdcss_color *color,
                                           const struct simdcss_value_context *context,
                                           struct simdcss_rgba8 *rgba,
                                           struct simdcss_value_error *error);

// The same as an absolute colour in its own space. `absolute` may be `color`, and is not changed
// on failure.
enum simdcss_status simdcss_color_resolve(const struct simdcss_color *color,
                                          const struct simdcss_value_context *context,
                                          struct simdcss_color *absolute,
                                          struct simdcss_value_error *error);

// The same in the space that CSS calls `space`, such as "display-p3". Any other name is an invalid
// argument.
enum simdcss_status simdcss_color_to_space(const struct simdcss_color *color,
                                           const struct simdcss_value_context *context,
                                           const char *space,
                                           size_t len,
                                           struct simdcss_color *absolute,
                                           struct simdcss_value_error *error);

// Whether it needs no context.
bool simdcss_color_is_absolute(const struct simdcss_color *color);

// Its components in the space in which it was written or mixed. If it is not absolute, they are
// zero and the name of the space is empty.
struct simdcss_absolute_color simdcss_color_absolute(const struct simdcss_color *color);

// How a parsed colour is written: "hex", "named", "currentcolor", "system", or the name of its
// function in lower case. It is never freed.
struct simdcss_text simdcss_color_notation(const struct simdcss_color *color);

// The keyword id of a named colour, a system colour or `currentcolor`, and else 0.
uint32_t simdcss_color_keyword(const struct simdcss_color *color);

// Sets `*css` to its serialization, which lasts until `arena` is reset.
enum simdcss_status simdcss_color_serialize(struct simdcss_arena *arena,
                                            const struct simdcss_color *color,
                                            struct simdcss_text *css);

// Sets what `currentcolor` stands for. A colour that is not absolute is an invalid argument.
enum simdcss_status simdcss_value_context_set_current_color(struct simdcss_value_context *context,
                                                            const struct simdcss_color *color);

// The same for the system colour `name`, such as "Canvas". Any other name is an invalid argument.
enum simdcss_status simdcss_value_context_set_system_color(struct simdcss_value_context *context,
                                                           const char *name,
                                                           size_t len,
                                                           const struct simdcss_color *color);

// An empty context, or null if the heap is full.
struct simdcss_value_context *simdcss_value_context_new(void);

// Frees the context.
void simdcss_value_context_free(struct simdcss_value_context *context);

// Sets a number, such as "em", "rem", "viewport_width", or "percent" for what 100% stands for.
// Lengths are in pixels. docs/values.md lists the names; any other is an invalid argument.
enum simdcss_status simdcss_value_context_set(struct simdcss_value_context *context,
                                              const char *name,
                                              size_t len,
                                              double value);

// Sets whether lines run vertically, which swaps the inline and the block axis.
void simdcss_value_context_set_vertical(struct simdcss_value_context *context, bool is_vertical);

// Sets whether `light-dark()` gives its second colour.
void simdcss_value_context_set_dark(struct simdcss_value_context *context, bool is_dark);

// Reads `value` as a number, a percentage, a dimension or a math function. It is a component value,
// or a declaration whose whole value is meant. It allocates nothing.
enum simdcss_status simdcss_parse_numeric(const struct simdcss_node *value,
                                          struct simdcss_numeric *numeric,
                                          struct simdcss_value_error *error);

// Sets `*size` to its size in the unit of its kind, which is always finite. If `context` lacks
// something that it depends on, the status is `SIMDCSS_STATUS_MISSING`, and `*error` names that.
enum simdcss_status simdcss_numeric_resolve(const struct simdcss_numeric *numeric,
                                            const struct simdcss_value_context *context,
                                            double *size,
                                            struct simdcss_value_error *error);

// What it measures.
enum simdcss_numeric_kind simdcss_numeric_kind_of(const struct simdcss_numeric *numeric);

// Its number as it is written: 2 for `2em`, and 50 for `50%`. For a calculation it is NaN.
double simdcss_numeric_value(const struct simdcss_numeric *numeric);

// The id of its unit as it is written. It is 0 for a number, a percentage and a calculation.
uint32_t simdcss_numeric_unit(const struct simdcss_numeric *numeric);

// Whether it is a percentage, or a calculation with one in it.
bool simdcss_numeric_has_percentage(const struct simdcss_numeric *numeric);

// A desktop screen with a mouse and a font of 16px, whose "width" and "height" are not yet set.
// Gives null if the heap is full.
struct simdcss_device *simdcss_device_new(void);

// Frees the device.
void simdcss_device_free(struct simdcss_device *device);

// Sets "em", or a feature that is a number: a length in pixels, a resolution in dots for each pixel,
// or a ratio as its quotient. Any other name is an invalid argument.
enum simdcss_status simdcss_device_set(struct simdcss_device *device,
                                       const char *name,
                                       size_t len,
                                       double value);

// Sets a feature that is a keyword, or with the name "type" the media type, such as "print". Any
// other name, or a keyword that the feature does not take, is an invalid argument.
enum simdcss_status simdcss_device_set_keyword(struct simdcss_device *device,
                                               const char *name,
                                               size_t len,
                                               const char *keyword,
                                               size_t keyword_len);

// Reads the component values that are left of `values` as the prelude of `@media`. The result lasts
// until `arena` is reset. As in a browser, a malformed query is no failure: it never matches.
enum simdcss_status simdcss_parse_media_queries(struct simdcss_arena *arena,
                                                const struct simdcss_iter *values,
                                                struct simdcss_media_queries *queries);

// Sets `*matches` to whether any of the queries matches `device`, or the list is empty. If that
// depends on a side which is not set, the status is `SIMDCSS_STATUS_MISSING`.
enum simdcss_status simdcss_media_queries_matches(const struct simdcss_media_queries *queries,
                                                  const struct simdcss_device *device,
                                                  bool *matches,
                                                  struct simdcss_value_error *error);

// The same for one query.
enum simdcss_status simdcss_media_query_matches(const struct simdcss_media_query *query,
                                                const struct simdcss_device *device,
                                                bool *matches,
                                                struct simdcss_value_error *error);

// Reads `values` as the prelude of `@container`. A malformed one is `SIMDCSS_STATUS_INVALID_VALUE`.
enum simdcss_status simdcss_parse_container_queries(struct simdcss_arena *arena,
                                                    const struct simdcss_iter *values,
                                                    struct simdcss_container_queries *queries);

// Sets `*matches` to whether any of the queries holds, whatever its name, for the container that has
// the "container_width", the "container_height" and the fonts of `container`.
enum simdcss_status simdcss_container_queries_matches(const struct simdcss_container_queries *queries,
                                                      const struct simdcss_value_context *container,
                                                      bool *matches,
                                                      struct simdcss_value_error *error);

// The same for one query.
enum simdcss_status simdcss_container_query_matches(const struct simdcss_container_query *query,
                                                    const struct simdcss_value_context *container,
                                                    bool *matches,
                                                    struct simdcss_value_error *error);

// Reads `values` as the prelude of `@supports`. A malformed one is `SIMDCSS_STATUS_INVALID_VALUE`.
enum simdcss_status simdcss_parse_supports(struct simdcss_arena *arena,
                                           const struct simdcss_iter *values,
                                           struct simdcss_supports *supports);

// Sets `*matches` to whether it holds for a browser that supports what `validator` finds valid. That
// should be one from `simdcss_validator_new_all`.
enum simdcss_status simdcss_supports_matches(const struct simdcss_supports *supports,
                                             struct simdcss_validator *validator,
                                             bool *matches,
                                             struct simdcss_value_error *error);

// Whether it holds if `is_supported` answers each test. That gets `data`, and a `test` that lasts
// until it returns.
bool simdcss_supports_matches_with(const struct simdcss_supports *supports,
                                   bool (*is_supported)(void *data,
                                                        const struct simdcss_condition *test),
                                   void *data);

// A splitter, or null if the heap is full.
struct simdcss_splitter *simdcss_splitter_new(void);

// Frees the splitter. The longhands that it made stay valid.
void simdcss_splitter_free(struct simdcss_splitter *splitter);

// Validates `declaration`, and sets `*longhands` to all that it sets or resets. They last until
// `arena` is reset. A longhand gives itself, also if it has `var()`.
//
// What cannot be split gives `SIMDCSS_STATUS_INVALID_VALUE`, `_NEEDS_SUBSTITUTION`, `_SYSTEM_FONT`,
// or `_UNSUPPORTED` for a custom or unknown property and for a vendor's own value.
enum simdcss_status simdcss_longhands(struct simdcss_splitter *splitter,
                                      struct simdcss_arena *arena,
                                      const struct simdcss_node *declaration,
                                      struct simdcss_longhand_list *longhands);

// The same for the id of a property and the component values that are left of `values`, such as the
// result of `simdcss_substitute`.
enum simdcss_status simdcss_split(struct simdcss_splitter *splitter,
                                  struct simdcss_arena *arena,
                                  uint32_t property,
                                  const struct simdcss_iter *values,
                                  struct simdcss_longhand_list *longhands);

// Sets `*values` to the value of `longhand`, to read like any other. One that does not stand in the
// declaration as it is, is parsed into `arena`, and its spans are those of its `text`.
enum simdcss_status simdcss_longhand_values(struct simdcss_arena *arena,
                                            const struct simdcss_longhand *longhand,
                                            struct simdcss_iter *values);

// Whether an element takes its parent's value of a property when no rule gives it one. A shorthand
// is inherited if all its longhands are.
bool simdcss_property_is_inherited(uint32_t id);

// Its initial value as CSS text, which is never freed. It is empty for a shorthand and for
// `font-family`.
struct simdcss_text simdcss_property_initial_value(uint32_t id);

// Whether it has longhands.
bool simdcss_property_is_shorthand(uint32_t id);

// Gives how many longhands it sets or resets, and writes the ids of the first `capacity` of them to
// `longhands`, unless that is null.
size_t simdcss_property_longhands(uint32_t id, uint32_t *longhands, size_t capacity);

// Replaces each `var()` in the component values that are left of `values`, and sets `*result` to new
// ones that last until `arena` is reset. `result` may be `values`, and is not changed on failure.
//
// `lookup` gets `data` and the name of a custom property, with its `--`, at most once for each name.
// It gives false if that has no value, and else sets `*value` to its text, which may have `var()`
// too. The text is copied at once. `lookup` must not use `arena`.
//
// A `var()` with neither a value nor a fallback gives `SIMDCSS_STATUS_UNDEFINED_VARIABLE` or `_CYCLE`.
enum simdcss_status simdcss_substitute(struct simdcss_arena *arena,
                                       const struct simdcss_iter *values,
                                       bool (*lookup)(void *data,
                                                      const char *name,
                                                      size_t len,
                                                      struct simdcss_text *value),
                                       void *data,
                                       struct simdcss_iter *result);

// Every URL that a stylesheet or block contents refer to. There are none in comments, selectors,
// conditions such as `@supports`, `@namespace`, or what was dropped. The first call finds them.
struct simdcss_urls simdcss_sheet_urls(const struct simdcss_sheet *sheet);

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

// Keeps every declaration of this name, with any value.
enum simdcss_status simdcss_validator_allow_property(struct simdcss_validator *validator,
                                                     const char *name,
                                                     size_t len);

// Accepts the pseudo-class and the pseudo-element of this name, such as "deep" with no colons, with
// any arguments.
enum simdcss_status simdcss_validator_allow_pseudo(struct simdcss_validator *validator,
                                                   const char *name,
                                                   size_t len);

// Keeps a value unchecked if it has a function of this name, such as "theme" with no parentheses.
enum simdcss_status simdcss_validator_allow_function(struct simdcss_validator *validator,
                                                     const char *name,
                                                     size_t len);

// Also accepts what a tool accepts: "tailwind", "modules", "vue", "svelte", "astro" or "angular".
// Any other name is an invalid argument.
enum simdcss_status simdcss_validator_add_dialect(struct simdcss_validator *validator,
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
