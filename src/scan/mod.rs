//! The tokenizer (section 4). It takes text and gives a [`Tape`].
//!
//! The scanner looks at 64 bytes at a time. Every such window starts at a token boundary, so no
//! state is carried from one to the next. `window` finds the tokens in it with bit masks, and marks
//! as *hard* any byte that the masks cannot settle. The tokens before the first hard byte are
//! written in bulk, and `single` takes the next one, if need be with the state `machine`.

pub(crate) mod class;
mod estimate;
mod hidden;
pub(crate) mod kernel;
pub(crate) mod machine;
pub(crate) mod mask;
mod ranges;
mod single;
mod tag;
mod tape;
#[cfg(test)]
mod tests;
mod window;
mod words;

use core::ops::Range;

pub use kernel::Kernel;
use kernel::{Job, Simd, WIDTH};
pub(crate) use tag::Tag;
pub(crate) use tape::Tape;
use tape::Writer;

use crate::arena::{Arena, Region};
use crate::error::Error;

/// Which non-ASCII code points may be part of a name.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Idents {
    /// Those in the specification's ranges. Any other, such as `↗`, is a delim.
    #[default]
    Spec,
    /// All of them, as in Chromium.
    Any,
}

/// Tokenizes `source`, whose length must fit a `u32`.
pub(crate) fn tokenize<'a>(
    kernel: Kernel,
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
) -> Result<Tape<'a>, Error> {
    kernel.run(Whole { arena, source, idents })
}

/// Tokenizes each of the `stretches` of `source` with unicode ranges allowed, onto one tape. They
/// must be in order, and are expected to hold about `tokens` tokens.
pub(crate) fn tokenize_ranges<'a>(
    kernel: Kernel,
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
    stretches: &[Range<usize>],
    tokens: usize,
) -> Result<Tape<'a>, Error> {
    kernel.run(Stretches { whole: Whole { arena, source, idents }, stretches, tokens })
}

struct Whole<'a> {
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
}

impl<'a> Job for Whole<'a> {
    type Output = Result<Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents } = self;
        let regions = [Region::Tags, Region::Starts];
        let tape = Writer::new(arena, regions, estimate::tokens(simd, source.as_bytes()))?;
        Ok(scan::<S, false>(simd, source, 0, idents, 0, tape)?.finish(source))
    }
}

struct Stretches<'a, 's> {
    whole: Whole<'a>,
    stretches: &'s [Range<usize>],
    tokens: usize,
}

impl<'a> Job for Stretches<'a, '_> {
    type Output = Result<Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents } = self.whole;
        let mut later: usize = self.stretches.iter().map(|stretch| stretch.len() + 1).sum();
        let regions = [Region::RangeTags, Region::RangeStarts];
        let mut tape = Writer::new(arena, regions, estimate::capacity(self.tokens, later))?;
        for stretch in self.stretches {
            later -= stretch.len() + 1;
            let text = &source[..stretch.end];
            tape = scan::<S, true>(simd, text, stretch.start, idents, later, tape)?;
        }
        Ok(tape.finish(source))
    }
}

/// Appends the tokens of `text[offset..]` and a [`Tag::End`]. At most `later` tokens follow them.
#[inline(always)]
fn scan<'a, S: Simd, const RANGES: bool>(
    simd: S,
    text: &str,
    mut offset: usize,
    idents: Idents,
    later: usize,
    mut tape: Writer<'a>,
) -> Result<Writer<'a>, Error> {
    let bytes = text.as_bytes();
    while offset < bytes.len() {
        let rest = &bytes[offset..];
        tape = tape.reserve(rest.len() + 1 + later)?;
        let block = simd.load_padded(rest);
        let window = if RANGES {
            ranges::scan(simd, block)
        } else {
            window::scan(simd, block, text, offset, idents)
        };

        // The usual cut depends on few masks, so the next window can start before this one is done.
        if window.hard == 0 && window.cuts != 0 && rest.len() >= WIDTH {
            let len = mask::highest(window.cuts) + 1;
            tape.extend(simd, window.tags, window.lasts & mask::through(len - 1), offset);
            offset += len;
            continue;
        }

        // Up to three bytes after a token decide where it ends: `1e+3`.
        let settled = if rest.len() < WIDTH { rest.len() } else { WIDTH - 3 };
        let first_hard = window.hard.trailing_zeros() as usize;
        let lasts = window.lasts & mask::below(settled.min(first_hard));
        tape.extend(simd, window.tags, lasts, offset);
        offset += WIDTH - lasts.leading_zeros() as usize;
        if first_hard < settled || lasts == 0 {
            let (len, byte) = single::token(simd, bytes, offset, machine::css3(idents, RANGES));
            tape.push(byte, offset);
            offset += len;
        }
    }
    tape = tape.reserve(1 + later)?;
    tape.push(Tag::End.byte(), offset);
    Ok(tape)
}

/// A constant array of integers, from an expression of each index.
macro_rules! table {
    ($index:ident => $entry:expr) => {{
        let mut table = [0; _];
        let mut $index = 0;
        while $index < table.len() {
            table[$index] = $entry;
            $index += 1;
        }
        table
    }};
}
pub(crate) use table;
