//! The tokenizer (section 4). It takes text and gives a [`Tape`].
//!
//! The scanner looks at 64 bytes at a time. Each such window starts at a token boundary and is cut
//! at a later one, so no state is carried between windows, and a `batch` of them can be worked on
//! side by side:
//!
//! 1. `window` turns the bytes into bit masks, and finds cheap places to cut. It marks as *hard* any
//!    byte that masks cannot settle; `single` takes such a token, if need be with the state `machine`.
//! 2. `words` finds every token from the masks, with one window in each lane of a vector.
//! 3. The `tape` takes the tags and offsets of each window in bulk.

mod batch;
pub(crate) mod class;
mod estimate;
mod hidden;
pub(crate) mod kernel;
pub(crate) mod machine;
pub(crate) mod mask;
pub(crate) mod picks;
mod ranges;
mod roles;
pub(crate) mod single;
mod tag;
mod tape;
#[cfg(test)]
mod tests;
mod wide;
mod window;
mod words;

use core::ops::Range;

use batch::{Batch, FEW, MANY, Ring};
use class::SEPARATOR;
pub use kernel::Kernel;
use kernel::{Job, Simd, WIDTH};
use single::Single;
pub(crate) use tag::{ESCAPED, Tag, only};
pub(crate) use tape::Tape;
use tape::Writer;
use window::Window;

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
) -> Result<&'a Tape<'a>, Error> {
    if source.len() <= FEW * WIDTH {
        return kernel.run(Whole::<FEW> { arena, source, idents });
    }
    kernel.run(Whole::<MANY> { arena, source, idents })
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
) -> Result<&'a Tape<'a>, Error> {
    kernel.run(Stretches { whole: Whole { arena, source, idents }, stretches, tokens })
}

struct Whole<'a, const SLOTS: usize> {
    arena: &'a Arena,
    source: &'a str,
    idents: Idents,
}

impl<'a, const SLOTS: usize> Job for Whole<'a, SLOTS> {
    type Output = Result<&'a Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents } = self;
        let (tokens, most) = (estimate::tokens(simd, source.as_bytes()), source.len() + 1);
        let tape = Writer::new(arena, [Region::Tags, Region::Starts], tokens, most)?;
        let batch = &mut Batch::<SLOTS>::new();
        let mut ring = Ring::new(batch, tape);
        scan::<S, SLOTS, false>(simd, source, 0, idents, &mut ring)?;
        ring.finish(simd, source, source.len())
    }
}

struct Stretches<'a, 's> {
    whole: Whole<'a, MANY>,
    stretches: &'s [Range<usize>],
    tokens: usize,
}

impl<'a> Job for Stretches<'a, '_> {
    type Output = Result<&'a Tape<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Whole { arena, source, idents } = self.whole;
        let most = self.stretches.iter().map(|stretch| stretch.len() + 1).sum();
        let regions = [Region::RangeTags, Region::RangeStarts];
        let batch = &mut Batch::<MANY>::new();
        let mut ring = Ring::new(batch, Writer::new(arena, regions, self.tokens, most)?);
        let mut end = None;
        for stretch in self.stretches {
            if let Some(end) = end.replace(stretch.end) {
                ring.next(simd)?.keep_single(end, Tag::End.byte());
            }
            scan::<S, MANY, true>(simd, &source[..stretch.end], stretch.start, idents, &mut ring)?;
        }
        ring.finish(simd, source, end.unwrap_or(0))
    }
}

/// Puts the windows of `text` from `offset` on into `ring`.
#[inline(always)]
fn scan<S: Simd, const SLOTS: usize, const RANGES: bool>(
    simd: S,
    text: &str,
    mut offset: usize,
    idents: Idents,
    ring: &mut Ring<'_, '_, SLOTS>,
) -> Result<(), Error> {
    let bytes = text.as_bytes();
    // Separators that the window before saw in this one.
    let mut foreseen = 0;
    while let Some(rest @ [_, ..]) = bytes.get(offset..) {
        let slot = &mut ring.next(simd)?;
        simd.prefetch(rest.as_ptr());
        let (block, ahead) = match rest.first_chunk::<{ 2 * WIDTH }>().map(|two| two.as_chunks().0)
        {
            Some([this, next]) if S::LOOKS_AHEAD && SLOTS == MANY && !RANGES => {
                (simd.load(this), simd.class(simd.load(next), &SEPARATOR))
            }
            _ => (simd.load_padded(rest), 0),
        };
        let Window { mut cuts, hard, is_plain, open_comment } = if RANGES {
            ranges::read(simd, block, slot)
        } else {
            window::read(simd, block, text, offset, idents, slot)
        };

        // With a cut that was foreseen, the next window need not wait for this one's masks.
        if is_plain && foreseen != 0 {
            (offset, foreseen) = slot.keep(offset, foreseen, ahead);
            continue;
        }
        if open_comment != 0 && hard == 0 {
            // The last token that is kept ends where the next window starts.
            let start = offset + open_comment.trailing_zeros() as usize;
            if let Some(len) = single::comment(simd, &bytes[start..]) {
                slot.keep(offset, open_comment, 0);
                (offset, foreseen) = (start + len, 0);
                continue;
            }
        }
        if hard != 0 || rest.len() < WIDTH {
            // The padding is a separator, unless an escape or a string takes it in.
            let end = 1u64.unbounded_shl(rest.len().min(WIDTH) as u32);
            cuts = (cuts | (cuts & end) >> 1) & mask::lowest(hard | end).wrapping_sub(1);
        }
        if cuts != 0 {
            (offset, foreseen) = slot.keep(offset, cuts, ahead);
            continue;
        }
        let machine = machine::css3(idents, RANGES);
        let (len, byte) = simd.run(Single { text: bytes, offset, machine });
        slot.keep_single(offset, byte);
        (offset, foreseen) = (offset + len, 0);
    }
    Ok(())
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
