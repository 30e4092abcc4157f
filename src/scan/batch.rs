//! Windows on their way to the tape. Each kind of mask has an array with a slot for each window.

use super::kernel::{Scanned, Simd, WIDTH};
use super::mask;
use super::tape::Writer;
use super::wide::Masks;
use super::words::{self, Classes};
use crate::error::Error;

/// A multiple of the most windows that a kernel takes at once.
pub const SLOTS: usize = 16;

#[repr(C, align(64))]
pub struct Batch {
    tags: [[u8; WIDTH]; SLOTS],
    classes: Classes<[u64; SLOTS]>,
    lasts: [u64; SLOTS],
    codes: [[u64; SLOTS]; 4],
    offsets: [u32; SLOTS],
    len: usize,
}

/// The place of one window.
pub struct Slot<'b> {
    batch: &'b mut Batch,
    index: usize,
}

impl Batch {
    #[inline(always)]
    pub fn new() -> Batch {
        Batch {
            tags: [[0; WIDTH]; SLOTS],
            classes: Classes::default(),
            lasts: [0; SLOTS],
            codes: [[0; SLOTS]; 4],
            offsets: [0; SLOTS],
            len: 0,
        }
    }

    /// The slot at `index`, which becomes the last one in use.
    #[inline(always)]
    pub fn slot(&mut self, index: usize) -> Slot<'_> {
        self.len = index + 1;
        Slot { batch: self, index }
    }

    /// Finds the tokens of the windows, and appends them to `tape`.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S, tape: &mut Writer<'_>) -> Result<(), Error> {
        let len = self.len.min(SLOTS);
        for group in 0..len.div_ceil(S::Masks::WINDOWS) {
            let first = group * S::Masks::WINDOWS;
            let (lasts, codes) = words::find(self.classes.load::<S::Masks>(first));
            lasts.store(&mut self.lasts[first..]);
            for (bits, all) in codes.into_iter().zip(&mut self.codes) {
                bits.store(&mut all[first..]);
            }
        }
        let [ones, twos, fours, eights] = &self.codes;
        let window = |index: usize| Scanned {
            offset: self.offsets[index],
            lasts: self.lasts[index],
            tags: &self.tags[index],
            codes: [ones[index], twos[index], fours[index], eights[index]],
        };
        tape.extend(simd, (0..len).map(window))
    }
}

impl Slot<'_> {
    /// Sets what is known of the window's bytes. Its `kept` is still to come.
    #[inline(always)]
    pub fn set(&mut self, classes: Classes<u64>, tags: [u8; WIDTH]) {
        self.batch.classes.set(self.index, classes);
        self.batch.tags[self.index] = tags;
    }

    /// Keeps the window at `offset`, through its byte `last`.
    #[inline(always)]
    pub fn keep(&mut self, offset: usize, last: usize) {
        self.batch.offsets[self.index] = offset as u32;
        self.batch.classes.kept[self.index] = mask::through(last);
    }

    /// Makes this a window of one token at `offset`, with `byte` for the tape. It may be of any
    /// length, since it ends where the next window starts.
    #[inline(always)]
    pub fn keep_single(&mut self, offset: usize, byte: u8) {
        self.keep(offset, 0);
        self.batch.classes.joined[self.index] = u64::MAX;
        self.batch.classes.backslash[self.index] = 0;
        self.batch.tags[self.index][0] = byte;
    }
}
