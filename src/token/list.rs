//! A run of tokens, and its iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::query::OfKinds;
use super::{Token, TokenKind};
use crate::scan::Tape;

/// Tokens in source order. Comments are among them, so they tile their text without gaps.
#[derive(Clone, Copy)]
pub struct Tokens<'a> {
    tape: &'a Tape<'a>,
    start: u32,
    end: u32,
}

impl<'a> Tokens<'a> {
    #[inline]
    pub(crate) fn new(tape: &'a Tape<'a>, Range { start, end }: Range<u32>) -> Tokens<'a> {
        Tokens { tape, start, end }
    }

    #[inline(always)]
    pub(crate) fn tape(self) -> &'a Tape<'a> {
        self.tape
    }

    #[inline(always)]
    pub(crate) fn extent(self) -> Range<u32> {
        self.start..self.end
    }

    /// How many tokens there are.
    #[inline]
    pub fn len(&self) -> usize {
        (self.end - self.start) as usize
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }

    /// The token at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Option<Token<'a>> {
        self.iter().nth(index)
    }

    /// Each token.
    #[inline]
    pub fn iter(&self) -> TokenIter<'a> {
        TokenIter { tape: self.tape, indices: self.start..self.end }
    }

    /// Each token that is one of `kinds`. It passes the others 64 at a time, and so is many times
    /// faster than a filter or a [walk](crate::Walk).
    ///
    /// ```
    /// use simdcss::TokenKind::{Dimension, Number};
    ///
    /// let arena = simdcss::Arena::new();
    /// let sheet = simdcss::parse_stylesheet(&arena, "a { margin: 0 calc(1em + 5%); *zoom: 1 }")?;
    /// let numbers = sheet.tokens().of_kinds(&[Number, Dimension]);
    /// assert!(numbers.map(|token| token.source()).eq(["0", "1em", "1"]));
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// These are the tokens of the text, not of the tree: the last one above is in a declaration
    /// that was dropped. See [`Stylesheet::tokens`](crate::Stylesheet::tokens).
    pub fn of_kinds(
        &self,
        kinds: &[TokenKind],
    ) -> impl FusedIterator<Item = Token<'a>> + Clone + use<'a> {
        OfKinds::new(self.tape, self.start..self.end, kinds)
    }
}

impl<'a> IntoIterator for Tokens<'a> {
    type Item = Token<'a>;
    type IntoIter = TokenIter<'a>;

    #[inline]
    fn into_iter(self) -> TokenIter<'a> {
        self.iter()
    }
}

impl<'a> IntoIterator for &Tokens<'a> {
    type Item = Token<'a>;
    type IntoIter = TokenIter<'a>;

    #[inline]
    fn into_iter(self) -> TokenIter<'a> {
        self.iter()
    }
}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

/// The iterator of [`Tokens`].
#[derive(Clone)]
pub struct TokenIter<'a> {
    tape: &'a Tape<'a>,
    indices: Range<u32>,
}

impl<'a> Iterator for TokenIter<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.indices.next().map(|index| Token::at(self.tape, index))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Token<'a>> {
        self.indices.nth(n).map(|index| Token::at(self.tape, index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl DoubleEndedIterator for TokenIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| Token::at(self.tape, index))
    }
}

impl ExactSizeIterator for TokenIter<'_> {}
impl FusedIterator for TokenIter<'_> {}

impl fmt::Debug for TokenIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
