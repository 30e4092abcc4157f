//! The byte classes that `build.rs` generates from `tables/`.

// Each target uses only the forms that its kernels need.
#![allow(dead_code)]

/// A set of ASCII bytes.
pub struct Class {
    /// The scalar form: byte `index % 8` of `MEMBERS[index / 8][byte]` is 1 for a member.
    pub index: usize,
    pub form: VectorForm,
}

/// The vector form of a class.
pub enum VectorForm {
    /// The class is this one byte.
    Byte(u8),
    /// A byte is a member if the entry for its low nibble has the bit `ROWS[high nibble]`.
    Columns([u8; 16]),
}

impl Class {
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        (MEMBERS[self.index / 8][usize::from(byte)] >> ((self.index % 8) * 8)) & 1 == 1
    }
}

/// Whether `char` is a non-ASCII ident code point of section 4.2.
pub fn is_non_ascii_ident(char: char) -> bool {
    NON_ASCII_IDENT.iter().any(|&(first, last)| (first..=last).contains(&u32::from(char)))
}

include!(concat!(env!("OUT_DIR"), "/classes.rs"));

/// The tags of the tokens that their last byte identifies: whitespace and punctuation.
///
/// `BY_BYTE[byte]` is the scalar form. In the vector form, `slot` is the low nibble of
/// `byte + ROW_OFFSETS[high nibble]`, and the tag is `TAGS[slot]` if `KEYS[slot]` is the byte.
pub mod lone {
    use crate::scan::Tag;

    include!(concat!(env!("OUT_DIR"), "/lone_tags.rs"));
}
