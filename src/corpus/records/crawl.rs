//! What WARC and ARC have in common: a series of records, each a head that states a length and then
//! a block of that length. After damage, reading goes on at the next head.

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow::{self, Continue};
use std::io::{self, BufRead, ErrorKind, Read};

use super::block::{Head, read_start};
use super::entry::{Content, Entries, Origin};
use super::mime::SNIFFED;
use crate::corpus::bytes::damage::Damage;
use crate::corpus::bytes::stream::skip_while;
use crate::corpus::containers::inner_source;
use crate::corpus::settings::{Flow, Settings};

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

/// The source, the origin, the content and the body of a record that did not end where its head said.
///
/// Its stated length may be false. But corrupt gzip can also decode to more bytes than it had, and
/// fail only after those. So it waits for the next head.
type Suspect = (String, Origin, Content, Vec<u8>);

/// Adds an entry for each stylesheet and page, and if the settings ask for it, for any other response.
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
        if let Some((source, origin, content, body)) = suspect.take() {
            entries.add_from(origin, source, content, body)?;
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
    let (mut content, mut origin) = match read_start(head, &mut block, entries.settings) {
        Ok(start) => start,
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
    if let Origin::Crawl { capture, .. } = &mut origin {
        capture.is_truncated |= is_cut;
    }
    match content {
        Some(content) if is_cut && fault.is_none() => {
            *suspect = Some((source(), origin, content, body))
        }
        Some(content) => entries.add_from(origin, source(), content, body)?,
        None if entries.settings.details.responses && !matches!(origin, Origin::Unknown) => {
            entries.add_from(origin, source(), Content::Nothing, Vec::new())?;
        }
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
