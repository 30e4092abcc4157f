//! What WARC and ARC have in common: a series of records, each a head that states a length and then
//! a block of that length. After damage, reading goes on at the next head.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Continue};
use std::io::{self, BufRead, ErrorKind, Read};

use super::entry::{Content, Entries};
use super::headers::Headers;
use super::http::Response;
use super::mime::SNIFFED;
use crate::corpus::bytes::gzip::Damage;
use crate::corpus::bytes::stream::skip_while;
use crate::corpus::containers::inner_source;
use crate::corpus::settings::{Flow, Settings};

/// What the head of a record says.
pub struct Head {
    pub url: String,
    /// The length of the block.
    pub len: u64,
    pub block: Block,
    /// Whether the crawler says that it stored only a part.
    pub is_truncated: bool,
}

/// What the block of a record holds.
pub enum Block {
    /// An HTTP response with its headers.
    Http,
    /// A body alone, for which these headers stand in.
    Body(Headers),
    /// Nothing that has styles.
    Other,
}

/// Reads a head. `None` means that the line there, which it takes, starts none.
pub type ReadHead = fn(&mut dyn BufRead) -> io::Result<Option<Head>>;

/// Adds an entry for each stylesheet and page. `malformed` is the reason given for other data
/// between the records.
pub fn split(
    file: &str,
    from: &mut dyn BufRead,
    (read_head, malformed): (ReadHead, &str),
    entries: &mut Entries<'_>,
) -> Flow {
    // Whether damage has been reported, and no record found since.
    let mut is_lost = false;
    loop {
        let head = match has_more(from) {
            Ok(false) => return Flow::Continue(()),
            Ok(true) => read_head(from),
            Err(error) => Err(error),
        };
        let fault = match head {
            Ok(Some(head)) => record(file, (&head, read_head), from, entries)?,
            Ok(None) => {
                if !core::mem::replace(&mut is_lost, true) {
                    entries.skip(file, malformed)?;
                }
                continue;
            }
            Err(error) => Some((file.into(), error)),
        };
        is_lost = fault.is_some();
        if let Some((source, error)) = fault {
            entries.fail(&source, &error)?;
            // Only gzip can go on after an error, with its next member.
            if Damage::of(&error).is_none() {
                return Flow::Continue(());
            }
        }
    }
}

/// Passes over the line ends between records.
fn has_more(from: &mut dyn BufRead) -> io::Result<bool> {
    Ok(skip_while(from, |byte| matches!(byte, b'\r' | b'\n'))?.is_some())
}

/// Reads a block and adds its entry. If there is an error, it gives that and the source to blame.
fn record(
    file: &str,
    (head, read_head): (&Head, ReadHead),
    from: &mut dyn BufRead,
    entries: &mut Entries<'_>,
) -> ControlFlow<(), Option<(String, io::Error)>> {
    let source = || inner_source(file, &head.url);
    let (mut block, mut body) = (from.take(head.len), Vec::new());
    let mut content = match response(head, &mut block, entries.settings) {
        Ok(content) => content,
        Err(error) => return Continue(Some((source(), error))),
    };
    let read = read_body(&mut block, &mut content, &mut body, entries.settings);
    // A gzip member's checksum is read only after its block, so the entry waits for that.
    let (is_cut, fault) = match read.map(|()| ends_here(from, read_head)) {
        Ok(Ok(is_end)) => (!is_end, None),
        Ok(Err(error)) if !Damage::of(&error).is_some_and(|it| it.spoils_earlier) => {
            (false, Some((file.into(), error)))
        }
        // If the file ends in the block, what it has is sound. After any other error it may not be.
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            content = content.filter(|it| matches!(it, Content::Response(_)));
            (true, Some((source(), error)))
        }
        Err(error) | Ok(Err(error)) => return Continue(Some((source(), error))),
    };
    if is_cut && let Some(Content::Response(response)) = &mut content {
        response.is_truncated = true;
        body.truncate(before_next_record(&body, read_head));
    }
    if let Some(content) = content {
        entries.add(source(), content, body)?;
    }
    Continue(fault)
}

/// Whether a line end, a head or nothing follows a block. If not, its stated length was false.
fn ends_here(from: &mut dyn BufRead, read_head: ReadHead) -> io::Result<bool> {
    let mut next = from.fill_buf()?;
    let is_end =
        matches!(next, [] | [b'\r' | b'\n', ..]) || !matches!(read_head(&mut next), Ok(None));
    has_more(from).map(|_| is_end)
}

/// How much of `body` comes before any head. If its stated length was too great, it has swallowed
/// what follows its record, and that is not CSS.
fn before_next_record(body: &[u8], read_head: ReadHead) -> usize {
    let mut rest = body;
    while !rest.is_empty() {
        let before = &body[..body.len() - rest.len()];
        if let Ok(Some(_)) = read_head(&mut rest) {
            return before.trim_ascii_end().len();
        }
    }
    body.len()
}

/// Gives `each` what is left of `block`, in pieces. `read_to_end` would first fill its room with
/// zeros.
fn read_rest(block: &mut io::Take<impl BufRead>, mut each: impl FnMut(&[u8])) -> io::Result<()> {
    while block.limit() > 0 {
        let piece = block.fill_buf()?;
        let len = piece.len();
        if len == 0 {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        each(piece);
        block.consume(len);
    }
    Ok(())
}

/// Reads `block` up to its body, and says what that is, if it may have styles.
fn response(
    head: &Head,
    block: &mut dyn BufRead,
    settings: &Settings,
) -> io::Result<Option<Content>> {
    let response = match &head.block {
        Block::Other => None,
        Block::Body(headers) => Response::new(&head.url, 200, headers, settings),
        Block::Http if head.len == 0 => None,
        Block::Http if !has_headers(block.fill_buf()?) => {
            Response::new(&head.url, 200, &Headers::default(), settings)
        }
        Block::Http => match final_headers(block)? {
            Some((status, headers)) => Response::new(&head.url, status, &headers, settings),
            None => return Ok(Some(Content::Skipped("its HTTP headers have no end".into()))),
        },
    };
    Ok(response.map(|mut response| {
        response.is_truncated |= head.is_truncated;
        Content::Response(response)
    }))
}

/// Whether a response that has this `start` has headers. One of HTTP/0.9 is a body alone, whose
/// lines up to the first empty one would be lost if they were taken for headers.
fn has_headers(start: &[u8]) -> bool {
    let starts = |line: &[u8], word: &[u8]| {
        line.iter().zip(word).all(|(found, wanted)| found.eq_ignore_ascii_case(wanted))
    };
    // Some servers garble the status line, and go on as usual.
    let mut lines = start[..start.len().min(SNIFFED)].split(|&byte| byte == b'\n');
    starts(start.trim_ascii_start(), b"HTTP")
        || lines.any(|line| line.len() > 13 && starts(line, b"Content-Type:"))
}

/// Reads the rest of `block`, into `body` if the `content` is a response. Its first bytes or its
/// size can still rule that out. After an error, `body` has all that came before.
fn read_body(
    block: &mut io::Take<impl BufRead>,
    content: &mut Option<Content>,
    body: &mut Vec<u8>,
    settings: &Settings,
) -> io::Result<()> {
    if let Some(Content::Response(response)) = content {
        let len = block.limit();
        // The stated length may be false, so it is not believed beyond a size that costs little.
        body.reserve_exact(len.min(4 << 20) as usize);
        block.take(SNIFFED as u64).read_to_end(body)?;
        if response.is_ruled_out_by(body) {
            *content = None;
        } else if len > settings.max_record() as u64 {
            *content = Some(Content::Skipped(settings.too_large(response.noun())));
        } else {
            return read_rest(block, |piece| body.extend_from_slice(piece));
        }
        *body = Vec::new();
    }
    read_rest(block, |_| {})
}

/// The status and the headers of the final response, which may follow a `100 Continue`.
fn final_headers(block: &mut dyn BufRead) -> io::Result<Option<(u16, Headers)>> {
    while let Some(headers) = Headers::read(block)? {
        let status = headers.first().split_whitespace().nth(1).and_then(|it| it.parse().ok());
        if !matches!(status, Some(100 | 102 | 103)) {
            return Ok(Some((status.unwrap_or(200), headers)));
        }
    }
    Ok(None)
}
