//! Tokenizes a text of less than one block, such as `display:none`.
//!
//! These are the steps of a `batch`, without its arrays and loops. One block is done sooner in plain
//! integers than in a register, and with nothing before or after it, much of the work falls away.

use super::alarms;
use super::kernel::{Scanned, Simd, WIDTH};
use super::mask::below;
use super::roles::Roles;
use super::tape::{Tape, Writer};
use super::words::{Finder, Words};
use crate::arena::{Arena, Region};
use crate::error::Error;

/// What follows the block.
const NOTHING: Roles<u64> = Roles::<u64>::NONE;

/// The tape of `source`, if that is shorter than a block and has no alarm.
#[cfg_attr(optimized, inline(always))]
pub fn tokenize<'a, S: Simd>(
    simd: S,
    arena: &'a Arena,
    source: &'a str,
) -> Result<Option<Tape<'a>>, Error> {
    if source.len() >= WIDTH {
        return Ok(None);
    }
    let block = simd.load_short(source.as_bytes());
    let roles = Roles::of(simd, block);
    // Leaving out escapes lets the compiler drop the steps that are only for them.
    if (alarms::find(roles, NOTHING) | roles.backslash()) != 0 {
        return Ok(None);
    }
    let Words { ends, addends, ranges } = Finder::new(0).find(roles, NOTHING, 0, 0);
    if ranges != 0 {
        return Ok(None);
    }

    let most = source.len() + 1;
    let mut tape = Writer::new(arena, [Region::Tags, Region::Starts], most, most)?;
    // A token's tag is that of its last byte, so every mark moves back from the end to there.
    let (lasts, addends) = ((ends >> 1) & below(source.len()), addends.map(|bits| bits >> 1));
    let tokens = Scanned { offset: 0, lasts, tags: &simd.lone_tags(block), addends };
    tape.extend(simd, core::iter::once(tokens))?;
    tape.finish(source).map(Some)
}
