//! Tokenizes a text of less than one block, such as `display:none`.
//!
//! These are the steps of a `batch`, without its arrays and loops. One block is done sooner in plain
//! integers than in a register, and with nothing before or after it, much of the work falls away.

use super::kernel::{Kernel, Scanned, Simd, WIDTH};
use super::mask::below;
use super::roles::Roles;
use super::tape::{Tape, TapeWriter};
use super::words::{WordFinder, Words};
use super::{Tag, alarms};
use crate::arena::Arena;
use crate::error::Error;

/// What follows the block.
const NOTHING: Roles<u64> = Roles::<u64>::NONE;

/// What the parser needs to know of a short text to find its declarations. Here each mask has a bit for
/// each byte. The parser also makes one with a bit for each token.
#[derive(Clone, Copy)]
pub struct Outline {
    /// The first bit of each token but the first, and `after_text`.
    pub ends: u64,
    /// Those of the `ends` that follow an ident.
    pub ident_ends: u64,
    pub space: u64,
    pub colons: u64,
    /// Each semicolon, and `after_text`.
    pub semicolons: u64,
    /// The last bit of each bracket, function name and bad token.
    pub brackets: u64,
    pub after_text: u64,
}

impl Outline {
    /// The index of the token that has `bit`. It comes after as many others as end up to there.
    #[inline(always)]
    pub fn token_at(self, bit: u64) -> u32 {
        (self.ends & (bit | (bit - 1))).count_ones()
    }
}

/// The tokens of `source`, if that is shorter than a block and has no alarm, no backslash and no `u+`.
#[cfg_attr(optimized, inline(always))]
pub fn tokenize<'a, S: Simd>(
    simd: S,
    kernel: Kernel,
    arena: &'a Arena,
    source: &'a str,
) -> Result<Option<(Tape<'a>, Outline)>, Error> {
    if source.len() >= WIDTH {
        return Ok(None);
    }
    let block = simd.load_short(source.as_bytes());
    let roles = Roles::of(simd, block);
    // Leaving out escapes lets the compiler drop the steps that are only for them.
    if (alarms::find(roles, NOTHING) | roles.backslash()) != 0 {
        return Ok(None);
    }
    let Words { ends, escaped, tag: [bit_0, bit_1, bit_2], ranges } =
        WordFinder::new(0).find(roles, NOTHING, 0, 0);
    if ranges != 0 {
        return Ok(None);
    }

    let mut tape = TapeWriter::for_one_block(arena)?;
    // A token's tag is that of its last byte, so every mark moves back from the end to there.
    let lasts = (ends >> 1) & below(source.len());
    let tags = &simd.lone_tags(block);
    let addends = [escaped, bit_0, bit_1, bit_2].map(|bits| bits >> 1);
    let tokens = Scanned { offset: 0, lasts, tags, addends };
    tape.extend(simd, core::iter::once(tokens))?;

    // The padding after the text is semicolons.
    let semicolons = simd.equal(block, b';');
    let outline = Outline {
        ends: lasts << 1,
        ident_ends: (lasts << 1) & bit_0 & !bit_1 & !bit_2,
        space: roles.space(),
        colons: simd.equal(block, b':'),
        semicolons: semicolons & ((below(source.len()) << 1) | 1),
        brackets: simd.tags_from(tags, Tag::NOTABLE) & !semicolons,
        after_text: 1 << source.len(),
    };
    Ok(Some((tape.finish(source, kernel)?, outline)))
}
