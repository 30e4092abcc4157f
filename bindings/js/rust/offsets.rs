//! Turns the library's offsets, which count bytes of UTF-8, into indices of a JavaScript string,
//! which count units of UTF-16.
//!
//! A character's first byte stands for one unit. So does the second byte of an emoji, which takes two
//! units. All other bytes are *surplus*, and an index is its offset less the surplus before it.
//!
//! ```text
//! text      a é   🌿      b
//! bytes     1 1 2 1 2 3 4 1
//! surplus   . . 1 . . 1 1 .
//! ```
//!
//! A lone surrogate comes here as U+FFFD. Each is one unit, so the indices after it are right too.

use alloc::vec::Vec;
use core::ops::Range;

const BLOCK: usize = 64;

pub struct Offsets {
    /// The index of the text's first character. It is 1 if the string has a byte-order mark.
    first: u32,
    /// One for each [`BLOCK`] bytes, and one for the end. Text that is all ASCII needs none.
    blocks: Vec<Block>,
    /// Whether the text may have a U+FFFD, and so the string a lone surrogate.
    pub may_have_replacements: bool,
}

struct Block {
    /// How many surplus bytes come before it.
    before: u32,
    /// A bit for each of its own.
    surplus: u64,
}

impl Offsets {
    pub fn new(text: &str, first: u32) -> Offsets {
        let mut offsets = Offsets { first, blocks: Vec::new(), may_have_replacements: false };
        if !text.as_bytes().chunks(16 * BLOCK).all(is_ascii) {
            offsets.count_surplus(text.as_bytes());
        }
        offsets
    }

    fn count_surplus(&mut self, text: &[u8]) {
        self.blocks.reserve_exact(text.len() / BLOCK + 2);
        let (mut before, mut previous) = (0, 0);
        for bytes in text.chunks(BLOCK) {
            let mut surplus = 0u64;
            if !is_ascii(bytes) {
                for (bit, &byte) in bytes.iter().enumerate() {
                    let continues = byte & 0xC0 == 0x80;
                    surplus |= u64::from(continues && previous < 0xF0) << bit;
                    self.may_have_replacements |= (previous, byte) == (0xEF, 0xBF);
                    previous = byte;
                }
            }
            self.blocks.push(Block { before, surplus });
            before += surplus.count_ones();
        }
        self.blocks.push(Block { before, surplus: 0 });
    }

    /// The index of the character that starts at `offset`, or of the end.
    #[inline(always)]
    pub fn index(&self, offset: usize) -> u32 {
        let earlier = (1 << (offset % BLOCK)) - 1;
        let block = self.blocks.get(offset / BLOCK);
        let surplus = block.map_or(0, |it| it.before + (it.surplus & earlier).count_ones());
        self.first + offset as u32 - surplus
    }

    #[inline(always)]
    pub fn span(&self, bytes: Range<usize>) -> [u32; 2] {
        [self.index(bytes.start), self.index(bytes.end)]
    }
}

/// This compiles to vectors, which on WebAssembly the standard library's function does not.
#[inline(always)]
fn is_ascii(bytes: &[u8]) -> bool {
    bytes.iter().fold(0, |all, byte| all | byte).is_ascii()
}
