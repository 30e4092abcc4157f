//! Tallies pieces of one sheet by how they are spelled, so that each spelling is decoded or parsed,
//! and looked up in its table, only once.
//!
//! They differ in length at random, so code that branches on that is slow. Here a fixed number of
//! bytes is read from the source, and those beyond the piece are masked off.

use alloc::vec::Vec;
use core::array;
use core::ops::Range;

const SLOTS: usize = 2048;
/// The most spellings that are held.
const HELD: usize = 512;
/// A shorter source, such as a `style` attribute, repeats too little to repay setting up the table.
const SHORTEST: usize = 512;

const WIDEST: usize = 32;
/// A window into this keeps as many bytes as the window starts before the middle.
const MASKS: [[u8; WIDEST]; 2] = [[0xFF; WIDEST], [0; WIDEST]];

struct Spelling<T, const WORDS: usize> {
    /// Its bytes, and then zeros.
    key: [u64; WORDS],
    len: u32,
    count: u32,
    /// The first item that had it, which stands for all.
    item: T,
}

/// Tallies items whose spelling has up to `WORDS` times 8 bytes.
pub struct Spellings<'a, T, const WORDS: usize> {
    source: &'a [u8],
    /// For each hash, where in `held` the last spelling with it was put. Empty until there is one.
    slots: Vec<u16>,
    held: Vec<Spelling<T, WORDS>>,
}

impl<'a, T, const WORDS: usize> Spellings<'a, T, WORDS> {
    pub fn new(source: &'a str) -> Self {
        Spellings { source: source.as_bytes(), slots: Vec::new(), held: Vec::new() }
    }

    /// Tallies `item`, which is spelled as `span`. If it cannot, the caller must count it.
    #[inline(always)]
    #[must_use]
    pub fn hold(&mut self, span: Range<usize>, item: T) -> bool {
        let len = span.end.wrapping_sub(span.start);
        let bytes = self.source.get(span.start..).and_then(|rest| rest.get(..WORDS * 8));
        let Some(bytes) = bytes.filter(|_| len <= WORDS * 8) else { return false };
        let (bytes, mask) =
            (bytes.as_chunks().0, MASKS.as_flattened()[WIDEST - len..].as_chunks().0);
        let key: [u64; WORDS] =
            array::from_fn(|at| u64::from_ne_bytes(bytes[at]) & u64::from_ne_bytes(mask[at]));
        let folded = key.iter().fold(0, |hash: u64, word| hash.rotate_left(23) ^ word);
        let slot = (folded.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> (64 - SLOTS.ilog2())) as usize;
        let differs = |held: &[u64; WORDS]| held.iter().zip(key).fold(0, |it, (a, b)| it | a ^ b);
        match self.slots.get(slot).and_then(|&at| self.held.get_mut(usize::from(at))) {
            Some(held) if differs(&held.key) == 0 && held.len == len as u32 => {
                held.count += 1;
                true
            }
            _ => self.insert(slot, Spelling { key, len: len as u32, count: 1, item }),
        }
    }

    #[inline]
    fn insert(&mut self, slot: usize, spelling: Spelling<T, WORDS>) -> bool {
        if self.held.len() == HELD || self.source.len() < SHORTEST {
            return false;
        }
        if self.slots.is_empty() {
            self.slots.resize(SLOTS, 0);
            self.held.reserve_exact(HELD);
        }
        self.slots[slot] = self.held.len() as u16;
        self.held.push(spelling);
        true
    }

    /// Each item that is held, and how many it stands for.
    pub fn counts(self) -> impl Iterator<Item = (T, usize)> + use<T, WORDS> {
        self.held.into_iter().map(|spelling| (spelling.item, spelling.count as usize))
    }
}
