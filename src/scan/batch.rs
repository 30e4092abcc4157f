//! Windows on their way to the tape. Each kind of mask has an array with a slot for each window.

use super::kernel::{Portable, Scanned, Simd, WIDTH};
use super::roles::Classes;
use super::tape::{Tape, Writer};
use super::wide::Masks;
use super::words::{self, Words};
use crate::error::Error;

/// The usual number of slots: a multiple of the most windows that a kernel takes at once.
pub const MANY: usize = 16;
/// The number for a short text, which would spend a tenth of its time on clearing more. These are
/// taken one at a time, which is done sooner than a vector of them.
pub const FEW: usize = 4;

#[repr(C, align(64))]
pub struct Batch<const SLOTS: usize> {
    tags: [[u8; WIDTH]; SLOTS],
    classes: Classes<[u64; SLOTS]>,
    lasts: [u64; SLOTS],
    addends: [[u64; SLOTS]; 4],
    offsets: [u32; SLOTS],
    maybe_ranges: [u32; 2],
}

/// A batch that is being filled while the one before goes to the tape, slot by slot. Filling mostly
/// waits for the last cut, so the two overlap well.
pub struct Ring<'a, 'b, const SLOTS: usize> {
    batch: &'b mut Batch<SLOTS>,
    tape: Writer<'a>,
    /// The windows so far.
    count: usize,
}

/// The place of one window.
pub struct Slot<'b, const SLOTS: usize> {
    batch: &'b mut Batch<SLOTS>,
    index: usize,
}

impl<const SLOTS: usize> Batch<SLOTS> {
    #[inline(always)]
    pub fn new() -> Self {
        Batch {
            tags: [[0; WIDTH]; SLOTS],
            classes: Classes::all([0; SLOTS]),
            lasts: [0; SLOTS],
            addends: [[0; SLOTS]; 4],
            offsets: [0; SLOTS],
            maybe_ranges: [u32::MAX, 0],
        }
    }

    /// Finds the tokens of the first `len` windows.
    #[inline(always)]
    fn resolve<S: Simd>(&mut self, simd: S, len: usize) {
        if SLOTS == FEW { self.resolve_with(Portable, len) } else { self.resolve_with(simd, len) }
    }

    #[cfg_attr(optimized, inline(always))]
    fn resolve_with<S: Simd>(&mut self, simd: S, len: usize) {
        for group in 0..len.min(SLOTS).div_ceil(S::Masks::WINDOWS) {
            let first = group * S::Masks::WINDOWS;
            let Words { lasts, addends, ranges } = words::find(self.classes.load(simd, first));
            if !ranges.is_empty() {
                let last = len.min(first + S::Masks::WINDOWS) - 1;
                let [start, end] = [first, last].map(|index| self.offsets[index % SLOTS]);
                self.maybe_ranges = [self.maybe_ranges[0].min(start), end + WIDTH as u32];
            }
            lasts.store(&mut self.lasts[first..]);
            for (bits, all) in addends.into_iter().zip(&mut self.addends) {
                bits.store(&mut all[first..]);
            }
        }
    }

    #[inline(always)]
    fn scanned(&self, index: usize) -> Scanned<'_> {
        let [ones, twos, fours, eights] = &self.addends;
        Scanned {
            offset: self.offsets[index],
            lasts: self.lasts[index],
            tags: &self.tags[index],
            addends: [ones[index], twos[index], fours[index], eights[index]],
        }
    }
}

impl<'a, 'b, const SLOTS: usize> Ring<'a, 'b, SLOTS> {
    #[inline(always)]
    pub fn new(batch: &'b mut Batch<SLOTS>, tape: Writer<'a>) -> Self {
        Ring { batch, tape, count: 0 }
    }

    /// The slot for the next window, which must be filled.
    #[inline(always)]
    pub fn next<S: Simd>(&mut self, simd: S) -> Result<Slot<'_, SLOTS>, Error> {
        let index = self.count % SLOTS;
        if self.count >= SLOTS {
            if index == 0 {
                self.batch.resolve(simd, SLOTS);
            }
            self.tape.extend(simd, &self.batch.scanned(index))?;
        }
        self.count += 1;
        Ok(Slot { batch: self.batch, index })
    }

    /// The tape, with all the windows that are left, and a last `Tag::End` at `end`.
    #[inline(always)]
    pub fn finish<S: Simd>(
        &mut self,
        simd: S,
        source: &'a str,
        end: usize,
    ) -> Result<&'a Tape<'a>, Error> {
        for window in self.count.saturating_sub(SLOTS)..self.count {
            if window % SLOTS == 0 {
                self.batch.resolve(simd, self.count - window);
            }
            self.tape.extend(simd, &self.batch.scanned(window % SLOTS))?;
        }
        self.tape.finish(source, end, self.batch.maybe_ranges)
    }
}

impl<const SLOTS: usize> Slot<'_, SLOTS> {
    /// Sets what is known of the window's bytes. Its `kept` is still to come.
    #[inline(always)]
    pub fn set(&mut self, classes: Classes<u64>, tags: [u8; WIDTH]) {
        self.batch.classes.set(self.index, classes);
        self.batch.tags[self.index] = tags;
    }

    /// Keeps the window at `offset` through the last of `cuts`. Gives the offset of the next window,
    /// and in its terms the mask `ahead` of the 64 bytes after this one.
    #[inline(always)]
    pub fn keep(&mut self, offset: usize, cuts: u64, ahead: u64) -> (usize, u64) {
        let dropped = cuts.leading_zeros();
        self.batch.offsets[self.index] = offset as u32;
        self.batch.classes.kept[self.index] = u64::MAX >> dropped;
        (offset + WIDTH - dropped as usize, ahead << dropped)
    }

    /// Makes this a window of one token at `offset`, with `byte` for the tape. It may be of any
    /// length, since it ends where the next window starts.
    #[inline(always)]
    pub fn keep_single(&mut self, offset: usize, byte: u8) {
        self.keep(offset, 1, 0);
        self.batch.classes.joined[self.index] = u64::MAX;
        self.batch.classes.backslash[self.index] = 0;
        self.batch.tags[self.index][0] = byte;
    }
}
