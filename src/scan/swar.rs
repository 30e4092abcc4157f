//! Eight bytes in one integer, as a small vector. The first byte is the lowest.

/// The high bit of each byte.
pub const HIGH_BITS: u64 = each(0x80);

/// `byte` in each byte of a word.
pub const fn each(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}
