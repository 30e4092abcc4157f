//! Finds the tokens in one window of 64 bytes that starts at a token boundary.

use super::class::{LETTER_U, OPEN_PAREN, SEPARATOR, UNCOMMON, WHITESPACE};
use super::hidden::Hidden;
use super::kernel::Simd;
use super::words::Words;
use super::{Idents, Tag, mask};

/// The tokens of a window. Near its end, and from the first hard byte on, they mean nothing.
pub struct Window<S: Simd> {
    /// The last byte of each token.
    pub lasts: u64,
    /// Each token's tag, at its last byte.
    pub tags: S::Tags,
    /// Those of `lasts` that no byte beyond the window can change.
    pub cuts: u64,
    /// Bytes in tokens that the masks cannot settle.
    pub hard: u64,
}

/// Scans `block`, which holds the bytes of `text` from `offset` on.
#[inline(always)]
pub fn scan<S: Simd>(
    simd: S,
    block: S::Block,
    text: &str,
    offset: usize,
    idents: Idents,
) -> Window<S> {
    let maybe_url = simd.class(block, &LETTER_U) & simd.class(block, &OPEN_PAREN) >> 3;
    // The second call is compiled with nothing hidden, and is much the shorter.
    if simd.class(block, &UNCOMMON) | simd.non_ascii(block) | maybe_url != 0 {
        let mut hidden = Hidden::find(simd, block, maybe_url);
        if hidden.wide != 0 && idents == Idents::Spec {
            hidden.check_wide(&text[offset..]);
        }
        tokens(simd, block, Some(hidden))
    } else {
        tokens(simd, block, None)
    }
}

#[inline(always)]
fn tokens<S: Simd>(simd: S, block: S::Block, found: Option<Hidden>) -> Window<S> {
    let hidden = found.unwrap_or_default();
    let plain = !(hidden.enclosed | hidden.escapes);
    let space = simd.class(block, &WHITESPACE) & plain;
    let words = Words::find(simd, block, &hidden);

    let continues = words.continues | space & space << 1 | hidden.continues;
    let lasts = !continues >> 1;
    let cuts = simd.class(block, &SEPARATOR) & plain | space ^ space >> 1;

    let mut tags = simd.lone_tags(block);
    tags = simd.set_tag(tags, words.idents, Tag::Ident);
    tags = simd.set_tag(tags, words.functions, Tag::Function);
    tags = simd.set_tag(tags, words.at_keywords, Tag::AtKeyword);
    tags = simd.set_tag(tags, words.hashes, Tag::Hash);
    tags = simd.set_tag(tags, words.numbers, Tag::Number);
    tags = simd.set_tag(tags, words.percentages, Tag::Percentage);
    tags = simd.set_tag(tags, words.dimensions, Tag::Dimension);
    let mut hard = words.hard | hidden.hard;
    if found.is_some() {
        let escaped = mask::tokens_with(hidden.backslashes, lasts);
        tags = simd.set_tag(tags, hidden.strings, Tag::String);
        tags = simd.set_tag(tags, hidden.comments, Tag::Comment);
        tags = simd.set_escaped(tags, escaped);
        // The name may be an escaped `url`.
        hard |= escaped & words.functions;
    }
    // Whether the last byte ends a token depends on the next window.
    Window { lasts, tags, cuts: cuts & mask::below(63), hard }
}
