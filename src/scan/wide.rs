//! A mask that is as long as a register: one bit for each byte of several blocks in a row.
//!
//! Shifts and sums treat the whole register as one integer. What leaves one register goes into the
//! next, so a token may span any number of them.

use core::ops::{BitAnd, BitOr, BitXor, Not};

/// A mask of [`BLOCKS`](Masks::BLOCKS) blocks of 64 bytes, with one block in each 64-bit lane.
pub trait Masks:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    const BLOCKS: usize;

    /// Overwrites the first of `masks`.
    fn store(self, masks: &mut [u64]);

    /// Marks the byte after each marked one. `previous` is the same mask of the register before.
    fn after(self, previous: Self) -> Self;

    /// Marks the byte that is `by` bytes before each marked one. `next` is the same mask from one
    /// block further on, so each of its lanes holds what follows that lane of `self`.
    fn before(self, next: Self, by: u32) -> Self;

    /// The sum with `other` and `carry`, and what that carries out of the register.
    fn add(self, other: Self, carry: bool) -> (Self, bool);

    /// A bit for each block that has a marked byte.
    fn marked_blocks(self) -> u32;

    #[inline(always)]
    fn is_empty(self) -> bool {
        self.marked_blocks() == 0
    }

    /// For each of these marks, the first bit after it that is not among the `skipped`, which hold no mark.
    /// `carry` says whether a search comes in from the register before, and is left to say so for the next.
    ///
    /// A mark is added to itself, which starts a carry just after it. The carry runs through the bits
    /// that are skipped, and comes to rest on the first that is not, be that another mark.
    ///
    /// ```text
    /// tokens   a{ b;}  c
    /// marks    .1..11...
    /// skipped  ..1...11.
    /// result   ...1.1..1
    /// ```
    #[inline(always)]
    fn next_after(self, skipped: Self, carry: &mut bool) -> Self {
        debug_assert!((self & skipped).is_empty());
        let sum;
        (sum, *carry) = (self | skipped).add(self, *carry);
        sum & !skipped
    }
}

impl Masks for u64 {
    const BLOCKS: usize = 1;

    #[inline(always)]
    fn store(self, masks: &mut [u64]) {
        masks[0] = self;
    }

    #[inline(always)]
    fn after(self, previous: u64) -> u64 {
        (self << 1) | (previous >> 63)
    }

    #[inline(always)]
    fn before(self, next: u64, by: u32) -> u64 {
        debug_assert!((1..64).contains(&by));
        (self >> by) | (next << (64 - by))
    }

    #[inline(always)]
    fn add(self, other: u64, carry: bool) -> (u64, bool) {
        let (sum, first) = self.overflowing_add(other);
        let (sum, second) = sum.overflowing_add(carry.into());
        (sum, first | second)
    }

    #[inline(always)]
    fn marked_blocks(self) -> u32 {
        u32::from(self != 0)
    }
}
