//! The encodings of Parquet that turn codes into the bytes of a page. Each takes a few codes at a
//! time, while those are in the cache, and keeps only their compact form.
//!
//! The `parquet` crate has them too, but it takes values and not codes, and so would hash every text
//! again.
//!
//! Numbers are packed into a fixed count of bits, their *width*. Here that is always a power of two.
//! Equal numbers then give equal bytes wherever they stand, and zstd finds the repeats, which gains
//! more than the spare bits cost.

use alloc::vec::Vec;
use core::array;

/// One bit for each code: a level, or a boolean.
#[derive(Default)]
pub struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    /// Adds a bit for each of up to 64 `items`, and gives those bits, the first as the lowest.
    #[inline(always)]
    pub fn push<T: Copy>(&mut self, items: &[T], is_set: impl Fn(T) -> bool) -> u64 {
        // A byte for each item compiles to vectors, where a bit for each does not.
        let mut bytes = [0; 64];
        let set = |(byte, &item): (&mut u8, &T)| *byte = is_set(item).into();
        match items.first_chunk::<64>() {
            // The same loop, but with a length that the compiler knows.
            Some(whole) => bytes.iter_mut().zip(whole).for_each(set),
            None => bytes.iter_mut().zip(items).for_each(set),
        }
        // The product has the low bits of eight bytes side by side in its highest byte.
        let gather = |bytes| u64::from_le_bytes(bytes).wrapping_mul(0x0102_0408_1020_4080) >> 56;
        let word = bytes.as_chunks().0.iter().rfold(0, |word, &bytes| word << 8 | gather(bytes));

        match (self.len % 64, self.words.last_mut()) {
            (used @ 1.., Some(last)) => {
                *last |= word << used;
                self.words.extend((used + items.len() > 64).then(|| word >> (64 - used)));
            }
            _ => self.words.push(word),
        }
        self.len += items.len();
        word
    }

    /// Appends them in the encoding `PLAIN`.
    pub fn write(&self, page: &mut Vec<u8>) {
        page.extend(self.words.iter().flat_map(|it| it.to_le_bytes()).take(self.len.div_ceil(8)));
    }

    /// Appends them as levels: a length in four bytes, and then one run of the encoding `RLE`.
    pub fn write_levels(&self, page: &mut Vec<u8>) {
        page.extend([0; 4]);
        let start = page.len();
        let ones: usize = self.words.iter().map(|word| word.count_ones() as usize).sum();
        if ones == 0 || ones == self.len {
            // An even header says that the next byte is repeated.
            push_unsigned(page, (self.len as u64) << 1);
            page.push((ones > 0).into());
        } else {
            push_packed_header(page, self.len);
            self.write(page);
        }
        let len = (page.len() - start) as u32;
        page[start - 4..start].copy_from_slice(&len.to_le_bytes());
    }

    pub fn clear(&mut self) {
        self.words.clear();
        self.len = 0;
    }
}

/// Places in a dictionary, in the encoding `RLE_DICTIONARY`.
#[derive(Default)]
pub struct Places {
    bytes: Vec<u8>,
    /// The bytes of each place. It grows with the dictionary.
    size: usize,
}

impl Places {
    /// Adds `codes`, which are places among so many `entries`.
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, codes: &[u32], entries: u32) {
        let size = (width_for(entries.saturating_sub(1).into()) as usize).div_ceil(8).max(1);
        if size > self.size {
            self.widen(size);
        }
        match self.size {
            1 => push_wide::<u32, 1>(&mut self.bytes, codes),
            2 => push_wide::<u32, 2>(&mut self.bytes, codes),
            _ => push_wide::<u32, 4>(&mut self.bytes, codes),
        }
    }

    #[cold]
    fn widen(&mut self, size: usize) {
        let (count, old) = (self.bytes.len() / self.size.max(1), self.size);
        self.bytes.resize(count * size, 0);
        // From the end, so that no place is overwritten before it has moved.
        for index in (0..count).rev() {
            self.bytes.copy_within(index * old..(index + 1) * old, index * size);
            self.bytes[index * size + old..(index + 1) * size].fill(0);
        }
        self.size = size;
    }

    /// Appends their width, and then one packed run. There must be at least one.
    pub fn write(&self, page: &mut Vec<u8>) {
        let count = self.bytes.len() / self.size;
        page.push(8 * self.size as u8);
        push_packed_header(page, count);
        page.extend_from_slice(&self.bytes);
        page.resize(page.len() + (count.next_multiple_of(8) - count) * self.size, 0);
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.size = 0;
    }
}

/// Starts a run of `count` packed numbers. Its header is odd, and counts them in groups of eight.
fn push_packed_header(page: &mut Vec<u8>, count: usize) {
    push_unsigned(page, (count.div_ceil(8) as u64) << 1 | 1);
}

/// The width for numbers up to `greatest`: 0, 1, 2, 4, 8, 16, 32 or 64.
#[inline(always)]
pub fn width_for(greatest: u64) -> u32 {
    match u64::BITS - greatest.leading_zeros() {
        0 => 0,
        bits => bits.next_power_of_two(),
    }
}

/// Appends each of `numbers` in `width` bits, the lowest first.
#[inline(always)]
pub fn push_packed<T: Copy + Into<u64>>(page: &mut Vec<u8>, numbers: &[T; 32], width: u32) {
    let bytes = || numbers.map(|number| number.into() as u8);
    match width {
        0 => {}
        1 => push_narrow::<1>(page, bytes()),
        2 => push_narrow::<2>(page, bytes()),
        4 => push_narrow::<4>(page, bytes()),
        8 => page.extend_from_slice(&bytes()),
        16 => push_wide::<T, 2>(page, numbers),
        32 => push_wide::<T, 4>(page, numbers),
        64 => push_wide::<T, 8>(page, numbers),
        _ => unreachable!("a width is a power of two"),
    }
}

#[inline(always)]
fn push_narrow<const WIDTH: usize>(page: &mut Vec<u8>, numbers: [u8; 32]) {
    let packed: [_; 4] = array::from_fn(|at| squeeze::<WIDTH>(numbers.as_chunks().0[at]));
    page.extend_from_slice(packed.as_flattened());
}

/// Packs eight numbers of `WIDTH` bits into as many bytes. Each step joins neighbours:
///
/// ```text
/// .h .g .f .e .d .c .b .a      a byte each, with the lowest on the right
/// .. hg .. fe .. dc .. ba
/// .. .. hg fe .. .. dc ba
/// .. .. .. .. hg fe dc ba
/// ```
#[inline(always)]
fn squeeze<const WIDTH: usize>(numbers: [u8; 8]) -> [u8; WIDTH] {
    let low_bits = |count: usize| (1_u64 << count) - 1;
    let ones = u64::from_le_bytes(numbers);
    let twos = (ones | ones >> (8 - WIDTH)) & (low_bits(2 * WIDTH) * 0x0001_0001_0001_0001);
    let fours = (twos | twos >> (16 - 2 * WIDTH)) & (low_bits(4 * WIDTH) * 0x0000_0001_0000_0001);
    let all = (fours | fours >> (32 - 4 * WIDTH)).to_le_bytes();
    array::from_fn(|at| all[at])
}

/// Gives each number `BYTES` bytes.
#[inline(always)]
fn push_wide<T: Copy + Into<u64>, const BYTES: usize>(page: &mut Vec<u8>, numbers: &[T]) {
    let start = page.len();
    page.resize(start + numbers.len() * BYTES, 0);
    for (bytes, &number) in page[start..].as_chunks_mut::<BYTES>().0.iter_mut().zip(numbers) {
        bytes.copy_from_slice(&number.into().to_le_bytes()[..BYTES]);
    }
}

/// Seven bits a byte, the lowest first. The high bit says that more follow.
#[inline]
pub fn push_unsigned(page: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        page.push(number as u8 | 0x80);
        number >>= 7;
    }
    page.push(number as u8);
}
