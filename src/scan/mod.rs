//! The tokenizer (section 4). It takes text and gives a [`Tape`].
//!
//! Real CSS has a token every three to six bytes, so the scanner never works token by token. It
//! takes a `batch` of 2 KiB, in blocks of 64 bytes, and describes it by masks with a bit for each byte:
//!
//! 1. `roles` says what each byte is: a digit, a letter, a quote.
//! 2. `alarms` marks the few bytes that masks cannot settle, such as the start of a string.
//! 3. `hidden` takes those tokens one by one, with `single` and if need be the state `machine`.
//! 4. `words` finds all other tokens at once, by shifts and sums of whole registers.
//! 5. The `tape` takes the tags and offsets of each block in bulk.
//!
//! A batch starts at a token boundary and is cut at a later one, so no state passes from one to the
//! next. `mask` explains how to read the pictures in the comments.

pub(crate) mod alarms;
mod batch;
pub(crate) mod class;
mod estimate;
pub(crate) mod far;
mod hidden;
pub(crate) mod kernel;
pub(crate) mod machine;
pub(crate) mod mask;
pub(crate) mod one_block;
pub(crate) mod picks;
pub(crate) mod planes;
pub(crate) mod ranges;
pub(crate) mod roles;
mod single;
mod span;
pub(crate) mod swar;
mod tag;
mod tape;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod wide;
mod words;

use core::ops::Range;

use batch::ScanBatch;
pub use kernel::Kernel;
use kernel::{Job, Simd, WIDTH};
pub(crate) use span::Span;
pub(crate) use tag::{ESCAPED, Tag};
pub(crate) use tape::Tape;
use tape::TapeWriter;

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
#[inline(always)]
pub(crate) fn tokenize<'a>(
    kernel: Kernel,
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
) -> Result<Tape<'a>, Error> {
    let text = &Whole { arena, source, idents, kernel };
    if source.len() < ScanBatch::<FEW>::CAPACITY {
        kernel.run(Short(text))
    } else {
        kernel.run(Long(text))
    }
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
    kernel.run(Stretches { whole: Whole { arena, source, idents, kernel }, stretches, tokens })
}

/// The slots of the usual batch, for 32 blocks.
const MANY: usize = 33;
/// A batch is cleared before it is used, so a short text gets one of 8 blocks.
const FEW: usize = 9;

#[derive(Clone, Copy)]
struct Whole<'a> {
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
    kernel: Kernel,
}

/// A text of any length.
struct Long<'a, 'w>(&'w Whole<'a>);

impl<'a> Job for Long<'a, '_> {
    type Output = Result<Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents, kernel } = *self.0;
        let (tokens, most) = (estimate::tokens(simd, source.as_bytes()), source.len() + 1);
        let mut tape = TapeWriter::new(arena, [Region::Tags, Region::Starts], tokens, most)?;
        let (mut batch, mut offset) = (ScanBatch::<MANY>::EMPTY, 0);
        // Many sheets start with a licence.
        if source.starts_with("/*")
            && let Some(comment) = far::comment(simd, source.as_bytes())
        {
            tape.push(comment.byte, comment.len)?;
            offset = comment.len;
        }
        // Base64 is looked for at the start, and after a token that went far beyond its batch.
        let mut is_wary = true;
        while offset < source.len() {
            let text = &source[offset..];
            let capacity = if is_wary { before_base64(simd, text.as_bytes()) } else { usize::MAX };
            let len = batch.scan(simd, text, (offset, capacity), idents, &mut tape)?;
            is_wary = len > capacity.min(ScanBatch::<MANY>::CAPACITY) + 4 * WIDTH;
            offset += len;
        }
        tape.finish(source, kernel)
    }
}

/// The capacity for a batch at the start of `text`, where a font or an image may come soon.
///
/// Masks of the inside of a string are wasted work, and the longest strings are in base64. So a few
/// blocks are sampled, and the batch ends with the first that looks like that. The string then hangs
/// over the end of the batch, and is passed by itself.
#[cfg_attr(optimized, inline(always))]
fn before_base64<S: Simd>(simd: S, text: &[u8]) -> usize {
    for blocks in [3, 8, 16] {
        let Some(bytes) = text.as_chunks().0.get(blocks - 1) else { break };
        let block = simd.load(bytes);
        let signs = simd.equal(block, b'+') | simd.equal(block, b'/');
        if (simd.class(block, &class::ASCII_IDENT) | signs) == u64::MAX {
            return blocks * WIDTH;
        }
    }
    usize::MAX
}

/// A text that fits one batch of [`FEW`] slots.
struct Short<'a, 'w>(&'w Whole<'a>);

impl<'a> Job for Short<'a, '_> {
    type Output = Result<Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents, kernel } = *self.0;
        if let Some((tape, _)) = one_block::tokenize(simd, kernel, arena, source)? {
            return Ok(tape);
        }
        assert!(source.len() < ScanBatch::<FEW>::CAPACITY);
        let most = source.len() + 1;
        let mut tape = TapeWriter::new(arena, [Region::Tags, Region::Starts], most, most)?;
        let mut batch = ScanBatch::<FEW>::EMPTY;
        batch.scan(simd, source, (0, usize::MAX), idents, &mut tape)?;
        tape.finish(source, kernel)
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
        let Whole { arena, source, idents, kernel } = self.whole;
        let most = self.stretches.iter().map(|stretch| stretch.len() + 1).sum();
        let regions = [Region::RangeTags, Region::RangeStarts];
        let mut tape = TapeWriter::new(arena, regions, self.tokens, most)?;
        for (index, stretch) in self.stretches.iter().enumerate() {
            if index == 0 {
                tape.start_at(stretch.start);
            } else {
                tape.push(Tag::End.byte(), stretch.start)?;
            }
            let text = &source.as_bytes()[..stretch.end];
            ranges::scan(simd, machine::css3(idents), text, stretch.start, &mut tape)?;
        }
        tape.finish(source, kernel)
    }
}

/// A constant array, from an expression of each index. Unless it holds integers, any value of its
/// type comes first.
macro_rules! table {
    ($index:ident => $entry:expr) => {
        $crate::scan::table!(0; $index => $entry)
    };
    ($blank:expr; $index:ident => $entry:expr) => {{
        let mut table = [$blank; _];
        let mut $index = 0;
        while $index < table.len() {
            table[$index] = $entry;
            $index += 1;
        }
        table
    }};
}
pub(crate) use table;
