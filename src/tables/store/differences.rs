//! Integers in Parquet's encoding `DELTA_BINARY_PACKED`. Keys and positions rise in small steps, so
//! their differences take a few bits each.
//!
//! ```text
//! integers     7  8  10  10  13
//! differences   1   2   0   3      the least is 0, and the rest need two bits
//! block        0 | 2 0 0 0 | 01 10 00 11 00 …      the least, four widths, and one miniblock
//! ```

use alloc::vec::Vec;
use core::ops::BitOr;

use super::encodings::{push_packed, push_unsigned, width_for};

/// The differences in a block. Each is stored as its distance from the least of them.
const BLOCK: usize = 128;
/// The differences in a miniblock, which all have one width.
const MINIBLOCK: usize = 32;

/// What the codes of a column stand for.
#[derive(Clone, Copy)]
pub enum Integers<'a> {
    /// Themselves.
    Small,
    /// Places in this list. They never go back.
    Listed(&'a [i64]),
}

impl Integers<'_> {
    #[inline(always)]
    fn get(self, code: u32) -> i64 {
        match self {
            Integers::Small => code.into(),
            Integers::Listed(list) => list[code as usize],
        }
    }
}

#[derive(Default)]
pub struct Differences {
    first: Option<i64>,
    count: usize,
    /// The blocks that are complete.
    blocks: Vec<u8>,
    /// The code that the next block starts from, and all after it.
    pending: Vec<u32>,
}

impl Differences {
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, codes: &[u32], integers: Integers<'_>) {
        self.first = self.first.or_else(|| codes.first().map(|&code| integers.get(code)));
        self.count += codes.len();
        self.pending.extend_from_slice(codes);
        let mut start = 0;
        while let Some(codes) = self.pending[start..].first_chunk::<{ BLOCK + 1 }>() {
            match integers {
                Integers::Small if any_bits(codes) <= i32::MAX as u32 => {
                    push_small_block(&mut self.blocks, codes);
                }
                Integers::Listed(_) if codes[0] == codes[BLOCK] => push_even(&mut self.blocks, 0),
                _ => push_block(&mut self.blocks, codes, integers),
            }
            start += BLOCK;
        }
        self.pending.drain(..start);
    }

    /// Appends a header that ends in the first integer, and then all the blocks.
    pub fn write(&self, page: &mut Vec<u8>, integers: Integers<'_>) {
        for count in [BLOCK, BLOCK / MINIBLOCK, self.count] {
            push_unsigned(page, count as u64);
        }
        push_signed(page, self.first.unwrap_or(0));
        page.extend_from_slice(&self.blocks);
        if self.pending.len() > 1 {
            push_block(page, &self.pending, integers);
        }
    }

    pub fn clear(&mut self) {
        (self.first, self.count) = (None, 0);
        self.blocks.clear();
        self.pending.clear();
    }
}

/// Appends the block of the differences between up to `BLOCK + 1` codes, whatever they are.
fn push_block(page: &mut Vec<u8>, codes: &[u32], integers: Integers<'_>) {
    let differences =
        codes.windows(2).map(|pair| integers.get(pair[1]).wrapping_sub(integers.get(pair[0])));
    let least = differences.clone().min().unwrap_or(0);
    // A miniblock past the end has only zeros, and so takes no bytes, as the format demands.
    let mut distances = [0; BLOCK];
    for (distance, difference) in distances.iter_mut().zip(differences) {
        *distance = difference.wrapping_sub(least) as u64;
    }
    push_distances(page, least, &distances);
}

/// The same for a whole block of integers under 2³¹. Their differences fit in 32 bits, so every step
/// compiles to vectors.
#[inline(always)]
fn push_small_block(page: &mut Vec<u8>, codes: &[u32; BLOCK + 1]) {
    let mut differences = [0; BLOCK];
    for (at, difference) in differences.iter_mut().enumerate() {
        *difference = codes[at + 1].wrapping_sub(codes[at]) as i32;
    }
    let first = differences[0];
    if differences.iter().fold(0, |differs, difference| differs | difference ^ first) == 0 {
        return push_even(page, first.into());
    }
    let least = differences.iter().fold(first, |least, &difference| least.min(difference));
    let mut distances = [0; BLOCK];
    for (distance, difference) in distances.iter_mut().zip(&differences) {
        *distance = difference.wrapping_sub(least) as u32;
    }
    push_distances(page, least.into(), &distances);
}

/// Appends a block whose differences are all `step`, as for a key that counts the rows.
#[inline(always)]
fn push_even(page: &mut Vec<u8>, step: i64) {
    push_signed(page, step);
    page.extend([0; BLOCK / MINIBLOCK]);
}

#[inline(always)]
fn push_distances<T>(page: &mut Vec<u8>, least: i64, distances: &[T; BLOCK])
where
    T: Copy + Default + BitOr<Output = T> + Into<u64>,
{
    push_signed(page, least);
    let widths = page.len();
    page.extend([0; BLOCK / MINIBLOCK]);
    for (index, miniblock) in distances.as_chunks::<MINIBLOCK>().0.iter().enumerate() {
        let width = width_for(any_bits(miniblock).into());
        page[widths + index] = width as u8;
        push_packed(page, miniblock, width);
    }
}

/// The bits that are set in any of `numbers`.
#[inline(always)]
fn any_bits<T: Copy + Default + BitOr<Output = T>>(numbers: &[T]) -> T {
    numbers.iter().fold(T::default(), |all, &number| all | number)
}

/// As an unsigned number, in the order 0, -1, 1, -2, 2.
#[inline(always)]
fn push_signed(page: &mut Vec<u8>, number: i64) {
    push_unsigned(page, ((number << 1) ^ (number >> 63)) as u64);
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn encode(codes: &[u32], step: usize) -> Vec<u8> {
        let (mut differences, mut page) = (Differences::default(), Vec::new());
        codes.chunks(step).for_each(|codes| differences.push(codes, Integers::Small));
        differences.write(&mut page, Integers::Small);
        page
    }

    /// The examples under "Delta Encoding" in Parquet's specification, in our size of block.
    #[test]
    fn the_bytes_are_those_of_the_specification() {
        assert_eq!(encode(&[1, 2, 3, 4, 5], 2), [0x80, 1, 4, 5, 2, 2, 0, 0, 0, 0]);
        let head = [0x80, 1, 4, 8, 14, 3, 2, 0, 0, 0];
        let miniblock = [0b1100_0000, 0b0011_1111, 0, 0, 0, 0, 0, 0];
        assert_eq!(encode(&[7, 5, 3, 1, 2, 3, 4, 5], 3), [&head[..], &miniblock].concat());
    }

    /// Runs of one number, and of numbers with one width. Only a sheet of gigabytes has the widest.
    fn codes() -> impl Strategy<Value = Vec<u32>> {
        let shift = prop_oneof![0..2_u32, 0..32_u32];
        let narrow = |shift: u32| vec(any::<u32>().prop_map(move |it| it >> shift), 1..300);
        let run = prop_oneof![vec(Just(7), 1..300), shift.prop_flat_map(narrow)];
        vec(run, 1..4).prop_map(|runs| runs.concat())
    }

    proptest! {
        #[test]
        fn the_fast_blocks_are_the_general_ones(codes in codes(), step in 1..400_usize) {
            let mut blocks = Vec::new();
            for start in (0..codes.len() - 1).step_by(BLOCK) {
                let end = codes.len().min(start + BLOCK + 1);
                push_block(&mut blocks, &codes[start..end], Integers::Small);
            }
            let mut expected = alloc::vec![0x80, 1, 4];
            push_unsigned(&mut expected, codes.len() as u64);
            push_signed(&mut expected, codes[0].into());
            prop_assert_eq!(encode(&codes, step), [expected, blocks].concat());
        }
    }
}
