//! Finds the text that error recovery or validation left out of a tree.
//!
//! The tree keeps no record of it. It is whatever lies in the *gaps*, from the stop of one entry to
//! the first token of the next, apart from the whitespace, comments, `;` and `}` that belong there.
//!
//! ```text
//! text     a { *zoom: 1; top: 0 }
//! entries  111           11111111
//! gap         11111111111
//! dropped      111111111
//! ```

use core::ops::Range;

use super::Values;
use super::layout::Linked;
use crate::scan::Tag;
use crate::scan::swar::{HIGH_BITS, each};

/// Whether a glance shows that nothing was dropped in `gap`, which must come before an entry. That
/// holds for nearly all gaps. If it does not, [`first_in`] must look.
///
/// ```text
/// tokens  · } · ; * z : 1    eight tags from the start of the gap; `·` is whitespace
/// others  . . . . 1 1 1 1    a gap of up to four of these tokens holds no item
/// ```
#[inline(always)]
pub fn is_plainly_none(tags: &[u8], gap: Range<u32>) -> bool {
    let Some(&bytes) = tags.get(gap.start as usize..).and_then(<[u8]>::first_chunk) else {
        return false;
    };
    // The bytes of each pair of tags differ in one bit. A byte of this is 0 if it is of the pair, and
    // since none is above 0x3F, the sum sets the high bit of just the others.
    let neither = |one: Tag, other: Tag| {
        debug_assert!((one.byte() ^ other.byte()).is_power_of_two());
        let same_bits = !(one.byte() ^ other.byte());
        ((u64::from_le_bytes(bytes) ^ each(one.byte())) & each(same_bits)) + each(0x7F)
    };
    let others = neither(Tag::Whitespace, Tag::Comment) & neither(Tag::Semicolon, Tag::CloseCurly);
    gap.start + (others & HIGH_BITS).trailing_zeros() / 8 >= gap.end
}

/// The first rule or declaration in `gap`, through the `;` or the block that ends it.
pub fn first_in(gap: Values<'_>, is_top_level: bool) -> Option<Range<u32>> {
    let first = gap.extent().find(|&index| starts_at(gap.linked, index, is_top_level))?;
    Some(first..end_of(Values { start: first, ..gap }, is_top_level))
}

/// Whether the token at `index` is the first of a dropped item, given that it is in a gap and in no
/// earlier such item. At the top level of a stylesheet, `<!--` and `-->` are no items, and a `;` starts one.
#[inline]
pub fn starts_at(linked: &Linked<'_>, index: u32, is_top_level: bool) -> bool {
    match linked.tape.tag(index) {
        Tag::Cdo | Tag::Cdc => !is_top_level,
        Tag::Semicolon => is_top_level,
        tag => !tag.is_trivia() && !closes_rule(linked, index),
    }
}

/// The token after the dropped item that starts the `rest` of a gap, and after its `;` or its block.
pub fn end_of(rest: Values<'_>, is_top_level: bool) -> u32 {
    let (linked, tape, first) = (rest.linked, rest.tape(), rest.start);
    let ends_at_semicolon = !is_top_level || tape.tag(first) == Tag::AtKeyword;
    // In a block, the value of a custom property goes on after its own blocks.
    let is_custom = tape.tag(first) == Tag::Ident
        && linked.token(first).name(0, 0).starts_with("--")
        && tape.tag(tape.skip_trivia(first + 1)) == Tag::Colon;
    let ends_at_block = is_top_level || !is_custom;

    let mut end = first;
    while end < rest.end && !closes_rule(linked, end) {
        let tag = tape.tag(end);
        end = linked.after_value(end).min(rest.end);
        if (tag == Tag::Semicolon && ends_at_semicolon) || (tag == Tag::OpenCurly && ends_at_block)
        {
            break;
        }
    }
    end
}

fn closes_rule(linked: &Linked<'_>, index: u32) -> bool {
    linked.tape.tag(index) == Tag::CloseCurly && !linked.is_stray(index)
}
