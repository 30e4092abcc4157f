//! The names that the standards define. It takes a token or a text, and gives a small id.
//!
//! The build script collects the names from `tables/` and makes a perfect hash `table` for each
//! kind. `ids` has the enums, and `near` finds the name that a misspelled one was meant to be.

mod hash;
mod ids;
mod near;
mod table;

use alloc::string::String;

pub use ids::{KEYWORDS, Keyword, PROPERTIES, Property, Quantity, Unit, UnitSize};
pub use near::{nearest, nearest_property};
pub use table::NameTable;

use crate::scan::Tag;
use crate::token::{Text, Token};

/// The words that no author can use as a name (CSS Values 4, section 4.2).
pub const RESERVED: [&str; 7] =
    ["default", "initial", "inherit", "unset", "revert", "revert-layer", "revert-rule"];
/// The keywords that every property takes.
pub const WIDE_KEYWORDS: &[&str] = RESERVED.split_at(1).1;

/// Whether `token` is a `<custom-ident>`.
pub fn is_custom_ident(token: Token<'_>) -> bool {
    token.tag() == Tag::Ident && !RESERVED.iter().any(|word| token.is_ident(word))
}

/// Whether `name` has the form `-vendor-name`, which CSS 2.2 (section 4.1.2.1) reserves for
/// extensions.
///
/// It goes by the form, where `stats` goes by the list in `tables/vendor-prefixes.txt`. A vendor
/// that the list lacks only costs `stats` a row, but validation would drop that vendor's CSS.
#[inline]
pub fn has_vendor_prefix(name: Text<'_>) -> bool {
    let is_prefix = |name: &str| match name.as_bytes() {
        [b'-', b'a'..=b'z' | b'A'..=b'Z', rest @ ..] => {
            rest.iter().find(|byte| !byte.is_ascii_alphanumeric()) == Some(&b'-')
        }
        _ => false,
    };
    name.starts_with("-") && is_prefix(&name.to_cow())
}

/// `name` from a stylesheet after `sigil`, in backticks and fit for a message: short and on one
/// line.
pub fn quoted(sigil: &str, name: &str) -> String {
    const LONGEST: usize = 48;
    let mut words = String::with_capacity(192);
    words.extend(["`", sigil]);
    for char in name.chars().take(LONGEST) {
        // `Debug` writes `\u{…}` for what does not show, such as a right-to-left override.
        let is_invisible = char.escape_debug().len() > 2;
        match is_invisible || char.is_control() || char.is_whitespace() {
            true => words.extend(char.escape_unicode()),
            false => words.push(char),
        }
    }
    words + if name.chars().nth(LONGEST).is_some() { "…`" } else { "`" }
}
