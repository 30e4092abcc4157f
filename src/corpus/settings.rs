//! What the caller has chosen, and the words for an input that cannot be read. Every layer uses
//! them.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow;
use std::io;

use crate::Encoding;

/// Whether to go on reading.
pub type Flow = ControlFlow<()>;

/// The advice at the end of a reason that states a limit. Reasons are the same in the command and in
/// each language, so they name an option, and not its flag, method or keyword.
pub const RAISING: &str = "the option `max-size` raises it";

/// A format that its first bytes may not reveal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One stylesheet.
    Css,
    /// A page with `<style>` elements and `style` attributes.
    Html,
    /// JSON objects, one a line or in one array, each with a stylesheet.
    JsonLines,
    /// A web archive.
    Warc,
    /// Brotli. What is inside goes by its first bytes and the name.
    Brotli,
    /// XHTML or SVG.
    Xml,
    /// An HTTP Archive, as the tools of a browser save it.
    Har,
}

/// The options of a [`Reader`](super::Reader), whose methods describe them.
#[derive(Clone, Debug)]
pub struct Settings {
    pub max_size: usize,
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub field: Option<String>,
    pub inline: bool,
    pub details: Details,
    /// The fields of a row that are kept beside its stylesheet.
    pub kept: Vec<String>,
    /// Whether the last of those holds the URL of the stylesheet.
    pub is_url_kept: bool,
}

/// What is to be found beside the stylesheets, for the tables. None of it changes which stylesheets
/// are found or skipped, and what is not asked for is not looked at.
#[derive(Clone, Copy, Debug, Default)]
pub struct Details {
    /// Pages and their bases, the `media` of styles, and the URL, date and status of a document.
    /// The other two need this one.
    pub origins: bool,
    pub links: bool,
    /// Every response of a crawl, also one that is neither a stylesheet nor a page.
    pub responses: bool,
}

impl Settings {
    /// The most bytes in a stored record. Chunks, escapes and other keys make it longer than the
    /// stylesheet in it, to which the exact limit is applied later.
    pub fn max_record(&self) -> usize {
        self.max_size.saturating_mul(2).saturating_add(1 << 20)
    }

    /// The most styles in a page. One that markup cuts up in HTML counts for each piece.
    pub fn max_pieces(&self) -> usize {
        (self.max_size / 256).max(1 << 20)
    }

    /// The reason for skipping a page that has more than those.
    pub fn too_many_pieces(&self) -> String {
        let limit = self.max_pieces();
        format!("the page has more than the limit of {limit} styles or pieces of them; {RAISING}")
    }

    /// The keys of JSON or the columns of Parquet that may hold a stylesheet, the best first.
    pub fn fields(&self) -> Vec<&str> {
        match &self.field {
            Some(field) => [&**field].into(),
            None => ["content", "text", "response_body"].into(),
        }
    }

    /// The reason for skipping `what`, such as a page, when it is over the limit.
    pub fn too_large(&self, what: &str) -> String {
        let limit = self.max_size;
        format!("the {what} is larger than the limit of {limit} bytes; {RAISING}")
    }
}

/// The reason for skipping an input that gave `error`.
pub fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => "it is truncated: the data ends too soon".into(),
        _ => format!("cannot read it: {error}"),
    }
}
