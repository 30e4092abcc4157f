//! Lines and columns for offsets that never go back, as those of the rows of a sheet.
//!
//! It gives what [`LineIndex`](crate::LineIndex) gives. That reads up to 512 bytes for each answer,
//! which is too slow for every declaration.

use super::row::Cell;
use crate::Position;

pub struct Odometer<'a> {
    text: &'a [u8],
    offset: usize,
    /// The position at `offset`. Its `utf16_column` is not kept up.
    position: Position,
    /// The first LF from `offset` on, or else the end of the text.
    line_end: usize,
    /// From `offset` up to here, every byte is a column and only LF ends a line.
    plain_end: usize,
}

impl<'a> Odometer<'a> {
    pub fn new(text: &'a str) -> Odometer<'a> {
        let position = Position { line: 1, column: 1, utf16_column: 1 };
        let mut odometer =
            Odometer { text: text.as_bytes(), offset: 0, position, line_end: 0, plain_end: 0 };
        odometer.find_line_end();
        odometer
    }

    /// The cells `line` and `column` of the token at `offset`.
    #[inline(always)]
    pub fn line_and_column(&mut self, offset: usize) -> [Cell<'static>; 2] {
        if offset > self.plain_end {
            self.move_over_anything(offset);
        }
        while self.line_end < offset {
            (self.position.line, self.position.column) = (self.position.line + 1, 1);
            self.offset = self.line_end + 1;
            self.find_line_end();
        }
        self.position.column += offset - self.offset;
        self.offset = offset;
        [Cell::count(self.position.line), Cell::count(self.position.column)]
    }

    /// Moves to `offset` by the general rules, and finds how far the text is plain from there.
    fn move_over_anything(&mut self, offset: usize) {
        self.position = self.position.after(self.text, self.offset..offset);
        self.offset = offset;
        if self.line_end < offset {
            self.find_line_end();
        }
        // Whole chunks are tested without a branch for each byte, which compiles to vectors. No
        // token starts between a CR and its LF, so a first LF here does end a line.
        let is_odd = |byte: u8| (byte >= 0x80) | (byte == b'\r') | (byte == b'\x0C');
        let is_plain = |chunk: &&[u8; 64]| !chunk.iter().fold(false, |any, &it| any | is_odd(it));
        let (chunks, _) = self.text[offset..].as_chunks();
        self.plain_end = offset + 64 * chunks.iter().take_while(is_plain).count();
    }

    #[inline]
    fn find_line_end(&mut self) {
        let rest = &self.text[self.offset..];
        self.line_end = self.offset + memchr::memchr(b'\n', rest).unwrap_or(rest.len());
    }
}
