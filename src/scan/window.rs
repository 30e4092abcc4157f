//! Turns one window of 64 bytes, which starts at a token boundary, into masks.
//!
//! The next window starts at this one's last cut, and waits for it. So cuts depend on few masks, and
//! everything else is left to `words`.

use super::batch::Slot;
use super::class::{
    ASCII_IDENT, AT_SIGN, DIGIT, DOT, GREATER_THAN, LETTER_E, LETTER_U, MINUS, NUMBER_SIGN,
    OPEN_PAREN, PERCENT, PLUS, SEPARATOR, UNCOMMON, WHITESPACE,
};
use super::hidden::Hidden;
use super::kernel::Simd;
use super::words::Classes;
use super::{Idents, Tag};

pub struct Window {
    /// Bytes that are surely the last of a token, as far as they come before the first hard byte.
    pub cuts: u64,
    /// Bytes in tokens that masks cannot settle.
    pub hard: u64,
}

/// Reads `block`, which holds the bytes of `text` from `offset` on, into `slot`.
#[inline(always)]
pub fn read<S: Simd>(
    simd: S,
    block: S::Block,
    text: &str,
    offset: usize,
    idents: Idents,
    slot: &mut Slot<'_>,
) -> Window {
    let mut classes = Classes {
        name: simd.class(block, &ASCII_IDENT),
        space: simd.class(block, &WHITESPACE),
        digit: simd.class(block, &DIGIT),
        minus: simd.class(block, &MINUS),
        plus: simd.class(block, &PLUS),
        dot: simd.class(block, &DOT),
        letter_e: simd.class(block, &LETTER_E),
        percent: simd.class(block, &PERCENT),
        number_sign: simd.class(block, &NUMBER_SIGN),
        at_sign: simd.class(block, &AT_SIGN),
        open_paren: simd.class(block, &OPEN_PAREN),
        ..Classes::default()
    };
    let (separator, mut tags) = (simd.class(block, &SEPARATOR), simd.lone_tags(block));
    let maybe_url = simd.class(block, &LETTER_U) & classes.open_paren >> 3;
    let maybe_cdc = classes.minus & simd.class(block, &GREATER_THAN) >> 1;
    if simd.class(block, &UNCOMMON) | simd.non_ascii(block) | maybe_url | maybe_cdc == 0 {
        slot.set(classes, simd.store(tags));
        return Window { cuts: separator | edges(classes.space), hard: 0 };
    }

    let mut hidden = Hidden::find(simd, simd.look_closer(block), maybe_url, maybe_cdc);
    if hidden.wide != 0 && idents == Idents::Spec {
        hidden.check_wide(&text[offset..]);
    }
    let plain = !(hidden.enclosed | hidden.escapes);
    classes.name |= hidden.escapes | hidden.wide;
    classes.space &= plain;
    (classes.joined, classes.backslash) = (hidden.continues, hidden.backslashes);
    tags = simd.set_tag(tags, hidden.escapes, Tag::Delim);
    tags = simd.set_tag(tags, hidden.strings, Tag::String);
    tags = simd.set_tag(tags, hidden.comments, Tag::Comment);
    slot.set(classes, simd.store(tags));

    let around_enclosed =
        (hidden.enclosed ^ hidden.continues) >> 1 | hidden.strings | hidden.comments;
    Window { cuts: separator & plain | edges(classes.space) | around_enclosed, hard: hidden.hard }
}

/// The byte before each run of `space`, and the last byte of each that ends inside the window.
#[inline(always)]
fn edges(space: u64) -> u64 {
    space ^ (space.cast_signed() >> 1).cast_unsigned()
}
