//! A cursor over the tokens that can end a prelude or a declaration.

use core::ops::Range;

use crate::scan::kernel::WIDTH;
use crate::scan::{Tag, mask};
use crate::tree::layout::Linked;

#[derive(Clone, Copy)]
pub struct Stops<'a> {
    linked: &'a Linked<'a>,
    /// The first token of the current word of `Linked::stops`.
    base: u32,
    /// Its bits that are still to come. None is at or after `end`.
    bits: u64,
    end: u32,
}

impl<'a> Stops<'a> {
    #[inline(always)]
    pub fn new(linked: &'a Linked<'a>, tokens: Range<u32>) -> Stops<'a> {
        let mut stops = Stops { linked, base: 0, bits: 0, end: tokens.end };
        stops.seek(tokens.start);
        stops
    }

    /// No fewer than `next` has still to give.
    #[inline(always)]
    pub fn at_most(&self) -> usize {
        let words = &self.linked.stops[self.base as usize / WIDTH..=self.end as usize / WIDTH];
        words.iter().map(|word| word.count_ones() as usize).sum::<usize>() + 1
    }

    /// Goes on from the token `index`, which must not be after the end.
    #[inline(always)]
    pub fn seek(&mut self, index: u32) {
        let (word, bit) = (index as usize / WIDTH, index as usize % WIDTH);
        self.base = index - bit as u32;
        self.bits = self.linked.stops[word] >> bit << bit;
        if self.end - self.base < WIDTH as u32 {
            self.bits &= mask::below((self.end - self.base) as usize);
        }
    }

    /// The first token of the next word that has any bits left, and those bits to take from.
    #[inline(always)]
    pub fn word(&mut self) -> Option<(u32, &mut u64)> {
        while self.bits == 0 {
            if self.end - self.base <= WIDTH as u32 {
                return None;
            }
            self.seek((self.base / WIDTH as u32 + 1) * WIDTH as u32);
        }
        Some((self.base, &mut self.bits))
    }

    /// The next `;`, `{` or `}` that is in no parentheses or square brackets. At the end of the
    /// input, that end and [`Tag::End`].
    #[inline(always)]
    pub fn next(&mut self) -> (u32, Tag) {
        while let Some((base, bits)) = self.word() {
            let index = base + bits.trailing_zeros();
            *bits &= *bits - 1;
            match self.linked.tape.tag(index) {
                tag if tag >= Tag::STOP => return (index, tag),
                _ => self.skip_block(index),
            }
        }
        (self.end, Tag::End)
    }

    /// Passes the block of `opener`.
    #[inline(always)]
    pub fn skip_block(&mut self, opener: u32) {
        self.seek(self.linked.after_block(opener));
    }
}
