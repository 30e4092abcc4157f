//! What reading gives: entries, the stylesheets in them, and the inputs that were skipped.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::io;

use super::http::Codings;
use super::{Flow, Reader, html, jsonl};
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

    /// The encoding for [`Decoder::protocol`](crate::Decoder::protocol). Text from JSON or HTML
    /// is already UTF-8.
    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }

    /// Whether it is a `style` attribute, and so is for
    /// [`parse_block_contents`](crate::Parser::parse_block_contents).
    pub fn is_attribute(&self) -> bool {
        self.is_attribute
    }

    /// Whether it is from a record that the crawler stored only in part.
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

pub fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "it is truncated: the data ends too soon".into(),
        _ => format!("cannot read it: {error}"),
    }
}

pub fn too_large(what: &str, limit: usize) -> String {
    format!("the {what} is larger than the limit of {limit} bytes; --max-size raises it")
}

/// A file, a member, a record or a line, with the work left that any thread can do.
pub struct Entry {
    pub(super) source: String,
    pub(super) bytes: Vec<u8>,
    pub(super) content: Content,
    pub(super) encoding: Option<Encoding>,
    pub(super) codings: Codings,
    pub(super) is_truncated: bool,
}

pub enum Content {
    Css,
    Html(html::Dialect),
    JsonLine,
    Skipped(String),
}

impl Content {
    pub fn noun(&self) -> &'static str {
        if matches!(self, Content::Html(_)) { "page" } else { "stylesheet" }
    }
}

impl Entry {
    pub(super) fn new(source: impl Into<String>, content: Content, bytes: Vec<u8>) -> Entry {
        let (source, codings) = (source.into(), Codings::default());
        Entry { source, bytes, content, encoding: None, codings, is_truncated: false }
    }

    /// The bytes of memory that it holds.
    pub fn size(&self) -> usize {
        size_of::<Entry>() + self.source.len() + self.bytes.capacity()
    }

    pub(super) fn unpack(
        &self,
        reader: &Reader,
        each: &mut dyn FnMut(Result<Body<'_>, Skipped>) -> Flow,
    ) -> Flow {
        let (bytes, is_truncated) = match self.payload(reader) {
            Ok(payload) => payload,
            Err(reason) => return each(Err(Skipped { source: self.source.clone(), reason })),
        };
        let (source, encoding) = (&*self.source, self.encoding.or(reader.encoding));
        let body = Body { source, bytes: &bytes, encoding, is_attribute: false, is_truncated };
        let text = Body { encoding: Some(Encoding::UTF_8), ..body };
        match self.content {
            Content::Html(dialect) => {
                let mut counts = [0_usize; 2];
                html::styles(&bytes, encoding, dialect, |html::Style { css, is_attribute }| {
                    let count = &mut counts[usize::from(is_attribute)];
                    *count += 1;
                    let kind = if is_attribute { "attribute" } else { "style" };
                    let source = &format!("{source}#{kind}-{count}");
                    each(Ok(Body { source, bytes: &css, is_attribute, ..text }))
                })
            }
            Content::JsonLine => each(Ok(text)),
            _ => each(Ok(body)),
        }
    }

    /// The stylesheet or the page, and whether it is truncated.
    fn payload(&self, reader: &Reader) -> Result<(Cow<'_, [u8]>, bool), String> {
        let (bytes, is_truncated) = match &self.content {
            Content::Skipped(reason) => return Err(reason.clone()),
            Content::JsonLine => (jsonl::text(&self.bytes, reader.field.as_deref())?, false),
            _ => self.codings.undo(&self.bytes, self.is_truncated, reader.max_size)?,
        };
        if bytes.len() > reader.max_size {
            return Err(too_large(self.content.noun(), reader.max_size));
        }
        Ok((bytes, is_truncated))
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").field("source", &self.source).finish_non_exhaustive()
    }
}
