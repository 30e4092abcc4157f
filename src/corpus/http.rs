//! Undoes the transfer and content codings of a stored response. Many crawlers undo them and keep
//! the headers, so the bytes have the last word.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use std::io::{ErrorKind, Read};

use flate2::bufread::{DeflateDecoder, ZlibDecoder};

use super::compression::Compression;
use super::entry::unreadable;
use super::format::is_text;
use super::headers::Headers;
use super::stream::read_up_to;

/// The most codings that are undone.
const MOST: usize = 5;

/// The names of the codings, in the order in which they were applied.
#[derive(Default)]
pub struct Codings(Vec<String>);

impl Codings {
    pub fn of(headers: &Headers) -> Codings {
        let lists = headers.all("Content-Encoding").chain(headers.all("Transfer-Encoding"));
        let names = lists.flat_map(|list| list.split(',')).map(|it| it.trim().to_ascii_lowercase());
        // The headers may also be silent about gzip, so the last step always looks for it.
        Codings([String::new()].into_iter().chain(names.take(MOST)).collect())
    }

    /// The plain bytes, and whether they are truncated. It stops once they are more than `limit`.
    pub fn undo<'a>(
        &self,
        bytes: &'a [u8],
        mut is_truncated: bool,
        limit: usize,
    ) -> Result<(Cow<'a, [u8]>, bool), String> {
        let mut bytes = Cow::Borrowed(bytes);
        for name in self.0.iter().rev() {
            let undone = match &**name {
                "chunked" => join_chunks(&bytes, is_truncated),
                _ => decompress(name, &bytes, is_truncated, limit)?,
            };
            if let Some((plain, is_cut)) = undone {
                (bytes, is_truncated) = (plain.into(), is_truncated || is_cut);
                if bytes.len() > limit && name != "chunked" {
                    break;
                }
            }
        }
        Ok((bytes, is_truncated))
    }
}

/// The data of the chunks and whether they end early, or `None` if `rest` is not in chunks.
fn join_chunks(mut rest: &[u8], is_truncated: bool) -> Option<(Vec<u8>, bool)> {
    let mut data = Vec::with_capacity(rest.len());
    // A stylesheet such as `dd\n{` starts like a chunk, so without the last chunk it takes a
    // whole one with CRLF as proof.
    let mut is_proven = false;
    while let Some(end) = memchr::memchr(b'\n', rest) {
        let digits = rest[..end].split(|&byte| byte == b';').next()?.trim_ascii();
        let len = usize::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()?;
        if len == 0 {
            return Some((data, false));
        }
        let is_strict = rest[..end].ends_with(b"\r");
        is_proven |= is_truncated && is_strict;
        rest = &rest[end + 1..];
        let (chunk, after) = rest.split_at(len.min(rest.len()));
        data.extend_from_slice(chunk);
        rest = match after {
            [b'\r', b'\n', rest @ ..] | [b'\n', rest @ ..] => rest,
            [] | [b'\r'] => break,
            _ => return None,
        };
        is_proven |= is_strict;
    }
    is_proven.then_some((data, rest != b"0" && rest != b"0\r"))
}

/// The plain bytes and whether they end early, or `None` if `bytes` are already plain.
fn decompress(
    name: &str,
    bytes: &[u8],
    is_truncated: bool,
    limit: usize,
) -> Result<Option<(Vec<u8>, bool)>, String> {
    let marked = Compression::of_bytes(bytes);
    let is_zlib =
        matches!(*bytes, [a, b, ..] if a & 15 == 8 && u16::from_be_bytes([a, b]) % 31 == 0);
    let decoder: Box<dyn Read> = match (marked, name) {
        (Some(compression), _) => compression.decoder(bytes, limit),
        (_, "br") => Compression::Brotli.decoder(bytes, limit),
        (_, "deflate") if is_zlib => Box::new(ZlibDecoder::new(bytes)),
        (_, "deflate") => Box::new(DeflateDecoder::new(bytes)),
        (_, "" | "identity" | "gzip" | "x-gzip" | "zstd") => return Ok(None),
        _ if is_text(bytes) => return Ok(None),
        _ => return Err(format!("its content encoding {name:.40} is not supported")),
    };
    let mut plain = Vec::new();
    let result = read_up_to(decoder, limit, &mut plain);
    // Text can happen to start like a whole stream of a format without a mark. The only real
    // stream that is likely to be text is Brotli's empty one, of one byte.
    let is_by_chance = bytes.len() > 1 && (plain.is_empty() || str::from_utf8(bytes).is_ok());
    let is_decoded = result.is_ok() && !is_by_chance;
    match result {
        _ if !is_decoded && marked.is_none() && is_text(bytes) => Ok(None),
        Ok(()) => Ok(Some((plain, false))),
        Err(it) if is_truncated || it.kind() == ErrorKind::UnexpectedEof => Ok(Some((plain, true))),
        Err(error) => Err(unreadable(&error)),
    }
}
