//! The `Name: value` lines of WARC and HTTP. Crawlers store whatever servers sent, so a malformed
//! line is passed over, where a strict parser would lose the response.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, Read};

/// The most bytes in one block of headers.
const LARGEST: usize = 1 << 20;

/// The unfolded lines, each after a line feed.
#[derive(Default)]
pub struct Headers(String);

impl Headers {
    /// Reads through the next empty line. `None` means that there is none within the limit.
    pub fn read(from: &mut dyn BufRead) -> io::Result<Option<Headers>> {
        let (mut from, mut lines, mut line) =
            (from.take(LARGEST as u64), String::new(), Vec::new());
        while from.read_until(b'\n', &mut line)? > 0 {
            match line[..] {
                [b'\n'] | [b'\r', b'\n'] => return Ok(Some(Headers(lines))),
                [b' ' | b'\t', ..] => {}
                _ => lines.push('\n'),
            }
            lines += &String::from_utf8_lossy(line.trim_ascii_end());
            line.clear();
        }
        Ok(None)
    }

    /// Adds a header that was stored in another way, unless they are [too large](Self::is_too_large).
    pub fn push(&mut self, name: &str, value: &str) {
        // In HAR, a line feed separates the values of a repeated header.
        for value in value.lines() {
            if self.is_too_large() {
                return;
            }
            self.0.extend(["\n", Headers::cut(name), ":", Headers::cut(value)]);
        }
    }

    /// `text`, or if it is longer than the limit, just enough of it to be so too.
    pub fn cut(text: &str) -> &str {
        let end = (LARGEST + 1..text.len()).find(|&end| text.is_char_boundary(end));
        &text[..end.unwrap_or(text.len())]
    }

    /// Whether they are past the limit, so that some may be missing.
    pub fn is_too_large(&self) -> bool {
        self.0.len() > LARGEST
    }

    /// The first line, which in HTTP has the status.
    pub fn first(&self) -> &str {
        self.0.lines().nth(1).unwrap_or_default()
    }

    /// The value of each header called `name`.
    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let fields = self.0.lines().filter_map(|line| line.split_once(':'));
        fields.filter(move |(it, _)| it.trim_end().eq_ignore_ascii_case(name)).map(|it| it.1.trim())
    }

    /// The last value of `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).last()
    }
}
