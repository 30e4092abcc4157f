//! What the parsers of this layer share: a cursor over component values, and tests on tokens.

use alloc::borrow::Cow;
use core::ops::Range;

use crate::scan::Tag;
use crate::token::{Text, Token};
use crate::tree::Values;
use crate::tree::layout::Linked;

/// A place in a list of component values. It never rests on a comment.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub linked: &'a Linked<'a>,
    pub at: u32,
    pub end: u32,
    /// The tag of the token `at`, or [`Tag::End`] at the end of the list.
    pub tag: Tag,
}

impl<'a> Cursor<'a> {
    #[inline(always)]
    pub fn new(values: Values<'a>) -> Cursor<'a> {
        let mut cursor = Cursor { linked: values.linked, at: 0, end: values.end, tag: Tag::End };
        cursor.seek(values.start);
        cursor
    }

    #[inline(always)]
    pub fn seek(&mut self, index: u32) {
        self.at = index;
        loop {
            self.tag = if self.at < self.end { self.linked.tape.tag(self.at) } else { Tag::End };
            if !self.tag.is_comment() {
                return;
            }
            self.at += 1;
        }
    }

    /// Passes one token that opens nothing, and gives its index.
    #[inline(always)]
    pub fn take(&mut self) -> u32 {
        let index = self.at;
        self.seek(index + 1);
        index
    }

    /// Passes one block or function, and gives the index of its opener.
    #[inline(always)]
    pub fn take_block(&mut self) -> u32 {
        let opener = self.at;
        self.seek(self.linked.after_block(opener));
        opener
    }

    #[inline(always)]
    pub fn skip_whitespace(&mut self) {
        while self.tag == Tag::Whitespace {
            self.take();
        }
    }

    /// The ASCII delim that it is at, if any.
    #[inline(always)]
    pub fn delim(&self) -> Option<u8> {
        let tape = &self.linked.tape;
        (self.tag == Tag::Delim).then(|| tape.source().as_bytes()[tape.start(self.at)])
    }

    /// The token that it is at, unless it is at the end.
    #[inline(always)]
    pub fn token(&self) -> Option<Token<'a>> {
        (self.tag != Tag::End).then(|| self.linked.token(self.at))
    }
}

/// What is between `opener` and its closer.
#[inline(always)]
pub fn inside<'a>(linked: &'a Linked<'a>, opener: u32) -> Values<'a> {
    Values::new(linked, opener + 1..linked.closer(opener))
}

/// The bytes of the token `index`, or the empty span where `values` end.
pub fn span_at(values: Values<'_>, index: u32) -> Range<usize> {
    values.tape().span(index.min(values.end)..values.end.min(index + 1))
}

/// The first token, at any depth, that `<any-value>` does not allow (section 7.2).
pub fn first_bad_token(values: Values<'_>) -> Option<u32> {
    values.extent().find(|&index| match values.tape().tag(index) {
        Tag::BadString | Tag::BadUrl => true,
        tag => tag.is_closer() && values.linked.is_stray(index),
    })
}

/// `name` in ASCII lower case. It allocates only if it is not written so.
#[inline]
pub fn lowercase(name: Text<'_>) -> Cow<'_, str> {
    match name.as_str() {
        Some(name) if !name.bytes().any(|byte| byte.is_ascii_uppercase()) => Cow::Borrowed(name),
        _ => name.chars().map(|char| char.to_ascii_lowercase()).collect(),
    }
}
