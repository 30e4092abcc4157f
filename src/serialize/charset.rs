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
pub fn must_be_added(sheet: Stylesheet<'_>) -> bool {
    (sheet.is_marked || sheet.source().starts_with(START))
        && !sheet.rules().next().is_some_and(declares_utf8)
        && !is_written_in_ascii(sheet)
}

fn declares_utf8(rule: Rule<'_>) -> bool {
    matches!(rule, Rule::At(rule) if rule.name() == "charset") && {
        let text = Serializer::normalized().to_string(rule);
        text.strip_prefix(START).and_then(|rest| rest.strip_suffix("\";")).is_some_and(names_utf8)
    }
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
