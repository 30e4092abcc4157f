//! Finds the members of a class one after another, and classifies each byte only once.

use crate::scan::class::Class;
use crate::scan::kernel::{Simd, WIDTH};

/// The members in the window that was classified last, and the offset at which that ends.
#[derive(Default)]
pub struct Stops {
    mask: u64,
    end: usize,
}

impl Stops {
    /// The first member of `class` in `text` from `from` on. From one call to the next, `from` must
    /// not decrease, and the other arguments must stay the same.
    #[inline(always)]
    pub fn next<S: Simd>(
        &mut self,
        simd: S,
        class: &Class,
        text: &[u8],
        mut from: usize,
    ) -> Option<usize> {
        loop {
            if from < self.end {
                let rest = self.mask >> (from + WIDTH - self.end);
                if rest != 0 {
                    return Some(from + rest.trailing_zeros() as usize)
                        .filter(|&at| at < text.len());
                }
                from = self.end;
            }
            let window = text.get(from..).filter(|window| !window.is_empty())?;
            (self.mask, self.end) = (simd.class(simd.load_padded(window), class), from + WIDTH);
        }
    }
}
