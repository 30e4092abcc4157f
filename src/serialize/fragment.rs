//! What a serializer takes.

use crate::token::Token;
use crate::tree::{
    AtRule, Block, ComponentValue, Declaration, Function, Item, Node, QualifiedRule, Rule,
    SimpleBlock, Stylesheet, Values,
};

/// What a [`Serializer`](crate::Serializer) writes: a stylesheet, or any node, token or list of
/// values.
#[derive(Clone, Copy, Debug)]
pub struct Fragment<'a> {
    pub(super) source: &'a str,
    pub(super) part: Part<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Part<'a> {
    Stylesheet(Stylesheet<'a>),
    Block(Block<'a>),
    Rule(Rule<'a>),
    Declaration(Declaration<'a>),
    Values(Values<'a>),
    Value(ComponentValue<'a>),
}

macro_rules! fragments {
    ($($handle:ident => $part:expr,)*) => {$(
        impl<'a> From<$handle<'a>> for Fragment<'a> {
            fn from(handle: $handle<'a>) -> Fragment<'a> {
                let part: fn($handle<'a>) -> Part<'a> = $part;
                Fragment { source: handle.source(), part: part(handle) }
            }
        }
    )*};
}

fragments! {
    Stylesheet => Part::Stylesheet,
    Block => Part::Block,
    Rule => Part::Rule,
    QualifiedRule => |rule| Part::Rule(rule.into()),
    AtRule => |rule| Part::Rule(rule.into()),
    Declaration => Part::Declaration,
    Values => Part::Values,
    ComponentValue => Part::Value,
    Token => |token| Part::Value(ComponentValue::Token(token)),
    Function => |function| Part::Value(ComponentValue::Function(function)),
    SimpleBlock => |block| Part::Value(ComponentValue::Block(block)),
    Item => |item| match item {
        Item::Declaration(declaration) => Part::Declaration(declaration),
        Item::Rule(rule) => Part::Rule(rule),
        Item::Comment(comment) => Part::Value(ComponentValue::Token(comment)),
    },
    Node => |node| match node {
        Node::Rule(rule) => Part::Rule(rule),
        Node::Declaration(declaration) => Part::Declaration(declaration),
        Node::Value(value) => Part::Value(value),
    },
}
