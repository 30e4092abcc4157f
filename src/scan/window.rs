//! Turns one window of 64 bytes, which starts at a token boundary, into masks.
//!
//! The next window starts at this one's last cut, and waits for it. So cuts depend on few masks, and
//! everything else is left to `words`.

use super::batch::Slot;
use super::class::{
    ASCII_IDENT, BACKSLASH, ROLE_1, ROLE_2, ROLE_4, SEPARATOR, UNCOMMON, WARNING, WHITESPACE,
};
use super::hidden::Hidden;
use super::kernel::Simd;
use super::mask::skip_run;
use super::roles::Classes;
use super::{Idents, Tag};

pub struct Window {
    /// Bytes that are surely the last of a token, as far as they come before the first hard byte.
    pub cuts: u64,
    /// Bytes in tokens that masks cannot settle.
    pub hard: u64,
    /// Whether every byte means what it says, so that every separator is a cut.
    pub is_plain: bool,
    /// The first byte of a comment that goes on beyond the window. It has the tag of one.
    pub open_comment: u64,
}

/// Reads `block`, which holds the bytes of `text` from `offset` on, into `slot`.
#[cfg_attr(optimized, inline(always))]
pub fn read<S: Simd, const SLOTS: usize>(
    simd: S,
    block: S::Block,
    text: &str,
    offset: usize,
    idents: Idents,
    slot: &mut Slot<'_, SLOTS>,
) -> Window {
    let mut classes = Classes {
        name: simd.class(block, &ASCII_IDENT),
        space: simd.class(block, &WHITESPACE),
        role: [simd.class(block, &ROLE_1), simd.class(block, &ROLE_2), simd.class(block, &ROLE_4)],
        ..Classes::default()
    };
    let (separator, mut tags) = (simd.class(block, &SEPARATOR), simd.lone_tags(block));
    // The separators with this bit of a role are `(` and `>`.
    let warned = simd.class(block, &WARNING) & (separator & classes.role[2]) >> 2;
    let uncommon = simd.class(block, &UNCOMMON) | simd.non_ascii(block) | warned;
    if uncommon == 0 {
        slot.set(classes, simd.store(tags));
        return Window {
            cuts: separator | edges(classes.space),
            hard: 0,
            is_plain: true,
            open_comment: 0,
        };
    }

    // Utility frameworks escape punctuation in most selectors, and have little else that is uncommon.
    let block = simd.look_closer(block);
    let backslash = simd.class(block, &BACKSLASH);
    let (escaped, escapes) = (backslash << 1, backslash | backslash << 1);
    let maybe_function = skip_run(escapes, classes.name | escapes) & separator & classes.role[2];
    let not_punctuation = classes.name | classes.space | backslash | simd.non_ascii(block);
    if uncommon & !escapes | escaped & not_punctuation | maybe_function == 0 {
        classes.name |= escapes;
        classes.role.iter_mut().for_each(|bit| *bit &= !escapes);
        classes.backslash = backslash;
        slot.set(classes, simd.store(simd.set_tag(tags, escaped, Tag::Delim)));
        let cuts = separator & !escaped | edges(classes.space);
        return Window { cuts, hard: 0, is_plain: false, open_comment: 0 };
    }

    let mut hidden = Hidden::find(simd, block, &classes, warned);
    if hidden.wide != 0 && idents == Idents::Spec {
        hidden.check_wide(&text[offset..]);
    }
    let plain = !(hidden.enclosed | hidden.escapes);
    classes.name |= hidden.escapes | hidden.wide;
    classes.space &= plain;
    classes.role.iter_mut().for_each(|bit| *bit &= !hidden.escapes);
    (classes.joined, classes.backslash) = (hidden.continues, hidden.backslashes);
    tags = simd.set_tag(tags, hidden.escapes, Tag::Delim);
    tags = simd.set_tag(tags, hidden.strings, Tag::String);
    tags = simd.set_tag(tags, hidden.comments | hidden.open_comment, Tag::Comment);
    slot.set(classes, simd.store(tags));

    let around_enclosed =
        (hidden.enclosed ^ hidden.continues) >> 1 | hidden.strings | hidden.comments;
    Window {
        cuts: separator & plain | edges(classes.space) | around_enclosed,
        hard: hidden.hard,
        is_plain: false,
        open_comment: hidden.open_comment,
    }
}

/// The byte before each run of `space`, and the last byte of each that ends inside the window.
#[inline(always)]
fn edges(space: u64) -> u64 {
    space ^ (space.cast_signed() >> 1).cast_unsigned()
}
