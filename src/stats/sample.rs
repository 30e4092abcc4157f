//! One parsed sheet, with what is known of where it came from.

use crate::{Block, Diagnostics, Encoding, Parsed, Stylesheet};

/// What [`Stats::add`](super::Stats::add) counts. Make one from a [`Stylesheet`], or for a `style`
/// attribute from the result of [`parse_block_contents`](crate::Parser::parse_block_contents).
///
/// ```
/// use simdcss::stats::{Sample, Stats, Total};
///
/// let bytes = b"@charset \"latin1\"; .caf\xE9 {}";
/// let (arena, decoded) = (simdcss::Arena::new(), simdcss::Decoder::new().decode(bytes));
/// let sheet = simdcss::Parser::new().parse_stylesheet(&arena, &decoded)?;
///
/// let mut stats = Stats::new();
/// stats.add(Sample::from(sheet).decoded_from(bytes.len(), decoded.encoding()));
/// assert_eq!(stats.total(Total::Bytes), 27);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sample<'a> {
    pub(super) contents: Block<'a>,
    pub(super) diagnostics: Diagnostics<'a>,
    pub(super) bytes: usize,
    pub(super) encoding: Encoding,
    pub(super) is_attribute: bool,
    pub(super) is_truncated: bool,
}

impl<'a> Sample<'a> {
    fn new(contents: Block<'a>, diagnostics: Diagnostics<'a>, is_attribute: bool) -> Sample<'a> {
        let (bytes, encoding) = (contents.span().len(), Encoding::UTF_8);
        Sample { contents, diagnostics, bytes, encoding, is_attribute, is_truncated: false }
    }

    /// Sets its size and encoding as it was stored. Otherwise they are those of the text.
    #[must_use]
    pub fn decoded_from(self, bytes: usize, encoding: Encoding) -> Sample<'a> {
        Sample { bytes, encoding, ..self }
    }

    /// Sets whether it is from a record that was stored only in part.
    #[must_use]
    pub fn truncated(self, is_truncated: bool) -> Sample<'a> {
        Sample { is_truncated, ..self }
    }
}

impl<'a> From<Stylesheet<'a>> for Sample<'a> {
    fn from(sheet: Stylesheet<'a>) -> Sample<'a> {
        Sample::new(sheet.contents(), sheet.diagnostics(), false)
    }
}

impl<'a> From<Parsed<'a, Block<'a>>> for Sample<'a> {
    fn from(attribute: Parsed<'a, Block<'a>>) -> Sample<'a> {
        Sample::new(attribute.value(), attribute.diagnostics(), true)
    }
}
