//! Text as it stands in a page, and its decoding.

use alloc::borrow::Cow;

use encoding_rs::Encoding;

use crate::corpus::documents::found::with_line_feeds;

/// A part of the page that is all or some of a style.
#[derive(Clone, Copy)]
pub enum Piece<'a> {
    /// Its `&` is only an `&`.
    Raw(&'a [u8]),
    Text(&'a [u8]),
    AttributeValue(&'a [u8]),
}

impl<'a> Piece<'a> {
    pub fn bytes(self) -> &'a [u8] {
        let (Piece::Raw(bytes) | Piece::Text(bytes) | Piece::AttributeValue(bytes)) = self;
        bytes
    }

    /// A piece of the same kind with other `bytes`.
    pub fn with(self, bytes: &[u8]) -> Piece<'_> {
        match self {
            Piece::Raw(_) => Piece::Raw(bytes),
            Piece::Text(_) => Piece::Text(bytes),
            Piece::AttributeValue(_) => Piece::AttributeValue(bytes),
        }
    }

    /// Does what the tokenizer left undone. Most pieces need none of it, and stay borrowed.
    pub fn decode(self, encoding: &'static Encoding) -> Cow<'a, str> {
        let bytes = self.bytes();
        let mut text = encoding.decode_without_bom_handling(bytes).0;
        if memchr::memchr2(b'\r', 0, bytes).is_some() {
            text = with_line_feeds(&text).replace('\0', "\u{FFFD}").into();
        }
        match self {
            Piece::Raw(_) => text,
            _ if memchr::memchr(b'&', bytes).is_none() => text,
            Piece::Text(_) => htmlize::unescape(text),
            Piece::AttributeValue(_) => htmlize::unescape_attribute(text),
        }
    }
}
