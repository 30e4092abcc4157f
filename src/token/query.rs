//! Finds the tokens of chosen kinds by comparing their tags, 64 at a time.

use core::iter::FusedIterator;
use core::ops::Range;

use super::{Token, TokenKind};
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::scan::{Tag, Tape};

/// The chunks of 64 tokens that one call of a kernel compares.
const CHUNKS: usize = 16;

/// The iterator of [`Tokens::of_kinds`](super::Tokens::of_kinds).
#[derive(Clone)]
pub struct OfKinds<'a> {
    tape: &'a Tape<'a>,
    tokens: Range<u32>,
    /// The set of tags that are wanted.
    wanted: u32,
    /// The wanted tokens of `chunk` that are still to be given.
    found: u64,
    chunk: usize,
    /// The wanted tokens of the chunks up to `compared`, each at its number modulo [`CHUNKS`].
    masks: [u64; CHUNKS],
    compared: usize,
}

impl<'a> OfKinds<'a> {
    pub fn new(tape: &'a Tape<'a>, tokens: Range<u32>, kinds: &[TokenKind]) -> OfKinds<'a> {
        let wanted = kinds.iter().fold(0, |set, kind| set | kind.tags());
        let first = tokens.start as usize / WIDTH;
        let (chunk, masks) = (first.wrapping_sub(1), [0; CHUNKS]);
        OfKinds { tape, tokens, wanted, found: 0, chunk, masks, compared: first }
    }

    /// Compares the next chunks, and says whether there were any.
    fn compare_more(&mut self) -> bool {
        let has_more = self.compared * WIDTH < self.tokens.end as usize;
        if has_more {
            self.tape.kernel.run(Compare(self));
        }
        has_more
    }
}

impl<'a> Iterator for OfKinds<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        while self.found == 0 {
            let next = self.chunk.wrapping_add(1);
            if next == self.compared && !self.compare_more() {
                return None;
            }
            (self.chunk, self.found) = (next, self.masks[next % CHUNKS]);
        }
        let index = self.chunk * WIDTH + self.found.trailing_zeros() as usize;
        self.found &= self.found - 1;
        Some(Token::at(self.tape, index as u32))
    }
}

impl FusedIterator for OfKinds<'_> {}

struct Compare<'q, 'a>(&'q mut OfKinds<'a>);

impl Job for Compare<'_, '_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let query = self.0;
        let (start, end) = (query.tokens.start as usize, query.tokens.end as usize);
        let numbers = query.compared..end.div_ceil(WIDTH).min(query.compared + CHUNKS);
        let chunks = &query.tape.tags().as_chunks::<WIDTH>().0[numbers.clone()];

        // A kernel finds all tags from a given one on. So a token is wanted if an odd number of the
        // set's edges are at or before its tag.
        //
        // tag     0123456789
        // wanted  ....111.1.
        // edges   ....1..111
        let edges = query.wanted ^ (query.wanted << 1);
        query.masks = [0; CHUNKS];
        for edge in positions(edges.into()) {
            let first = Tag::of((edge as u8) << 1);
            for (number, chunk) in numbers.clone().zip(chunks) {
                query.masks[number % CHUNKS] ^= simd.tags_from(chunk, first);
            }
        }
        if numbers.contains(&(start / WIDTH)) {
            query.masks[start / WIDTH % CHUNKS] &= !below(start % WIDTH);
        }
        if numbers.contains(&(end / WIDTH)) {
            query.masks[end / WIDTH % CHUNKS] &= below(end % WIDTH);
        }
        query.compared = numbers.end;
    }
}
