//! What the readers of HTML and XML give, and the few rules that they share.

use alloc::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::trace::Trace;
use super::verbatim::WrittenStyle;

/// Where in a page some text was.
#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    /// A `style` element.
    Element,
    /// A `style` attribute.
    Attribute,
    /// The `srcdoc` attribute of an `iframe`. The text is another page, always in HTML.
    Srcdoc { is_in_template: bool },
}

pub struct Found<'a> {
    pub place: Place,
    pub text: Cow<'a, str>,
    /// The `media` of a `style` element, if the settings ask for origins.
    pub media: Option<Cow<'a, str>>,
    pub trace: Trace,
    /// It is known for most styles of HTML.
    pub written: Option<WrittenStyle<'a>>,
}

/// Whether a `style` element with this `type` holds CSS.
pub fn is_css_type(kind: Option<&str>) -> bool {
    kind.is_none_or(|it| it.is_empty() || it.eq_ignore_ascii_case("text/css"))
}

/// `text` with LF for each CRLF and CR.
pub fn with_line_feeds(text: &str) -> Cow<'_, str> {
    match memchr::memchr(b'\r', text.as_bytes()) {
        Some(_) => text.replace("\r\n", "\n").replace('\r', "\n").into(),
        None => text.into(),
    }
}

/// The encoding of a document without a byte-order mark, by its XML declaration (XML, appendix F).
pub fn declared_in_xml(document: &[u8]) -> Option<&'static Encoding> {
    match document {
        [b'<', 0, 1..=127, 0, ..] => return Some(UTF_16LE),
        [0, b'<', 0, 1..=127, ..] => return Some(UTF_16BE),
        _ => {}
    }
    let declaration = document.strip_prefix(b"<?xml")?;
    let declaration = &declaration[..memchr::memchr(b'>', declaration)?];
    let after_name = &declaration[memchr::memmem::find(declaration, b"encoding")? + 8..];
    let value = after_name.trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let (quote, rest) = value.split_first().filter(|(quote, _)| matches!(quote, b'"' | b'\''))?;
    let encoding = Encoding::for_label(&rest[..memchr::memchr(*quote, rest)?])?;
    // The declaration was just read as ASCII, so it cannot be right about UTF-16.
    Some(if encoding == UTF_16LE || encoding == UTF_16BE { UTF_8 } else { encoding })
}
