//! A cursor over the tokens that can end a prelude or a declaration.

use crate::scan::kernel::{Simd, WIDTH};
use crate::scan::picks::{Picks, Room};
use crate::scan::{Tag, mask};
use crate::tree::Values;

/// The tokens of `input` that are in `Linked::stops`. Each is listed once, some hundreds at a time.
pub struct Stops<'a, 'p> {
    input: Values<'a>,
    picks: Picks<'p>,
    /// The first word of `Linked::stops` that is not listed yet.
    word: usize,
}

impl<'a, 'p> Stops<'a, 'p> {
    #[inline(always)]
    pub fn new(input: Values<'a>, room: &'p mut Room) -> Stops<'a, 'p> {
        Stops { input, picks: Picks::new(room), word: input.start as usize / WIDTH }
    }

    /// No fewer than there are, with the end of the input.
    #[inline(always)]
    pub fn at_most(&self) -> usize {
        let words = &self.input.linked.stops[self.word..=self.input.end as usize / WIDTH];
        words.iter().map(|word| word.count_ones() as usize).sum::<usize>() + 1
    }

    /// The byte and the index of the next few from the token `from` on, which never moves back. At
    /// the end of the input there are none.
    #[inline(always)]
    pub fn listed<S: Simd>(&mut self, simd: S, from: u32) -> (&[u8], &[u32]) {
        loop {
            self.picks.pass_before(from as usize);
            if !self.picks.is_spent() || self.word * WIDTH >= self.input.end as usize {
                return self.picks.ahead();
            }
            self.list_more(simd);
        }
    }

    /// Passes the first `count` of those `listed`, which is faster than to have them found behind.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.picks.pass(count);
    }

    #[cfg_attr(optimized, inline(always))]
    fn list_more<S: Simd>(&mut self, simd: S) {
        let Values { linked, end, .. } = self.input;
        self.picks.clear();
        while !self.picks.is_full() && self.word * WIDTH < end as usize {
            let (base, mut bits) = (self.word * WIDTH, linked.stops[self.word]);
            if end as usize - base < WIDTH {
                bits &= mask::below(end as usize - base);
            }
            let chunk = &linked.tape.tags().as_chunks().0[self.word];
            self.picks.add(simd, chunk, base as u32, bits, 0);
            self.word += 1;
        }
    }
}

/// The first `;`, `{` or `}` of `input` that is in no parentheses or square brackets, or else the
/// end of the input and [`Tag::End`].
#[inline(always)]
pub fn first(Values { linked, mut start, end }: Values<'_>) -> (u32, Tag) {
    while start < end {
        let bits = linked.stops[start as usize / WIDTH] >> (start as usize % WIDTH);
        if bits == 0 {
            start = (start + 1).next_multiple_of(WIDTH as u32);
            continue;
        }
        start += bits.trailing_zeros();
        match linked.tape.tag(start) {
            _ if start >= end => break,
            tag if tag >= Tag::STOP => return (start, tag),
            _ => start = linked.after_block(start),
        }
    }
    (end, Tag::End)
}
