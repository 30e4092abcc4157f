//! The token tape: a tag byte and a start offset for each token, and the writer that fills it.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ops::Range;

use super::kernel::{Simd, WIDTH};
use super::tag::{ESCAPED, Tag};
use crate::arena::{Arena, Region};
use crate::error::Error;

/// Tokens that tile stretches of `source`. Each stretch is followed by a [`Tag::End`].
///
/// Invariants, which [`Writer`] and the scanner establish:
/// 1. Every start is a character boundary of `source`, and starts never decrease.
/// 2. `tags` is longer than `starts`, and its length is a multiple of [`WIDTH`].
#[derive(Clone, Copy)]
pub struct Tape<'a> {
    source: &'a str,
    tags: &'a [u8],
    starts: &'a [u32],
}

impl<'a> Tape<'a> {
    #[inline(always)]
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// The byte of each token, padded to whole vectors.
    #[inline(always)]
    pub fn tags(&self) -> &'a [u8] {
        self.tags
    }

    /// The token that starts at `offset`, if any.
    pub fn find(&self, offset: usize) -> Option<u32> {
        self.starts.binary_search(&(offset as u32)).ok().map(|index| index as u32)
    }

    /// The index of the last [`Tag::End`].
    #[inline]
    pub fn end(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline(always)]
    pub fn tag(&self, index: u32) -> Tag {
        Tag::of(self.tags[index as usize])
    }

    #[inline(always)]
    pub fn is_escaped(&self, index: u32) -> bool {
        self.tags[index as usize] & ESCAPED != 0
    }

    #[inline(always)]
    pub fn start(&self, index: u32) -> usize {
        self.starts[index as usize] as usize
    }

    #[inline(always)]
    pub fn text(&self, index: u32) -> &'a str {
        let span = self.span(index..index + 1);
        debug_assert!(self.source.get(span.clone()).is_some());
        // SAFETY: invariant 1.
        unsafe { self.source.get_unchecked(span) }
    }

    /// The bytes that `tokens` cover.
    #[inline(always)]
    pub fn span(&self, tokens: Range<u32>) -> Range<usize> {
        self.start(tokens.start)..self.start(tokens.end)
    }

    /// The first token from `index` on that is neither whitespace nor a comment.
    #[inline(always)]
    pub fn skip_trivia(&self, mut index: u32) -> u32 {
        // One whitespace token is the usual case, and too irregular to branch on.
        index += u32::from(self.tags[index as usize] == Tag::Whitespace.byte());
        while self.tag(index).is_trivia() {
            index += 1;
        }
        index
    }

    /// Moves `end` back over whitespace and comments, but not past `start`.
    #[inline(always)]
    pub fn trim_trivia(&self, start: u32, mut end: u32) -> u32 {
        while end > start && self.tag(end - 1).is_trivia() {
            end -= 1;
        }
        end
    }
}

/// Appends to a tape whose memory is not cleared first.
///
/// Invariants:
/// 3. The first `len` entries of both arrays are initialized.
/// 4. Both arrays have the same length.
pub struct Writer<'a> {
    arena: &'a Arena,
    regions: [Region; 2],
    tags: &'a mut [MaybeUninit<u8>],
    starts: &'a mut [MaybeUninit<u32>],
    len: usize,
}

/// Room beyond the last token: for a whole vector store, and for the padding of invariant 2.
const SLACK: usize = WIDTH + 2;

impl<'a> Writer<'a> {
    /// A writer with room for `tokens` tokens.
    #[inline]
    pub fn new(arena: &'a Arena, regions: [Region; 2], tokens: usize) -> Result<Writer<'a>, Error> {
        let capacity = tokens.saturating_add(SLACK);
        let tags = arena.filled(regions[0], capacity, MaybeUninit::uninit())?;
        let starts = arena.filled(regions[1], capacity, MaybeUninit::uninit())?;
        Ok(Writer { arena, regions, tags, starts, len: 0 })
    }

    /// Makes sure that one more window fits. `most` is the most tokens that can still come, so that
    /// a wrong estimate is corrected only once.
    #[inline(always)]
    pub fn reserve(self, most: usize) -> Result<Writer<'a>, Error> {
        if self.len + SLACK <= self.tags.len() {
            return Ok(self);
        }
        Writer::grown(
            self.arena,
            self.regions,
            &self.tags[..self.len],
            &self.starts[..self.len],
            most,
        )
    }

    #[cold]
    fn grown(
        arena: &'a Arena,
        regions: [Region; 2],
        tags: &[MaybeUninit<u8>],
        starts: &[MaybeUninit<u32>],
        more: usize,
    ) -> Result<Writer<'a>, Error> {
        let len = tags.len();
        let larger = Writer::new(arena, regions, len + more)?;
        larger.tags[..len].copy_from_slice(tags);
        larger.starts[..len].copy_from_slice(starts);
        Ok(Writer { len, ..larger })
    }

    #[inline(always)]
    pub fn push(&mut self, byte: u8, start: usize) {
        self.tags[self.len].write(byte);
        self.starts[self.len].write(start as u32);
        self.len += 1;
    }

    /// Appends the tokens that tile a window from its first byte, which is at `offset`. `lasts`
    /// marks the last byte of each, and `tags` holds their tags at those bytes.
    #[inline(always)]
    pub fn extend<S: Simd>(&mut self, simd: S, tags: S::Tags, lasts: u64, offset: usize) {
        let tags_out = self.tags[self.len..].first_chunk_mut().expect("reserved");
        let starts_out = self.starts[self.len..].first_chunk_mut::<{ WIDTH + 1 }>();
        // Each token's end is the start of the next.
        let [first, ends_out @ ..] = starts_out.expect("reserved");
        first.write(offset as u32);
        simd.compress(tags, lasts, offset as u32 + 1, tags_out, ends_out);
        self.len += lasts.count_ones() as usize;
    }

    /// The finished tape. The last thing written must be a [`Tag::End`], after a `reserve`.
    #[inline]
    pub fn finish(self, source: &'a str) -> Tape<'a> {
        self.tags[self.len..][..WIDTH].fill(MaybeUninit::new(Tag::Delim.byte()));
        let tags = &self.tags[..(self.len + WIDTH) / WIDTH * WIDTH];
        let starts = &self.starts[..self.len];
        // SAFETY: both are initialized up to `len` (invariant 3, which `extend` keeps by the
        // contract of `Simd::compress`), and the rest of `tags` was filled just above.
        unsafe { Tape { source, tags: assume_init(tags), starts: assume_init(starts) } }
    }
}

/// # Safety
///
/// Every item must be initialized.
unsafe fn assume_init<T>(items: &[MaybeUninit<T>]) -> &[T] {
    // SAFETY: `MaybeUninit<T>` has the layout of `T`, and the caller vouches for the contents.
    unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), items.len()) }
}
