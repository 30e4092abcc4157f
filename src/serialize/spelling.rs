//! Finds how the source spelled a code point of a value, so that an escape can stay an escape.
//!
//! Authors escape on purpose. `"\f101"` shows its icon in whatever encoding the sheet is read, and
//! the old browsers that `\0screen` and `red\9` are meant for look for exactly that text.

use core::ops::Range;

use crate::scan::class::{NEWLINE, WHITESPACE};

/// How the source wrote one code point.
pub enum Spelling<'a> {
    Itself,
    /// A backslash and hex digits, perhaps ended by whitespace.
    Hex {
        digits: &'a str,
        has_space: bool,
    },
    /// A backslash before the code point, or what is read as U+FFFD: NUL, or a final backslash.
    Indirect,
}

/// Goes through the source of a name, a string or a url beside its value.
pub struct Spellings<'a> {
    rest: &'a str,
    /// The offset in the value of the code point that `rest` spells first.
    offset: usize,
}

impl<'a> Spellings<'a> {
    /// `source` starts with the value. If it is empty, every code point is spelled as itself.
    pub fn new(source: &'a str) -> Spellings<'a> {
        Spellings { rest: source, offset: 0 }
    }

    /// The spelling of the code point at the bytes `place` of the value. Those between it and the
    /// one last asked for must be ASCII, so that their bytes count them.
    pub fn of(&mut self, place: Range<usize>) -> Spelling<'a> {
        if self.rest.is_empty() {
            return Spelling::Itself;
        }
        for _ in self.offset..place.start {
            self.take();
        }
        self.offset = place.end;
        self.take()
    }

    /// Passes the spelling of one code point.
    fn take(&mut self) -> Spelling<'a> {
        // In a string, an escaped line break stands for nothing.
        while let [b'\\', next, ..] = self.rest.as_bytes()
            && NEWLINE.contains(*next)
        {
            self.rest = after_first(&self.rest[1..]);
        }
        let Some(escape) = self.rest.strip_prefix('\\') else {
            let is_nul = self.rest.starts_with('\0');
            self.rest = after_first(self.rest);
            return if is_nul { Spelling::Indirect } else { Spelling::Itself };
        };
        let len = escape.bytes().take(6).take_while(u8::is_ascii_hexdigit).count();
        if len == 0 {
            self.rest = after_first(escape);
            return Spelling::Indirect;
        }
        let (digits, after) = escape.split_at(len);
        let has_space = after.starts_with(is_whitespace);
        self.rest = if has_space { after_first(after) } else { after };
        Spelling::Hex { digits, has_space }
    }
}

/// The source of a url token from its value on.
pub fn inside_url(source: &str) -> &str {
    source.split_once('(').map_or("", |(_, inside)| inside.trim_start_matches(is_whitespace))
}

/// `text` without its first code point, where CRLF counts as one.
fn after_first(text: &str) -> &str {
    text.strip_prefix("\r\n").unwrap_or_else(|| {
        let mut chars = text.chars();
        chars.next();
        chars.as_str()
    })
}

fn is_whitespace(char: char) -> bool {
    char.is_ascii() && WHITESPACE.contains(char as u8)
}
