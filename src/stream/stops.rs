//! Finds the members of a class one after another, and classifies each byte only once.

use crate::scan::class::Class;
use crate::scan::kernel::{Simd, WIDTH};

/// The members not yet given in the window that was classified last, and where that ends.
#[derive(Default)]
pub struct Stops {
    mask: u64,
    end: usize,
}

impl Stops {
    /// Passes over the members before `offset`.
    #[inline(always)]
    pub fn skip_to(&mut self, offset: usize) {
        if offset < self.end {
            self.mask &= u64::MAX << (offset + WIDTH - self.end);
        } else {
            *self = Stops { mask: 0, end: offset };
        }
    }

    /// The offset and the byte of the next member. Every call must have the same arguments.
    #[inline(always)]
    pub fn next<S: Simd>(&mut self, simd: S, class: &Class, text: &[u8]) -> Option<(usize, u8)> {
        while self.mask == 0 {
            let window = text.get(self.end..).filter(|window| !window.is_empty())?;
            self.mask = simd.class(simd.load_padded(window), class);
            self.end += WIDTH;
        }
        let offset = self.end + self.mask.trailing_zeros() as usize - WIDTH;
        self.mask &= self.mask - 1;
        Some((offset, *text.get(offset)?))
    }
}
