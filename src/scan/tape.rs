//! The token tape: a tag byte and a start offset for each token, and the writer that fills it.

#![allow(unsafe_code)]

use core::mem::{MaybeUninit, take};
use core::ops::Range;

use super::kernel::{Kernel, Scanned, Simd, WIDTH};
use super::span::Span;
use super::tag::{ESCAPED, Tag};
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::filling::room;

/// Tokens that tile stretches of `source`. Each stretch is followed by a [`Tag::End`].
///
/// Invariants, which [`TapeWriter`] and the scanner establish:
/// 1. Every start is a character boundary of `source`, and starts never decrease.
/// 2. `tags` is padded beyond `starts` to a multiple of [`WIDTH`], and then by [`Tape::LOOKAHEAD`].
///    Only the first `LOOKAHEAD` bytes of that padding are sure to be tags. In an owned stylesheet the
///    others can be anything, so whoever reads whole chunks must mask out what follows its tokens.
#[derive(Clone, Copy)]
pub struct Tape<'a> {
    source: &'a str,
    tags: &'a [u8],
    starts: &'a [u32],
    /// Only a token between these two offsets can start with `u+`, and so change when unicode ranges
    /// are allowed.
    pub maybe_ranges: [u32; 2],
    /// The kernel that scanned it, which all later work on it uses too.
    pub kernel: Kernel,
}

impl<'a> Tape<'a> {
    pub const LOOKAHEAD: usize = 8;

    #[inline(always)]
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// The same tape over other memory.
    ///
    /// # Safety
    ///
    /// Each argument must be a copy of the tape's own, but for what invariant 2 leaves open.
    #[cfg(feature = "owned")]
    pub unsafe fn moved_to(self, source: &'a str, tags: &'a [u8], starts: &'a [u32]) -> Tape<'a> {
        Tape { source, tags, starts, maybe_ranges: self.maybe_ranges, kernel: self.kernel }
    }

    /// The byte of each token, padded to whole vectors.
    #[inline(always)]
    pub fn tags(&self) -> &'a [u8] {
        self.tags
    }

    /// The same bytes in *chunks* of 64, which is as many as a kernel compares at once.
    #[inline(always)]
    pub fn chunks(&self) -> &'a [[u8; WIDTH]] {
        self.tags.as_chunks().0
    }

    /// Where each token starts, and where the last one ends.
    #[inline(always)]
    pub fn starts(&self) -> &'a [u32] {
        self.starts
    }

    /// Whether any token starts with `u+`, as far as the scanner can tell.
    #[inline(always)]
    pub fn may_have_ranges(&self) -> bool {
        self.maybe_ranges[0] <= self.maybe_ranges[1]
    }

    /// The token that starts at `offset`, if any.
    pub fn find(&self, offset: usize) -> Option<u32> {
        self.starts.binary_search(&(offset as u32)).ok().map(|index| index as u32)
    }

    /// The token that holds the byte at `offset`.
    #[cfg(feature = "grammar")]
    pub fn token_at(&self, offset: usize) -> u32 {
        self.starts.partition_point(|&start| start as usize <= offset) as u32 - 1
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
        (self.tags[index as usize] & ESCAPED) != 0
    }

    #[inline(always)]
    pub fn start(&self, index: u32) -> usize {
        self.starts[index as usize] as usize
    }

    #[inline(always)]
    pub fn text(&self, index: u32) -> &'a str {
        let span = self.token_span(index);
        debug_assert!(self.source.get(span.clone()).is_some());
        // SAFETY: invariant 1.
        unsafe { self.source.get_unchecked(span) }
    }

    /// The byte and the span of the token at `index`, for one check of the index.
    #[inline(always)]
    pub fn byte_and_span(&self, index: u32) -> (u8, Span) {
        let index = index as usize;
        assert!(index < self.starts.len().saturating_sub(1));
        // SAFETY: the index was just checked, and by invariant 2 there are more tags than starts.
        unsafe {
            let starts = self.starts.get_unchecked(index..index + 2);
            (*self.tags.get_unchecked(index), Span::new(starts[0], starts[1]))
        }
    }

    /// The bytes of the token at `index`.
    #[inline(always)]
    pub fn token_span(&self, index: u32) -> Range<usize> {
        // The later one is read first, so that one bounds check serves both.
        let end = self.starts[index as usize + 1];
        self.starts[index as usize] as usize..end as usize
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
        while Tag::is_trivia_byte(self.tags[index as usize]) {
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

/// [`Tape::maybe_ranges`] where there is no `u+`.
const NO_RANGES: [u32; 2] = [u32::MAX, 0];

/// Appends to a tape whose memory is not cleared first.
///
/// Invariants:
/// 3. The first `len` tags are initialized, and one more of the starts: where the next token starts.
/// 4. Both arrays have the same length.
pub struct TapeWriter<'a> {
    arena: &'a Arena,
    regions: [Region; 2],
    /// The most tokens that there can be.
    most: usize,
    tags: &'a mut [MaybeUninit<u8>],
    starts: &'a mut [MaybeUninit<u32>],
    len: usize,
    maybe_ranges: [u32; 2],
}

/// Room beyond the last token: for a whole vector store, and for the padding of invariant 2.
const SLACK: usize = WIDTH + Tape::LOOKAHEAD + 1;

impl<'a> TapeWriter<'a> {
    /// A writer with room for the `expected` tokens. If more come, it moves once, to room for the
    /// `most` that can; the two together never take more than 1.5 times that.
    #[inline(always)]
    pub fn new(
        arena: &'a Arena,
        regions: [Region; 2],
        expected: usize,
        most: usize,
    ) -> Result<TapeWriter<'a>, Error> {
        let capacity = if expected > most / 2 { most } else { expected }.saturating_add(SLACK);
        let tags = arena.uninit(regions[0], capacity)?;
        let starts = arena.uninit(regions[1], capacity)?;
        Ok(TapeWriter::over((arena, regions, most), tags, starts))
    }

    /// A writer for the tokens of one block. It takes one allocation, and since the size of that is a
    /// constant, the compiler drops the checks for room.
    #[inline(always)]
    pub fn for_one_block(arena: &'a Arena) -> Result<TapeWriter<'a>, Error> {
        const ROOM: usize = WIDTH + SLACK;
        let (tags, starts) = arena.alloc_with(|| (room::<_, ROOM>(), room::<_, ROOM>()))?;
        Ok(TapeWriter::over((arena, [Region::Other; 2], WIDTH), tags, starts))
    }

    #[inline(always)]
    fn over(
        (arena, regions, most): (&'a Arena, [Region; 2], usize),
        tags: &'a mut [MaybeUninit<u8>],
        starts: &'a mut [MaybeUninit<u32>],
    ) -> TapeWriter<'a> {
        debug_assert_eq!(tags.len(), starts.len());
        starts[0].write(0);
        TapeWriter { arena, regions, most, tags, starts, len: 0, maybe_ranges: NO_RANGES }
    }

    /// Makes sure that there is [`SLACK`].
    #[inline(always)]
    fn reserve(&mut self) -> Result<(), Error> {
        if self.len + SLACK > self.tags.len() {
            // Passing `self` would keep it in memory, and it would be loaded again after each store.
            let TapeWriter { arena, regions, most, len, .. } = *self;
            let (tags, starts) = (&self.tags[..len], &self.starts[..=len]);
            let larger = TapeWriter::copy((arena, regions, most), tags, starts)?;
            (self.tags, self.starts) = (larger.tags, larger.starts);
        }
        Ok(())
    }

    /// A copy of `tags` and `starts`, with room for the `most` tokens and for [`SLACK`].
    #[cold]
    fn copy(
        (arena, regions, most): (&'a Arena, [Region; 2], usize),
        tags: &[MaybeUninit<u8>],
        starts: &[MaybeUninit<u32>],
    ) -> Result<TapeWriter<'a>, Error> {
        assert!(tags.len() <= most, "there are more tokens than bytes");
        let larger = TapeWriter::new(arena, regions, most, most)?;
        larger.tags[..tags.len()].copy_from_slice(tags);
        larger.starts[..starts.len()].copy_from_slice(starts);
        Ok(larger)
    }

    /// Records that a `u+` may be among these bytes.
    #[inline(always)]
    pub fn note_ranges(&mut self, bytes: Range<usize>) {
        let [start, end] = self.maybe_ranges;
        self.maybe_ranges = [start.min(bytes.start as u32), end.max(bytes.end as u32)];
    }

    /// Has the first token start at `offset`, and not at 0.
    #[inline(always)]
    pub fn start_at(&mut self, offset: usize) {
        debug_assert_eq!(self.len, 0);
        self.starts[0].write(offset as u32);
    }

    /// Appends one token, which ends at the offset `end`.
    #[inline(always)]
    pub fn push(&mut self, byte: u8, end: usize) -> Result<(), Error> {
        self.reserve()?;
        self.tags[self.len].write(byte);
        self.starts[self.len + 1].write(end as u32);
        self.len += 1;
        Ok(())
    }

    /// Appends the tokens that end in `blocks`.
    #[cfg_attr(optimized, inline(always))]
    pub fn extend<'w, S: Simd>(
        &mut self,
        simd: S,
        blocks: impl Iterator<Item = Scanned<'w>>,
    ) -> Result<(), Error> {
        for block in blocks {
            self.reserve()?;
            // SAFETY: that leaves `SLACK` in `tags`, and so in `starts` by invariant 4.
            let (tags_out, ends_out) = unsafe {
                let tags_out = self.tags.as_mut_ptr().add(self.len);
                // Each token's end is the start of the next.
                let ends_out = self.starts.as_mut_ptr().add(self.len + 1);
                (&mut *tags_out.cast(), &mut *ends_out.cast())
            };
            simd.prefetch(self.starts.as_ptr().wrapping_add(self.len + 4 * WIDTH));
            self.len += simd.emit(&block, tags_out, ends_out);
        }
        Ok(())
    }

    /// The finished tape, with a [`Tag::End`] after the last token.
    #[inline(always)]
    pub fn finish(&mut self, source: &'a str, kernel: Kernel) -> Result<Tape<'a>, Error> {
        self.reserve()?;
        let (tags, starts) = (take(&mut self.tags), take(&mut self.starts));
        tags[self.len].write(Tag::End.byte());
        let len = take(&mut self.len) + 1;
        tags[len..][..SLACK - 1].fill(MaybeUninit::new(Tag::Delim.byte()));
        let (tags, starts) =
            (&tags[..len.next_multiple_of(WIDTH) + Tape::LOOKAHEAD], &starts[..len]);
        // SAFETY: both are initialized up to `len` (invariant 3, which `extend` keeps by the
        // contract of `Simd::emit`), and the rest of `tags` was filled just above.
        let (tags, starts) = unsafe { (assume_init(tags), assume_init(starts)) };
        Ok(Tape { source, tags, starts, maybe_ranges: self.maybe_ranges, kernel })
    }
}

/// # Safety
///
/// Every item must be initialized.
unsafe fn assume_init<T>(items: &[MaybeUninit<T>]) -> &[T] {
    // SAFETY: `MaybeUninit<T>` has the layout of `T`, and the caller vouches for the contents.
    unsafe { core::slice::from_raw_parts(items.as_ptr().cast(), items.len()) }
}
