//! A range of bytes as one integer.
//!
//! A token ends where the next one starts, so one load from the tape gives both of its offsets, and
//! one sum can move both.

use super::{Tag, table};

/// The start is the low half, and the end the high half.
#[derive(Clone, Copy)]
pub struct Span(u64);

/// By the byte of a token, what to add to its span to leave out its punctuation. Adding 1 moves the
/// start on, and adding -1 to the high half moves the end back.
static CUTS: [u64; 256] = table!(byte => {
    let (after_first, before_last) = (1, u64::MAX << 32);
    match Tag::of(byte as u8) {
        Tag::AtKeyword | Tag::Hash | Tag::UnclosedString => after_first,
        Tag::Function | Tag::Url => before_last,
        Tag::String => after_first + before_last,
        _ => 0,
    }
});

impl Span {
    #[inline(always)]
    pub const fn new(start: u32, end: u32) -> Span {
        Span(start as u64 | (end as u64) << 32)
    }

    #[inline(always)]
    pub fn start(self) -> usize {
        self.0 as u32 as usize
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// The span of a token with this `byte`, without the `@` or `#` before a name, the `(` after that
    /// of a function, the quotes of a string, or the `)` of a url. All of those are ASCII.
    #[inline(always)]
    pub fn without_punctuation(self, byte: u8) -> Span {
        let inner = Span(self.0.wrapping_add(CUTS[usize::from(byte)]));
        debug_assert!(inner.start() <= inner.end());
        inner
    }

    /// The span without its first `bytes`, and whether it has fewer. It is then of no use.
    #[inline(always)]
    pub fn after(self, bytes: u64) -> (Span, bool) {
        (Span(self.0.wrapping_add(bytes)), (self.0 & u64::from(u32::MAX)) + bytes > self.0 >> 32)
    }
}
