//! WARC (ISO 28500). Responses, resources and conversions can have styles. Other records, revisits
//! among them, have none.

use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read};

use memchr::memmem;

use super::block::{Block, Head};
use super::capture::without_brackets;
use super::crawl::{self, Framing};
use super::entry::Entries;
use super::headers::Headers;
use super::mime::MimeType;
use crate::corpus::settings::Flow;

const FRAMING: Framing = Framing {
    read_head,
    find_head,
    terminator: b"\r\n\r\n",
    malformed: "some of it is not a WARC record, and was passed over",
};

pub fn split(file: &str, from: &mut dyn BufRead, entries: &mut Entries<'_>) -> Flow {
    crawl::split(file, from, &FRAMING, entries)
}

/// A head need not start a line: a crawler that was killed goes on right after the record it cut.
fn find_head(bytes: &[u8]) -> Option<usize> {
    memmem::find_iter(bytes, b"WARC/").find(|&at| match &bytes[at + 5..] {
        [b'0' | b'1', b'.', rest @ ..] => {
            let digits = rest.iter().take_while(|it| it.is_ascii_digit()).count();
            matches!(rest[digits..], [b'\r' | b'\n', ..])
        }
        _ => false,
    })
}

fn read_head(from: &mut dyn BufRead) -> io::Result<Option<Head>> {
    let mut version = Vec::new();
    from.take(16).read_until(b'\n', &mut version)?;
    if !version.ends_with(b"\n") {
        from.skip_until(b'\n')?;
    } else if version.starts_with(b"WARC/")
        && let Some(head) = Headers::read(from)?.and_then(head)
    {
        return Ok(Some(head));
    }
    let is_begun = version.starts_with(&b"WARC/"[..version.len().min(5)]);
    if is_begun && from.fill_buf()?.is_empty() {
        return Err(ErrorKind::UnexpectedEof.into());
    }
    Ok(None)
}

fn head(headers: Headers) -> Option<Head> {
    let len = headers.get("Content-Length")?.parse().ok()?;
    let url = without_brackets(headers.get("WARC-Target-URI").unwrap_or_default()).into();
    let is_truncated =
        headers.get("WARC-Truncated").or(headers.get("WARC-Segment-Number")).is_some();
    let is_http = || {
        let mime = MimeType::extract(headers.all("Content-Type"));
        mime.is_none_or(|it| it.essence == "application/http")
    };
    let block = match &*headers.get("WARC-Type").unwrap_or_default().to_ascii_lowercase() {
        "response" if is_http() => Block::Http,
        "response" | "resource" | "conversion" => Block::Body,
        "revisit" => Block::Revisit,
        _ => Block::Other,
    };
    Some(Head { url, len, headers, block, is_truncated })
}
