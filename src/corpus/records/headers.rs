//! The `Name: value` lines of WARC and HTTP. Crawlers store whatever servers sent, so a malformed
//! line is passed over, where a strict parser would lose the response.

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, Read};

/// The most bytes in one block of headers.
const LARGEST: usize = 1 << 20;

#[derive(Default)]
pub struct Headers {
    /// The unfolded lines, each after a line feed. What is not UTF-8 is replaced.
    lines: String,
    /// Those that are not UTF-8 once more, with the percent escapes of a URL in place of such bytes.
    escaped: String,
}

impl Headers {
    /// Reads through the next empty line. `None` means that there is none within the limit.
    pub fn read(from: &mut dyn BufRead) -> io::Result<Option<Headers>> {
        Headers::read_any(from).map(|(headers, has_end)| has_end.then_some(headers))
    }

    /// The same, but it also gives headers that have no end, and says whether they have one.
    pub fn read_any(from: &mut dyn BufRead) -> io::Result<(Headers, bool)> {
        let (mut from, mut headers, mut line) =
            (from.take(LARGEST as u64), Headers::default(), Vec::new());
        while from.read_until(b'\n', &mut line)? > 0 {
            match line[..] {
                [b'\n'] | [b'\r', b'\n'] => return Ok((headers, true)),
                [b' ' | b'\t', ..] => {}
                _ => headers.lines.push('\n'),
            }
            let written = line.trim_ascii_end();
            match str::from_utf8(written) {
                Ok(text) => headers.lines += text,
                Err(_) => {
                    headers.lines += &String::from_utf8_lossy(written);
                    headers.escaped.extend(["\n", &escape_stray_bytes(written)]);
                }
            }
            line.clear();
        }
        Ok((headers, false))
    }

    /// Adds a header that was stored in another way, unless they are [too large](Self::is_too_large).
    pub fn push(&mut self, name: &str, value: &str) {
        // In HAR, a line feed separates the values of a repeated header.
        for value in value.lines() {
            if self.is_too_large() {
                return;
            }
            self.lines.extend(["\n", Headers::cut(name), ":", Headers::cut(value)]);
        }
    }

    /// `text`, or if it is longer than the limit, just enough of it to be so too.
    pub fn cut(text: &str) -> &str {
        let end = (LARGEST + 1..text.len()).find(|&end| text.is_char_boundary(end));
        &text[..end.unwrap_or(text.len())]
    }

    /// Whether they are past the limit, so that some may be missing.
    pub fn is_too_large(&self) -> bool {
        self.lines.len() > LARGEST
    }

    /// The first line, which in HTTP has the status.
    pub fn first(&self) -> &str {
        self.lines.lines().nth(1).unwrap_or_default()
    }

    /// The value of each header called `name`.
    pub fn all<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a str> {
        values(&self.lines, name)
    }

    /// The last value of `name`.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.all(name).last()
    }

    /// The same for a header that holds a URL, in which bytes that are not UTF-8 must stay distinct.
    pub fn url(&self, name: &str) -> Option<&str> {
        values(&self.escaped, name).last().or_else(|| self.get(name))
    }
}

fn values<'a>(lines: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    memchr::memchr_iter(b'\n', lines.as_bytes()).filter_map(move |feed| {
        let (start, rest) = lines[feed + 1..].split_at_checked(name.len())?;
        let rest = start.eq_ignore_ascii_case(name).then(|| rest.split('\n').next())??;
        Some(rest.trim_start().strip_prefix(':')?.trim())
    })
}

/// `text` with a percent escape for each byte that is not part of a character in UTF-8.
pub fn escape_stray_bytes(text: &[u8]) -> String {
    let mut escaped = String::new();
    for chunk in text.utf8_chunks() {
        escaped += chunk.valid();
        escaped.extend(chunk.invalid().iter().map(|byte| alloc::format!("%{byte:02X}")));
    }
    escaped
}
