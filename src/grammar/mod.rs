//! Grammars on top of the tree, which tell valid CSS from generic syntax.
//!
//! | To | Use |
//! |---|---|
//! | Keep the rules that a browser keeps | [`parse_css_stylesheet`], [`Validator`] |
//! | Keep the declarations too that a browser keeps | [`Validator::all`], [`Verdict`] |
//! | Decide for yourself what is valid | [`Validity`], [`Parser::validate`](crate::Parser::validate) |
//! | Find a missed semicolon and other slips | [`Parser::find_mistakes`](crate::Parser::find_mistakes) |
//! | Report all that `simdcss check` does | [`Parser::check`](crate::Parser::check), [`Checker`] |
//! | Accept Tailwind, CSS Modules or a framework's CSS | [`Dialect`] |
//! | See a block as CSSOM does | [`ChildRules`] |
//! | Read selectors and their specificity | [`SelectorParser`] |
//! | Match a value or a rule against value definition syntax | [`Grammar`], [`Productions`] |
//! | Parse values into your own types | [`Property`], [`Keyword`], [`Unit`], [`ValueCursor`] |

// Each module imports only from those before it.
pub(crate) mod cursor;
pub(crate) mod names;
mod table;

mod dialect;
mod expect;
mod hacks;

mod selector;

pub(crate) mod value;

mod slips;

mod dead;

mod rule;

mod mistakes;

mod check;

pub use check::Checker;
pub use dialect::Dialect;
pub use expect::{UnexpectedValue, ValueCursor};
#[cfg(feature = "tables")]
pub(crate) use mistakes::queries_of_import;
pub use names::{Keyword, Property, Unit};
#[cfg(feature = "typed")]
pub(crate) use rule::substitution::{Substitutions, find as find_substitutions};
pub use rule::{
    ChildRule, ChildRules, Context, Rejection, Validator, Validity, Verdict, parse_css_stylesheet,
};
#[cfg(feature = "tables")]
pub(crate) use selector::is_pseudo_element;
pub use selector::{
    Attribute, AttributeCase, AttributeOperator, Combinator, Component, InvalidSelector, Namespace,
    Nesting, Pseudo, Selector, SelectorList, SelectorParser, Specificity,
};
pub use value::{Contents, Grammar, GrammarError, Match, Mismatch, Part, Productions};
