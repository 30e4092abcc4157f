//! Tokenizes the value of a `unicode-range` declaration (section 4.3.14).
//!
//! Such a value is a list of ranges, often thousands. Those are found a block at a time, and the
//! state machine takes anything else.

use super::Tag;
use super::class::{COMMA, HEX_DIGIT, LETTER_U, MINUS, PLUS, QUESTION_MARK, WHITESPACE};
use super::kernel::{Scanned, Simd, WIDTH};
use super::machine::{self, Machine};
use super::mask::{below, lowest, skip_run};
use super::single;
use super::tag::Single;
use super::tape::TapeWriter;
use crate::error::Error;

/// Appends the tokens of `text` from `offset` on to `tape`.
#[cfg_attr(optimized, inline(always))]
pub fn scan<S: Simd>(
    simd: S,
    machine: &Machine<Tag>,
    text: &[u8],
    mut offset: usize,
    tape: &mut TapeWriter<'_>,
) -> Result<(), Error> {
    while let Some(rest @ [_, ..]) = text.get(offset..) {
        let block = simd.load_padded(rest);
        let (lasts, range_lasts) = read(simd, block, rest.len());
        if lasts == 0 {
            let token = by_machine(machine, rest);
            offset += token.len;
            tape.push(token.byte, offset)?;
            continue;
        }
        let tags = &simd.set_tag(simd.lone_tags(block), range_lasts, Tag::UnicodeRange);
        let found = Scanned { offset: offset as u32, lasts, tags, addends: [0; 4] };
        tape.extend(simd, core::iter::once(found))?;
        offset += WIDTH - lasts.leading_zeros() as usize;
    }
    Ok(())
}

/// The first token of `text`: a range if one starts there, and else what `css3` finds.
pub fn by_machine(css3: &Machine<Tag>, text: &[u8]) -> Single {
    match machine::unicode_range(text) {
        Some(len) => Single { len, byte: Tag::UnicodeRange.byte() },
        None => single::by_machine(css3, text),
    }
}

/// The last bytes of the tokens that masks can settle at the start of `block`, and those of the
/// ranges among them. `len` bytes of text are left.
///
/// ```text
/// text    U+26, U+4e00-9fff,
/// starts  1.....1...........
/// ends    ....1............1
/// inside  1111..11111111111.    ends - starts
/// lasts   ...111..........11
/// ```
#[cfg_attr(optimized, inline(always))]
fn read<S: Simd>(simd: S, block: S::Block, len: usize) -> (u64, u64) {
    let block = simd.look_closer(block);
    let (hex, space) = (simd.class(block, &HEX_DIGIT), simd.class(block, &WHITESPACE));
    let comma = simd.class(block, &COMMA);
    let dash = simd.class(block, &MINUS) & (hex >> 1);

    let starts = simd.class(block, &LETTER_U) & (simd.class(block, &PLUS) >> 1) & (hex >> 2);
    let after_first = skip_run(starts << 2, hex);
    let ends = skip_run(after_first, hex | (after_first & dash));
    let inside = ends.wrapping_sub(starts);

    // A range has at most six digits a side. These mark where two, four and seven in a row start.
    let two = hex & (hex >> 1);
    let four = two & (two >> 2);
    let seven = four & (four >> 3);
    let before_wildcard = simd.class(block, &QUESTION_MARK) >> 1;
    let hard = !(inside | comma | space) | seven | before_wildcard;

    // Tokens are certain through the last comma before the first hard byte. The padding is hard, and
    // if nothing before it is, they are certain to the end of the text.
    let before_hard = lowest(hard).wrapping_sub(1);
    let is_whole = len < WIDTH && before_hard == below(len);
    let through_comma = u64::MAX.unbounded_shr((comma & before_hard).leading_zeros());
    let certain = if is_whole { before_hard } else { through_comma };
    let lasts = (ends >> 1) | comma | (space & !(space >> 1));
    (lasts & certain, ends >> 1)
}
