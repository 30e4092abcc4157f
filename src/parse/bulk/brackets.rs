//! Links the brackets of a window, from lists of their positions.
//!
//! Most pairs are *leaves*: they have no other bracket of their family inside, so they are neighbours
//! in the list and need no stack. Curly brackets have a list of their own, which makes a leaf of
//! nearly every style rule.
//!
//! ```text
//! text           @a { b { c: f(g(0)) } d { } }
//! rule events       {   {            }   { } }
//! leaves                ^------------^   ^-^
//! value events                ( ( ))
//! leaves                        ^-^
//! ```
//!
//! The two families can be linked apart as long as no stop is inside parentheses. For leaves, `items`
//! has checked that by masks.

use super::Refusal;
use crate::filling::Filling;
use crate::parse::links::{Linker, link_far};
use crate::scan::Tag;
use crate::scan::kernel::WIDTH;
use crate::scan::mask::below;
use crate::tree::layout::Entry;

/// Brackets of either family that nest deeper than this are left to the plain passes.
pub const DEEPEST: usize = 32;

/// A `{` that is open, and the entry of its rule.
#[derive(Clone, Copy)]
pub struct OpenRule {
    opener: u32,
    entry: u32,
}

/// Links parentheses and square brackets. `events` lists those and each bad token, `open` holds the
/// openers that earlier windows left, and no more than `deepest` may be open.
#[inline(always)]
pub fn link_values(
    linker: &mut Linker<'_, '_>,
    mut events: &[u32],
    open: &mut Filling<'_, u32>,
    deepest: usize,
) -> Result<(), Refusal> {
    let links = &mut *linker.links;
    let tags = &linker.tape.tags()[..links.len()];
    let closes = |opener: u32, closer: u32| {
        CLOSERS[usize::from(tags[opener as usize])] == tags[closer as usize]
    };
    loop {
        while let [opener, closer, ref rest @ ..] = *events
            && closes(opener, closer)
        {
            debug_assert!(!is_any_between(linker.stops, opener as usize, closer as usize));
            // Both are in one window, so they are not far apart.
            links[opener as usize] = (closer - opener) as u16;
            events = rest;
        }
        let [index, ref rest @ ..] = *events else { return Ok(()) };
        events = rest;
        // Each level that is open may have a leaf inside it.
        if Tag::of(tags[index as usize]).is_opener() && open.len() + 1 < deepest {
            open.push(index);
        } else if let Some(opener) = open.pop()
            && closes(opener, index)
            && !is_any_between(linker.stops, opener as usize, index as usize)
        {
            links[opener as usize] = link_far(&mut linker.far, opener, index)?;
        } else {
            return Err(Refusal::HandOver);
        }
    }
}

/// By the byte of an opener, that of its closer. Any other has 0, which is the byte of no event.
static CLOSERS: [u8; 256] = crate::scan::table!(byte => match Tag::of(byte as u8).closer() {
    Some(closer) => closer.byte(),
    None => 0,
});

/// Whether `masks` have a bit from `start` up to `end`.
#[inline(always)]
fn is_any_between(masks: &[u64], start: usize, end: usize) -> bool {
    let (mut word, mut found) = (start / WIDTH, masks[start / WIDTH] & !below(start % WIDTH));
    while word < end / WIDTH && found == 0 {
        word += 1;
        found = masks[word];
    }
    word * WIDTH + (found.trailing_zeros() as usize) < end
}

/// Links curly brackets, and tells each rule where its contents end. `events` lists those brackets,
/// and the semicolons that must be inside a block. The other arguments are as for [`link_values`].
///
/// `count` gives the number of entries that have their stop at or before a token. At a `{`, the last
/// of those is its rule, and at a `}` it is the last that the rule contains.
///
/// ```text
/// tokens  a { b : c ; d { } }
/// stops   . 1 . . . 1 . 1 . .
/// count     1           3 3 3    the rules are entries 0 and 2, and the `next` of both is 3
/// ```
#[inline(always)]
pub fn link_rules(
    linker: &mut Linker<'_, '_>,
    mut events: &[u32],
    open: &mut Filling<'_, OpenRule>,
    deepest: usize,
    entries: &mut [Entry],
    count: impl Fn(u32) -> u32,
) -> Result<(), Refusal> {
    let links = &mut *linker.links;
    let tags = &linker.tape.tags()[..links.len()];
    let is = |index: u32, tag: Tag| tags[index as usize] == tag.byte();
    loop {
        while let [opener, closer, ref rest @ ..] = *events
            && is(opener, Tag::OpenCurly) & is(closer, Tag::CloseCurly)
        {
            debug_assert_eq!(entries[count(opener) as usize - 1].stop, opener);
            links[opener as usize] = (closer - opener) as u16;
            entries[count(opener) as usize - 1].next = count(closer);
            events = rest;
        }
        let [index, ref rest @ ..] = *events else { return Ok(()) };
        events = rest;
        if is(index, Tag::OpenCurly) && open.len() + 1 < deepest {
            open.push(OpenRule { opener: index, entry: count(index) - 1 });
        } else if is(index, Tag::CloseCurly)
            && let Some(OpenRule { opener, entry }) = open.pop()
        {
            links[opener as usize] = link_far(&mut linker.far, opener, index)?;
            entries[entry as usize].next = count(index);
        } else if !is(index, Tag::Semicolon) || open.is_empty() {
            return Err(Refusal::HandOver);
        }
    }
}

impl OpenRule {
    pub fn entry(self) -> usize {
        self.entry as usize
    }
}
