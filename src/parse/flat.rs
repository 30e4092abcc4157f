//! A short way to the tree of a `style` attribute. It takes a tape and gives a [`Tree`].
//!
//! The two passes of the parser are built for long inputs, and setting them up costs more than
//! reading `display:none`. Nearly every attribute is *flat*: declarations with no error, no rule,
//! no comment between them and no bracket but parentheses. For those, one plain loop over the tokens
//! does the work of both. It gives up on anything else, and the two passes then start from the same
//! tape.

use super::Parser;
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::scan::kernel::WIDTH;
use crate::scan::{Tag, Tape};
use crate::tree::layout::{DECLARATION, Entry, Linked, ReadAs, Tree};

/// From this many tokens on, the two passes are as fast.
const MOST_TOKENS: u32 = 256;
/// Parentheses that nest deeper are left to the two passes.
const DEEPEST: usize = 4;

/// The most declarations that a flat tree has room for.
const MOST: usize = 32;

/// The tree of `tape` as the contents of a block, if it is flat.
pub fn tree<'a>(
    parser: &Parser,
    arena: &'a Arena,
    tape: &Tape<'a>,
) -> Result<Option<&'a Tree<'a>>, Error> {
    let end = tape.end();
    // A `unicode-range` is read twice, and the end of the input may cut an escape short.
    let needs_care = tape.may_have_ranges() || tape.is_escaped(end.saturating_sub(1));
    if end >= MOST_TOKENS || parser.max_depth < DEEPEST || needs_care {
        return Ok(None);
    }
    let blank = Entry { first: 0, stop: 0, next: 0 };
    let (entries, stops) =
        arena.alloc_with(|| ([blank; MOST], [0; MOST_TOKENS as usize / WIDTH]))?;
    let mut len = 0;
    let mut links: &mut [u16] = &mut [];

    let (tags, mut at) = (tape.tags(), 0);
    loop {
        // Up to the colon, at most one whitespace token is passed, with no branch on whether it is there.
        let skip_space = |at: usize| at + usize::from(tags[at] == Tag::Whitespace.byte());
        let first = skip_space(at);
        at = first;
        if tags[first] == Tag::Ident.byte() {
            at = skip_space(first + 1);
            if tags[at] != Tag::Colon.byte() || len == MOST {
                return Ok(None);
            }
            at = next_notable(tags, skip_space(at + 1));
            while tags[at] < Tag::STOP.byte() {
                if links.is_empty() {
                    links = arena.filled(Region::Other, end as usize, 0)?;
                }
                let Some(after) = link(tags, at, links) else { return Ok(None) };
                at = next_notable(tags, after);
            }
            entries[len] = Entry { first: first as u32, stop: at as u32, next: DECLARATION };
            len += 1;
        }
        // `Linked::stops` is not needed here, but is if these values are parsed again.
        stops[at / WIDTH] |= 1 << (at % WIDTH);
        // Whether there is a last semicolon cannot be predicted, so it is passed with no branch.
        let is_semicolon = tags[at] == Tag::Semicolon.byte();
        at += usize::from(is_semicolon);
        if at == end as usize {
            stops[at / WIDTH] |= 1 << (at % WIDTH);
            break;
        } else if !is_semicolon {
            return Ok(None);
        }
    }
    let (links, stops, entries) = (&*links, &*stops, &entries[..len]);
    let linked =
        arena.alloc_with(|| Linked { tape: *tape, links, far: &[], stops, deepest: DEEPEST })?;
    let read_as = ReadAs::block_contents(parser.idents);
    Ok(Some(arena.alloc_with(|| Tree { linked, end, entries, ranges: None, read_as })?))
}

/// The first bracket, stop or bad token from `index` on.
#[inline(always)]
fn next_notable(tags: &[u8], mut index: usize) -> usize {
    while tags[index] < Tag::NOTABLE.byte() {
        index += 1;
    }
    index
}

/// Links the parenthesis that opens `at` and those inside it, and gives the token after its closer.
/// Gives `None` if it meets anything else that is notable.
fn link(tags: &[u8], mut at: usize, links: &mut [u16]) -> Option<usize> {
    let (mut open, mut depth) = ([0; DEEPEST], 0);
    loop {
        match Tag::of(tags[at]) {
            Tag::Function | Tag::OpenParen => {
                *open.get_mut(depth)? = at;
                depth += 1;
            }
            Tag::CloseParen if depth > 0 => {
                depth -= 1;
                links[open[depth]] = (at - open[depth]) as u16;
                if depth == 0 {
                    return Some(at + 1);
                }
            }
            _ => return None,
        }
        at = next_notable(tags, at + 1);
    }
}
