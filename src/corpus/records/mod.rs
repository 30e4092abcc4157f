//! The third layer: cuts a file into entries, which are the responses of a crawl, the rows of a
//! table, or the whole file. Any thread can then turn an entry into its document.
//!
//! Each form has one file here, with a function `split` that adds to [`Entries`].

mod arc;
mod block;
pub mod capture;
mod codings;
mod crawl;
mod date;
pub mod entry;
mod har;
mod har_headers;
mod headers;
mod http;
mod json;
pub mod kept;
mod mime;
#[cfg(feature = "parquet")]
mod parquet;
mod ranges;
mod rows;
mod warc;

use alloc::vec::Vec;
use std::io::BufReader;

use entry::{Content, Entries, Origin};
pub use http::Document;
#[cfg(feature = "parquet")]
pub use parquet::is_catching_panics;

use super::bytes::stream::{BUFFER, Peeked};
use super::containers::Opened;
use super::form::{CSS, Leaf, Name, Syntax};
use super::settings::{Flow, unreadable};

/// Adds the entries of the file `source`, which is at `path`, or why it could not be `opened`.
pub fn split(source: &str, path: &str, opened: Opened<'_>, entries: &mut Entries<'_>) -> Flow {
    let (leaf, from) = match opened {
        Ok(opened) => opened,
        Err(reason) => {
            let is_css = Name::new(path).form() == Some(CSS);
            let origin = Origin::of_file(path, is_css, entries.settings);
            return entries.add_from(origin, source, Content::Skipped(reason), Vec::new());
        }
    };
    let buffered = |from| BufReader::with_capacity(BUFFER, from);
    match leaf {
        Leaf::Document(syntax) => whole(source, path, syntax, from, entries),
        Leaf::Warc => warc::split(source, &mut buffered(from), entries),
        Leaf::Arc => arc::split(source, &mut buffered(from), entries),
        Leaf::Har => har::split(source, from, entries),
        Leaf::Rows => rows::split(source, from, entries),
        #[cfg(feature = "parquet")]
        Leaf::Parquet => parquet::split(source, from, entries),
        #[cfg(not(feature = "parquet"))]
        Leaf::Parquet => {
            entries.skip(source, "it is in the Parquet format, which needs the feature `parquet`")
        }
    }
}

fn whole(
    source: &str,
    path: &str,
    syntax: Syntax,
    from: Peeked<'_>,
    entries: &mut Entries<'_>,
) -> Flow {
    let settings = entries.settings;
    if syntax != Syntax::Css && !settings.inline {
        return Flow::Continue(());
    }
    let (content, bytes) = match from.into_bytes(settings.max_size) {
        Ok(Some(bytes)) => (Content::Plain(syntax, None), bytes),
        Ok(None) => (Content::Skipped(settings.too_large(syntax.noun())), Vec::new()),
        Err(error) => (Content::Skipped(unreadable(&error)), Vec::new()),
    };
    entries.add_from(Origin::of_file(path, syntax == Syntax::Css, settings), source, content, bytes)
}
