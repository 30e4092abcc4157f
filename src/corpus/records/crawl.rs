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
            Ok(Some(head)) => record(file, &head, from, entries)?,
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
    head: &Head,
    from: &mut dyn BufRead,
    entries: &mut Entries<'_>,
) -> ControlFlow<(), Option<(String, io::Error)>> {
    let source = || inner_source(file, &head.url);
    let mut block = from.take(head.len);
    let read = content(head, &mut block, entries.settings);
    let found = match read.and_then(|found| read_rest(&mut block, |_| {}).map(|()| found)) {
        Ok(found) => found,
        Err(error) => return Continue(Some((source(), error))),
    };
    // A gzip member's checksum is read only now, so the entry has waited.
    let error = match has_more(from) {
        Err(error) if Damage::of(&error).is_some_and(|it| it.spoils_earlier) => {
            return Continue(Some((source(), error)));
        }
        result => result.err(),
    };
    if let Some((content, bytes)) = found {
        entries.add(source(), content, bytes)?;
    }
    Continue(error.map(|error| (file.into(), error)))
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

/// Reads the body in `block`, if it may have styles.
fn content(
    head: &Head,
    block: &mut io::Take<impl BufRead>,
    settings: &Settings,
) -> io::Result<Option<(Content, Vec<u8>)>> {
    let skipped = |reason| Ok(Some((Content::Skipped(reason), Vec::new())));
    let response = match &head.block {
        Block::Other => None,
        Block::Body(headers) => Response::new(&head.url, 200, headers, settings),
        Block::Http if head.len == 0 => None,
        Block::Http => match final_headers(block)? {
            Some((status, headers)) => Response::new(&head.url, status, &headers, settings),
            None => return skipped("its HTTP headers have no end".into()),
        },
    };
    let Some(mut response) = response else { return Ok(None) };
    response.is_truncated |= head.is_truncated;
    let len = block.limit();
    // The stated length may be false, so it is not believed beyond a size that costs little.
    let mut bytes = Vec::with_capacity(len.min(4 << 20) as usize);
    block.take(SNIFFED as u64).read_to_end(&mut bytes)?;
    if response.is_ruled_out_by(&bytes) {
        return Ok(None);
    }
    if len > settings.max_record() as u64 {
        return skipped(settings.too_large(response.noun()));
    }
    read_rest(block, |piece| bytes.extend_from_slice(piece))?;
    Ok(Some((Content::Response(response), bytes)))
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
