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
use crate::corpus::bytes::damage::Damage;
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
    /// A body alone, for which these headers stand in, unless it starts with a status line.
    Body(Headers),
    /// Nothing that has styles.
    Other,
}

/// How a format sets its records apart.
pub struct Framing {
    /// Reads a head. `None` means that the line there, which it takes, starts none.
    pub read_head: fn(&mut dyn BufRead) -> io::Result<Option<Head>>,
    /// The offset of the first head in some bytes.
    pub find_head: fn(&[u8]) -> Option<usize>,
    /// What should follow each block.
    pub terminator: &'static [u8],
    /// The reason given for other data between the records.
    pub malformed: &'static str,
}

/// The source, the content and the body of a record that did not end where its head said.
///
/// Its stated length may be false. But corrupt gzip can also decode to more bytes than it had, and
/// fail only after those. So it waits for the next head.
type Suspect = (String, Content, Vec<u8>);

/// Adds an entry for each stylesheet and page.
pub fn split(
    file: &str,
    from: &mut dyn BufRead,
    framing: &Framing,
    entries: &mut Entries<'_>,
) -> Flow {
    // Whether damage has been reported, and no record found since.
    let mut is_lost = false;
    let mut suspect = None::<Suspect>;
    loop {
        let mut has_other_data = false;
        let head = next_head(from, framing, &mut has_other_data);
        let spoiled = suspect.take_if(|_| head.as_ref().is_err_and(spoils_earlier));
        if let Some((source, content, body)) = suspect.take() {
            entries.add(source, content, body)?;
        }
        if has_other_data && !is_lost && spoiled.is_none() {
            entries.skip(file, framing.malformed)?;
        }
        let fault = match head {
            Ok(None) => return Flow::Continue(()),
            Ok(Some(head)) => record(file, (&head, framing), from, entries, &mut suspect)?,
            Err(error) => Some((spoiled.map_or(file.into(), |(source, ..)| source), error)),
        };
        is_lost = fault.is_some();
        if let Some((source, error)) = fault {
            entries.fail(&source, &error)?;
            // Only gzip and zstd can go on after an error, with their next member or frame.
            if Damage::of(&error).is_none() {
                return Flow::Continue(());
            }
        }
    }
}

fn spoils_earlier(error: &io::Error) -> bool {
    Damage::of(error).is_some_and(|it| it.spoils_earlier)
}

/// Reads up to the end of the next head, if there is one, and notes any other data before it.
fn next_head(
    from: &mut dyn BufRead,
    framing: &Framing,
    has_other_data: &mut bool,
) -> io::Result<Option<Head>> {
    while skip_while(from, is_line_end)?.is_some() {
        if let Some(head) = (framing.read_head)(from)? {
            return Ok(Some(head));
        }
        *has_other_data = true;
    }
    Ok(None)
}

fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\r' | b'\n')
}

/// Reads a block and adds its entry, or leaves it in `suspect`. If there is an error, it gives that
/// and the source to blame.
fn record(
    file: &str,
    (head, framing): (&Head, &Framing),
    from: &mut dyn BufRead,
    entries: &mut Entries<'_>,
    suspect: &mut Option<Suspect>,
) -> ControlFlow<(), Option<(String, io::Error)>> {
    let source = || inner_source(file, &head.url);
    let (mut block, mut body) = (from.take(head.len), Vec::new());
    let mut content = match response(head, &mut block, entries.settings) {
        Ok(content) => content,
        Err(error) => return Continue(Some((source(), error))),
    };
    let read = read_body(&mut block, &mut content, &mut body, entries.settings);
    // A checksum is read only after its block, so the entry waits for that.
    let (is_cut, fault) = match read.map(|()| ends_here(from, framing, &mut body)) {
        Ok(Ok(is_end)) => (!is_end, None),
        Ok(Err(error)) if !spoils_earlier(&error) => (false, Some((file.into(), error))),
        // If the file ends in the block, what it has is sound. After any other error it may not be.
        Err(error) if error.kind() == ErrorKind::UnexpectedEof => {
            content = content.filter(|it| matches!(it, Content::Response(_)));
            drop_swallowed(&mut body, &[], framing);
            (true, Some((source(), error)))
        }
        Err(error) | Ok(Err(error)) => return Continue(Some((source(), error))),
    };
    if let Some(Content::Response(response)) = &mut content {
        response.is_truncated |= is_cut;
    }
    match content {
        Some(content) if is_cut && fault.is_none() => *suspect = Some((source(), content, body)),
        Some(content) => entries.add(source(), content, body)?,
        None => {}
    }
    Continue(fault)
}

/// Whether the block with this `body` ends where `from` is. If not, its stated length was false,
/// and `body` keeps only what can be its own.
fn ends_here(from: &mut dyn BufRead, framing: &Framing, body: &mut Vec<u8>) -> io::Result<bool> {
    let next = from.fill_buf()?;
    let mut rest = &next[next.iter().take_while(|&&byte| is_line_end(byte)).count()..];
    // The buffer may end before the next head does.
    let is_head_next = rest.is_empty()
        || (framing.find_head)(rest) == Some(0)
        || (framing.read_head)(&mut rest).is_err();
    let is_end = is_head_next
        || !drop_swallowed(body, next, framing) && next.starts_with(framing.terminator);
    skip_while(from, is_line_end).map(|_| is_end)
}

/// Cuts `body` before the first head that starts in it, which may end in the bytes that come
/// `next`, and says whether it has one. With too great a length, a record swallows what follows it,
/// and that is not CSS.
fn drop_swallowed(body: &mut Vec<u8>, next: &[u8], framing: &Framing) -> bool {
    let len = body.len();
    body.extend_from_slice(next);
    let head = (framing.find_head)(body).filter(|&start| start < len);
    body.truncate(head.map_or(len, |start| body[..start].trim_ascii_end().len()));
    head.is_some()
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
    let body_alone = |headers| Response::new(&head.url, 200, headers, settings);
    let response = match &head.block {
        Block::Other => None,
        Block::Body(headers) if !has_status_line(block.fill_buf()?) => body_alone(headers),
        Block::Http if !has_headers(block.fill_buf()?) => body_alone(&Headers::default()),
        // Some servers send an empty line first, which must not pass for the end of the headers.
        _ if skip_while(block, |byte| byte.is_ascii_whitespace())?.is_none() => None,
        _ => match final_headers(block)? {
            Some((status, headers)) => Response::new(&head.url, status, &headers, settings),
            None => return Ok(Some(Content::Skipped("its HTTP headers have no end".into()))),
        },
    };
    Ok(response.map(|mut response| {
        response.is_truncated |= head.is_truncated;
        Content::Response(response)
    }))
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
        if !matches!(status, Some(100 | 102..200)) {
            return Ok(Some((status.unwrap_or(200), headers)));
        }
    }
    Ok(None)
}
