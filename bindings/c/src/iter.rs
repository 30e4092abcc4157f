//! The one iterator over nodes.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use simdcss::{ComponentValue, Item, Items, TokenIter, ValueIter, Values, Walk};

use crate::node::Node;
use crate::opaque::Opaque;
use crate::status::{Failure, Status, guard};
use crate::text::Text;

/// A place in a sequence of nodes. A copy goes on by itself, and none needs freeing.
#[repr(C)]
pub struct Iter {
    opaque: [MaybeUninit<*const c_void>; 12],
}

// SAFETY: its one field is private, and any bytes are valid for it.
unsafe impl Opaque for Iter {
    type Handle = Nodes;
}

#[derive(Default)]
pub enum Nodes {
    #[default]
    Empty,
    Items(Items<'static>),
    Values(ValueIter<'static>),
    Tokens(TokenIter<'static>),
    Walk(Walk<'static>),
}

impl Iterator for Nodes {
    type Item = simdcss::Node<'static>;

    fn next(&mut self) -> Option<Self::Item> {
        use simdcss::Node::{Declaration, Rule, Value};
        match self {
            Nodes::Empty => None,
            Nodes::Items(items) => items.find_map(|item| match item {
                Item::Rule(rule) => Some(Rule(rule)),
                Item::Declaration(declaration) => Some(Declaration(declaration)),
                _ => None,
            }),
            Nodes::Values(values) => values.next().map(Value),
            Nodes::Tokens(tokens) => tokens.next().map(ComponentValue::Token).map(Value),
            Nodes::Walk(walk) => walk.next(),
        }
    }
}

impl From<Values<'static>> for Iter {
    fn from(values: Values<'static>) -> Iter {
        Iter::new(Nodes::Values(values.iter()))
    }
}

/// What `iter` has not yet given, if it goes over a list of component values.
pub fn values(iter: Option<&Iter>) -> Result<Values<'static>, Failure> {
    match iter.ok_or(Status::NullArgument)?.handle() {
        Nodes::Values(values) => Ok(values.rest()),
        _ => Err(Failure::Argument("the iterator is not one over a list of component values")),
    }
}

/// Sets `*node` to the next node, or gives false if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_iter_next(iter: Option<&mut Iter>, node: Option<&mut Node>) -> bool {
    guard(|| {
        let (iter, node) = iter.zip(node)?;
        *node = Node::new(iter.handle_mut().next()?);
        Some(true)
    })
}

/// In a walk, passes over everything inside the node that was given last.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_iter_skip_children(iter: Option<&mut Iter>) {
    guard(|| {
        let Nodes::Walk(walk) = iter?.handle_mut() else { return None };
        walk.skip_children();
        Some(())
    });
}

/// The text of the component values that are left of `values`. It is empty for any other iterator.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_iter_source(values: Option<&Iter>) -> Text {
    guard(|| Some(self::values(values).ok()?.source().into()))
}

/// Whether exactly one component value is left of `values`, beside whitespace. If so, it sets `*node`
/// to that.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_iter_only(values: Option<&Iter>, node: Option<&mut Node>) -> bool {
    guard(|| {
        let mut rest = self::values(values).ok()?.iter().skip_whitespace();
        let only = rest.next().filter(|_| rest.next().is_none())?;
        *node? = Node::new(simdcss::Node::Value(only));
        Some(true)
    })
}
