//! Tallies the names of one sheet as they are spelled, so that each is decoded, put in lower case
//! and looked up in its table only once.
//!
//! Names differ in length at random, so code that branches on that is slow. Here a fixed number of
//! bytes is read from the source, and those beyond the name are masked off.

use alloc::vec::Vec;
use core::array;

use crate::Text;

const SLOTS: usize = 4096;
/// The most spellings that are held.
const HELD: usize = 512;

const WIDEST: usize = 64;
/// A window into this keeps as many bytes as the window starts before the middle.
const MASKS: [[u8; WIDEST]; 2] = [[0xFF; WIDEST], [0; WIDEST]];

struct Spelling<const WORDS: usize> {
    /// Its bytes, and then zeros. A name that needs no decoding has no zero.
    key: [u64; WORDS],
    /// Where it is in the source.
    start: u32,
    end: u32,
    count: usize,
}

/// Tallies the names of up to `WORDS` times 8 bytes.
pub struct Spellings<'a, const WORDS: usize> {
    source: &'a str,
    /// For each hash, where in `held` the last spelling with it was put. Empty until there is one.
    slots: Vec<u16>,
    held: Vec<Spelling<WORDS>>,
}

impl<'a, const WORDS: usize> Spellings<'a, WORDS> {
    pub fn new(source: &'a str) -> Self {
        Spellings { source, slots: Vec::new(), held: Vec::new() }
    }

    /// Tallies `name`. What cannot be held goes to `count` at once.
    #[inline(always)]
    pub fn add(&mut self, name: Text<'_>, mut count: impl FnMut(&str, usize)) {
        let Some(name) = name.as_str() else { return count(&name.to_cow(), 1) };
        let start = name.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        let Some(key) = self.key(start, name.len()) else { return count(name, 1) };
        let folded = key.iter().fold(0, |hash: u64, word| hash.rotate_left(23) ^ word);
        let hash = folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (u64::BITS - SLOTS.ilog2());
        let differs = |held: &[u64; WORDS]| held.iter().zip(key).fold(0, |it, (a, b)| it | a ^ b);
        match self.slots.get(hash as usize).and_then(|&at| self.held.get_mut(usize::from(at))) {
            Some(spelling) if differs(&spelling.key) == 0 => spelling.count += 1,
            _ => {
                if self.held.len() == self.held.capacity() {
                    self.make_room(count);
                }
                self.slots[hash as usize] = self.held.len() as u16;
                let (start, end) = (start as u32, (start + name.len()) as u32);
                self.held.push(Spelling { key, start, end, count: 1 });
            }
        }
    }

    #[cold]
    fn make_room(&mut self, count: impl FnMut(&str, usize)) {
        self.drain(count);
        self.slots.resize(SLOTS, 0);
        self.held.reserve_exact(HELD);
    }

    /// `None` if the name is too long, or too near the end of the source.
    #[inline(always)]
    fn key(&self, start: usize, len: usize) -> Option<[u64; WORDS]> {
        if len > WORDS * 8 {
            return None;
        }
        let bytes = self.source.as_bytes().get(start..)?.get(..WORDS * 8)?.as_chunks().0;
        let mask = MASKS.as_flattened()[WIDEST - len..][..WORDS * 8].as_chunks().0;
        Some(array::from_fn(|at| u64::from_ne_bytes(bytes[at]) & u64::from_ne_bytes(mask[at])))
    }

    /// Gives `count` all that is held. One spelling may come more than once.
    #[inline(never)]
    pub fn drain(&mut self, mut count: impl FnMut(&str, usize)) {
        for it in self.held.drain(..) {
            count(&self.source[it.start as usize..it.end as usize], it.count);
        }
    }
}
