//! The one spelling of a name in which letter case means nothing.

use alloc::borrow::Cow;

use crate::Text;

/// `name` with its escapes decoded, and in ASCII lower case unless it starts with `--`.
#[inline(always)]
pub fn canonical(name: Text<'_>) -> Cow<'_, str> {
    let mut name = name.to_cow();
    let has_capitals = || name.bytes().fold(false, |any, byte| any | byte.is_ascii_uppercase());
    if !name.starts_with("--") && has_capitals() {
        name.to_mut().make_ascii_lowercase();
    }
    name
}
