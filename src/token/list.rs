//! A run of tokens, and its iterator.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::Token;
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
        self.indices.next().map(|index| Token { tape: self.tape, index })
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<Token<'a>> {
        self.indices.nth(n).map(|index| Token { tape: self.tape, index })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl DoubleEndedIterator for TokenIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.indices.next_back().map(|index| Token { tape: self.tape, index })
    }
}

impl ExactSizeIterator for TokenIter<'_> {}
impl FusedIterator for TokenIter<'_> {}

impl fmt::Debug for TokenIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
