//! Grammars on top of the tree, which tell valid CSS from generic syntax.

mod cursor;
mod selector;

pub use selector::{
    Attribute, AttributeCase, AttributeOperator, Combinator, Component, InvalidSelector, Namespace,
    Pseudo, Selector, SelectorList, SelectorParser, Specificity,
};
