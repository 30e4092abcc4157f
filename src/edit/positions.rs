//! The places between tokens at which an edit can start or end.
//!
//! A position is the index of the token after it. But the end of the edited block can be several
//! places at once, one for each thing that it leaves open. So positions go on past the last token, as
//! if the missing quote and brackets were there:
//!
//! ```text
//! tokens      a  {  b  :  f(  "c          and then, never written:   "  )  }
//! positions  0  1  2  3  4   5                                      6  7  8  9
//! ```
//!
//! The string ends at 7, the function and the declaration at 8, and the rule at 9. There is a step
//! for the end of the last token even if that is whole.

use alloc::vec::Vec;
use core::ops::Range;

use crate::scan::{Tag, Tape};
use crate::tree::Block;
use crate::tree::layout::Tree;

/// The positions of the block that is edited.
#[derive(Clone)]
pub struct Positions<'a> {
    pub tree: &'a Tree<'a>,
    tokens: Range<u32>,
    /// The openers that are never closed, the outermost first.
    unclosed: Vec<u32>,
}

impl<'a> Positions<'a> {
    pub fn new(block: Block<'a>) -> Positions<'a> {
        let (linked, tokens) = (block.tree.linked, block.extent());
        let (mut unclosed, mut index) = (Vec::new(), tokens.start);
        while index < tokens.end {
            if linked.tape.tag(index).is_opener() && linked.closer(index) == tokens.end {
                unclosed.push(index);
                index += 1;
            } else {
                index = linked.after_value(index);
            }
        }
        Positions { tree: block.tree, tokens, unclosed }
    }

    pub fn tape(&self) -> &'a Tape<'a> {
        &self.tree.linked.tape
    }

    /// The tokens that are in the source.
    pub fn all(&self) -> Range<usize> {
        self.tokens.start as usize..self.tokens.end as usize
    }

    /// The same, and then the quote and the brackets that are missing.
    pub fn all_closed(&self) -> Range<usize> {
        self.all().start..self.of(self.tokens.end, self.tokens.start)
    }

    /// The position before the token `index`. If that is the end, the brackets that open
    /// at the token `closed_from` or later are closed there.
    pub fn of(&self, index: u32, closed_from: u32) -> usize {
        if index < self.tokens.end {
            return index as usize;
        }
        let still_open = self.unclosed.partition_point(|&opener| opener < closed_from);
        self.all().end + 1 + (self.unclosed.len() - still_open)
    }

    /// The positions around `tokens`, which hold whole component values.
    pub fn range(&self, tokens: Range<u32>) -> Range<usize> {
        self.of(tokens.start, tokens.start)..self.of(tokens.end, tokens.start)
    }

    /// The token after `position`, which may be the one that ends the block.
    pub fn token(&self, position: usize) -> u32 {
        position.min(self.all().end) as u32
    }

    /// The byte of the source at `position`.
    pub fn offset(&self, position: usize) -> usize {
        self.tape().start(self.token(position))
    }

    /// The missing brackets that lie within `range`.
    pub fn closers(&self, range: Range<usize>) -> impl Iterator<Item = char> {
        let first = self.all().end + 1;
        let (start, end) = (range.start.saturating_sub(first), range.end.saturating_sub(first));
        self.unclosed.iter().rev().take(end).skip(start).map(|&at| match self.tape().tag(at) {
            Tag::OpenSquare => ']',
            Tag::OpenCurly => '}',
            _ => ')',
        })
    }
}
