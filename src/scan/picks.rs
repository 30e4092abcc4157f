//! Turns masks into a plain list of the positions that they mark: the *picks*.
//!
//! The later stages need to visit only some tokens, and find them as a mask for each 64. A loop over
//! the bits of a mask runs a different number of times for each, so the processor would mispredict
//! its end every 64 tokens. Here a kernel writes out the positions of many masks with no branch, and
//! one long loop then goes through them all.
//!
//! ```text
//! tokens  a{b:c;d:e}
//! mask    .1...1...1
//! picks   1 5 9
//! ```

#![allow(unsafe_code)]

use super::kernel::Simd;
use crate::filling::Filling;

pub type Picks<'r> = Filling<'r, u32>;

impl Picks<'_> {
    /// Whether another `add` may not fit.
    #[cfg(feature = "stream")]
    #[inline(always)]
    pub fn is_full(&mut self) -> bool {
        self.spare().len() < super::kernel::WIDTH
    }

    /// Adds the positions of the bits of `mask`, whose lowest bit stands for `base`. Most masks
    /// should have no more than `USUAL` bits: see [`Simd::positions`].
    #[inline(always)]
    pub fn add<const USUAL: usize, S: Simd>(&mut self, simd: S, base: u32, mask: u64) {
        let count =
            simd.positions::<USUAL>(base, mask, self.spare().first_chunk_mut().expect("not full"));
        // SAFETY: `Simd::positions` initialized as many as it said.
        unsafe { self.grow(count) }
    }
}
