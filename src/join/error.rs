//! The lists of nodes that no text stands for.

use core::fmt;

/// Why [`Serializer::join`](crate::Serializer::join) gave no text: none would read back as its nodes.
///
/// - A component value, other than whitespace or a comment, is among rules or declarations.
/// - A declaration has a `}` that closes nothing. Only
///   [`Parser::parse_declaration`](crate::Parser::parse_declaration) gives one.
/// - A top-level rule has a `;` or a `}` in its prelude, and another node can be only in a block.
/// - A `url(` is given as a token, without the string that made it a function.
/// - The text is to be ASCII, and a node has a [non-ASCII delim](crate::Code::NonAsciiDelim).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct JoinError {
    index: usize,
    obstacle: Obstacle,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Obstacle {
    ValueAmongItems,
    EndsBlock,
    UrlWithoutString,
    NonAsciiDelim,
}

impl JoinError {
    pub(super) fn new(index: usize, obstacle: Obstacle) -> JoinError {
        JoinError { index, obstacle }
    }

    /// The place in the list, from 0, of the node that cannot be written there.
    pub fn index(&self) -> usize {
        self.index
    }
}

impl fmt::Display for JoinError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let words = match self.obstacle {
            Obstacle::ValueAmongItems => "is a component value among rules or declarations",
            Obstacle::EndsBlock => "has a `;` or `}` that would cut it short in a block",
            Obstacle::UrlWithoutString => "is a `url(` with no string after it",
            Obstacle::NonAsciiDelim => "has a character outside any name that has no ASCII form",
        };
        write!(f, "the list cannot be written as CSS: the node at index {} {words}", self.index)
    }
}

impl core::error::Error for JoinError {}
