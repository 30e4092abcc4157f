//! The one spelling of a name in which letter case means nothing.

use alloc::borrow::Cow;

use super::string_map::padded;
use crate::Text;

/// `name` with its escapes decoded, and in ASCII lower case unless it starts with `--`. It is
/// faster if `source` is the text that `name` is from.
#[inline(always)]
pub fn canonical<'a>(name: Text<'a>, source: &str) -> Cow<'a, str> {
    match name.as_str() {
        Some(plain) if plain.starts_with("--") || !may_have_capitals(plain, source) => plain.into(),
        _ => fold(name),
    }
}

/// A test without a branch for each byte. Of the other bytes of a name, only `_` and some that are
/// not ASCII pass for capitals.
#[inline(always)]
fn may_have_capitals(name: &str, source: &str) -> bool {
    if name.len() > 32 {
        return true;
    }
    // A capital has the bit 0x40 and lacks the bit 0x20.
    let words: [u64; 4] = padded(name.as_bytes(), source.as_bytes());
    words.iter().fold(0, |any, word| any | (word >> 1) & !word) & u64::from_ne_bytes([0x20; 8]) != 0
}

#[inline(never)]
fn fold(name: Text<'_>) -> Cow<'_, str> {
    let mut name = name.to_cow();
    if !name.starts_with("--") && name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_mut().make_ascii_lowercase();
    }
    name
}
