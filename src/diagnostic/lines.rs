//! Turns byte offsets into lines and columns.

use alloc::vec::Vec;
use core::iter::zip;
use core::ops::Range;

/// The bytes between checkpoints. A table of line starts would not do: a minified sheet is one line.
const STRIDE: usize = 512;

/// A place in the source. All three numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Position {
    /// The line. LF, CRLF, CR and FF each end one.
    pub line: usize,
    /// The column in code points.
    pub column: usize,
    /// The column in UTF-16 code units, as source maps and editors count.
    pub utf16_column: usize,
}

/// Maps offsets to positions. It reads the source once, and then answers in constant time.
///
/// ```
/// let css = "a {\r\n  content: '🌿' }";
/// let position = simdcss::LineIndex::new(css).position(css.find('}').unwrap());
/// assert_eq!((position.line, position.column, position.utf16_column), (2, 16, 17));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'a> {
    source: &'a str,
    checkpoints: Checkpoints,
}

/// The position of every [`STRIDE`]th byte of a source, which it does not borrow.
#[derive(Clone, Debug)]
pub(crate) struct Checkpoints(Vec<Position>);

impl<'a> LineIndex<'a> {
    /// Indexes `source`.
    pub fn new(source: &'a str) -> LineIndex<'a> {
        LineIndex { source, checkpoints: Checkpoints::new(source) }
    }

    /// The position of the code point at `offset`, or of the end if the offset is beyond it.
    pub fn position(&self, offset: usize) -> Position {
        self.checkpoints.position(self.source, offset)
    }
}

impl Checkpoints {
    pub fn new(source: &str) -> Checkpoints {
        let mut position = Position::FIRST;
        let mut checkpoints = alloc::vec![position];
        checkpoints.extend((1..=source.len() / STRIDE).map(|next| {
            position = position.after(source.as_bytes(), (next - 1) * STRIDE..next * STRIDE);
            position
        }));
        Checkpoints(checkpoints)
    }

    /// As [`LineIndex::position`]. `source` must be the one that was indexed.
    pub fn position(&self, source: &str, offset: usize) -> Position {
        let mut offset = offset.min(source.len());
        while !source.is_char_boundary(offset) {
            offset -= 1;
        }
        let checkpoint = offset / STRIDE;
        self.0[checkpoint].after(source.as_bytes(), checkpoint * STRIDE..offset)
    }
}

impl Position {
    pub(crate) const FIRST: Position = Position { line: 1, column: 1, utf16_column: 1 };

    /// The position at the end of `span`, if this is the one at its start.
    pub(crate) fn after(mut self, source: &[u8], span: Range<usize>) -> Position {
        let mut bytes = &source[span.clone()];
        if let Some(last) = memchr::memrchr3(b'\n', b'\r', b'\x0C', bytes) {
            let ends = |before: u8, byte: u8| {
                (byte == b'\r') | (byte == b'\x0C') | (byte == b'\n') & (before != b'\r')
            };
            let first = ends(source[..span.start].last().map_or(0, |&byte| byte), bytes[0]);
            let line = self.line + usize::from(first) + count(bytes, &bytes[1..], ends);
            self = Position { line, column: 1, utf16_column: 1 };
            bytes = &bytes[last + 1..];
        }
        let (code_points, astral) = if bytes.is_ascii() {
            (bytes.len(), 0)
        } else {
            let leading = count(bytes, bytes, |_, byte| byte & 0xC0 != 0x80);
            (leading, count(bytes, bytes, |_, byte| byte >= 0xF0))
        };
        self.column += code_points;
        self.utf16_column += code_points + astral;
        self
    }
}

/// How many pairs of bytes of `a` and `b` are `wanted`. Sums that fit a byte compile to vectors.
#[inline(always)]
fn count(a: &[u8], b: &[u8], wanted: impl Fn(u8, u8) -> bool) -> usize {
    let sum =
        |(a, b): (&[u8], &[u8])| -> u8 { zip(a, b).map(|(&a, &b)| u8::from(wanted(a, b))).sum() };
    zip(a.chunks(224), b.chunks(224)).map(sum).map(usize::from).sum()
}
