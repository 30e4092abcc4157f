//! Tokenizes one batch of a text: a run of blocks that starts at a token boundary.
//!
//! Each step is a short loop over the whole batch, and leaves its masks in arrays with a slot for
//! each block. No block waits for the one before it, and only `hidden` branches on the text.

use super::hidden::{self, ByteMarks, Hide, Overhang};
use super::kernel::{Portable, Scanned, Simd, WIDTH};
use super::mask::through;
use super::roles::Roles;
use super::single;
use super::tape::TapeWriter;
use super::wide::Masks;
use super::words::{WordFinder, Words};
use super::{Idents, alarms, machine};
use crate::error::Error;

/// A token's end can depend on the bytes after it, as in `1e+3` or `url(`. So the last few bytes of
/// a batch are only looked at, and the next batch has them again.
const MARGIN: usize = 8;

/// The place in [`ScanBatch::tokens`] of the mask that marks the byte after each token.
const ENDS: usize = 0;

/// The memory for `SLOTS - 1` blocks. The slot after the last block is empty, for masks that look
/// ahead. Slots beyond that keep what an earlier batch left: they come after every token of this
/// one, and sums and shifts carry only forwards. So does the slot after a batch that is cut short
/// by its capacity, since only bytes of the [`MARGIN`] look into it.
#[repr(C, align(64))]
pub struct ScanBatch<const SLOTS: usize> {
    marks: ByteMarks<SLOTS>,
    roles: Roles<[u64; SLOTS]>,
    /// The byte after each token, and then for that token the four bits of [`Scanned::addends`].
    tokens: [[u64; SLOTS]; 5],
}

impl<const SLOTS: usize> ScanBatch<SLOTS> {
    /// The bytes in a full batch.
    pub const CAPACITY: usize = (SLOTS - 1) * WIDTH;

    pub const EMPTY: Self = {
        let none = [0; SLOTS];
        let marks = ByteMarks { tags: [[0; WIDTH]; SLOTS], alarms: none, begins: none, ends: none };
        ScanBatch { marks, roles: Roles::<[u64; SLOTS]>::NONE, tokens: [none; 5] }
    };

    /// Appends the first tokens of `text`, which is at `offset` of the source, to `tape`. The batch
    /// takes at most `capacity` bytes, which are whole blocks. Gives how many bytes the tokens take,
    /// which is 0 only for an empty text.
    #[cfg_attr(optimized, inline(always))]
    pub fn scan<S: Simd>(
        &mut self,
        simd: S,
        text: &str,
        (offset, capacity): (usize, usize),
        idents: Idents,
        tape: &mut TapeWriter<'_>,
    ) -> Result<usize, Error> {
        const { assert!((SLOTS - 1).is_multiple_of(S::Masks::BLOCKS) && SLOTS <= 64) };
        let capacity = capacity.min(Self::CAPACITY);
        debug_assert!(capacity >= WIDTH && capacity.is_multiple_of(WIDTH));
        // The last batch takes in a byte of padding, at which its last token ends.
        let is_last = text.len() < capacity;
        let (len, limit, blocks) = match is_last {
            true => (text.len(), text.len(), text.len() / WIDTH + 1),
            false => (capacity, capacity - MARGIN, capacity / WIDTH),
        };
        self.classify(simd, text.as_bytes(), blocks);

        // A sum over a register takes as long as a dozen over one mask, so blocks that would fill less
        // than half of one are done sooner one by one.
        let are_few = |blocks: usize| blocks < S::Masks::BLOCKS / 2;
        let alarmed = match are_few(blocks) {
            true => self.raise_alarms(Portable, blocks),
            false => self.raise_alarms(simd, blocks),
        };
        let mut overhang = None;
        if alarmed != 0 {
            let marks = &mut self.marks;
            overhang = simd.run(Hide { text, idents, len, limit, alarmed, marks });
        }

        let limit = overhang.as_ref().map_or(limit, |overhang| overhang.start);
        let blocks = limit / WIDTH + 1;
        match are_few(blocks) {
            true => self.find_tokens(Portable, blocks, alarmed != 0, offset, tape),
            false => self.find_tokens(simd, blocks, alarmed != 0, offset, tape),
        }
        if alarmed != 0 && !(is_last && overhang.is_none()) {
            (self.marks.begins, self.marks.ends) = ([0; SLOTS], [0; SLOTS]);
        }
        let cut = if is_last || overhang.is_some() { limit } else { self.last_end(limit) };
        self.write(simd, cut, offset, tape)?;

        // One more token may follow the cut: one that hangs over it, or one that fills the batch.
        let token = match overhang {
            Some(Overhang { token, .. }) => token,
            None if is_last || cut > 0 => return Ok(cut),
            None => single::long(simd, machine::css3(idents), text.as_bytes()),
        };
        tape.push(token.byte, offset + cut + token.len)?;
        Ok(cut + token.len)
    }

    /// Finds the role and the tag of each byte in the first `blocks` of `text`.
    #[inline(always)]
    fn classify<S: Simd>(&mut self, simd: S, text: &[u8], blocks: usize) {
        let (whole, rest) = text.as_chunks();
        for (index, bytes) in whole.iter().take(blocks.min(SLOTS - 1)).enumerate() {
            simd.prefetch(bytes.as_ptr().wrapping_add(Self::CAPACITY));
            self.classify_block(simd, index, simd.load(bytes));
        }
        if whole.len() < blocks {
            self.classify_block(simd, whole.len(), simd.load_short(rest));
            // Masks look ahead into the next slot, which may still hold a block of the batch before.
            self.roles.set(blocks, Roles::<u64>::NONE);
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn classify_block<S: Simd>(&mut self, simd: S, index: usize, block: S::Block) {
        self.roles.set(index, Roles::of(simd, block));
        self.marks.tags[index + 1] = simd.lone_tags(block);
    }

    /// Finds the alarms of the first `blocks`, and gives a bit for each block that has one.
    #[cfg_attr(optimized, inline(always))]
    fn raise_alarms<S: Simd>(&mut self, simd: S, blocks: usize) -> u64 {
        let mut alarmed = 0;
        for first in Self::registers::<S>(blocks) {
            let found =
                alarms::find(self.roles.load(simd, first), self.roles.load(simd, first + 1));
            found.store(&mut self.marks.alarms[first..]);
            alarmed |= u64::from(found.marked_blocks()) << first;
        }
        alarmed
    }

    /// Fills `tokens` for the first `blocks`.
    #[cfg_attr(optimized, inline(always))]
    fn find_tokens<S: Simd>(
        &mut self,
        simd: S,
        blocks: usize,
        has_hidden: bool,
        offset: usize,
        tape: &mut TapeWriter<'_>,
    ) {
        if has_hidden {
            let mut is_inside = false;
            for first in Self::registers::<S>(blocks) {
                let begins = simd.load_masks(&self.marks.begins[first..]);
                let ends = simd.load_masks(&self.marks.ends[first..]);
                hidden::all_bytes(begins, ends, &mut is_inside)
                    .store(&mut self.marks.ends[first..]);
            }
        }
        let mut finder = WordFinder::new(simd.load_masks(&[0; 8]));
        for first in Self::registers::<S>(blocks) {
            let (here, next) = (self.roles.load(simd, first), self.roles.load(simd, first + 1));
            let begins = simd.load_masks(&self.marks.begins[first..]);
            let hidden = simd.load_masks(&self.marks.ends[first..]);
            let Words { ends, escaped, tag: [bit_0, bit_1, bit_2], ranges } =
                finder.find(here, next, begins, hidden);
            for (mask, all) in
                [ends, escaped, bit_0, bit_1, bit_2].into_iter().zip(&mut self.tokens)
            {
                mask.store(&mut all[first..]);
            }
            if !ranges.is_empty() {
                let start = offset + first * WIDTH;
                tape.note_ranges(start..start + S::Masks::BLOCKS * WIDTH);
            }
        }
        // No token of this batch ends at its first byte.
        self.tokens[ENDS][0] &= !1;
    }

    /// The first block of each register that the first `blocks` take.
    #[inline(always)]
    fn registers<S: Simd>(blocks: usize) -> impl Iterator<Item = usize> {
        let count = blocks.min(SLOTS - 1).div_ceil(S::Masks::BLOCKS);
        (0..count).map(|register| register * S::Masks::BLOCKS)
    }

    /// Where the last token ends that does so within `limit`, or 0.
    #[inline(always)]
    fn last_end(&self, limit: usize) -> usize {
        let mut block = limit / WIDTH;
        let mut ends = self.tokens[ENDS][block] & through(limit % WIDTH);
        while ends == 0 && block > 0 {
            block -= 1;
            ends = self.tokens[ENDS][block];
        }
        block * WIDTH + ends.checked_ilog2().unwrap_or(0) as usize
    }

    /// Appends the tokens of the first `cut` bytes to `tape`.
    #[cfg_attr(optimized, inline(always))]
    fn write<S: Simd>(
        &mut self,
        simd: S,
        cut: usize,
        offset: usize,
        tape: &mut TapeWriter<'_>,
    ) -> Result<(), Error> {
        debug_assert!(cut < Self::CAPACITY);
        // The `min` changes nothing, but spares the bounds checks.
        let last = (cut / WIDTH).min(SLOTS - 2);
        self.tokens[ENDS][last] &= through(cut % WIDTH);
        let [ends, escaped, bit_0, bit_1, bit_2] = &self.tokens;
        // A token's tag is that of its last byte, and these masks mark the byte after that. So each
        // block that is written starts one byte earlier.
        let blocks = (0..last + 1).map(|index| Scanned {
            offset: ((offset + index * WIDTH) as u32).wrapping_sub(1),
            lasts: ends[index],
            tags: self.marks.tags_before(index),
            addends: [escaped[index], bit_0[index], bit_1[index], bit_2[index]],
        });
        tape.extend(simd, blocks)
    }
}
