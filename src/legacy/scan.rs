//! Runs the state machine of an older syntax over a text, and gives a [`Tape`].
//!
//! Most tokens end where the machine can go no further, and are written without a branch. When it
//! dies instead, the token is a shorter one, and what lay beyond that is read again. So that this
//! stays linear (`/* /* /* …` in CSS2), the scanner remembers the runs that came to nothing, and
//! gives up on any search that falls in with one.

use alloc::vec::Vec;

use super::kind::{Syntax, Tag};
use super::tape::Tape;
use crate::Parser;
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::scan::machine::{DEAD, Longest, Machine, START, State};

include!(concat!(env!("OUT_DIR"), "/legacy.rs"));

/// The bytes that are scanned between two checks for room. A `u8` can index their tokens.
const STRIDE: usize = 255;

/// A futile run of fewer bytes costs less to repeat than to remember.
const SHORT_RUN: usize = 16;

pub fn tokenize<'a>(
    limits: &Parser,
    arena: &'a Arena,
    syntax: Syntax,
    source: &'a str,
) -> Result<Tape<'a>, Error> {
    limits.check_size(source.len())?;
    let machine = match syntax {
        Syntax::Css3_2013 => &CSS3_2013,
        Syntax::Css22 => &CSS22,
        Syntax::Css2 => &CSS2,
    };
    let text = source.as_bytes();
    let mut scanner = Scanner { machine, arena, text, tags: &mut [], starts: &mut [], len: 0 };
    scanner.grow(text.len() / 3)?;
    while scanner.offset() < text.len() {
        scanner.run_on()?;
        scanner.back_up()?;
    }
    let Scanner { tags, starts, len, .. } = scanner;
    tags[len] = None;
    Ok(Tape { syntax, source, tags: &tags[..=len], starts: &starts[..=len] })
}

struct Scanner<'a> {
    machine: &'static Machine<Tag>,
    arena: &'a Arena,
    text: &'a [u8],
    tags: &'a mut [Option<Tag>],
    starts: &'a mut [u32],
    /// How many tokens are whole. `starts[len]` is the start of the next.
    len: usize,
}

impl Scanner<'_> {
    fn offset(&self) -> usize {
        self.starts[self.len] as usize
    }

    /// Takes tokens until the machine must back up by more than a byte, or the text ends. At least
    /// one is left.
    fn run_on(&mut self) -> Result<(), Error> {
        let mut offset = self.offset() + 1;
        let mut state = self.machine.step(START, self.text[offset - 1]);
        while offset < self.text.len() && state != DEAD {
            self.reserve()?;
            let tags = self.tags[self.len..].first_chunk_mut().expect("reserved");
            let ends = self.starts[self.len + 1..].first_chunk_mut().expect("reserved");
            let text = &self.text[..self.text.len().min(offset + STRIDE)];
            let count;
            (state, count) = stride(self.machine, state, text, offset, tags, ends);
            self.len += usize::from(count);
            offset = text.len();
        }
        Ok(())
    }

    /// Takes one token by longest match, and more for as long as a futile run lies ahead.
    fn back_up(&mut self) -> Result<(), Error> {
        let machine = self.machine;
        let advance = |states: &mut Vec<State>, byte: u8| {
            states
                .retain_mut(|state| machine.proceed(*state, byte).map(|to| *state = to).is_some());
        };
        // The states from which, at this offset, no token can be reached.
        let (mut futile, mut ahead) = (Vec::new(), Vec::new());
        loop {
            let rest = &self.text[self.offset()..];
            ahead.clone_from(&futile);
            let Longest { len, tag, overrun } = machine.longest(rest, |byte, state| {
                advance(&mut ahead, byte);
                ahead.contains(&state)
            });
            self.push(tag, len)?;

            rest[..len].iter().for_each(|&byte| advance(&mut futile, byte));
            if let (state, SHORT_RUN..) = overrun {
                futile.push(state);
                futile.sort_unstable();
                futile.dedup();
            }
            if futile.is_empty() || len == rest.len() {
                return Ok(());
            }
        }
    }

    #[inline]
    fn push(&mut self, tag: Tag, len: usize) -> Result<(), Error> {
        self.reserve()?;
        self.tags[self.len] = Some(tag);
        self.starts[self.len + 1] = (self.offset() + len) as u32;
        self.len += 1;
        Ok(())
    }

    /// Makes sure that the tokens of one more stride fit.
    #[inline]
    fn reserve(&mut self) -> Result<(), Error> {
        if self.len + STRIDE + 2 <= self.tags.len() {
            return Ok(());
        }
        self.grow(self.len.max(STRIDE).min(self.text.len() - self.offset()))
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Error> {
        let capacity = self.len + more + STRIDE + 2;
        let tags = self.arena.filled(Region::Tags, capacity, None)?;
        let starts = self.arena.filled(Region::Starts, capacity, 0)?;
        tags[..self.tags.len()].copy_from_slice(self.tags);
        starts[..self.starts.len()].copy_from_slice(self.starts);
        (self.tags, self.starts) = (tags, starts);
        Ok(())
    }
}

/// Runs `machine` from `state` over `text[offset..]`, and writes the tag and the end of each token.
/// Gives the last state, which is [`DEAD`] if it had to stop, and the number of tokens.
///
/// As a function of its own, the loop keeps all that it needs in registers.
#[inline(never)]
fn stride(
    machine: &Machine<Tag>,
    mut state: State,
    text: &[u8],
    mut offset: usize,
    tags: &mut [Option<Tag>; STRIDE + 1],
    ends: &mut [u32; STRIDE + 1],
) -> (State, u8) {
    let mut count = 0;
    tags[0] = None;
    while let Some(&byte) = text.get(offset) {
        let next = machine.step(state, byte);
        if next == DEAD {
            // No token dies of its second byte, so this entry is that of the step before.
            if tags[usize::from(count)].is_none() {
                return (DEAD, count);
            }
            // The token ended one byte ago, as in `--x`.
            (state, count) = (machine.step(START, text[offset - 1]), count + 1);
            continue;
        }
        // As if the token ended here. The entry is kept only if it does.
        tags[usize::from(count)] = machine.accepts(state);
        ends[usize::from(count)] = offset as u32;
        count += u8::from(!machine.is_inner(next));
        (state, offset) = (next, offset + 1);
    }
    (state, count)
}
