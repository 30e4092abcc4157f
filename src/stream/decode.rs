//! Decoding (section 3.2) in chunks. It gives the text and the warning of [`Decoder::decode`].

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

use encoding_rs::DecoderResult;

use crate::decode::{self, Decoder, Encoding};
use crate::error::Error;

/// No byte after this many has a say in the encoding.
const HEAD: usize = 1024;
/// The most text that is decoded at a time. It stays in the nearest cache.
const PIECE: usize = 8 << 10;
const REPLACEMENT: &str = "\u{FFFD}";

/// Takes each piece of decoded text.
type Output<'o> = &'o mut dyn FnMut(&str) -> Result<(), Error>;

#[derive(Default)]
pub struct Decoding {
    /// The first bytes, until they decide the encoding.
    head: Vec<u8>,
    body: Option<Body>,
}

struct Body {
    decoder: encoding_rs::Decoder,
    /// Where the decoder writes. It touches all of the room that it is given, so writing straight
    /// to a large buffer would make small chunks cost as much as that buffer.
    piece: String,
    /// The bytes of text so far.
    len: usize,
    has_warned: bool,
    warning: Option<(Range<usize>, String)>,
}

impl Decoding {
    pub fn encoding(&self) -> Option<Encoding> {
        self.body.as_ref().map(|body| Encoding(body.decoder.encoding()))
    }

    pub fn push(
        &mut self,
        decoder: &Decoder,
        bytes: &[u8],
        is_last: bool,
        out: Output<'_>,
    ) -> Result<(), Error> {
        if let Some(body) = &mut self.body {
            return body.push(bytes, is_last, out);
        }
        let (head, rest) = bytes.split_at(bytes.len().min(HEAD - self.head.len()));
        self.head.extend_from_slice(head);
        let (encoding, mark) = decoder.choose(&self.head);
        let head = &self.head[mark..];
        if !is_last && self.head.len() < HEAD && is_undecided(head) {
            return Ok(());
        }
        let warning = decode::unmarked_utf16(encoding, head).map(|message| (0..0, message));
        let body = self.body.insert(Body {
            decoder: encoding.0.new_decoder_without_bom_handling(),
            piece: "\0".repeat(PIECE),
            len: 0,
            has_warned: warning.is_some(),
            warning,
        });
        body.push(head, false, out)?;
        body.push(rest, is_last, out)
    }

    /// The span and words of the warning, if it is about the first `len` bytes of the text.
    pub fn take_warning(&mut self, len: usize) -> Option<(Range<usize>, String)> {
        self.body.as_mut()?.warning.take_if(|(span, _)| span.end <= len)
    }
}

/// Whether more bytes could make a byte-order mark, UTF-16 or a whole `@charset "…";` of `head`.
fn is_undecided(head: &[u8]) -> bool {
    const CHARSET: &[u8] = b"@charset \"";
    match head.strip_prefix(CHARSET) {
        Some(rest) => memchr::memchr(b'"', rest).is_none_or(|quote| quote + 1 == rest.len()),
        None if CHARSET.starts_with(head) => true,
        None => head.len() < 4 && !matches!(head, [1..=127, 1..=127, ..]),
    }
}

impl Body {
    fn push(&mut self, mut bytes: &[u8], is_last: bool, out: Output<'_>) -> Result<(), Error> {
        loop {
            let (result, read, written) =
                self.decoder.decode_to_str_without_replacement(bytes, &mut self.piece, is_last);
            out(&self.piece[..written])?;
            (bytes, self.len) = (&bytes[read..], self.len + written);
            match result {
                DecoderResult::InputEmpty => return Ok(()),
                DecoderResult::OutputFull => {}
                DecoderResult::Malformed(..) => self.replace(out)?,
            }
        }
    }

    #[cold]
    fn replace(&mut self, out: Output<'_>) -> Result<(), Error> {
        let span = self.len..self.len + REPLACEMENT.len();
        self.len = span.end;
        if !core::mem::replace(&mut self.has_warned, true) {
            self.warning = Some((span, decode::invalid(Encoding(self.decoder.encoding()))));
        }
        out(REPLACEMENT)
    }
}
