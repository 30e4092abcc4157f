//! Gathers small pieces of output. Most tokens are a few bytes long, and a call through a
//! `Formatter` for each would cost more than parsing it.

use core::fmt::{self, Write};
use core::ops::Range;

const CAPACITY: usize = 2048;
/// A piece up to this long is copied together with the bytes after it, which the next piece then
/// overwrites. A copy of a fixed length is a few instructions, with no branch on the length.
const SHORT: usize = 48;

pub struct Buffer<'o> {
    out: &'o mut dyn Write,
    /// The first `len` are whole pieces of text.
    bytes: [u8; CAPACITY + SHORT],
    len: usize,
}

impl<'o> Buffer<'o> {
    pub fn new(out: &'o mut dyn Write) -> Buffer<'o> {
        Buffer { out, bytes: [0; _], len: 0 }
    }

    /// Writes the `span` of `source`, which must start and end at a character.
    #[inline(always)]
    pub fn copy(&mut self, source: &str, span: Range<usize>) -> fmt::Result {
        match source.as_bytes().get(span.start..span.start + SHORT) {
            Some(onward) if span.len() <= SHORT && self.len <= CAPACITY => {
                self.bytes[self.len..self.len + SHORT].copy_from_slice(onward);
                self.len += span.len();
                Ok(())
            }
            _ => self.write_any(&source[span]),
        }
    }

    #[inline(never)]
    fn write_any(&mut self, text: &str) -> fmt::Result {
        if self.len + text.len() > CAPACITY {
            self.flush()?;
            if text.len() > CAPACITY {
                return self.out.write_str(text);
            }
        }
        self.bytes[self.len..self.len + text.len()].copy_from_slice(text.as_bytes());
        self.len += text.len();
        Ok(())
    }

    /// Passes on all that is gathered.
    pub fn flush(&mut self) -> fmt::Result {
        let gathered = &self.bytes[..core::mem::take(&mut self.len)];
        self.out.write_str(str::from_utf8(gathered).expect("only whole pieces of text are copied"))
    }
}

impl Write for Buffer<'_> {
    #[inline(always)]
    fn write_str(&mut self, text: &str) -> fmt::Result {
        match *text.as_bytes() {
            [] => {}
            [byte] if self.len <= CAPACITY => {
                self.bytes[self.len] = byte;
                self.len += 1;
            }
            _ => return self.write_any(text),
        }
        Ok(())
    }
}
