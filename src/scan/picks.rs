//! Turns masks into a plain list of the positions that they mark: the *picks*.
//!
//! The parser needs to visit only some tokens, and finds them as a mask for each 64. A loop over the
//! bits of a mask runs a different number of times for each, so the processor would mispredict its
//! end every 64 tokens. Here a kernel writes out the positions of many masks with no branch, and one
//! long loop then goes through them all.
//!
//! ```text
//! tokens   a{b:c;d:e}
//! mask     .1...1...1
//! bytes    { ; }
//! indices  1 5 9
//! ```

#![allow(unsafe_code)]

use core::mem::MaybeUninit;

use super::kernel::{Scanned, Simd, WIDTH};
use super::tape::assume_init;

const CAPACITY: usize = 8 * WIDTH;

/// The memory of a list. The length is kept outside this struct. As a field, setting it to 0 would
/// make the compiler zero both arrays as well, on every parse.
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
        debug_assert!(!self.is_full());
        // `emit` writes the position after each bit, so the offset is one less than the base.
        let offset = base.wrapping_sub(1);
        let chosen = Scanned { offset, lasts: mask, tags: chunk, addends: [raised, 0, 0, 0] };
        let bytes = self.room.bytes[self.len..].first_chunk_mut().expect("not full");
        let indices = self.room.indices[self.len..].first_chunk_mut().expect("not full");
        self.len += simd.emit(&chosen, bytes, indices);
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
        debug_assert!(self.passed <= self.len);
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
