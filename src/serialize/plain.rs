//! Tells which stretches of a source are *plain*: already in normalized form, so that they can be
//! copied. Nearly all names, preludes and values are. To call one not plain is always right, only
//! slower.
//!
//! A stretch of whole tokens is plain if it has no *rough* byte. Those are:
//!
//! - The scanner's [`alarms`]. Every string, url, comment and non-ASCII code point has one. So has
//!   every `<`, which might start `</style`, and every escape but those of punctuation inside a
//!   name, which would be written again as they are.
//! - Control characters, and a space before more whitespace. What is left of whitespace is single spaces.

use core::ops::Range;

use crate::scan::class::CONTROL;
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::below;
use crate::scan::roles::Roles;
use crate::scan::{Kernel, alarms};

/// The most blocks that are looked at in one go.
const BLOCKS: usize = 32;
/// The bits that one load of eight bytes gives, wherever in the first byte they start.
const STEP: usize = 56;

/// Judges stretches of one source, and is fastest if they come in order.
pub struct Judge {
    /// How many blocks to look at in one go.
    blocks: usize,
    /// The bytes of the source that `rough` describes.
    known: Range<usize>,
    /// A bit for each of those, and room for a load at the last.
    rough: [[u8; 8]; BLOCKS + 1],
}

impl Judge {
    /// For a part of the source that is `len` bytes long.
    pub fn new(len: usize) -> Judge {
        Judge { blocks: len.div_ceil(WIDTH).clamp(1, BLOCKS), known: 0..0, rough: [[0; 8]; _] }
    }

    /// Whether the tokens at `span` of `source` are plain.
    #[inline(always)]
    pub fn is_plain(&mut self, source: &str, Range { mut start, end }: Range<usize>) -> bool {
        loop {
            let len = (end - start).min(STEP);
            if start < self.known.start || start + len > self.known.end {
                self.look_at(source, start);
            }
            let position = start - self.known.start;
            let bytes = self.rough.as_flattened()[position / 8..].first_chunk().expect("room");
            if ((u64::from_le_bytes(*bytes) >> (position % 8)) & below(len)) != 0 {
                return false;
            }
            start += len;
            if start == end {
                return true;
            }
        }
    }

    #[inline(never)]
    fn look_at(&mut self, source: &str, start: usize) {
        self.known = start..start + self.blocks * WIDTH;
        let (text, rough) = (&source.as_bytes()[start..], &mut self.rough[..self.blocks]);
        Kernel::any().run(FindRough { text, rough });
    }
}

/// Fills `rough` for the first blocks of `text`.
struct FindRough<'f> {
    text: &'f [u8],
    rough: &'f mut [[u8; 8]],
}

impl Job for FindRough<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) {
        let mut rest = self.text;
        let mut block = simd.load_padded(rest);
        let mut here = Roles::of(simd, block);
        for rough in self.rough {
            let control = simd.class(block, &CONTROL);
            rest = rest.get(WIDTH..).unwrap_or_default();
            block = simd.load_padded(rest);
            let next = Roles::of(simd, block);
            // The first of two spaces is marked, so that it needs nothing from the block before.
            let before_space = (here.space() >> 1) | (next.space() << 63);
            *rough =
                (alarms::find(here, next) | control | (here.space() & before_space)).to_le_bytes();
            here = next;
        }
    }
}
