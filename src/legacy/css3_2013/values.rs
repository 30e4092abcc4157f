//! Component values, and lists of them.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::legacy::kind::Tag;
use crate::legacy::links::Linked;
use crate::legacy::tape::Tape;
use crate::legacy::{Token, Tokens};
use crate::tree::located;

/// One token, or a function or a block with all that is in it.
#[derive(Clone, Copy)]
pub struct ComponentValue<'a> {
    linked: &'a Linked<'a>,
    pub(super) index: u32,
}

located!(ComponentValue, "Its bytes in the source, with its brackets.");

impl<'a> ComponentValue<'a> {
    fn tape(self) -> &'a Tape<'a> {
        &self.linked.tape
    }

    pub(super) fn extent(self) -> Range<u32> {
        self.index..self.linked.after_value(self.index)
    }

    /// The token. For a function or a block, it is the one that opens it.
    pub fn token(self) -> Token<'a> {
        Token { tape: self.tape(), index: self.index }
    }

    /// What is between the brackets of a function or a block.
    pub fn values(self) -> Option<Values<'a>> {
        let ComponentValue { linked, index } = self;
        self.token().tag().closer().map(|_| Values::new(linked, index + 1..linked.closer(index)))
    }
}

/// A list of component values: a prelude, a declaration's value, or the inside of a block.
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub(super) linked: &'a Linked<'a>,
    pub(super) start: u32,
    pub(super) end: u32,
}

located!(Values, "Its bytes in the source.");

impl<'a> Values<'a> {
    /// `tokens` must not start or end in the middle of a component value.
    pub(super) fn new(linked: &'a Linked<'a>, tokens: Range<u32>) -> Values<'a> {
        Values { linked, start: tokens.start, end: tokens.end }
    }

    pub(super) fn tape(self) -> &'a Tape<'a> {
        &self.linked.tape
    }

    pub(super) fn extent(self) -> Range<u32> {
        self.start..self.end
    }

    /// Each value, with whitespace but without comments.
    pub fn iter(self) -> ValueIter<'a> {
        ValueIter { rest: self, comments: false }
    }

    /// Its tokens as they were scanned, with comments and all brackets.
    pub fn tokens(self) -> Tokens<'a> {
        Tokens { tape: self.tape(), indices: self.extent() }
    }

    /// The parts between the commas that are in no block or function: the draft's comma-separated
    /// list of component values. There is one part more than there are commas.
    pub fn split_commas(self) -> impl Iterator<Item = Values<'a>> + Clone + use<'a> {
        let part_from = move |start: u32| Values { start, ..self }.before(&[Tag::Comma]);
        core::iter::successors(Some(part_from(self.start)), move |part| {
            (part.end < self.end).then(|| part_from(part.end + 1))
        })
    }

    /// The values before the first that is one of `stops`.
    pub(super) fn before(self, stops: &[Tag]) -> Values<'a> {
        Values { end: self.linked.find(self.extent(), stops), ..self }
    }

    /// Each value that is not whitespace.
    pub(super) fn significant(self) -> impl Iterator<Item = ComponentValue<'a>> {
        self.iter().filter(|value| !value.token().tag().is_trivia())
    }
}

impl<'a> IntoIterator for Values<'a> {
    type Item = ComponentValue<'a>;
    type IntoIter = ValueIter<'a>;

    fn into_iter(self) -> ValueIter<'a> {
        self.iter()
    }
}

/// The iterator of [`Values`].
#[derive(Clone)]
pub struct ValueIter<'a> {
    pub(super) rest: Values<'a>,
    comments: bool,
}

impl<'a> ValueIter<'a> {
    /// Gives comments too.
    #[must_use]
    pub fn with_comments(self) -> ValueIter<'a> {
        ValueIter { comments: true, ..self }
    }
}

impl<'a> Iterator for ValueIter<'a> {
    type Item = ComponentValue<'a>;

    fn next(&mut self) -> Option<ComponentValue<'a>> {
        while self.rest.start < self.rest.end {
            let value = ComponentValue { linked: self.rest.linked, index: self.rest.start };
            self.rest.start = value.extent().end;
            if self.comments || !value.token().tag().is_comment() {
                return Some(value);
            }
        }
        None
    }
}

impl FusedIterator for ValueIter<'_> {}

impl fmt::Debug for ValueIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
