//! Text that is copied from the source, and the ways in which the end of the input can cut it.

use core::fmt::{self, Write};

use super::escape::write_hex;
use crate::scan::Tag;
use crate::token::Token;
use crate::tree::ComponentValue;

/// Writes `source`, which starts and ends with a token. An escape means the same in a name, a
/// string and a url, so making it ASCII needs no knowledge of the tokens.
pub fn write(f: &mut impl Write, mut source: &str, ascii_only: bool) -> fmt::Result {
    while ascii_only && let Some((at, char)) = source.char_indices().find(|it| !it.1.is_ascii()) {
        f.write_str(&source[..at - usize::from(ends_in_escape(&source[..at]))])?;
        write_hex(f, char)?;
        source = &source[at + char.len_utf8()..];
    }
    f.write_str(source)
}

/// Whether `text` ends with a backslash that is not itself escaped.
fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// What must follow the source of a bad url to end it.
pub fn end_of_bad_url(source: &str) -> &'static str {
    match source.strip_suffix(')') {
        Some(body) if !ends_in_escape(body) => "",
        _ if ends_in_escape(source) => "))",
        _ => ")",
    }
}

/// Whether `token` is what it is only because a line break follows it.
pub fn needs_line_break(token: Token<'_>) -> bool {
    token.tag() == Tag::BadString || token.is_delim('\\')
}

/// Whether the input ends in the middle of `value`, so that any text after it would be inside it.
pub fn is_cut(value: ComponentValue<'_>) -> bool {
    let inside = match value {
        ComponentValue::Function(function) => function.values(),
        ComponentValue::Block(block) => block.values(),
        ComponentValue::Token(token) => {
            return match token.tag() {
                Tag::UnclosedString | Tag::UnclosedUrl => true,
                Tag::BadUrl => !end_of_bad_url(token.source()).is_empty(),
                _ => ends_in_escape(token.source()) && !needs_line_break(token),
            };
        }
    };
    inside.span().end == value.span().end
}
