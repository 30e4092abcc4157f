//! One stylesheet that is not yet parsed, with what is known of where it came from.

use super::row::Cell;
use crate::{Encoding, Input};

/// What [`Tabulator::rows`](super::Tabulator::rows) reads.
#[derive(Clone, Copy, Debug)]
pub struct Sheet<'a> {
    pub(super) source: &'a str,
    pub(super) css: Input<'a>,
    pub(super) bytes: usize,
    pub(super) encoding: Encoding,
    pub(super) is_attribute: bool,
    pub(super) is_truncated: bool,
    /// Its bytes before decoding, if they are known.
    pub(super) stored: Option<&'a [u8]>,
    /// The URL that a caller has given it, in any form.
    pub(super) given_url: Option<&'a str>,
    /// What its URLs are relative to, if that is not its own URL.
    pub(super) base: Option<&'a str>,
    pub(super) whereabouts: Whereabouts<'a>,
}

/// The cells of `sheets` that come from the page, the response or the row that a sheet was found in.
/// A sheet that is skipped has them too.
#[derive(Clone, Copy, Debug, Default)]
pub struct Whereabouts<'a> {
    pub page: Option<i64>,
    pub url: Option<&'a str>,
    pub date: Option<&'a str>,
    pub status: Option<u16>,
    pub media: Option<&'a str>,
    pub transfer_size: Option<u64>,
    /// Those of the kept fields. Any that it lacks are null.
    pub kept: &'a [Cell<'a>],
}

impl<'a> Whereabouts<'a> {
    /// The columns from `page` to `transfer_size`.
    #[inline(always)]
    pub fn cells(&self) -> [Cell<'a>; 6] {
        [
            Cell::integer_or_null(self.page),
            Cell::text_or_null(self.url),
            Cell::text_or_null(self.date),
            Cell::integer_or_null(self.status.map(i64::from)),
            Cell::text_or_null(self.media),
            Cell::integer_or_null(self.transfer_size.map(|size| size as i64)),
        ]
    }
}

impl<'a> Sheet<'a> {
    /// The stylesheet `css`, which is text or [`Decoded`](crate::Decoded) bytes. `source` says
    /// where it came from.
    pub fn new(source: &'a str, css: impl Into<Input<'a>>) -> Sheet<'a> {
        let css = css.into();
        let text = css.text().0.as_bytes();
        Sheet {
            source,
            css,
            bytes: text.len(),
            encoding: Encoding::UTF_8,
            is_attribute: false,
            is_truncated: false,
            stored: Some(text),
            given_url: None,
            base: None,
            whereabouts: Whereabouts::default(),
        }
    }

    /// Sets its bytes and encoding as it was stored. Otherwise they are those of the text.
    #[must_use]
    pub fn stored_as(self, bytes: &'a [u8], encoding: Encoding) -> Sheet<'a> {
        Sheet { bytes: bytes.len(), encoding, stored: Some(bytes), ..self }
    }

    /// As [`stored_as`](Self::stored_as), with only the number of bytes. It has no `digest` then.
    #[must_use]
    pub fn decoded_from(self, bytes: usize, encoding: Encoding) -> Sheet<'a> {
        Sheet { bytes, encoding, stored: None, ..self }
    }

    /// Sets the absolute URL that it was loaded from, against which its own URLs are resolved.
    #[must_use]
    pub fn url(self, url: &'a str) -> Sheet<'a> {
        Sheet { given_url: Some(url), ..self }
    }

    /// Sets whether it is a `style` attribute, which is parsed as the contents of a block.
    #[must_use]
    pub fn attribute(self, is_attribute: bool) -> Sheet<'a> {
        Sheet { is_attribute, ..self }
    }

    /// Sets whether it is from a record that was stored only in part.
    #[must_use]
    pub fn truncated(self, is_truncated: bool) -> Sheet<'a> {
        Sheet { is_truncated, ..self }
    }
}
