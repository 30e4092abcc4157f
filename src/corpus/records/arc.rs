//! ARC, the Internet Archive's format before WARC. The head of a record is one line:
//!
//! ```text
//! version 1   URL IP date type length
//! version 2   URL IP date type status checksum location offset file length
//! ```

use alloc::string::String;
use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read};

use super::block::{Block, Head};
use super::crawl::{self, Framing};
use super::entry::Entries;
use super::headers::{Headers, escape_stray_bytes};
use crate::corpus::settings::Flow;

const FRAMING: Framing = Framing {
    read_head,
    find_head,
    terminator: b"\n",
    malformed: "some of it is not an ARC record, and was passed over",
};
/// The most bytes in a head.
const LONGEST: u64 = 64 << 10;

pub fn split(file: &str, from: &mut dyn BufRead, entries: &mut Entries<'_>) -> Flow {
    crawl::split(file, from, &FRAMING, entries)
}

fn find_head(bytes: &[u8]) -> Option<usize> {
    let mut rest = bytes;
    loop {
        let start = bytes.len() - rest.len();
        if read_head(&mut rest).ok()?.is_some() {
            return Some(start);
        }
    }
}

fn read_head(from: &mut dyn BufRead) -> io::Result<Option<Head>> {
    let mut line = Vec::new();
    from.take(LONGEST).read_until(b'\n', &mut line)?;
    if !line.ends_with(b"\n") {
        return match from.skip_until(b'\n')? {
            0 => Err(ErrorKind::UnexpectedEof.into()),
            _ => Ok(None),
        };
    }
    let (written, line) = (&line, String::from_utf8_lossy(&line));
    let Some((url, [date, content_type], len)) = fields(line.trim_ascii_end()) else {
        return Ok(None);
    };
    // A response of HTTP/0.9, or one by FTP, is a body without headers.
    let block = if url.starts_with("filedesc:") || len == 0 { Block::Other } else { Block::Body };
    let mut headers = Headers::default();
    if url.contains(char::REPLACEMENT_CHARACTER)
        && let Some((exact, ..)) = fields(escape_stray_bytes(written).trim_ascii_end())
    {
        headers.push("WARC-Target-URI", &exact);
    }
    headers.push("WARC-Date", date);
    headers.push("Content-Type", content_type);
    Ok(Some(Head { url, len, headers, block, is_truncated: false }))
}

/// The URL, the date and the type, and the length. Crawlers wrote URLs and types with spaces in them, so the
/// fields are counted from the date.
fn fields(line: &str) -> Option<(String, [&str; 2], u64)> {
    let (line, len) = line.rsplit_once(' ')?;
    let fields: Vec<_> = line.split(' ').collect();
    let is_date =
        |it: &str| (8..=17).contains(&it.len()) && it.bytes().all(|it| it.is_ascii_digit());
    let is_address = |it: &str| it.bytes().all(|it| it.is_ascii_hexdigit() || b".:-".contains(&it));
    let date = (2..fields.len()).find(|&at| is_date(fields[at]) && is_address(fields[at - 1]))?;
    let url = fields[..date - 1].join(" ");
    url.contains(':').then_some((
        url,
        [fields[date], fields.get(date + 1).copied().unwrap_or("")],
        len.parse().ok()?,
    ))
}
