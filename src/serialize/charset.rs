//! Keeps the declaration of a stylesheet's encoding (section 3.2) in normalized output.
//!
//! That output is UTF-8. Without a declaration, a browser reads it in the encoding of the page. But
//! a byte-order mark is no part of the tree, validation drops `@charset`, and the writer disarms one
//! that names another encoding.

use core::fmt::{self, Write};

use super::Serializer;
use super::writer::{Writer, names_utf8};
use crate::tree::{Rule, Stylesheet};

pub const UTF_8_RULE: &str = "@charset \"UTF-8\";\n";
/// Only exactly these bytes, at the very start, begin a declaration.
pub const START: &str = "@charset \"";

/// Whether `sheet` declared its encoding, and its rules as they are written need that but lack it.
///
/// A malformed `@charset "…` shows the same intent. It also counts where only the output begins with
/// it, so that printing that output again changes nothing.
pub fn must_be_added(sheet: Stylesheet<'_>) -> bool {
    let is_charset = |rule: &Rule<'_>| matches!(rule, Rule::At(rule) if rule.name() == "charset");
    let first = sheet.rules().next().filter(is_charset);
    let first = first.map(|rule| Serializer::normalized().to_string(rule));
    let after_start = first.as_deref().and_then(|text| text.strip_prefix(START));
    let declares_utf8 = after_start.and_then(|it| it.strip_suffix("\";")).is_some_and(names_utf8);
    (sheet.is_marked || sheet.source().starts_with(START) || after_start.is_some())
        && !declares_utf8
        && !is_written_in_ascii(sheet)
}

/// Often all that is beyond ASCII is in comments, so only writing the sheet can tell.
fn is_written_in_ascii(sheet: Stylesheet<'_>) -> bool {
    sheet.source().is_ascii() || {
        let mut sink = AsciiSink;
        let mut writer = Writer::new(&mut sink, sheet.source().len(), false);
        writer.stylesheet(sheet).and_then(|()| writer.finish()).is_ok()
    }
}

/// Discards ASCII, and fails at anything else.
struct AsciiSink;

impl Write for AsciiSink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        if text.is_ascii() { Ok(()) } else { Err(fmt::Error) }
    }
}
