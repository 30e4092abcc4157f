//! Tells bytes that should be one stylesheet, but plainly are something else. It takes the bytes, and
//! gives the reason for skipping them.
//!
//! CSS has no invalid input: a parser makes rules and errors even of a gzip stream, and those would
//! be counted in silence. So each file, member, row and value of a column is looked at first.

use alloc::format;
use alloc::string::String;

use super::bytes::Compression;
use super::bytes::text::{is_binary, is_text};
use super::form::{Container, Form, Leaf, other_mark};
use super::settings::{Format, Settings};
use crate::Encoding;

/// Why `bytes` are no stylesheet, if that is plain. `encoding` is the one that came with them.
pub fn refusal(bytes: &[u8], encoding: Option<Encoding>, settings: &Settings) -> Option<String> {
    if settings.format == Some(Format::Css) {
        return None;
    }
    if let Some(name) = Form::of_mark(bytes).map(name_of).or_else(|| other_format(bytes)) {
        return Some(format!("it is in the {name} format, and is no stylesheet"));
    }
    let is_wide =
        || encoding.or(settings.encoding).is_some_and(|it| it.name().starts_with("UTF-16"));
    (is_binary(bytes) && !is_wide()).then(|| "it is binary data, and no stylesheet".into())
}

/// What to call a form that has a mark.
fn name_of(form: Form) -> &'static str {
    match form {
        Form::Container(Container::Compressed(Compression::Gzip)) => "gzip",
        Form::Container(Container::Compressed(Compression::Zstd)) => "zstd",
        Form::Container(Container::Compressed(Compression::Brotli)) => "Brotli",
        Form::Container(Container::Tar) => "tar",
        Form::Container(Container::Zip) => "zip",
        Form::Leaf(Leaf::Warc) => "WARC",
        Form::Leaf(Leaf::Arc) => "ARC",
        Form::Leaf(Leaf::Parquet) => "Parquet",
        Form::Unsupported(name) => name,
        Form::Leaf(_) | Form::Binary => unreachable!("it has no mark"),
    }
}

/// The name of an image, a font or the like. A mark such as `wOFF` could also start a selector, and
/// so counts only if no plain text follows.
fn other_format(bytes: &[u8]) -> Option<&'static str> {
    other_mark(bytes).filter(|_| !(bytes[0].is_ascii_alphabetic() && is_text(bytes)))
}
