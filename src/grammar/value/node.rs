//! A compiled grammar is a graph of these nodes. Productions may make cycles in it.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::starts::Starts;
use super::term::Term;
use crate::scan::Tag;

/// The index of a node.
pub type NodeId = u32;

/// The `max` of a repetition that has none.
pub const UNBOUNDED: u32 = u32::MAX;
/// The most operands of one `&&` or `||`: each has a bit in the state of the search.
pub const MAX_OPERANDS: usize = 31;

#[derive(Clone)]
pub struct GrammarNode {
    pub shape: Shape,
    /// What a match or a mismatch calls it: `<length>`, `auto`, `rgb()`. Empty for a mere group.
    pub name: Box<str>,
    pub starts: Starts,
}

#[derive(Clone)]
pub enum Shape {
    Term(Term),
    /// `a b`. A production is a named sequence of one.
    Sequence(Vec<NodeId>),
    /// `a && b`
    AllOf(Vec<NodeId>),
    /// `a || b`
    AnyOf(Vec<NodeId>),
    /// `a | b`
    OneOf(Vec<NodeId>),
    /// Every multiplier but `!`.
    Repeat {
        item: NodeId,
        min: u32,
        max: u32,
        comma: Option<NodeId>,
    },
    /// `[ a ]!`
    NonEmpty(NodeId),
    /// A simple block or a function, which must have the name `function` if that is given.
    Block {
        opener: Tag,
        function: Option<Box<str>>,
        inside: NodeId,
    },
}

impl Shape {
    /// What it combines or repeats. A term and a block have none.
    pub fn operands(&self) -> &[NodeId] {
        match self {
            Shape::Term(_) | Shape::Block { .. } => &[],
            Shape::Sequence(all) | Shape::AllOf(all) | Shape::AnyOf(all) | Shape::OneOf(all) => all,
            Shape::Repeat { item, .. } | Shape::NonEmpty(item) => core::slice::from_ref(item),
        }
    }
}

/// How far a [`Shape::Repeat`] has come. As the state of a match it is one number.
#[derive(Clone, Copy)]
pub struct Round {
    /// The items so far. Beyond the minimum they are counted only if there is a maximum.
    pub count: u32,
    pub follows_comma: bool,
}

impl Round {
    pub fn of(state: u32) -> Round {
        Round { count: state / 2, follows_comma: state % 2 == 1 }
    }

    pub fn state_after_comma(self) -> u32 {
        2 * self.count + 1
    }

    pub fn state_after_item(self, min: u32, max: u32) -> u32 {
        2 * if max == UNBOUNDED { min.max(1).min(self.count + 1) } else { self.count + 1 }
    }

    pub fn may_end(self, min: u32) -> bool {
        self.count >= min && !self.follows_comma
    }

    /// Whether a comma comes next, if the list has commas.
    pub fn awaits_comma(self) -> bool {
        self.count > 0 && !self.follows_comma
    }

    /// Only to reach the minimum may an item match nothing, or else the repetition would not end.
    pub fn item_may_be_empty(self, min: u32) -> bool {
        self.count < min && !self.follows_comma
    }
}
