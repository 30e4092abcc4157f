//! Maps from strings of bytes, for the texts that a column repeats.
//!
//! Most are short and differ in length at random, so a loop over their bytes would mispredict for
//! nearly each. A string of up to 16 bytes is therefore read as two integers, and is hashed and
//! compared as those. They lie in the table itself, so a look-up misses the cache once at most.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

/// The most bytes in a short string.
pub const SHORT: usize = size_of::<u128>();

/// For each length, the bits of 16 bytes that belong to a string of that length.
static MASKS: [u128; SHORT + 1] = {
    let (mut masks, mut len) = ([0; SHORT + 1], 1);
    while len <= SHORT {
        masks[len] = u128::MAX >> (8 * (SHORT - len));
        len += 1;
    }
    masks
};

struct Slot<T> {
    /// The bytes of a short string, and then zeros. For a long one, its hash and where it starts.
    words: [u64; 2],
    len: usize,
    value: T,
}

/// Keeps a value for each string.
pub struct StringMap<T> {
    slots: HashTable<Slot<T>>,
    /// The long strings, end to end.
    long: Vec<u8>,
    /// Its seed is random, so a stylesheet cannot be written to make its names collide.
    hasher: RandomState,
}

impl<T> Default for StringMap<T> {
    fn default() -> StringMap<T> {
        StringMap { slots: HashTable::new(), long: Vec::new(), hasher: RandomState::default() }
    }
}

impl<T: Copy> StringMap<T> {
    /// The value of `string`. If it has none yet, `make` gives it.
    ///
    /// `around` only makes this faster: a short string that lies within it is read in one load.
    #[inline(always)]
    pub fn get_or(&mut self, string: &[u8], around: &[u8], make: impl FnOnce() -> T) -> T {
        let len = string.len();
        if len > SHORT {
            return self.get_long_or(string, make);
        }
        let bits = short_bits(string, around);
        let words = [bits as u64, (bits >> 64) as u64];
        let is_same = |slot: &Slot<T>| {
            (slot.words[0] == words[0]) & (slot.words[1] == words[1]) & (slot.len == len)
        };
        match self.slots.find(short_hash(&self.hasher, words), is_same) {
            Some(slot) => slot.value,
            None => self.insert(words, len, make),
        }
    }

    #[inline(never)]
    fn get_long_or(&mut self, string: &[u8], make: impl FnOnce() -> T) -> T {
        let (hash, len) = (self.hasher.hash_one(string), string.len());
        let is_same = |slot: &Slot<T>| {
            let [its_hash, start] = slot.words;
            its_hash == hash && slot.len == len && self.long[start as usize..][..len] == *string
        };
        if let Some(slot) = self.slots.find(hash, is_same) {
            return slot.value;
        }
        let start = self.long.len() as u64;
        self.long.extend_from_slice(string);
        self.insert([hash, start], len, make)
    }

    #[inline(never)]
    fn insert(&mut self, words: [u64; 2], len: usize, make: impl FnOnce() -> T) -> T {
        let hash = |slot: &Slot<T>| match slot.len {
            ..=SHORT => short_hash(&self.hasher, slot.words),
            _ => slot.words[0],
        };
        let slot = Slot { words, len, value: make() };
        self.slots.insert_unique(hash(&slot), slot, hash).get().value
    }

    /// Forgets the strings, and keeps the memory.
    pub fn clear(&mut self) {
        self.slots.clear();
        self.long.clear();
    }
}

/// The bytes of the short `string`, followed by zeros. It is one load if `string` lies in `around`.
#[inline(always)]
pub fn short_bits(string: &[u8], around: &[u8]) -> u128 {
    #[inline(never)]
    fn byte_by_byte(string: &[u8]) -> u128 {
        string.iter().rfold(0, |bits, &byte| bits << 8 | u128::from(byte))
    }
    // If 16 bytes of `around` start at the address of `string`, then they start with `string`.
    let offset = string.as_ptr().addr().wrapping_sub(around.as_ptr().addr());
    match around.get(offset..).and_then(<[u8]>::first_chunk) {
        Some(&bytes) => u128::from_le_bytes(bytes) & MASKS[string.len()],
        None => byte_by_byte(string),
    }
}

#[inline(always)]
fn short_hash(hasher: &RandomState, [low, high]: [u64; 2]) -> u64 {
    hasher.hash_one(u128::from(high) << 64 | u128::from(low))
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
            text in vec(prop_oneof![9 => Just(0_u8), 1 => Just(1)], 60),
            pieces in vec((0..40_usize, 0..=20_usize, any::<bool>()), 0..200),
        ) {
            let (mut map, mut strings) = (StringMap::default(), Vec::new());
            for (index, (start, len, is_copied)) in pieces.into_iter().enumerate() {
                let string = &text[start..][..len];
                strings.push(string);
                let copy = string.to_vec();
                let value = map.get_or(if is_copied { &copy } else { string }, &text, || index);
                prop_assert_eq!(Some(value), strings.iter().position(|&it| it == string));
            }
        }
    }
}
