//! Finds where a token is among the pieces, and so the part of the columns that holds some values.

use core::ops::Range;

use super::pieces::{Counts, Piece};
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::scan::Tape;
use crate::scan::kernel::WIDTH;
use crate::scan::mask::below;
use crate::token::Tokens;
use crate::tree::Values;

/// A place between the tokens of some pieces: just before one bit of one piece.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub piece: u32,
    bit: u32,
}

impl Place {
    #[inline(always)]
    pub fn first_of(piece: usize) -> Place {
        Place { piece: piece as u32, bit: 0 }
    }

    /// The tokens of its piece that come before it.
    #[inline(always)]
    pub fn earlier(self) -> u64 {
        below(self.bit as usize % WIDTH)
    }

    #[inline(always)]
    pub fn counts_before(self, pieces: &[Piece<'_>]) -> Counts {
        pieces[self.piece as usize].counts_with(self.earlier())
    }

    /// The place after those tokens of `pieces` that start before the byte at `offset`.
    fn at_offset(pieces: &[Piece<'_>], offset: usize) -> Place {
        let with_tokens = &pieces[..pieces.len() - 1];
        let index = with_tokens.partition_point(|it| it.tape.start(it.extent().end - 1) < offset);
        let Some(piece) = with_tokens.get(index) else { return Place::first_of(index) };
        let tokens = piece.extent();
        let starts = &piece.tape.starts()[tokens.start as usize..tokens.end as usize];
        let earlier = starts.partition_point(|&start| (start as usize) < offset) as u32;
        Place { piece: index as u32, bit: tokens.start + earlier - piece.base }
    }
}

/// In [`Directory::by_chunk`], a chunk that has no piece, or has one beside a piece of the second tape.
const SEARCH: u32 = u32::MAX;

/// Leads from a token to its place. An engine asks for each declaration, so most need no search.
pub struct Directory<'a> {
    /// All from the first token that was decoded to the last.
    tokens: Tokens<'a>,
    /// The piece of each chunk of those, or [`SEARCH`].
    by_chunk: &'a [u32],
}

impl<'a> Directory<'a> {
    #[inline(always)]
    pub fn new(arena: &'a Arena, tokens: Tokens<'a>, pieces: &[Piece<'a>]) -> Result<Self, Error> {
        let [first, last] = [tokens.extent().start, tokens.extent().end].map(chunk_of);
        let by_chunk = arena.filled(Region::Other, last - first + 1, SEARCH)?;
        let is_main = |piece: &Piece<'_>| core::ptr::eq(piece.tape, tokens.tape());
        let mut follows_main = true;
        for (index, pair) in pieces.windows(2).enumerate() {
            if follows_main && is_main(&pair[0]) && is_main(&pair[1]) {
                by_chunk[chunk_of(pair[0].base) - first] = index as u32;
            }
            follows_main = is_main(&pair[0]);
        }
        Ok(Directory { tokens, by_chunk })
    }

    /// The places before and after `values`, if those are among the tokens.
    #[inline(always)]
    pub fn find(&self, pieces: &[Piece<'_>], values: Values<'_>) -> Option<(Place, Place)> {
        let all = self.tokens.extent();
        let is_inside = all.start <= values.start && values.end <= all.end;
        if core::ptr::eq(values.tape(), self.tokens.tape()) && is_inside {
            let place = |token: u32| {
                let piece = self.by_chunk[chunk_of(token) - chunk_of(all.start)];
                Place { piece, bit: token % WIDTH as u32 }
            };
            let (start, end) = (place(values.start), place(values.end));
            if start.piece != SEARCH && end.piece != SEARCH {
                debug_assert!(start <= end);
                return Some((start, end));
            }
        }
        self.search(pieces, values.tape(), values.span())
    }

    /// The same by the `wanted` bytes of the source of `tape`, which may be any tape.
    #[cold]
    fn search(
        &self,
        pieces: &[Piece<'_>],
        tape: &Tape<'_>,
        wanted: Range<usize>,
    ) -> Option<(Place, Place)> {
        let all = self.tokens.tape().span(self.tokens.extent());
        let is_same_text = core::ptr::eq(tape.source(), self.tokens.tape().source());
        (is_same_text && all.start <= wanted.start && wanted.end <= all.end)
            .then(|| (Place::at_offset(pieces, wanted.start), Place::at_offset(pieces, wanted.end)))
    }
}

#[inline(always)]
fn chunk_of(token: u32) -> usize {
    token as usize / WIDTH
}
