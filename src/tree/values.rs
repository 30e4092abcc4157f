//! Lists of component values, and their iterators.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::layout::Linked;
use super::{ComponentValue, Walk, located};
use crate::scan::{Tag, Tape};
use crate::token::Tokens;

/// A list of component values: a prelude, a declaration's value, or the inside of a function.
///
/// ```
/// let arena = simdcss::Arena::new();
/// let values = simdcss::Parser::new().parse_component_values(&arena, "a /**/ f(b, c), d")?.value();
/// assert_eq!(values.iter().skip_whitespace().count(), 4);
///
/// let parts: Vec<_> = values.split_commas().map(|part| part.trim().source()).collect();
/// assert_eq!(parts, ["a /**/ f(b, c)", "d"]);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Values<'a> {
    pub(crate) linked: &'a Linked<'a>,
    pub(crate) start: u32,
    pub(crate) end: u32,
}

located!(Values, "Its bytes in the source.");

impl<'a> Values<'a> {
    /// `tokens` must not start or end in the middle of a component value.
    #[inline(always)]
    pub(crate) fn new(linked: &'a Linked<'a>, tokens: Range<u32>) -> Values<'a> {
        Values { linked, start: tokens.start, end: tokens.end }
    }

    #[inline(always)]
    pub(crate) fn tape(self) -> &'a Tape<'a> {
        &self.linked.tape
    }

    #[inline(always)]
    pub(crate) fn extent(self) -> Range<u32> {
        self.start..self.end
    }

    /// Each value, with whitespace but without comments.
    #[inline]
    pub fn iter(self) -> ValueIter<'a> {
        ValueIter { rest: self, skipped: Tag::COMMENTS }
    }

    /// Whether it holds nothing but comments.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.iter().next().is_none()
    }

    /// The list without the whitespace and comments at either end.
    #[inline(always)]
    #[must_use]
    pub fn trim(self) -> Values<'a> {
        let start = self.tape().skip_trivia(self.start).min(self.end);
        let end = self.tape().trim_trivia(start, self.end);
        let is_inside = end < self.end && self.linked.ends_open(self.extent());
        Values::new(self.linked, start..if is_inside { self.end } else { end })
    }

    /// The parts between the commas that are in no block or function. As in section 5.4.10, there
    /// is no part after a comma that ends the list.
    #[inline]
    pub fn split_commas(self) -> CommaSeparated<'a> {
        CommaSeparated { rest: self }
    }

    /// Its tokens as they were scanned, with comments and all brackets.
    #[inline]
    pub fn tokens(self) -> Tokens<'a> {
        Tokens::new(self.tape(), self.extent())
    }

    /// Each value, and those inside it.
    #[inline]
    pub fn walk(self) -> Walk<'a> {
        Walk::of_values(self)
    }
}

impl<'a> IntoIterator for Values<'a> {
    type Item = ComponentValue<'a>;
    type IntoIter = ValueIter<'a>;

    #[inline]
    fn into_iter(self) -> ValueIter<'a> {
        self.iter()
    }
}

/// The iterator of [`Values`]. A clone of it is a cheap way to look ahead.
#[derive(Clone)]
pub struct ValueIter<'a> {
    rest: Values<'a>,
    /// A set of tags.
    skipped: u32,
}

impl<'a> ValueIter<'a> {
    /// Gives comments too.
    #[inline]
    #[must_use]
    pub fn with_comments(self) -> ValueIter<'a> {
        ValueIter { skipped: self.skipped & !Tag::COMMENTS, ..self }
    }

    /// Leaves out whitespace.
    #[inline]
    #[must_use]
    pub fn skip_whitespace(self) -> ValueIter<'a> {
        ValueIter { skipped: self.skipped | Tag::Whitespace.bit(), ..self }
    }

    /// The values that it has not yet passed.
    #[inline]
    pub fn rest(&self) -> Values<'a> {
        self.rest
    }
}

impl<'a> Iterator for ValueIter<'a> {
    type Item = ComponentValue<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<ComponentValue<'a>> {
        let linked = self.rest.linked;
        while self.rest.start < self.rest.end {
            let index = self.rest.start;
            self.rest.start = linked.after_value(index);
            if !linked.tape.tag(index).is_in(self.skipped) {
                return Some(ComponentValue::at(linked, index));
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

/// The iterator of [`Values::split_commas`].
#[derive(Clone, Debug)]
pub struct CommaSeparated<'a> {
    rest: Values<'a>,
}

impl<'a> Iterator for CommaSeparated<'a> {
    type Item = Values<'a>;

    #[inline]
    fn next(&mut self) -> Option<Values<'a>> {
        let rest = self.rest;
        if rest.is_empty() {
            return None;
        }
        let comma = rest.linked.find_value(rest.extent(), Tag::Comma);
        self.rest.start = rest.end.min(comma + 1);
        Some(Values { end: comma, ..rest })
    }
}

impl FusedIterator for CommaSeparated<'_> {}
