//! The third layer: cuts a file into entries, which are the responses of a crawl, the rows of a
//! table, or the whole file. Any thread can then turn an entry into its document.
//!
//! Each form has one file here, with a function `split` that adds to [`Entries`].

mod arc;
mod codings;
mod crawl;
pub mod entry;
mod har;
mod har_headers;
mod headers;
mod http;
mod json;
mod mime;
#[cfg(feature = "parquet")]
mod parquet;
mod ranges;
mod rows;
mod warc;

use std::io::BufReader;

use entry::{Content, Entries};
pub use http::Document;
#[cfg(feature = "parquet")]
pub use parquet::is_catching_panics;

use super::bytes::stream::{BUFFER, Peeked};
use super::form::{Leaf, Syntax};
use super::settings::Flow;

/// Adds the entries of the file `source`.
pub fn split(source: &str, leaf: Leaf, from: Peeked<'_>, entries: &mut Entries<'_>) -> Flow {
    let buffered = |from| BufReader::with_capacity(BUFFER, from);
    match leaf {
        Leaf::Document(syntax) => whole(source, syntax, from, entries),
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

fn whole(source: &str, syntax: Syntax, from: Peeked<'_>, entries: &mut Entries<'_>) -> Flow {
    let settings = entries.settings;
    if syntax != Syntax::Css && !settings.inline {
        return Flow::Continue(());
    }
    match from.into_bytes(settings.max_size) {
        Ok(Some(bytes)) => entries.add(source, Content::Plain(syntax, None), bytes),
        Ok(None) => entries.skip(source, settings.too_large(syntax.noun())),
        Err(error) => entries.fail(source, &error),
    }
}
