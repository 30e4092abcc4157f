//! Undoes the transfer and content codings of a stored response (RFC 9110 and RFC 9112).
//!
//! Many crawlers undo them and keep the headers, and some drop the headers and keep the coding. So
//! the headers say what to look for, and the bytes have the last word.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{ErrorKind, Read};

use flate2::bufread::{DeflateDecoder, ZlibDecoder};

use super::headers::Headers;
use crate::corpus::bytes::Compression;
use crate::corpus::bytes::stream::{Trailing, read_up_to};
use crate::corpus::bytes::text::{is_binary, is_text, is_utf8};
use crate::corpus::form::Form;
use crate::corpus::settings::unreadable;

/// The most codings that are undone.
const MOST: usize = 5;

/// What is left when one coding is undone.
struct Undone {
    bytes: Vec<u8>,
    /// Whether the coding broke off before its end.
    is_cut: bool,
}

#[derive(Default)]
pub struct Codings {
    /// The names of the compressions, in the order in which they were applied.
    names: Vec<String>,
    is_chunked: bool,
}

impl Codings {
    pub fn of(headers: &Headers) -> Codings {
        let lists = headers.all("Content-Encoding").chain(headers.all("Transfer-Encoding"));
        let mut codings = Codings::default();
        for name in lists.flat_map(|list| list.split(',')).take(MOST) {
            match &*name.trim().to_ascii_lowercase() {
                "" | "identity" | "none" => {}
                "chunked" => codings.is_chunked = true,
                name => codings.names.push(name.into()),
            }
        }
        codings
    }

    /// Whether any is a real one. Servers also put a charset or `binary` in these headers.
    pub fn any(&self) -> bool {
        let is_real =
            |name: &String| matches!(&**name, "gzip" | "x-gzip" | "deflate" | "br" | "zstd");
        self.is_chunked || self.names.iter().any(is_real)
    }

    /// Whether `body` lacks some of the `length` bytes that were announced.
    pub fn falls_short(&self, body: &[u8], length: u64) -> bool {
        let len = body.len() as u64;
        match body {
            [] => length > 0,
            // Chunks have their own end, which overrides a length.
            _ if self.is_chunked => false,
            // A length counts compressed bytes, and crawlers that decompress a body often keep it.
            // Compression can make a body longer, but only by a little.
            _ if self.any() && Compression::of_bytes(body).is_none() => {
                len + len / 64 + 64 < length
            }
            _ => len < length,
        }
    }

    /// The plain bytes, and whether they are truncated. It stops once they are more than `limit`.
    pub fn undo<'a>(
        &self,
        bytes: &'a [u8],
        mut is_truncated: bool,
        limit: usize,
    ) -> Result<(Cow<'a, [u8]>, bool), String> {
        let mut bytes = Cow::Borrowed(bytes);
        // Without the header, only chunks that are perfect to the end are believed.
        let is_unannounced = !self.is_chunked && bytes.ends_with(b"\r\n\r\n");
        if (self.is_chunked || is_unannounced)
            && let Some(joined) = join_chunks(&bytes).filter(|it| !(is_unannounced && it.is_cut))
        {
            (bytes, is_truncated) = (joined.bytes.into(), is_truncated || joined.is_cut);
        } else if self.is_chunked && bytes.ends_with(b"\r\n0\r\n\r\n") {
            return Err("its body is in chunks, but does not start with the size of one".into());
        }
        // The last step has no name: it looks for the mark of gzip or zstd.
        for name in self.names.iter().rev().map(String::as_str).chain([""]) {
            if let Some(plain) = decompress(name, &bytes, is_truncated, limit)? {
                (bytes, is_truncated) = (plain.bytes.into(), is_truncated || plain.is_cut);
                if bytes.len() > limit {
                    break;
                }
            }
        }
        Ok((bytes, is_truncated))
    }
}

/// Fails for a body that is still not text when its codings are undone.
pub fn refuse_binary(body: &[u8]) -> Result<(), String> {
    match Form::of_mark(body) {
        Some(Form::Unsupported(name)) => {
            Err(format!("its body is in the {name} format, which is not supported"))
        }
        _ if is_binary(body) || is_short_stream(body) => {
            Err("its body is binary data, in no coding that it names".into())
        }
        _ => Ok(()),
    }
}

/// Whether `body` is one whole stream of a coding without a mark. A short one can have too few
/// controls to be told from text in a legacy encoding.
fn is_short_stream(body: &[u8]) -> bool {
    const LONGEST: usize = 512;
    const LONGEST_PLAIN: usize = 64 << 10;
    let is_stream_of = |coding| {
        let (mut rest, mut plain) = (body, Vec::new());
        let decoder: Box<dyn Read> = match coding {
            "br" => Compression::Brotli.decoder(&mut rest, 0, Trailing::Ignored),
            "zlib" => Box::new(ZlibDecoder::new(&mut rest)),
            _ => Box::new(DeflateDecoder::new(&mut rest)),
        };
        let is_ended = read_up_to(decoder, LONGEST_PLAIN, &mut plain).is_ok();
        is_ended && rest.is_empty() && !plain.is_empty() && is_text(&plain)
    };
    body.len() <= LONGEST
        && str::from_utf8(body).is_err()
        && ["br", "zlib", "deflate"].into_iter().any(is_stream_of)
}

/// The size in a line such as `1f;name=value`.
fn chunk_size(line: &[u8]) -> Option<usize> {
    let digits = line.split(|&byte| byte == b';').next()?.trim_ascii();
    usize::from_str_radix(str::from_utf8(digits).ok()?, 16).ok().filter(|_| digits[0] != b'+')
}

/// The data of the chunks in `body`, or `None` if it is not in chunks.
///
/// A plain stylesheet can start like a chunk, as `dd\r\n{ top: 0 }` does. But such a size is a
/// selector, and is followed by `{` or `,`. Few bodies start with those, so such chunks are believed
/// only if they are whole.
fn join_chunks(body: &[u8]) -> Option<Undone> {
    let (first, data) = split_line(body);
    let is_selector = matches!(data.trim_ascii_start(), [b'{' | b',', ..]) && is_text(body);
    chunk_size(first)?;
    let (mut rest, mut bytes) = (body, Vec::with_capacity(body.len()));
    while let (line, data) = split_line(rest)
        && let Some(size) = chunk_size(line)
    {
        if size == 0 {
            return Some(Undone { bytes, is_cut: false });
        }
        let (chunk, after) = data.split_at(size.min(data.len()));
        let (kept, next) = match after {
            [b'\r', b'\n', next @ ..] => (chunk.len(), next),
            // A bare line feed will do, unless the chunk has run into a CRLF and taken its CR.
            [b'\n', next @ ..] if !(line.ends_with(b"\r") && chunk.ends_with(b"\r")) => {
                (chunk.len(), next)
            }
            [] | [b'\r'] => (chunk.len(), &[][..]),
            // If the size was too great, the chunk's last line may be the next one's size.
            _ => (memchr::memmem::rfind(chunk, b"\r\n").unwrap_or(chunk.len()), &[][..]),
        };
        bytes.extend_from_slice(&chunk[..kept]);
        rest = next;
    }
    (!is_selector).then_some(Undone { bytes, is_cut: true })
}

/// The first line of `bytes`, and what follows its line feed.
fn split_line(bytes: &[u8]) -> (&[u8], &[u8]) {
    memchr::memchr(b'\n', bytes).map_or((bytes, &[]), |end| (&bytes[..end], &bytes[end + 1..]))
}

/// Undoes the coding `name`, or one whose mark is there. `None` means that `bytes` are plain.
fn decompress(
    name: &str,
    bytes: &[u8],
    is_truncated: bool,
    limit: usize,
) -> Result<Option<Undone>, String> {
    let marked = Compression::of_bytes(bytes);
    let is_cut_in_mark = matches!(bytes, [0x1F] | [0x28] | [0x28, 0xB5] | [0x28, 0xB5, 0x2F]);
    let is_zlib =
        matches!(*bytes, [a, b, ..] if a & 15 == 8 && u16::from_be_bytes([a, b]) % 31 == 0);
    let decoder: Box<dyn Read> = match (marked, name) {
        (Some(compression), _) => compression.decoder(bytes, limit, Trailing::Ignored),
        (_, "br") => Compression::Brotli.decoder(bytes, limit, Trailing::Ignored),
        (_, "deflate") if is_zlib => Box::new(ZlibDecoder::new(bytes)),
        (_, "deflate") => Box::new(DeflateDecoder::new(bytes)),
        _ if is_cut_in_mark && (is_truncated || matches!(name, "gzip" | "x-gzip" | "zstd")) => {
            return Ok(Some(Undone { bytes: Vec::new(), is_cut: true }));
        }
        (_, "") => return Ok(None),
        _ if is_text(bytes) || !is_binary(bytes) && is_utf8(bytes) => return Ok(None),
        (_, "gzip" | "x-gzip" | "zstd") => {
            return Err(format!("its body is binary data, but does not start as {name} does"));
        }
        _ => return Err(format!("its content encoding {name:.40} is not supported")),
    };
    let mut plain = Vec::new();
    let result = read_up_to(decoder, limit, &mut plain);
    let is_cut = result.as_ref().is_err_and(|it| it.kind() == ErrorKind::UnexpectedEof);
    // Brotli and deflate have no mark, and text can happen to decode as a stream of theirs or as
    // the start of one. Only the shortest real streams could pass for text.
    let is_plain = marked.is_none()
        && is_text(bytes)
        && match &result {
            Ok(()) => bytes.len() > 1 && (plain.is_empty() || is_utf8(bytes)),
            Err(_) if is_cut => could_be_text(bytes),
            Err(_) => true,
        };
    match result {
        _ if is_plain => Ok(None),
        Ok(()) => Ok(Some(Undone { bytes: plain, is_cut: false })),
        Err(_) if is_cut || is_truncated => Ok(Some(Undone { bytes: plain, is_cut: true })),
        Err(error) => Err(unreadable(&error)),
    }
}

/// Whether bytes without a control are text rather than the start of a compressed stream. In 64
/// compressed bytes there is almost always a control, so only fewer need a closer look.
fn could_be_text(bytes: &[u8]) -> bool {
    let has_syntax = || bytes.iter().any(|byte| b"{<;*".contains(byte));
    let is_printable = || str::from_utf8(bytes).is_ok() && !bytes.contains(&0x1B);
    bytes.len() >= 64
        || bytes.trim_ascii().is_empty()
        || bytes.len() > 2 && has_syntax() && is_printable()
}
