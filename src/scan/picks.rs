//! Gathers chosen tokens of a tape, or bytes of a text, into a plain list. A loop over the bits of each mask would
//! mispredict its end every 64 tokens; a loop over the list does so once in hundreds of picks.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::kernel::{Portable, Scanned, Simd, WIDTH};
use super::tape::assume_init;

const CAPACITY: usize = 8 * WIDTH;

/// The memory of a list. With the length in it too, the compiler would clear all of it.
pub struct Room {
    bytes: [MaybeUninit<u8>; CAPACITY],
    indices: [MaybeUninit<u32>; CAPACITY],
}

impl Room {
    #[inline(always)]
    pub fn new() -> Room {
        Room { bytes: [MaybeUninit::uninit(); _], indices: [MaybeUninit::uninit(); _] }
    }
}

/// The first `len` items of both arrays are initialized.
pub struct Picks<'r> {
    room: &'r mut Room,
    len: usize,
    /// How many of those are behind.
    passed: usize,
}

impl Picks<'_> {
    #[inline(always)]
    pub fn new(room: &mut Room) -> Picks<'_> {
        Picks { room, len: 0, passed: 0 }
    }

    /// Whether another `add` may not fit.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.len > CAPACITY - WIDTH
    }

    /// Adds the tokens at `mask` of `chunk`, which starts at token `base`. Those at `raised` get 1
    /// added to their byte.
    #[inline(always)]
    pub fn add<S: Simd>(
        &mut self,
        simd: S,
        chunk: &[u8; WIDTH],
        base: u32,
        mask: u64,
        raised: u64,
    ) {
        // This gives the position after each bit.
        let offset = base.wrapping_sub(1);
        let chosen = Scanned { offset, lasts: mask, tags: chunk, addends: [raised, 0, 0, 0] };
        let bytes = self.room.bytes[self.len..].first_chunk_mut().expect("not full");
        let indices = self.room.indices[self.len..].first_chunk_mut().expect("not full");
        // A small input has few picks, and would only wait for vector stores to finish.
        self.len += if base == 0 {
            Portable.emit(&chosen, bytes, indices)
        } else {
            simd.emit(&chosen, bytes, indices)
        };
    }

    /// The byte and the index of each pick that is not passed yet.
    #[inline(always)]
    pub fn ahead(&self) -> (&[u8], &[u32]) {
        let (bytes, indices) = (&self.room.bytes[..self.len], &self.room.indices[..self.len]);
        // SAFETY: `Simd::emit` initialized as many as it said.
        unsafe { (assume_init(&bytes[self.passed..]), assume_init(&indices[self.passed..])) }
    }

    /// Passes the first `count` of those ahead.
    #[inline(always)]
    pub fn pass(&mut self, count: usize) {
        self.passed += count;
    }

    /// Passes those before `index`.
    #[inline(always)]
    pub fn pass_before(&mut self, index: usize) {
        self.pass(self.ahead().1.iter().take_while(|&&pick| (pick as usize) < index).count());
    }

    /// Whether none is ahead.
    #[inline(always)]
    pub fn is_spent(&self) -> bool {
        self.passed == self.len
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        (self.len, self.passed) = (0, 0);
    }
}
