//! A column of texts. It stores two offsets for each, which is half the size of a `&str`.
//!
//! The offsets count through the source, and then on through the texts that had to be decoded.
//!
//! ```text
//! source, decoded   .a\:b{top:0}  a:b
//! spans                           12..15, 6..9
//! ```

#![allow(unsafe_code)]

use core::fmt;
use core::hint::{assert_unchecked, select_unpredictable};
use core::iter::FusedIterator;
use core::ops::Range;

use crate::arena::{Arena, Region, TextList};
use crate::error::{Error, ErrorDetail};
use crate::scan::Span;
use crate::token::Text;

/// The text that spans point into.
///
/// Invariant: a span that is read here lies within `source` or within `decoded`, and starts and ends
/// at character boundaries. This module's parent makes all spans, from the tape or by [`Unescaped`].
#[derive(Clone, Copy)]
pub(super) struct Store<'a> {
    pub source: &'a str,
    decoded: &'a str,
}

impl<'a> Store<'a> {
    #[inline(always)]
    pub fn get(self, span: Span) -> &'a str {
        let (start, len) = (span.start(), span.end().wrapping_sub(span.start()));
        let is_decoded = start >= self.source.len();
        // With no branch here, a loop that needs only lengths or only some texts is left with no work.
        let text = select_unpredictable(is_decoded, self.decoded, self.source);
        let start = select_unpredictable(is_decoded, start.wrapping_sub(self.source.len()), start);
        debug_assert!(text.get(start..start + len).is_some());
        // SAFETY: the invariant. An empty span at the end of the source is also at the start of
        // `decoded`. No reference is null, which the compiler forgets across the choice above.
        unsafe {
            let found = text.get_unchecked(start..start + len);
            assert_unchecked(found.as_ptr().addr() != 0);
            found
        }
    }
}

/// Collects the texts that differ from their source.
pub(super) struct Unescaped<'a> {
    source: &'a str,
    decoded: TextList<'a>,
}

impl<'a> Unescaped<'a> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, source: &'a str) -> Unescaped<'a> {
        Unescaped { source, decoded: TextList::new(arena, Region::Other) }
    }

    /// The span of the value of `text`, which must be a part of the source.
    pub fn add(&mut self, text: Text<'a>) -> Result<Span, Error> {
        let (start, len) = match text.as_str() {
            Some(part) => {
                let start = part.as_ptr().addr() - self.source.as_ptr().addr();
                debug_assert!(start + part.len() <= self.source.len());
                (start, part.len())
            }
            None => {
                let before = self.decoded.len();
                // Few values are longer than they are written.
                self.decoded.reserve(text.source_len())?;
                text.decode_to(&mut self.decoded).map_err(|_| self.decoded.exhausted())?;
                (self.source.len() + before, self.decoded.len() - before)
            }
        };
        let too_much = |_| ErrorDetail::OutOfMemory { limit: None };
        Ok(Span::new(start as u32, u32::try_from(start + len).map_err(too_much)?))
    }

    #[inline(always)]
    pub fn finish(self) -> Store<'a> {
        Store { source: self.source, decoded: self.decoded.into_str() }
    }
}

/// A column of decoded texts, from [`Columns::texts`](super::Columns::texts) or
/// [`units`](super::Columns::units). It reads like a slice of `&str`.
#[derive(Clone, Copy)]
pub struct Texts<'a> {
    store: Store<'a>,
    spans: &'a [Span],
}

impl<'a> Texts<'a> {
    #[inline(always)]
    pub(super) fn new(store: Store<'a>, spans: &'a [Span], slots: Range<usize>) -> Texts<'a> {
        Texts { store, spans: &spans[slots] }
    }

    /// How many there are.
    #[inline]
    pub fn len(self) -> usize {
        self.spans.len()
    }

    /// Whether there are none.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.spans.is_empty()
    }

    /// The text at `index`.
    #[inline]
    pub fn get(self, index: usize) -> Option<&'a str> {
        self.iter().nth(index)
    }

    /// Each text.
    #[inline]
    pub fn iter(self) -> TextIter<'a> {
        TextIter { store: self.store, spans: self.spans.iter() }
    }
}

impl<'a> IntoIterator for Texts<'a> {
    type Item = &'a str;
    type IntoIter = TextIter<'a>;

    #[inline]
    fn into_iter(self) -> TextIter<'a> {
        self.iter()
    }
}

impl fmt::Debug for Texts<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.iter().fmt(f)
    }
}

/// The iterator of [`Texts`].
#[derive(Clone)]
pub struct TextIter<'a> {
    store: Store<'a>,
    spans: core::slice::Iter<'a, Span>,
}

impl<'a> Iterator for TextIter<'a> {
    type Item = &'a str;

    #[inline(always)]
    fn next(&mut self) -> Option<&'a str> {
        self.spans.next().map(|&span| self.store.get(span))
    }

    #[inline]
    fn nth(&mut self, n: usize) -> Option<&'a str> {
        self.spans.nth(n).map(|&span| self.store.get(span))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.spans.size_hint()
    }
}

impl DoubleEndedIterator for TextIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.spans.next_back().map(|&span| self.store.get(span))
    }
}

impl ExactSizeIterator for TextIter<'_> {}
impl FusedIterator for TextIter<'_> {}

impl fmt::Debug for TextIter<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
