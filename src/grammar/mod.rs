//! Grammars on top of the tree, which tell valid CSS from generic syntax.
//!
//! | To | Use |
//! |---|---|
//! | Keep the rules that a browser keeps | [`parse_css_stylesheet`], [`Validator`] |
//! | Decide for yourself what is valid | [`Validity`], [`Parser::validate`](crate::Parser::validate) |
//! | See a block as CSSOM does | [`ChildRules`] |
//! | Read selectors and their specificity | [`SelectorParser`] |
//! | Match a value or a rule against value definition syntax | [`Grammar`], [`Productions`] |

// Each module imports only from those before it.
mod cursor;
mod table;

mod selector;

mod value;

mod rule;

pub use rule::{
    ChildRule, ChildRules, Context, Rejection, Validator, Validity, parse_css_stylesheet,
};
pub use selector::{
    Attribute, AttributeCase, AttributeOperator, Combinator, Component, InvalidSelector, Namespace,
    Pseudo, Selector, SelectorList, SelectorParser, Specificity,
};
pub use value::{Contents, Grammar, GrammarError, Match, Mismatch, Part, Productions};
