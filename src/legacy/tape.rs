//! The token tape of the older syntaxes: a tag and a start offset for each token.

use core::ops::Range;

use super::kind::{Syntax, Tag};

/// Tokens that tile `source`, and then a [`Tag::End`].
#[derive(Clone, Copy)]
pub struct Tape<'a> {
    pub syntax: Syntax,
    pub source: &'a str,
    /// What the machine accepted, which is nothing at the end.
    pub tags: &'a [Option<Tag>],
    pub starts: &'a [u32],
}

impl<'a> Tape<'a> {
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// The index of the [`Tag::End`].
    pub fn end(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub fn tag(&self, index: u32) -> Tag {
        self.tags[index as usize].unwrap_or(Tag::End)
    }

    /// The bytes that `tokens` cover.
    #[inline]
    pub fn span(&self, tokens: Range<u32>) -> Range<usize> {
        self.starts[tokens.start as usize] as usize..self.starts[tokens.end as usize] as usize
    }

    /// The bytes of one token. The end has none.
    #[inline]
    pub fn span_of(&self, index: u32) -> Range<usize> {
        self.span(index..self.end().min(index + 1))
    }

    #[inline]
    pub fn text(&self, index: u32) -> &'a str {
        &self.source[self.span_of(index)]
    }

    /// The first token from `index` on that is not `skipped`.
    #[inline]
    pub fn skip(&self, mut index: u32, skipped: impl Fn(Tag) -> bool) -> u32 {
        while skipped(self.tag(index)) {
            index += 1;
        }
        index
    }
}
