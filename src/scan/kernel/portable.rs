//! The kernel for any processor: 64-bit integers stand in for vectors.

use core::mem::MaybeUninit;

use super::{Job, Scanned, Simd, WIDTH};
use crate::scan::class::{Class, MEMBERS, lone};
use crate::scan::mask::positions;
use crate::scan::swar::each;
use crate::scan::tag::Tag;

#[derive(Clone, Copy)]
pub struct Portable;

#[derive(Clone, Copy)]
pub struct Classified {
    bytes: [u8; WIDTH],
    /// The masks of the groups of classes that are known.
    groups: [Option<[u64; 8]>; 2],
}

/// The masks of the eight classes in `group`.
#[inline(always)]
fn classify(bytes: &[u8; WIDTH], group: usize) -> [u64; 8] {
    // Byte `c` of word `w` gathers the bits of class `c` for bytes `8 * w..8 * w + 8`.
    let mut words = [0; 8];
    for (word, eight) in words.iter_mut().zip(bytes.as_chunks::<8>().0) {
        for &byte in eight.iter().rev() {
            *word = *word * 2 + MEMBERS[group][usize::from(byte)];
        }
    }
    // Transposing the bytes, by swapping ever smaller squares, leaves one class in each word.
    swap_squares::<4>(&mut words, 0x0000_0000_FFFF_FFFF);
    swap_squares::<2>(&mut words, 0x0000_FFFF_0000_FFFF);
    swap_squares::<1>(&mut words, 0x00FF_00FF_00FF_00FF);
    words
}

/// In each square of twice `SIDE` words and bytes, swaps the upper right quarter with the lower left.
/// `low` has the bytes of the left quarters.
#[inline(always)]
fn swap_squares<const SIDE: usize>(words: &mut [u64; 8], low: u64) {
    for pair in 0..4 {
        let row = pair + pair / SIDE * SIDE;
        let swapped = ((words[row] >> (8 * SIDE)) ^ words[row + SIDE]) & low;
        words[row] ^= swapped << (8 * SIDE);
        words[row + SIDE] ^= swapped;
    }
}

/// The bit with this `number` of each byte plus `addend`. No such sum may carry out of its byte.
#[inline(always)]
fn gather_bits(bytes: &[u8; WIDTH], addend: u8, number: u32) -> u64 {
    let mut mask = 0;
    for (index, word) in bytes.as_chunks().0.iter().enumerate() {
        let bits = u64::from_le_bytes(*word).wrapping_add(each(addend)) & each(1 << number);
        // The product gathers the eight bits in its top byte.
        mask |= (bits.wrapping_mul(0x0102_0408_1020_4080 >> number) >> 56) << (8 * index);
    }
    mask
}

// SAFETY: `emit` and `positions` write one item to each output for each that they count.
unsafe impl Simd for Portable {
    type Block = Classified;
    type Masks = u64;

    #[inline(never)]
    fn run<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }

    #[inline(always)]
    fn load_masks(self, masks: &[u64]) -> u64 {
        masks[0]
    }

    #[inline(always)]
    fn load(self, bytes: &[u8; WIDTH]) -> Classified {
        Classified { bytes: *bytes, groups: [Some(classify(bytes, 0)), None] }
    }

    #[inline(always)]
    fn look_closer(self, mut block: Classified) -> Classified {
        block.groups[1] = Some(classify(&block.bytes, 1));
        block
    }

    #[inline(always)]
    fn class(self, block: Classified, class: &Class) -> u64 {
        let (group, member) = (class.index / 8, class.index % 8);
        match block.groups.get(group) {
            Some(Some(masks)) => masks[member],
            _ => classify(&block.bytes, group)[member],
        }
    }

    #[inline(always)]
    fn equal(self, block: Classified, byte: u8) -> u64 {
        gather_bits(&block.bytes.map(|each| u8::from(each == byte) << 7), 0, 7)
    }

    #[inline(always)]
    fn non_ascii(self, block: Classified) -> u64 {
        gather_bits(&block.bytes, 0, 7)
    }

    #[inline(always)]
    fn lone_tags(self, block: Classified) -> [u8; WIDTH] {
        let mut tags = block.bytes;
        for tag in &mut tags {
            *tag = lone::BY_BYTE[usize::from(*tag)];
        }
        tags
    }

    #[inline(always)]
    fn set_tag(self, mut tags: [u8; WIDTH], mask: u64, tag: Tag) -> [u8; WIDTH] {
        positions(mask).for_each(|position| tags[position] = tag.byte());
        tags
    }

    #[inline(always)]
    fn emit(
        self,
        block: &Scanned<'_>,
        tags_out: &mut [MaybeUninit<u8>; WIDTH],
        ends_out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let mut count = 0;
        for position in positions(block.lasts) {
            let bit = |addend: u64, mask: &u64| 2 * addend + ((mask >> position) & 1);
            let addend = block.addends.iter().rfold(0, bit) as u8;
            tags_out[count % WIDTH].write(block.tags[position] + addend);
            ends_out[count % WIDTH].write(block.offset.wrapping_add(1) + position as u32);
            count += 1;
        }
        count
    }

    #[inline(always)]
    fn positions<const USUAL: usize>(
        self,
        base: u32,
        mask: u64,
        out: &mut [MaybeUninit<u32>; WIDTH],
    ) -> usize {
        let mut count = 0;
        for position in positions(mask) {
            out[count % WIDTH].write(base + position as u32);
            count += 1;
        }
        count
    }

    #[inline(always)]
    fn translate(self, bytes: &[u8; WIDTH], table: &[u8; WIDTH]) -> [u8; WIDTH] {
        bytes.map(|byte| table[usize::from(byte) % WIDTH])
    }

    #[inline(always)]
    fn bit_of_each(self, bytes: &[u8; WIDTH], number: u32) -> u64 {
        gather_bits(bytes, 0, number)
    }

    #[inline(always)]
    fn tags_from(self, bytes: &[u8; WIDTH], first: Tag) -> u64 {
        gather_bits(bytes, 0x80 - first.byte(), 7)
    }
}
