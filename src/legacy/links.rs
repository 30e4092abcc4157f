//! Matches the brackets of a tape, which all the older syntaxes do alike.

use core::mem;
use core::ops::Range;

use super::kind::{Syntax, Tag};
use super::scan;
use super::tape::Tape;
use crate::arena::{Arena, Region};
use crate::diagnostic::Sink;
use crate::error::{Error, ErrorDetail};
use crate::{Input, Parser};

/// A tape whose brackets know their partners.
#[derive(Clone, Copy)]
pub struct Linked<'a> {
    pub tape: Tape<'a>,
    /// For an opener, its closer or the end. For a closer, itself if it closes anything, or 0.
    links: &'a [u32],
}

impl<'a> Linked<'a> {
    /// Tokenizes `input` and matches its brackets.
    pub fn read(
        limits: &Parser,
        arena: &'a Arena,
        syntax: Syntax,
        input: Input<'a>,
        sink: &mut Sink<'a>,
    ) -> Result<&'a Linked<'a>, Error> {
        let (source, warning) = input.text();
        warning.map_or(Ok(()), |warning| sink.report(warning))?;
        let tape = scan::tokenize(limits, arena, syntax, source)?;
        let end = tape.end();
        let links = arena.filled(Region::Links, end as usize, 0)?;

        // While a block is open, its link is the opener of the block around it.
        let (mut open, mut depth) = (end, 0);
        for index in 0..end {
            let tag = tape.tag(index);
            if tag.closer().is_some() {
                if depth == limits.max_depth {
                    let offset = tape.span_of(index).start;
                    return Err(ErrorDetail::TooDeep { limit: depth, offset }.into());
                }
                links[index as usize] = mem::replace(&mut open, index);
                depth += 1;
            } else if tape.tag(open).closer() == Some(tag) {
                links[index as usize] = index;
                open = mem::replace(&mut links[open as usize], index);
                depth -= 1;
            }
        }
        while open != end {
            open = mem::replace(&mut links[open as usize], end);
        }
        Ok(arena.alloc(Linked { tape, links })?)
    }

    /// The token that closes `opener`. That is the [`Tag::End`] if it is never closed.
    pub fn closer(&self, opener: u32) -> u32 {
        self.links[opener as usize]
    }

    pub fn is_stray(&self, closer: u32) -> bool {
        self.links[closer as usize] == 0
    }

    /// The token after the token, block or function that starts at `index`.
    pub fn after_value(&self, index: u32) -> u32 {
        let last = if self.tape.tag(index).closer().is_some() { self.closer(index) } else { index };
        self.tape.end().min(last + 1)
    }

    /// The first of `tokens` that is `wanted` and in no further brackets, or their end.
    pub fn find(&self, Range { mut start, end }: Range<u32>, wanted: &[Tag]) -> u32 {
        while start < end && !wanted.contains(&self.tape.tag(start)) {
            start = self.after_value(start);
        }
        start
    }
}
