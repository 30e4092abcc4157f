//! A compiled grammar is a graph of these nodes. Productions may make cycles in it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::term::Term;
use crate::scan::Tag;

/// The index of a node.
pub type Id = u32;

/// The `max` of a repetition that has none.
pub const UNBOUNDED: u32 = u32::MAX;
/// The most operands of one `&&` or `||`: each has a bit in the state of the search.
pub const MAX_OPERANDS: usize = 31;

#[derive(Clone)]
pub struct Node {
    pub shape: Shape,
    /// What a match or a mismatch calls it: `<length>`, `auto`, `rgb()`. Empty for a mere group.
    pub name: Box<str>,
}

#[derive(Clone)]
pub enum Shape {
    Term(Term),
    /// `a b`. A production is a named sequence of one.
    Sequence(Vec<Id>),
    /// `a && b`
    AllOf(Vec<Id>),
    /// `a || b`
    AnyOf(Vec<Id>),
    /// `a | b`
    OneOf(Vec<Id>),
    /// Every multiplier but `!`.
    Repeat {
        item: Id,
        min: u32,
        max: u32,
        comma: Option<Id>,
    },
    /// `[ a ]!`
    NonEmpty(Id),
    /// A simple block or a function, which must have the name `function` if that is given.
    Block {
        opener: Tag,
        function: Option<Box<str>>,
        inside: Id,
    },
}
