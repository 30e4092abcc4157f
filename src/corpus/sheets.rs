//! The last layer: the stylesheets of an entry with their sources, and the inputs that were
//! skipped.

use alloc::string::String;
use core::fmt::{self, Write};
use std::io;
use std::sync::OnceLock;

use super::documents::{self, PageMap, Style};
use super::form::Syntax;
use super::records::Document;
use super::records::entry::Entry;
use super::settings::{Flow, Settings, unreadable};
use crate::{Encoding, Position};

/// One stylesheet, not yet decoded.
#[derive(Clone, Copy, Debug)]
pub struct Body<'a> {
    source: &'a str,
    bytes: &'a [u8],
    encoding: Option<Encoding>,
    is_attribute: bool,
    is_truncated: bool,
    page: Option<InPage<'a>>,
}

/// The place of a style in its page.
#[derive(Clone, Copy)]
struct InPage<'a> {
    source: &'a str,
    document: &'a Document<'a>,
    settings: &'a Settings,
    /// It is made when a position in any style of the page is first asked for.
    map: &'a OnceLock<PageMap>,
    /// Whether `map` has this style, once that was asked.
    is_mapped: &'a OnceLock<bool>,
    /// How many styles of either kind come before it.
    number: usize,
}

impl fmt::Debug for InPage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.source, f)
    }
}

impl<'a> Body<'a> {
    /// Where it is: `site.css`, `site.zip!a/b.css`, `crawl.warc!https://example.com/a.css`,
    /// `rows.jsonl#7`, `page.html#style-1` or `page.html#attribute-1`.
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// Its bytes, with all compression undone.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The encoding for [`Decoder::protocol`](crate::Decoder::protocol). Text from JSON or from a
    /// page is already UTF-8.
    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }

    /// Whether it is a `style` attribute, and so is for
    /// [`parse_block_contents`](crate::Parser::parse_block_contents).
    pub fn is_attribute(&self) -> bool {
        self.is_attribute
    }

    /// Whether it is from a response that was cut short, or that the crawler stored only in part.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The source of its page, if it is a `style` element or attribute: `page.html` for
    /// `page.html#style-1`.
    pub fn page(&self) -> Option<&'a str> {
        self.page.map(|page| page.source)
    }

    /// The line and column in its [`page`](Self::page) of `offset` in its decoded text, such as the
    /// start of a diagnostic. What a reference such as `&quot;` stands for is at its `&`.
    ///
    /// It is `None` outside a page, and for a `style` attribute that an XML doctype supplies. The
    /// first call for a page reads that page again; until then, positions cost nothing.
    pub fn position_in_page(&self, offset: usize) -> Option<Position> {
        const BOM: &[u8] = "\u{FEFF}".as_bytes();
        let page = self.page?;
        let map = page.map.get_or_init(|| PageMap::new(page.document, page.settings));
        // Decoding takes a byte-order mark off.
        let offset = offset.saturating_add(if self.bytes.starts_with(BOM) { BOM.len() } else { 0 });
        let is_mapped = *page.is_mapped.get_or_init(|| map.has(page.number, self.bytes));
        map.position(page.number, offset.min(self.bytes.len())).filter(|_| is_mapped)
    }
}

/// An input that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    source: String,
    reason: String,
}

impl Skipped {
    pub(super) fn unreadable(source: &str, error: &io::Error) -> Skipped {
        Skipped { source: source.into(), reason: unreadable(error) }
    }

    /// Where it is, as in [`Body::source`].
    pub fn source(&self) -> &str {
        &self.source
    }

    /// What is wrong, in plain words.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.source, self.reason)
    }
}

impl core::error::Error for Skipped {}

/// Gives `each` the stylesheets of `entry`.
pub fn unpack(
    entry: &Entry,
    settings: &Settings,
    each: &mut dyn FnMut(Result<Body<'_>, Skipped>) -> Flow,
) -> Flow {
    let skipped = |reason| Err(Skipped { source: entry.source().into(), reason });
    let document = match entry.document(settings) {
        Ok(Some(document)) => document,
        Ok(None) => return Flow::Continue(()),
        Err(reason) => return each(skipped(reason)),
    };
    let whole = Body {
        source: entry.source(),
        bytes: &document.bytes,
        encoding: document.encoding.or(settings.encoding),
        is_attribute: false,
        is_truncated: document.is_truncated,
        page: None,
    };
    if document.syntax == Syntax::Css {
        return each(Ok(whole));
    }
    // Elements and attributes are numbered apart.
    let (mut source, mut counts) = (String::from(entry.source()), [0_usize; 2]);
    let map = &OnceLock::new();
    documents::styles(&document, settings, &mut |found| match found {
        Ok(Style { css, is_attribute }) => {
            let (number, is_mapped) = (counts[0] + counts[1], &OnceLock::new());
            let document = &document;
            let page =
                Some(InPage { source: entry.source(), document, settings, map, is_mapped, number });
            let count = &mut counts[usize::from(is_attribute)];
            *count += 1;
            source.truncate(entry.source().len());
            source.push_str(if is_attribute { "#attribute-" } else { "#style-" });
            write!(source, "{count}").expect("a string takes any text");
            let (bytes, encoding) = (css.as_bytes(), Some(Encoding::UTF_8));
            each(Ok(Body { source: &source, bytes, encoding, is_attribute, page, ..whole }))
        }
        Err(reason) => each(skipped(reason)),
    })
}
