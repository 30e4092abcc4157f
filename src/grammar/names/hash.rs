//! The hash function of the name tables. The build script compiles this file too, and searches for
//! the seed and the displacements that give each name a slot of its own.

/// How many bytes of a name are hashed. Few names are longer, and their lengths tell those apart.
pub const KEY_LEN: usize = 32;

/// The first [`KEY_LEN`] bytes of a name in lower case, padded with zeros, as little-endian words.
pub type NameKey = [u64; KEY_LEN / 8];

/// `bytes` as words. That is their key if they are in lower case and padded.
#[inline(always)]
pub fn key(bytes: &[u8; KEY_LEN]) -> NameKey {
    let (words, _) = bytes.as_chunks();
    let word = |index: usize| u64::from_le_bytes(words[index]);
    [word(0), word(1), word(2), word(3)]
}

/// The bucket of a name, and its slot before the displacement of that bucket is applied. The caller
/// cuts both down to the size of its table.
#[inline(always)]
pub fn bucket_and_slot([a, b, c, d]: NameKey, len: usize, seed: u64) -> (usize, usize) {
    let folded = a ^ b.rotate_left(19) ^ c.rotate_left(37) ^ d.rotate_left(53);
    // A product's high bits depend on all bits of its factors, so only the high half is used.
    let hash = folded.wrapping_add(len as u64).wrapping_mul(seed);
    ((hash >> 52) as usize, (hash >> 38) as usize)
}

pub const UNIT_SLOT_COUNT: usize = 512;

/// The slot of a unit whose whole name is in `word`.
#[inline(always)]
pub fn unit_slot(word: u64, seed: u64) -> usize {
    (word.wrapping_mul(seed) >> (64 - UNIT_SLOT_COUNT.ilog2())) as usize
}
