//! A cursor over the tokens that can end a prelude or a declaration.

use core::ops::Range;

use crate::scan::Tag;
use crate::scan::kernel::WIDTH;
use crate::tree::layout::Linked;

pub struct Stops<'a> {
    linked: Linked<'a>,
    /// The first token of the current word of `Linked::stops`, and its bits still to come.
    base: usize,
    bits: u64,
    end: u32,
}

impl<'a> Stops<'a> {
    #[inline(always)]
    pub fn new(linked: Linked<'a>, tokens: Range<u32>) -> Stops<'a> {
        let mut stops = Stops { linked, base: 0, bits: 0, end: tokens.end };
        stops.seek(tokens.start);
        stops
    }

    /// No fewer than there are to come.
    pub fn at_most(&self) -> usize {
        let words = &self.linked.stops[self.base / WIDTH..=self.end as usize / WIDTH];
        words.iter().map(|word| word.count_ones() as usize).sum::<usize>() + 1
    }

    /// Goes on from the token `index`.
    #[inline(always)]
    pub fn seek(&mut self, index: u32) {
        let (word, bit) = (index as usize / WIDTH, index as usize % WIDTH);
        (self.base, self.bits) = (word * WIDTH, self.linked.stops[word] >> bit << bit);
    }

    /// The next `;`, `{` or `}` that is in no parentheses or square brackets. At the end of the
    /// input, that end and [`Tag::End`].
    #[inline(always)]
    pub fn next(&mut self) -> (u32, Tag) {
        loop {
            while self.bits == 0 {
                if self.base + WIDTH >= self.end as usize {
                    return (self.end, Tag::End);
                }
                self.base += WIDTH;
                self.bits = self.linked.stops[self.base / WIDTH];
            }
            let index = self.base as u32 + self.bits.trailing_zeros();
            if index >= self.end {
                return (self.end, Tag::End);
            }
            self.bits &= self.bits - 1;
            let tag = self.linked.tape.tag(index);
            if tag >= Tag::STOP {
                return (index, tag);
            }
            self.seek(self.linked.closer(index));
        }
    }

    /// Passes the block of `opener`, which `next` just gave.
    #[inline(always)]
    pub fn skip_block(&mut self, opener: u32) {
        self.seek(self.linked.after_block(opener));
    }
}
