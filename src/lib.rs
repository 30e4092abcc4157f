//! An exact parser for [CSS Syntax Level 3](https://drafts.csswg.org/css-syntax-3/), with a SIMD
//! tokenizer and a tree that lives in an arena. The feature `lib` has all that an engine wants, and leaves
//! out the command with its many dependencies:
//!
//! ```sh
//! cargo add simdcss --no-default-features --features lib
//! ```
//!
//! ```
//! let arena = simdcss::Arena::new();
//! let sheet = simdcss::parse_stylesheet(&arena, "a { color: red !important; 9bad: 1 }")?;
//!
//! for rule in sheet.rules() {
//!     for declaration in rule.block().into_iter().flat_map(|block| block.declarations()) {
//!         assert!(declaration.name().eq_ignore_ascii_case("color"));
//!         assert_eq!(declaration.values().source(), "red");
//!         assert!(declaration.is_important());
//!     }
//! }
//!
//! // Bad CSS is not an `Err`. The parser recovers as a browser does, and says what it met.
//! let codes: Vec<_> = sheet.diagnostics().map(|problem| problem.code().name()).collect();
//! assert_eq!(codes, ["invalid-declaration"]);
//! # Ok::<(), simdcss::Error>(())
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Parse or tokenize with the defaults | [`parse_stylesheet`], [`tokenize`] |
//! | Set limits, or parse a `style` attribute, a rule or a value | [`Parser`] |
//! | Reuse or cap memory | [`Arena`] |
//! | Read the tree | [`Stylesheet`], [`Rule`], [`Declaration`], [`Values`], [`Token`] |
//! | Read many values fast | [`Columns`], [`ValuedToken`] |
//! | Visit everything | [`Walk`] |
//! | Report errors | [`Diagnostic`], [`LineIndex`], [`Policy`] |
//! | List or rewrite URLs | `Stylesheet::urls`, `rewrite_urls` (feature `edit`) |
//! | Change a part and keep the rest | `Editor` (feature `edit`) |
//! | Write CSS | [`Serializer`], [`escape_identifier`], [`escape_string`], [`escape_url`] |
//!
//! Nodes are small `Copy` handles that borrow the arena and the source. A span is a range of bytes
//! of the source. Section numbers in these pages are those of CSS Syntax 3.
//!
//! # Features
//!
//! Without any, the crate is `no_std` with `alloc`, and keeps its vector kernels. All but `serde`
//! are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `lib` | `std`, `encoding`, `owned`, `stream`, `edit`, `grammar` and `typed` |
//! | `std` | The variable `SIMDCSS_KERNEL` |
//! | `encoding` | `Decoder`, for bytes in any encoding |
//! | `owned` | `OwnedStylesheet`, for caches and threads |
//! | `stream` | `Stream`, which gives rules as their bytes arrive |
//! | `edit` | `Editor`, the `urls` of a tree, `rewrite_urls`, and `Serializer::join` |
//! | `serde` | `Serialize` for tokens and trees |
//! | `grammar` | The module `grammar`: selectors, value grammars, validation, and ids for properties, keywords and units |
//! | `typed` | The module `typed`: colours, lengths, shorthands, conditions and `var()` |
//! | `legacy` | The module `legacy`: the 2013 draft, CSS 2.2 and CSS2 |
//! | `stats` | The module `stats`: counts over many stylesheets, which merge and can be saved |
//! | `tables` | The module `tables`: rules, declarations, selectors and values as rows of flat tables |
//! | `corpus` | The module `corpus`: the stylesheets in folders, archives, crawls, rows of JSON, HTML and SVG |
//! | `parquet` | The same, and those in the columns of Parquet files |
//! | `store` | The module `tables::store`, which writes those tables as Parquet |
//! | `cli` | The `simdcss` command |

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

// Each layer imports only from those before it.
mod error;
mod filling;

mod arena;

mod scan;

mod diagnostic;

#[cfg(feature = "encoding")]
mod decode;
mod token;

mod tree;

mod columns;
mod parse;

mod an_plus_b;
#[doc(hidden)]
pub mod indexed;
#[cfg(feature = "std")]
#[doc(hidden)]
pub mod json;
#[cfg(feature = "owned")]
mod owned;
#[cfg(feature = "serde")]
mod serde;
mod serialize;
#[cfg(feature = "stream")]
mod stream;
#[cfg(feature = "edit")]
mod urls;

#[cfg(feature = "edit")]
mod edit;

#[cfg(feature = "edit")]
mod join;

#[cfg(feature = "grammar")]
pub mod grammar;
#[cfg(feature = "legacy")]
pub mod legacy;

#[cfg(feature = "typed")]
pub mod typed;

#[cfg(feature = "corpus")]
pub mod corpus;
#[cfg(feature = "stats")]
pub mod stats;
#[cfg(feature = "tables")]
pub mod tables;

pub use an_plus_b::AnPlusB;
pub use arena::Arena;
pub use columns::{Columns, TextIter, Texts, ValuedToken, ValuedTokens};
#[cfg(feature = "encoding")]
pub use decode::{Decoded, Decoder, Encoding};
pub use diagnostic::{Cause, Code, Diagnostic, Diagnostics, LineIndex, Policy, Position, Severity};
#[cfg(feature = "edit")]
pub use edit::{EditTarget, Editor, rewrite_urls};
pub use error::{Error, ErrorKind};
#[cfg(feature = "edit")]
pub use join::JoinError;
#[cfg(feature = "owned")]
pub use owned::{OwnedNode, OwnedStylesheet};
pub use parse::{Input, Parsed, Parser, parse_stylesheet, tokenize};
pub use scan::{Idents, Kernel};
pub use serialize::{Escaped, Fragment, Serializer, escape_identifier, escape_string, escape_url};
#[cfg(feature = "stream")]
pub use stream::{Batch, Stream};
pub use token::{Number, Text, Token, TokenData, TokenIter, TokenKind, Tokens};
pub use tree::{
    AtRule, Block, Bracket, CommaSeparated, ComponentValue, Declaration, Descent, Function, Item,
    Items, Node, QualifiedRule, Rule, Rules, SimpleBlock, Stylesheet, ValueIter, Values, Walk,
};
#[cfg(feature = "edit")]
pub use urls::{Url, UrlKind, Urls};

#[cfg(all(doctest, feature = "edit"))]
#[doc = include_str!("../docs/library.md")]
struct LibraryManual;

#[cfg(all(doctest, feature = "owned", feature = "serde", feature = "stream"))]
#[doc = include_str!("../docs/embedding.md")]
struct EmbeddingManual;

#[cfg(all(doctest, feature = "grammar"))]
#[doc = include_str!("../docs/checking.md")]
struct CheckingManual;

#[cfg(all(doctest, feature = "grammar"))]
#[doc = include_str!("../docs/grammars.md")]
struct GrammarsManual;

#[cfg(all(doctest, feature = "edit", feature = "encoding"))]
#[doc = include_str!("../docs/editing.md")]
struct EditingManual;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(all(doctest, feature = "typed"))]
#[doc = include_str!("../docs/values.md")]
struct ValuesManual;
