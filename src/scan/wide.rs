//! The masks of several windows side by side, so that one instruction works on all of them.

use core::ops::{BitAnd, BitOr, BitXor, Not, Shl, Shr};

/// One mask for each of some windows.
pub trait Masks:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const WINDOWS: usize;

    /// Overwrites the first of `masks`.
    fn store(self, masks: &mut [u64]);
    /// The sum. What is carried out of a window is lost.
    fn carrying(self, other: Self) -> Self;
    fn is_empty(self) -> bool;
}

impl Masks for u64 {
    const WINDOWS: usize = 1;

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        masks[0] = self;
    }

    #[inline(always)]
    fn carrying(self, other: u64) -> u64 {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn is_empty(self) -> bool {
        self == 0
    }
}
