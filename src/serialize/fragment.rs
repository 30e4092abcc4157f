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
    pub(crate) source: &'a str,
    pub(crate) part: FragmentPart<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum FragmentPart<'a> {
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
                let part: fn($handle<'a>) -> FragmentPart<'a> = $part;
                Fragment { source: handle.source(), part: part(handle) }
            }
        }
    )*};
}

fragments! {
    Stylesheet => FragmentPart::Stylesheet,
    Block => FragmentPart::Block,
    Rule => FragmentPart::Rule,
    QualifiedRule => |rule| FragmentPart::Rule(rule.into()),
    AtRule => |rule| FragmentPart::Rule(rule.into()),
    Declaration => FragmentPart::Declaration,
    Values => FragmentPart::Values,
    ComponentValue => FragmentPart::Value,
    Token => |token| FragmentPart::Value(ComponentValue::Token(token)),
    Function => |function| FragmentPart::Value(ComponentValue::Function(function)),
    SimpleBlock => |block| FragmentPart::Value(ComponentValue::Block(block)),
    Item => |item| match item {
        Item::Declaration(declaration) => FragmentPart::Declaration(declaration),
        Item::Rule(rule) => FragmentPart::Rule(rule),
        Item::Comment(comment) => FragmentPart::Value(ComponentValue::Token(comment)),
        Item::Dropped(values) => FragmentPart::Values(values),
    },
    Node => |node| match node {
        Node::Rule(rule) => FragmentPart::Rule(rule),
        Node::Declaration(declaration) => FragmentPart::Declaration(declaration),
        Node::Value(value) => FragmentPart::Value(value),
    },
}

/// `value` itself if it is a token, or else the token that opens it.
pub(crate) fn first_token(value: ComponentValue<'_>) -> Token<'_> {
    match value {
        ComponentValue::Token(token) => token,
        ComponentValue::Function(function) => function.linked.token(function.opener),
        ComponentValue::Block(block) => block.linked.token(block.opener),
    }
}

/// A function or a block, with its brackets, as a list of one value.
pub(crate) fn bracketed(value: ComponentValue<'_>) -> Option<Values<'_>> {
    let (linked, opener) = match value {
        ComponentValue::Token(_) => return None,
        ComponentValue::Function(function) => (function.linked, function.opener),
        ComponentValue::Block(block) => (block.linked, block.opener),
    };
    Some(Values::new(linked, opener..linked.after_block(opener)))
}
