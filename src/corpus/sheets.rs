//! The last layer: the stylesheets of an entry with their sources, and the inputs that were
//! skipped.

use alloc::string::String;
use core::fmt::{self, Write};
use std::io;

use super::documents::{self, Style};
use super::form::Syntax;
use super::records::entry::Entry;
use super::settings::{Flow, Settings, unreadable};
use crate::Encoding;

/// One stylesheet, not yet decoded.
#[derive(Clone, Copy, Debug)]
pub struct Body<'a> {
    source: &'a str,
    bytes: &'a [u8],
    encoding: Option<Encoding>,
    is_attribute: bool,
    is_truncated: bool,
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
    };
    if document.syntax == Syntax::Css {
        return each(Ok(whole));
    }
    // Elements and attributes are numbered apart.
    let (mut source, mut counts) = (String::from(entry.source()), [0_usize; 2]);
    documents::styles(&document, settings, &mut |found| match found {
        Ok(Style { css, is_attribute }) => {
            let count = &mut counts[usize::from(is_attribute)];
            *count += 1;
            source.truncate(entry.source().len());
            source.push_str(if is_attribute { "#attribute-" } else { "#style-" });
            write!(source, "{count}").expect("a string takes any text");
            let (bytes, encoding) = (css.as_bytes(), Some(Encoding::UTF_8));
            each(Ok(Body { source: &source, bytes, encoding, is_attribute, ..whole }))
        }
        Err(reason) => each(skipped(reason)),
    })
}
