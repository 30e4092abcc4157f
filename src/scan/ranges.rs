//! Finds the tokens in one window of a `unicode-range` value (section 4.3.14).
//!
//! Such a value is a list of ranges, often thousands. Anything else in it is hard.

use super::Tag;
use super::batch::Slot;
use super::class::{HEX_DIGIT, LETTER_U, MINUS, PLUS, QUESTION_MARK, SEPARATOR, WHITESPACE};
use super::kernel::Simd;
use super::mask::{skip_one, skip_run};
use super::roles::Classes;
use super::window::Window;

/// ```text
/// text     U+26,U+4e00-9fff
/// starts   1....1...........
/// ends     ....1...........1
/// inside   1111.11111111111.    ends - starts
/// ```
#[cfg_attr(optimized, inline(always))]
pub fn read<S: Simd, const SLOTS: usize>(
    simd: S,
    block: S::Block,
    slot: &mut Slot<'_, SLOTS>,
) -> Window {
    let block = simd.look_closer(block);
    let hex = simd.class(block, &HEX_DIGIT);
    let space = simd.class(block, &WHITESPACE);
    let separator = simd.class(block, &SEPARATOR);
    let dash = simd.class(block, &MINUS) & hex >> 1;

    let starts = simd.class(block, &LETTER_U) & simd.class(block, &PLUS) >> 1 & hex >> 2;
    let ends = skip_run(skip_one(skip_run(starts << 2, hex), dash), hex);
    let inside = ends.wrapping_sub(starts);

    let two = hex & hex >> 1;
    let four = two & two >> 2;
    let seven = four & four >> 3;
    let wildcard = simd.class(block, &QUESTION_MARK) >> 1;
    let unknown = !(inside | separator | space);
    let tags = simd.set_tag(simd.lone_tags(block), ends >> 1, Tag::UnicodeRange);
    slot.set(Classes { space, joined: inside & !starts, ..Classes::default() }, simd.store(tags));
    Window { cuts: separator, hard: unknown | seven | wildcard, is_plain: false, open_comment: 0 }
}
