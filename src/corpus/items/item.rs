//! An item, and what the tables need to know of each kind. All its URLs are in the normal form of
//! `urls::resolve`, but for a link's `href` and a page's `base`, which are as written.

use crate::Encoding;
use crate::corpus::documents::Link;

/// A stylesheet, a skipped input, a page, a link or a response, on its way from a
/// [`Reader`](crate::corpus::Reader) to the [tables](crate::tables).
#[derive(Clone, Copy, Debug)]
pub struct Item<'a> {
    pub(crate) source: &'a str,
    pub(crate) facts: Facts<'a>,
    pub(crate) what: What<'a>,
}

/// What several kinds of item have.
#[derive(Clone, Copy, Debug, Default)]
pub struct Facts<'a> {
    pub url: Option<&'a str>,
    pub date: Option<&'a str>,
    pub status: Option<u16>,
    pub transfer_size: Option<u64>,
    pub is_truncated: bool,
    /// Whether it is a part of the last page.
    pub is_in_page: bool,
    pub kept: KeptValues<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum What<'a> {
    Sheet(StoredSheet<'a>),
    Skipped { reason: &'a str, is_other_language: bool },
    Page { size: u64, base: Option<&'a str> },
    Link { number: u64, link: Link<'a> },
    Response(Exchange<'a>),
}

/// A stylesheet that is not decoded.
#[derive(Clone, Copy, Debug)]
pub struct StoredSheet<'a> {
    pub bytes: &'a [u8],
    /// The encoding that its container gives.
    pub encoding: Option<Encoding>,
    pub is_attribute: bool,
    pub media: Option<&'a str>,
    /// What its URLs are relative to, if it is in a document and has no URL of its own.
    pub base: Option<&'a str>,
}

/// A response. The fields are those of a `Capture`.
#[derive(Clone, Copy, Debug)]
pub struct Exchange<'a> {
    pub record: &'a str,
    pub mime: Option<&'a str>,
    pub payload_digest: Option<&'a str>,
    pub redirect: Option<&'a str>,
    pub refers_to: Option<&'a str>,
    pub refers_to_date: Option<&'a str>,
    pub gives: Gives,
}

/// What the body of a response is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gives {
    Nothing,
    /// The last sheet, which may have been skipped.
    Sheet,
    /// The last page.
    Page,
}

/// What an [`Item`] is. It serves the command, is not part of the API, and may change.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ItemKind {
    /// A stylesheet or a `style` attribute.
    Sheet,
    /// What could not be read.
    Skipped,
    /// A style in a language such as Sass.
    OtherLanguage,
    /// A document in HTML or XHTML.
    Page,
    /// A `link` element.
    Link,
    /// A record of a crawl.
    Response,
}

impl<'a> Item<'a> {
    /// An input that the caller could not read. It serves the command and Python, and is not part of
    /// the API.
    #[doc(hidden)]
    pub fn skipped(source: &'a str, reason: &'a str) -> Item<'a> {
        let what = What::Skipped { reason, is_other_language: false };
        Item { source, facts: Facts::default(), what }
    }

    /// Where it is, as in [`Body::source`](crate::corpus::Body::source). That of a link is empty.
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// Why it was skipped, if it was.
    pub fn reason(&self) -> Option<&'a str> {
        if let What::Skipped { reason, .. } = self.what { Some(reason) } else { None }
    }
}

// These serve the command. They are not part of the API, and may change.
#[doc(hidden)]
impl Item<'_> {
    #[inline]
    pub fn kind(&self) -> ItemKind {
        match self.what {
            What::Sheet(_) => ItemKind::Sheet,
            What::Skipped { is_other_language: false, .. } => ItemKind::Skipped,
            What::Skipped { is_other_language: true, .. } => ItemKind::OtherLanguage,
            What::Page { .. } => ItemKind::Page,
            What::Link { .. } => ItemKind::Link,
            What::Response(_) => ItemKind::Response,
        }
    }

    #[inline]
    pub fn is_truncated(&self) -> bool {
        self.facts.is_truncated
    }

    /// Whether it is a sheet or a page without a byte.
    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self.what, What::Sheet(StoredSheet { bytes: [], .. }) | What::Page { size: 0, .. })
    }

    /// The bytes of its stylesheet, or 0 if it is none.
    #[inline]
    pub fn css_size(&self) -> usize {
        if let What::Sheet(sheet) = self.what { sheet.bytes.len() } else { 0 }
    }
}

/// The packed values of the fields that are kept of a row. What is no row has none.
#[derive(Clone, Copy, Debug, Default)]
pub struct KeptValues<'a>(pub(super) &'a [u8]);
