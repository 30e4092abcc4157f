//! One stylesheet that is not yet parsed, with what is known of where it came from.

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
}

impl<'a> Sheet<'a> {
    /// The stylesheet `css`, which is text or [`Decoded`](crate::Decoded) bytes. `source` says
    /// where it came from.
    pub fn new(source: &'a str, css: impl Into<Input<'a>>) -> Sheet<'a> {
        let css = css.into();
        let (bytes, encoding) = (css.text().0.len(), Encoding::UTF_8);
        Sheet { source, css, bytes, encoding, is_attribute: false, is_truncated: false }
    }

    /// Sets its size and encoding as it was stored. Otherwise they are those of the text.
    #[must_use]
    pub fn decoded_from(self, bytes: usize, encoding: Encoding) -> Sheet<'a> {
        Sheet { bytes, encoding, ..self }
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
