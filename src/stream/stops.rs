//! Finds the bytes that matter inside a rule one after another, and classifies each byte only once.

use crate::scan::class::RULE_STOP;
use crate::scan::kernel::{Simd, WIDTH};
use crate::scan::picks::{Picks, Room};

pub struct ByteStops<'r> {
    picks: Picks<'r>,
    /// The first byte that is not classified yet.
    end: usize,
}

impl ByteStops<'_> {
    #[inline(always)]
    pub fn new(room: &mut Room) -> ByteStops<'_> {
        ByteStops { picks: Picks::new(room), end: 0 }
    }

    /// Passes all before `offset`, which never moves back.
    #[inline(always)]
    pub fn skip_to(&mut self, offset: usize) {
        self.picks.pass_before(offset);
        self.end = self.end.max(offset);
    }

    /// The offset of the next, and the byte there.
    #[inline(always)]
    pub fn next<S: Simd>(&mut self, simd: S, text: &[u8]) -> Option<(usize, u8)> {
        if self.picks.is_spent() {
            self.list_more(simd, text);
        }
        let (bytes, offsets) = self.picks.ahead();
        let stop = (*offsets.first()? as usize, bytes[0]);
        self.picks.pass(1);
        Some(stop)
    }

    #[cfg_attr(optimized, inline(always))]
    fn list_more<S: Simd>(&mut self, simd: S, text: &[u8]) {
        self.picks.clear();
        let mut last = [0; WIDTH];
        while !self.picks.is_full() && self.end < text.len() {
            let rest = &text[self.end..];
            let window = rest.first_chunk().unwrap_or_else(|| {
                last[..rest.len()].copy_from_slice(rest);
                &last
            });
            let stops = simd.class(simd.load(window), &RULE_STOP);
            self.picks.add(simd, window, self.end as u32, stops, 0);
            self.end += WIDTH;
        }
    }
}
