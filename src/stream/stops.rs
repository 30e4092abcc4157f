//! Finds the bytes that matter inside a rule one after another, and classifies each byte only once.

use core::mem::MaybeUninit;

use crate::scan::class::RULE_STOP;
use crate::scan::kernel::{Simd, WIDTH};
use crate::scan::picks::Picks;

pub struct ByteStops<'r> {
    picks: Picks<'r>,
    /// How many of the `picks` are behind.
    passed: usize,
    /// The first byte that is not classified yet.
    end: usize,
}

impl ByteStops<'_> {
    /// The room that `new` should be given: enough for long loops, and little of the first cache.
    pub const ROOM: usize = 8 * WIDTH;

    #[inline(always)]
    pub fn new(room: &mut [MaybeUninit<u32>]) -> ByteStops<'_> {
        ByteStops { picks: Picks::new(room), passed: 0, end: 0 }
    }

    /// Passes all before `offset`, which never moves back.
    #[inline(always)]
    pub fn skip_to(&mut self, offset: usize) {
        let ahead = self.picks[self.passed..].iter();
        self.passed += ahead.take_while(|&&pick| (pick as usize) < offset).count();
        self.end = self.end.max(offset);
    }

    /// The offset of the next, and the byte there.
    #[inline(always)]
    pub fn next<S: Simd>(&mut self, simd: S, text: &[u8]) -> Option<(usize, u8)> {
        if self.passed == self.picks.len() {
            self.list_more(simd, text);
        }
        let offset = *self.picks.get(self.passed)? as usize;
        self.passed += 1;
        Some((offset, text[offset]))
    }

    #[cfg_attr(optimized, inline(always))]
    fn list_more<S: Simd>(&mut self, simd: S, text: &[u8]) {
        self.picks.truncate(0);
        self.passed = 0;
        let mut last = [0; WIDTH];
        while !self.picks.is_full() && self.end < text.len() {
            let rest = &text[self.end..];
            let window = rest.first_chunk().unwrap_or_else(|| {
                last[..rest.len()].copy_from_slice(rest);
                &last
            });
            let stops = simd.class(simd.load(window), &RULE_STOP);
            self.picks.add::<16, S>(simd, self.end as u32, stops);
            self.end += WIDTH;
        }
    }
}
