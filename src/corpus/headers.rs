//! The `Name: value` lines of WARC and HTTP. Crawlers store whatever servers sent, so a malformed
//! line is passed over, where a strict parser would lose the response.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, Read};

use crate::Encoding;

/// The most bytes in one block of headers.
const LARGEST: u64 = 1 << 20;

/// Unfolded lines.
pub struct Headers(String);

impl Headers {
    /// Reads through the next empty line. `None` means that there is none within the limit.
    pub fn read(from: &mut dyn BufRead) -> io::Result<Option<Headers>> {
        let (mut from, mut lines, mut line) = (from.take(LARGEST), String::new(), Vec::new());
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

    /// The first line, which in HTTP has the status.
    pub fn first(&self) -> &str {
        self.0.lines().nth(1).unwrap_or_default()
    }

    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        let fields = self.0.lines().filter_map(|line| line.split_once(':'));
        fields.filter(move |(it, _)| it.trim_end().eq_ignore_ascii_case(name)).map(|it| it.1.trim())
    }

    /// The last value of `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).last()
    }
}

/// A `Content-Type` without its parameters, in lower case.
pub fn media_type(content_type: &str) -> String {
    content_type.split([';', ',', ' ']).next().unwrap_or_default().trim().to_ascii_lowercase()
}

/// The encoding that a `Content-Type` names.
pub fn charset(content_type: &str) -> Option<Encoding> {
    let lower = content_type.to_ascii_lowercase();
    let value = lower.split_once("charset")?.1.trim_start().strip_prefix('=')?;
    let label = value.trim_start_matches([' ', '"', '\'']).split([';', ',', ' ', '"', '\'']).next();
    Encoding::for_label(label?)
}
