//! Maps from strings of bytes, for the texts that a column repeats.
//!
//! Most are short and differ in length at random, so a loop over their bytes would mispredict for
//! nearly each. A short string is therefore read as a few integers, its *key*, and is hashed and
//! compared as those.
//!
//! ```text
//! short   c o l o r 0 0 0 | 0 0 0 0 0 0 0 5       its bytes, zeros, and its length
//! long    its hash        | where it starts 255   the bytes are kept apart
//! ```
//!
//! The keys lie end to end, in the order in which they came. A sheet mostly repeats its own strings,
//! and those then share a few lines of the cache. In a general hash table each would take its own.

use alloc::vec;
use alloc::vec::Vec;
use core::array;
use core::hash::{BuildHasher, Hasher};

use foldhash::fast::RandomState;

/// The most bytes that [`padded`] reads.
const WIDEST: usize = 32;

/// Ones and then zeros. Each place in it starts the mask for one length of string.
static MASKS: [[u8; WIDEST]; 2] = [[u8::MAX; WIDEST], [0; WIDEST]];

/// The place of the last byte of a key in its word, and that byte for a long string.
const LAST_BYTE: u32 = 56;
const LONG: u64 = 255 << LAST_BYTE;

const FREE: u32 = 0;
const FEWEST_SLOTS: usize = 64;

/// Keeps a value for each string. A key has so many `WORDS`, from 2 to 4.
pub struct StringMap<T, const WORDS: usize> {
    entries: Vec<([u64; WORDS], T)>,
    /// Their count is 0 or a power of two, and at least half are [`FREE`]. The low bits of a hash give
    /// the slot at which a search begins. A slot has the number of an entry in those bits, from 1, and
    /// the rest of the entry's hash above them.
    slots: Vec<u32>,
    /// The long strings, each after its length.
    long: Vec<u8>,
    /// Its seed is random, so a stylesheet cannot be written to make its names collide.
    hasher: RandomState,
}

impl<T, const WORDS: usize> Default for StringMap<T, WORDS> {
    fn default() -> Self {
        let (entries, slots, long, hasher) = Default::default();
        StringMap { entries, slots, long, hasher }
    }
}

impl<T: Copy, const WORDS: usize> StringMap<T, WORDS> {
    /// The value of `string`. If it has none yet, `make` gives it.
    ///
    /// `around` only makes this faster: a short string that lies within it is read without a loop.
    #[inline(always)]
    pub fn get_or(&mut self, string: &[u8], around: &[u8], make: impl FnOnce() -> T) -> T {
        if string.len() >= 8 * WORDS {
            return self.get_long_or(string, make);
        }
        let mut key = padded(string, around);
        key[WORDS - 1] |= (string.len() as u64) << LAST_BYTE;
        let hash = self.hash(key);
        match self.find(hash, |other| (0..WORDS).all(|at| other[at] == key[at])) {
            Some(value) => value,
            None => self.insert(hash, key, make),
        }
    }

    /// Gives some value, and whether it is that of `string`. Most often it is, if the string is short
    /// and has one. No branch depends on the map, so many of these can wait for memory at once.
    #[inline(always)]
    pub fn guess(&self, string: &[u8], around: &[u8]) -> Option<(&T, bool)> {
        let (low_bits, last) =
            (self.slots.len().checked_sub(1)?, self.entries.len().checked_sub(1)?);
        // A long string gets a length that no key has.
        let len = string.len().min(8 * WORDS);
        let mut key = padded(&string[..len], around);
        key[WORDS - 1] = key[WORDS - 1] & !LONG | (len as u64) << LAST_BYTE;
        let number = self.slots[self.hash(key) as usize & low_bits] as usize & low_bits;
        let (other, value) = &self.entries[number.wrapping_sub(1).min(last)];
        Some((value, (0..WORDS).fold(0, |differs, at| differs | other[at] ^ key[at]) == 0))
    }

    #[inline(never)]
    fn get_long_or(&mut self, string: &[u8], make: impl FnOnce() -> T) -> T {
        let (mut key, len) = ([self.hasher.hash_one(string); WORDS], string.len().to_ne_bytes());
        let is_at = |start: u64| {
            let rest = self.long[start as usize..].strip_prefix(&len);
            rest.is_some_and(|rest| rest.starts_with(string))
        };
        let hash = fold(key[0]);
        let found = self.find(hash, |other| other[WORDS - 1].checked_sub(LONG).is_some_and(is_at));
        found.unwrap_or_else(|| {
            key[WORDS - 1] = LONG + self.long.len() as u64;
            self.long.extend_from_slice(&len);
            self.long.extend_from_slice(string);
            self.insert(hash, key, make)
        })
    }

    #[inline(always)]
    fn find(&self, hash: u32, is_same: impl Fn(&[u64; WORDS]) -> bool) -> Option<T> {
        let (mut index, low_bits) = (hash as usize, self.slots.len().checked_sub(1)?);
        loop {
            let slot = self.slots[index & low_bits];
            // Unless the high bits are the same, this is past the last entry.
            let number = slot as usize ^ (hash as usize & !low_bits);
            match self.entries.get(number.wrapping_sub(1)) {
                Some((key, value)) if is_same(key) => return Some(*value),
                _ if slot == FREE => return None,
                _ => index = index.wrapping_add(1),
            }
        }
    }

    #[inline(never)]
    fn insert(&mut self, hash: u32, key: [u64; WORDS], make: impl FnOnce() -> T) -> T {
        if 2 * self.entries.len() >= self.slots.len() {
            self.grow();
        }
        let value = make();
        self.entries.push((key, value));
        self.take_slot(hash, self.entries.len());
        value
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![FREE; FEWEST_SLOTS.max(2 * self.slots.len())];
        for index in 0..self.entries.len() {
            let (key, _) = self.entries[index];
            let hash = if key[WORDS - 1] >= LONG { fold(key[0]) } else { self.hash(key) };
            self.take_slot(hash, index + 1);
        }
    }

    #[inline(always)]
    fn take_slot(&mut self, hash: u32, number: usize) {
        let (mut index, low_bits) = (hash as usize, self.slots.len() - 1);
        while self.slots[index & low_bits] != FREE {
            index = index.wrapping_add(1);
        }
        self.slots[index & low_bits] = (hash & !low_bits as u32) | number as u32;
    }

    /// The hash of a short string.
    #[inline(always)]
    fn hash(&self, key: [u64; WORDS]) -> u32 {
        let mut hasher = self.hasher.build_hasher();
        key.into_iter().for_each(|word| hasher.write_u64(word));
        fold(hasher.finish())
    }

    /// How many strings it has.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// Forgets the strings, and keeps the memory.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.slots.fill(FREE);
        self.long.clear();
    }
}

/// Makes 32 bits of `hash`. The product mixes it once more, since similar strings in neighbouring slots
/// would make searches long.
#[inline(always)]
fn fold(hash: u64) -> u32 {
    (hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

/// The bytes of `string`, which must fit, followed by zeros. It needs no loop if `string` lies in
/// `around`.
#[inline(always)]
pub fn padded<const WORDS: usize>(string: &[u8], around: &[u8]) -> [u64; WORDS] {
    let word = |bytes: &[u8], at: usize| u64::from_le_bytes(bytes.as_chunks().0[at]);
    match around.get(offset_in(around, string)..).and_then(|rest| rest.get(..8 * WORDS)) {
        Some(bytes) => {
            let mask = &MASKS.as_flattened()[WIDEST - string.len()..][..8 * WORDS];
            array::from_fn(|at| word(bytes, at) & word(mask, at))
        }
        None => array::from_fn(|at| string.get(8 * at..).map_or(0, first_word)),
    }
}

/// Where `string` starts in `around`. If it lies elsewhere, the result is past the end of that.
#[inline(always)]
pub fn offset_in(around: &[u8], string: &[u8]) -> usize {
    // If some bytes of `around` start at the address of `string`, then they start with `string`.
    string.as_ptr().addr().wrapping_sub(around.as_ptr().addr())
}

/// The first eight of `bytes`, or all of them followed by zeros. Loads may overlap, to save a loop.
#[inline]
fn first_word(bytes: &[u8]) -> u64 {
    if let Some(&whole) = bytes.first_chunk() {
        return u64::from_le_bytes(whole);
    }
    let half = |half: &[u8; 4]| u64::from(u32::from_le_bytes(*half));
    let byte = |at: usize| u64::from(bytes[at]) << (8 * at);
    match (bytes.first_chunk().zip(bytes.last_chunk()), bytes.len()) {
        (Some((first, last)), len) => half(first) | half(last) << (8 * (len - 4)),
        (None, 0) => 0,
        (None, len) => byte(0) | byte(len / 2) | byte(len - 1),
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        /// With only the bytes 0 and 1, many strings are equal, or differ only by zeros at the end.
        #[test]
        fn a_string_keeps_the_value_that_it_first_got(
            text in vec(prop_oneof![9 => Just(0_u8), 1 => Just(1)], 80),
            pieces in vec((0..40_usize, 0..=40_usize, any::<bool>()), 0..200),
        ) {
            let (mut narrow, mut wide) = (StringMap::<_, 2>::default(), StringMap::<_, 3>::default());
            let mut strings = Vec::new();
            for (index, (start, len, is_copied)) in pieces.into_iter().enumerate() {
                let string = &text[start..][..len];
                strings.push(string);
                let copy = string.to_vec();
                let given = if is_copied { &copy } else { string };
                let first = strings.iter().position(|&it| it == string);
                if let Some((&value, true)) = narrow.guess(given, &text) {
                    prop_assert_eq!(Some(value), first);
                }
                prop_assert_eq!(Some(narrow.get_or(given, &text, || index)), first);
                prop_assert_eq!(Some(wide.get_or(given, &text, || index)), first);
            }
        }
    }
}
