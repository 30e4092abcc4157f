//! An entry, which is a record as it was stored, and the document that is in it.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::io;

use super::capture::Capture;
use super::http::{Document, Response};
use super::json;
use super::kept::KeptValue;
use crate::Encoding;
use crate::corpus::form::Syntax;
use crate::corpus::refusal::refusal;
use crate::corpus::settings::{Flow, Settings, unreadable};

/// A file, a member, a record or a row, with the work left that any thread can do.
pub struct Entry {
    source: String,
    origin: Origin,
    content: Content,
    bytes: Vec<u8>,
}

/// What the bytes of an entry are.
pub enum Content {
    /// A document as it is, and its encoding if that is known.
    Plain(Syntax, Option<Encoding>),
    /// The body of this response.
    Response(Response),
    /// A JSON object with a stylesheet in one of its keys.
    Row,
    /// There are none, for this reason.
    Skipped(String),
    /// There are none, since it is a response of another type. Only its [`Origin`] is wanted.
    Nothing,
}

/// Where an entry is from, as far as the settings ask for that. `is_css` says that it was meant to be
/// a stylesheet, which matters if it is skipped.
pub enum Origin {
    Unknown,
    File {
        path: Box<str>,
        is_css: bool,
    },
    Crawl {
        capture: Box<Capture>,
        is_css: bool,
    },
    /// A row of Parquet, with a value for each field that is kept. One of JSON has those in its bytes.
    Row(Box<[Option<KeptValue>]>),
}

impl Origin {
    pub fn of_file(path: &str, is_css: bool, settings: &Settings) -> Origin {
        match settings.details.origins {
            true => Origin::File { path: path.into(), is_css },
            false => Origin::Unknown,
        }
    }

    fn size(&self) -> usize {
        match self {
            Origin::Unknown => 0,
            Origin::File { path, .. } => path.len(),
            Origin::Crawl { capture, .. } => capture.size(),
            Origin::Row(values) => values.iter().flatten().map(|value| value.text.len()).sum(),
        }
    }
}

impl Entry {
    /// The bytes of memory that it holds.
    pub fn size(&self) -> usize {
        size_of::<Entry>() + self.source.len() + self.origin.size() + self.bytes.capacity()
    }

    pub(in crate::corpus) fn source(&self) -> &str {
        &self.source
    }

    pub(in crate::corpus) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Its JSON, if it is a row of that.
    pub(in crate::corpus) fn json(&self) -> Option<&[u8]> {
        matches!(self.content, Content::Row).then_some(&self.bytes)
    }

    /// Its document, or the reason why that cannot be read. A response may turn out to be neither
    /// a stylesheet nor a page, and then has none.
    pub(in crate::corpus) fn document(
        &self,
        settings: &Settings,
    ) -> Result<Option<Document<'_>>, String> {
        let plain =
            |bytes, syntax, encoding| Document { bytes, syntax, encoding, is_truncated: false };
        let document = match &self.content {
            Content::Skipped(reason) => return Err(reason.clone()),
            Content::Nothing => None,
            Content::Plain(syntax, known) => Some(plain(Cow::from(&self.bytes), *syntax, *known)),
            Content::Response(response) => response.document(&self.bytes, settings)?,
            Content::Row => {
                let text = json::stylesheet(&self.bytes, &settings.fields())?;
                Some(plain(text, Syntax::Css, Some(Encoding::UTF_8)))
            }
        };
        match document {
            Some(it) if it.bytes.len() > settings.max_size => {
                Err(settings.too_large(it.syntax.noun()))
            }
            Some(it) if it.syntax == Syntax::Css => {
                refusal(&it.bytes, it.encoding, settings).map_or(Ok(Some(it)), Err)
            }
            _ => Ok(document),
        }
    }
}

impl fmt::Debug for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Entry").field("source", &self.source).finish_non_exhaustive()
    }
}

/// Where the reader of a form puts its entries.
pub struct Entries<'a> {
    pub settings: &'a Settings,
    pub each: &'a mut dyn FnMut(Entry) -> Flow,
}

impl Entries<'_> {
    pub fn add(&mut self, source: impl Into<String>, content: Content, bytes: Vec<u8>) -> Flow {
        self.add_from(Origin::Unknown, source, content, bytes)
    }

    pub fn add_from(
        &mut self,
        origin: Origin,
        source: impl Into<String>,
        content: Content,
        bytes: Vec<u8>,
    ) -> Flow {
        (self.each)(Entry { source: source.into(), origin, content, bytes })
    }

    pub fn skip(&mut self, source: &str, reason: impl Into<String>) -> Flow {
        self.add(source, Content::Skipped(reason.into()), Vec::new())
    }

    pub fn fail(&mut self, source: &str, error: &io::Error) -> Flow {
        self.skip(source, unreadable(error))
    }
}
