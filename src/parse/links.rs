//! The first pass: matches brackets (sections 5.5.8 to 5.5.10). It takes a tape and gives it
//! [`Linked`], and names the tokens that are worth a diagnostic.
//!
//! It visits only the *notable* tokens: brackets, and bad tokens. Whether the next of them opens or
//! closes cannot be predicted, so the hot loop does not ask. At every bracket it stores the distance
//! from the innermost open bracket as that one's link, without testing whether this is its closer.
//! Inner brackets store wrong links, but the closer comes last and overwrites them.
//!
//! ```text
//! token    0 1 2  3 4 5
//! text     { a f( b ) }
//!
//! at f(    links[0] = 2    wrong, for now
//! at )     links[2] = 2
//! at }     links[0] = 5
//! ```
//!
//! Anything that the innermost block does not expect, such as a closer of another kind, leaves the
//! hot loop for [`Link::special`].

use crate::arena::{Arena, List, Region};
use crate::error::{Error, ErrorDetail};
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::picks::{Picks, Room};
use crate::scan::{ESCAPED, Tag, Tape, mask, only, table};
use crate::tree::layout::{FAR, Linked, STRAY};

/// Is told of each bad token, each closer that matches nothing, and each opener left open.
pub type Notice<'n> = &'n mut dyn FnMut(u32) -> Result<(), Error>;

pub struct Link<'a, 'n> {
    pub arena: &'a Arena,
    pub region: Region,
    pub tape: &'n Tape<'a>,
    pub max_depth: usize,
    pub notice: Notice<'n>,
}

/// What only special events change.
struct Rare<'a> {
    far: List<'a, (u32, u32)>,
    maybe_ranges: [u32; 2],
}

/// A block that is open.
#[derive(Clone, Copy, Default)]
struct Open {
    opener: u32,
    /// The set of events that need no special care directly inside it.
    expects: u32,
}

/// An event is the byte of a notable token, with this bit set also if there was a semicolon since
/// the one before. Semicolons are many and change no depth, so they are not visited themselves.
///
/// The bit is that of the escape flag. So an escaped function such as `\66(` looks as if it came after
/// a semicolon, which at worst costs a visit to [`Link::special`].
const AFTER_SEMICOLON: u8 = ESCAPED;

/// The set of both events of `tag`.
const fn both(tag: Tag) -> u32 {
    only(tag.byte()) | only(tag.byte() | AFTER_SEMICOLON)
}

/// What any block expects beside its closer. Inside `(` or `[`, a semicolon or a curly bracket is not
/// expected: the second pass must be told to pass over it.
const IN_VALUES: u32 =
    only(Tag::Function.byte()) | only(Tag::OpenParen.byte()) | only(Tag::OpenSquare.byte());
/// What the top level and a `{` expect.
const IN_RULES: u32 =
    both(Tag::Function) | both(Tag::OpenParen) | both(Tag::OpenSquare) | both(Tag::OpenCurly);

/// Blocks can nest this deep before their stack needs memory of the arena.
const SHALLOW: usize = 14;

/// What each event does.
struct Effects {
    /// [`Open::expects`], if it is an opener.
    expects: [u32; 256],
    /// From this distance to the opener on, the link needs special care.
    far: [u32; 256],
    steps: [i32; 256],
}

static EFFECTS: Effects = Effects {
    expects: table!(event => match Tag::of(event as u8).closer() {
        Some(Tag::CloseCurly) => IN_RULES | both(Tag::CloseCurly),
        Some(closer) => IN_VALUES | only(closer.byte()),
        None => 0,
    }),
    far: table!(event => if Tag::of(event as u8).is_closer() { FAR as u32 } else { u32::MAX }),
    steps: table!(event => Tag::of(event as u8).step()),
};

impl<'a> Job for Link<'a, '_> {
    type Output = Result<&'a Linked<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Self::Output {
        let (arena, tape) = (self.arena, self.tape);
        let chunks = tape.tags().as_chunks::<WIDTH>().0;
        let stops = arena.filled(Region::Other, chunks.len(), 0)?;
        let links = arena.filled(self.region, tape.tags().len(), 0)?;
        let mut rare = Rare { far: arena.list(Region::Other), maybe_ranges: tape.maybe_ranges };

        // A stack has two more slots than levels: one for the top level, and one above the innermost
        // block for `take_usual` to write to.
        let mut shallow = [Open::default(); SHALLOW + 2];
        let mut stack = &mut shallow[..self.max_depth.min(SHALLOW) + 2];
        // The top level has no opener, so its link goes to the padding. From one place earlier, the
        // distance to `Tag::End` would wrap to `u32::MAX`, which counts as too far.
        stack[0] = Open { opener: tape.end() + 2, expects: IN_RULES | both(Tag::End) };
        let (mut depth, mut carry) = (0u32, false);

        let room = &mut Room::new();
        let mut picks = Picks::new(room);
        for (number, chunk) in chunks.iter().enumerate() {
            // tokens           a : f( 1 ) ; b {
            // stops            . . .  . . 1 . 1
            // semicolons       . . .  . . 1 . .
            // notable          . . 1  . 1 . . 1
            // after_semicolon  . . .  . . . . 1
            stops[number] = simd.tags_from(chunk, Tag::STOP);
            let semicolons = stops[number] & !simd.tags_from(chunk, Tag::OpenCurly);
            let notable = simd.tags_from(chunk, Tag::NOTABLE) & !semicolons;
            let after_semicolon;
            (after_semicolon, carry) = mask::next_after(semicolons, notable, carry);
            // The bit is added to the byte, so one that is already set must not be raised again.
            let raised = after_semicolon & !simd.escaped(chunk);
            picks.add(simd, chunk, (number * WIDTH) as u32, notable, raised);
            if !picks.is_full() && number + 1 < chunks.len() {
                continue;
            }

            loop {
                let (events, indices) = picks.ahead();
                let usual = take_usual(events, indices, stack, &mut depth, links);
                let Some((&event, &index)) = events.get(usual).zip(indices.get(usual)) else {
                    break;
                };
                picks.pass(usual);
                if depth as usize + 1 == stack.len() {
                    stack = self.deeper(stack)?;
                    continue;
                }
                let open = &stack[1..=depth as usize];
                depth = self.special(index, event, open, links, stops, &mut rare)? as u32;
                picks.pass(1);
            }
            picks.clear();
        }
        rare.far.sort_unstable();
        let (mut tape, far, deepest) = (*tape, rare.far.into_slice(), stack.len() - 2);
        tape.maybe_ranges = rare.maybe_ranges;
        Ok(arena.alloc(Linked { tape, links, far, stops, deepest })?)
    }
}

/// Takes the `events` at `indices` until one needs special care or a longer stack, and gives how
/// many it took. If that one is an opener, it is already on the stack, just above `depth`.
#[inline(never)]
fn take_usual(
    events: &[u8],
    indices: &[u32],
    stack: &mut [Open],
    depth: &mut u32,
    links: &mut [u16],
) -> usize {
    let (mut level, deepest) = (*depth as usize, stack.len().saturating_sub(1));
    let is_special = |(&event, &index): (&u8, &u32)| {
        if level >= deepest {
            return true;
        }
        let around = stack[level];
        let (distance, effect) = (index.wrapping_sub(around.opener), usize::from(event));
        links[around.opener as usize] = distance as u16;
        // This slot comes into use only if the event is an opener, and so raises the level.
        stack[level + 1] = Open { opener: index, expects: EFFECTS.expects[effect] };
        if (around.expects & only(event)) == 0 || distance >= EFFECTS.far[effect] {
            return true;
        }
        level = level.wrapping_add_signed(EFFECTS.steps[effect] as isize);
        false
    };
    let taken = events.iter().zip(indices).position(is_special).unwrap_or(events.len());
    *depth = level as u32;
    taken
}

impl<'a> Link<'a, '_> {
    /// A longer copy of `stack`, which is full.
    #[cold]
    fn deeper(&self, stack: &[Open]) -> Result<&'a mut [Open], Error> {
        let depth = stack.len() - 1;
        if depth > self.max_depth {
            let offset = self.tape.start(stack[depth].opener);
            return Err(ErrorDetail::TooDeep { limit: self.max_depth, offset }.into());
        }
        let len = (4 * depth).min(self.max_depth) + 2;
        let longer = self.arena.filled(Region::Other, len, Open::default())?;
        longer[..stack.len()].copy_from_slice(stack);
        Ok(longer)
    }

    /// Deals with any `event` at `index`, and gives the depth after it.
    #[cold]
    fn special(
        &mut self,
        index: u32,
        event: u8,
        open: &[Open],
        links: &mut [u16],
        stops: &mut [u64],
        rare: &mut Rare<'a>,
    ) -> Result<usize, Error> {
        let tag = self.tape.tag(index);
        let innermost = open.last().map(|block| block.opener);
        // A `;`, `{` or `}` inside `(` or `[` ends no item. Marking the opener as a stop makes the
        // second pass jump over the whole block.
        let has_stop = (event & AFTER_SEMICOLON) != 0 || tag >= Tag::STOP;
        if let Some(opener) = innermost.filter(|_| has_stop) {
            stops[opener as usize / WIDTH] |= 1 << (opener as usize % WIDTH);
        }
        debug_assert!(tag >= Tag::NOTABLE && innermost.is_none_or(|opener| opener < index));
        let closed = match tag {
            Tag::End => open.len(),
            _ if tag.is_opener() => return Ok(open.len() + 1),
            _ => usize::from(innermost.is_some_and(|it| self.tape.tag(it).closer() == Some(tag))),
        };
        for &Open { opener, .. } in &open[open.len() - closed..] {
            links[opener as usize] = (index - opener).min(FAR.into()) as u16;
            if links[opener as usize] == FAR {
                rare.far.push((opener, index))?;
            }
            if tag == Tag::End {
                (self.notice)(opener)?;
            }
        }
        if closed == 0 && tag != Tag::End {
            if matches!(tag, Tag::BadString | Tag::OddDelim) {
                // These too read differently at the end of a `unicode-range` value.
                let (offset, [start, end]) = (self.tape.start(index) as u32, rare.maybe_ranges);
                rare.maybe_ranges = [start.min(offset), end.max(offset)];
            }
            links[index as usize] = STRAY;
            (self.notice)(index)?;
        }
        Ok(open.len() - closed)
    }
}
