//! Qualified rules and at-rules.

use core::ops::Range;

use super::layout::{Entry, Tree};
use super::{Block, Values, located};
use crate::scan::{Tag, Tape};
use crate::token::Text;

/// A rule of either kind.
#[derive(Clone, Copy, Debug)]
pub enum Rule<'a> {
    /// `prelude { … }`
    Qualified(QualifiedRule<'a>),
    /// `@name prelude;` or `@name prelude { … }`
    At(AtRule<'a>),
}

impl<'a> Rule<'a> {
    #[inline(always)]
    pub(crate) fn at(tree: &'a Tree<'a>, index: u32) -> Rule<'a> {
        match tree.linked.tape.tag(tree.entry(index).first) {
            Tag::AtKeyword => Rule::At(AtRule { tree, index }),
            _ => Rule::Qualified(QualifiedRule { tree, index }),
        }
    }

    /// What comes before its block, and after its name if it has one.
    #[inline]
    pub fn prelude(self) -> Values<'a> {
        match self {
            Rule::Qualified(rule) => rule.prelude(),
            Rule::At(rule) => rule.prelude(),
        }
    }

    /// What is between its braces, if it has any.
    #[inline]
    pub fn block(self) -> Option<Block<'a>> {
        match self {
            Rule::Qualified(rule) => Some(rule.block()),
            Rule::At(rule) => rule.block(),
        }
    }

    /// Its bytes in the source.
    #[inline]
    pub fn span(self) -> Range<usize> {
        match self {
            Rule::Qualified(rule) => rule.span(),
            Rule::At(rule) => rule.span(),
        }
    }

    /// The rule as it is written.
    #[inline]
    pub fn source(self) -> &'a str {
        match self {
            Rule::Qualified(rule) => rule.source(),
            Rule::At(rule) => rule.source(),
        }
    }
}

/// A prelude and a block. In a stylesheet it is a style rule, whose prelude is its selector.
#[derive(Clone, Copy)]
pub struct QualifiedRule<'a> {
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) index: u32,
}

located!(QualifiedRule, "Its bytes in the source, through its `}`.");

impl<'a> QualifiedRule<'a> {
    fn tape(self) -> &'a Tape<'a> {
        &self.tree.linked.tape
    }

    fn extent(self) -> Range<u32> {
        extent(self.tree, self.index)
    }

    /// What comes before its `{`, with the whitespace.
    #[inline]
    pub fn prelude(self) -> Values<'a> {
        let Entry { first, stop, .. } = self.tree.entry(self.index);
        Values::new(self.tree.linked, first..stop)
    }

    /// What is between its braces.
    #[inline]
    pub fn block(self) -> Block<'a> {
        block(self.tree, self.index)
    }
}

/// A rule that starts with an at-keyword, such as `@media` or `@import`.
#[derive(Clone, Copy)]
pub struct AtRule<'a> {
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) index: u32,
}

located!(AtRule, "Its bytes in the source, through its `}` or `;`.");

impl<'a> AtRule<'a> {
    fn tape(self) -> &'a Tape<'a> {
        &self.tree.linked.tape
    }

    fn extent(self) -> Range<u32> {
        extent(self.tree, self.index)
    }

    /// Its name, without the `@`.
    #[inline]
    pub fn name(self) -> Text<'a> {
        self.tree.first_token(self.index).name(1, 0)
    }

    /// What is between its name and its `{` or `;`, with the whitespace.
    #[inline]
    pub fn prelude(self) -> Values<'a> {
        let Entry { first, stop, .. } = self.tree.entry(self.index);
        Values::new(self.tree.linked, first + 1..stop)
    }

    /// What is between its braces, if it has any.
    #[inline]
    pub fn block(self) -> Option<Block<'a>> {
        let has_block = self.tree.stops_at(self.tree.entry(self.index), Tag::OpenCurly);
        has_block.then(|| block(self.tree, self.index))
    }
}

fn extent(tree: &Tree<'_>, index: u32) -> Range<u32> {
    let entry = tree.entry(index);
    entry.first..tree.after(entry)
}

#[inline(always)]
fn block<'a>(tree: &'a Tree<'a>, index: u32) -> Block<'a> {
    let Entry { stop, next, .. } = tree.entry(index);
    Block::new(tree, index + 1..next, stop + 1..tree.linked.closer(stop))
}
