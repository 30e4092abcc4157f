//! The start of the block of a WARC or ARC record, up to the body of the response in it. It gives what
//! that body is, and where it is from.

use alloc::boxed::Box;
use alloc::string::String;
use std::io::{self, BufRead};

use super::capture::Capture;
use super::entry::{Content, Origin};
use super::headers::Headers;
use super::http::Response;
use super::mime::SNIFFED;
use crate::corpus::bytes::stream::skip_while;
use crate::corpus::settings::Settings;

/// What the head of a record says.
pub struct Head {
    pub url: String,
    /// The length of the block.
    pub len: u64,
    /// Those of WARC, or what ARC has of them.
    pub headers: Headers,
    pub block: Block,
    /// Whether the crawler says that it stored only a part.
    pub is_truncated: bool,
}

/// What the block of a record holds.
pub enum Block {
    /// An HTTP response with its headers.
    Http,
    /// A body alone, for which the headers of the record stand in, unless it starts with a status line.
    Body,
    /// At most the head of a response whose body is in an earlier record.
    Revisit,
    /// Nothing that has styles.
    Other,
}

/// What comes before the body in a block.
enum Start {
    /// The status and the headers of a response.
    Http(u16, Headers),
    /// Nothing. The type in the head of the record is that of the body, or else it has none.
    BodyAlone { has_type: bool },
    /// The same, but the headers have no end. Some writers leave that out where no body follows.
    Endless(Option<u16>, Headers),
    /// There is no body, or none that matters.
    Empty,
}

/// Reads `block` up to its body. It gives what that is if it may have styles, and its origin if the
/// settings ask for that.
pub fn read_start(
    head: &Head,
    block: &mut io::Take<impl BufRead>,
    settings: &Settings,
) -> io::Result<(Option<Content>, Origin)> {
    let (details, is_revisit) = (settings.details, matches!(head.block, Block::Revisit));
    let start = match head.block {
        Block::Other => return Ok((None, Origin::Unknown)),
        Block::Revisit if !details.responses => return Ok((None, Origin::Unknown)),
        Block::Revisit if !has_status_line(block.fill_buf()?) => Start::Empty,
        Block::Body if !has_status_line(block.fill_buf()?) => Start::BodyAlone { has_type: true },
        Block::Http if !has_headers(block.fill_buf()?) => Start::BodyAlone { has_type: false },
        // Some servers send an empty line first, which must not pass for the end of the headers.
        _ if skip_while(block, |byte| byte.is_ascii_whitespace())?.is_none() => Start::Empty,
        _ => final_headers(block)?,
    };
    let none = Headers::default();
    let (status, headers) = match &start {
        Start::Http(status, headers) => (Some(*status), Some(headers)),
        Start::Endless(status, headers) => (*status, Some(headers)),
        Start::BodyAlone { has_type } => {
            (None, Some(if *has_type { &head.headers } else { &none }))
        }
        Start::Empty => (None, None),
    };
    let is_endless = matches!(start, Start::Endless(..));
    let response = headers.filter(|_| !is_revisit && !is_endless).and_then(|headers| {
        let mut response = Response::new(&head.url, status.unwrap_or(200), headers, settings)?;
        response.is_truncated |= head.is_truncated;
        Some(response)
    });
    let is_css = response.as_ref().is_some_and(Response::is_css);
    let content = match is_endless && !is_revisit {
        true => Some(Content::Skipped("its HTTP headers have no end".into())),
        false => response.map(Content::Response),
    };
    if !(details.responses || details.origins && content.is_some()) {
        return Ok((content, Origin::Unknown));
    }
    let mut capture = Box::new(Capture::of_record(&head.url, &head.headers));
    capture.note_http(status, headers.unwrap_or(&none));
    // A revisit lacks its body on purpose, and some crawlers flag that.
    if !is_revisit {
        capture.is_truncated |= head.is_truncated;
        match &start {
            Start::Http(_, headers) => capture.note_stored(block.limit(), headers),
            Start::BodyAlone { .. } => capture.note_stored(block.limit(), &none),
            Start::Endless(..) | Start::Empty => {}
        }
    }
    Ok((content, Origin::Crawl { capture, is_css }))
}

/// Whether `line` starts with `word` in any letter case, as far as it goes.
fn starts(line: &[u8], word: &[u8]) -> bool {
    line.iter().zip(word).all(|(found, wanted)| found.eq_ignore_ascii_case(wanted))
}

/// Whether a block that has this `start` is an HTTP response, whatever its head says. In ARC a head
/// says nothing about that, and some writers of WARC state the type of the body there.
fn has_status_line(start: &[u8]) -> bool {
    let line = start.trim_ascii_start();
    !line.is_empty() && starts(line, b"HTTP/")
}

/// Whether a response that has this `start` has headers. One of HTTP/0.9 is a body alone, whose
/// lines up to the first empty one would be lost if they were taken for headers.
fn has_headers(start: &[u8]) -> bool {
    // Some servers garble the status line, and go on as usual.
    let mut lines = start[..start.len().min(SNIFFED)].split(|&byte| byte == b'\n');
    starts(start.trim_ascii_start(), b"HTTP")
        || lines.any(|line| line.len() > 13 && starts(line, b"Content-Type:"))
}

/// The status and the headers of the final response, which may follow a `100 Continue`.
fn final_headers(block: &mut dyn BufRead) -> io::Result<Start> {
    loop {
        let (headers, has_end) = Headers::read_any(block)?;
        let status = headers.first().split_whitespace().nth(1).and_then(|it| it.parse().ok());
        match status {
            _ if !has_end => return Ok(Start::Endless(status, headers)),
            Some(100 | 102..200) => {}
            _ => return Ok(Start::Http(status.unwrap_or(200), headers)),
        }
    }
}
