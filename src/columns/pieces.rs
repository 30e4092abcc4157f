//! Sorts tokens into columns by masks over their tags.
//!
//! A *piece* is the part of a run that lies in one chunk of 64 tags. A token's slot in its column is
//! the count before its piece, plus the bits before its own.
//!
//! ```text
//! tokens   a { b : 1 · c ; d : 2px }    `·` is whitespace
//! texts    1 . 1 . . . 1 . 1 . .   .    `d` is text 3
//! numbers  . . . . 1 . . . . . 1   .    `2px` is number 1
//! solid    1 1 1 1 1 . 1 1 1 1 1   1
//! ```

use core::ops::Range;

use super::runs::Selection;
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::scan::kernel::{Simd, WIDTH};
use crate::scan::mask::below;
use crate::scan::{ESCAPED, Tag, Tape, table};

/// A number of slots of each column.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    pub texts: u32,
    pub numbers: u32,
    pub ranges: u32,
}

/// Up to 64 tokens in a row. Each mask has a bit for each token of their chunk.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub tape: &'a Tape<'a>,
    /// The first token of the chunk.
    pub base: u32,
    /// What all earlier pieces hold.
    pub before: Counts,
    /// The tokens of the piece, without comments. Each other mask is a part of this.
    pub kept: u64,
    /// Those that are not whitespace.
    pub solid: u64,
    /// Those that have a slot in each column.
    pub texts: u64,
    pub numbers: u64,
    pub ranges: u64,
    /// The urls, and the texts and numbers with an escape. These are mended one by one.
    pub hard: u64,
}

// The number of a bit in `SORTS`, for each mask of a piece.
const KEPT: u32 = 2;
const SOLID: u32 = 3;
const HARD: u32 = 4;
const RANGE: u32 = 5;
const NUMBER: u32 = 6;
const TEXT: u32 = 7;

/// By the byte of a token, the masks that it is in.
const SORTS: [u8; WIDTH] = table!(byte => {
    let solid = (1 << KEPT) | (1 << SOLID);
    let escaped = if (byte as u8 & ESCAPED) == 0 { 0 } else { 1 << HARD };
    match Tag::of(byte as u8) {
        Tag::Comment | Tag::UnclosedComment => 0,
        Tag::Whitespace => 1 << KEPT,
        Tag::Ident | Tag::Function | Tag::AtKeyword | Tag::Hash => solid | (1 << TEXT) | escaped,
        Tag::String | Tag::UnclosedString => solid | (1 << TEXT) | escaped,
        Tag::Url | Tag::UnclosedUrl => solid | (1 << TEXT) | (1 << HARD),
        Tag::Number | Tag::Percentage | Tag::Dimension => solid | (1 << NUMBER) | escaped,
        Tag::UnicodeRange => solid | (1 << RANGE),
        _ => solid,
    }
});

impl<'a> Piece<'a> {
    /// Sorts the `tokens` of the chunk that starts at `base`.
    #[cfg_attr(optimized, inline(always))]
    fn new<S: Simd>(simd: S, tape: &'a Tape<'a>, base: u32, tokens: u64, before: Counts) -> Self {
        let sorts = &simd.translate(&tape.chunks()[base as usize / WIDTH], &SORTS);
        Piece {
            tape,
            base,
            before,
            kept: tokens & simd.bit_of_each(sorts, KEPT),
            solid: tokens & simd.bit_of_each(sorts, SOLID),
            texts: tokens & simd.bit_of_each(sorts, TEXT),
            numbers: tokens & simd.bit_of_each(sorts, NUMBER),
            ranges: tokens & simd.bit_of_each(sorts, RANGE),
            hard: tokens & simd.bit_of_each(sorts, HARD),
        }
    }

    /// A piece of no tokens.
    #[inline(always)]
    fn empty(tape: &'a Tape<'a>, before: Counts) -> Self {
        let (kept, solid, texts, numbers, ranges, hard) = Default::default();
        Piece { tape, base: 0, before, kept, solid, texts, numbers, ranges, hard }
    }

    /// What earlier pieces hold, together with these `tokens` of this one.
    #[inline(always)]
    pub fn counts_with(&self, tokens: u64) -> Counts {
        // Outside of a kernel, counting bits may take a dozen instructions, and few pieces have ranges.
        let ranges = if self.ranges == 0 { 0 } else { (self.ranges & tokens).count_ones() };
        Counts {
            texts: self.before.texts + (self.texts & tokens).count_ones(),
            numbers: self.before.numbers + (self.numbers & tokens).count_ones(),
            ranges: self.before.ranges + ranges,
        }
    }

    /// From the first of the `kept` tokens to the last.
    #[inline(always)]
    pub fn extent(&self) -> Range<u32> {
        self.base + self.kept.trailing_zeros()..self.base + u64::BITS - self.kept.leading_zeros()
    }
}

/// The pieces of `selection`, in source order. Each has a token, but for one more at the end.
#[cfg_attr(optimized, inline(always))]
pub fn find<'a, S: Simd>(
    simd: S,
    arena: &'a Arena,
    selection: Selection<'a>,
) -> Result<&'a [Piece<'a>], Error> {
    let mut pieces = arena.list::<Piece<'a>>(Region::Other);
    pieces.reserve(selection.tokens().len() / WIDTH + 3)?;
    let mut counts = Counts::default();
    for run in selection.runs() {
        let (tape, Range { start, end }) = (run.tape(), run.extent());
        let mut base = start - start % WIDTH as u32;
        let mut tokens = !below(start as usize % WIDTH);
        // Two runs with only a hole between them share the piece of a chunk that both are in.
        if let Some(last) =
            pieces.last().filter(|it| core::ptr::eq(it.tape, tape) && it.base == base)
        {
            (tokens, counts) = (tokens | last.kept, last.before);
            pieces.truncate(pieces.len() - 1);
        }
        while base < end {
            if end - base < WIDTH as u32 {
                tokens &= below((end - base) as usize);
            }
            let piece = Piece::new(simd, tape, base, tokens, counts);
            if piece.kept != 0 {
                counts = piece.counts_with(u64::MAX);
                pieces.push(piece)?;
            }
            (base, tokens) = (base + WIDTH as u32, u64::MAX);
        }
    }
    pieces.push(Piece::empty(selection.tape(), counts))?;
    Ok(pieces.into_slice())
}
