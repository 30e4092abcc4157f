//! Writes text that is copied from the source. An escape means the same in a name, a string and a
//! url, so escaping a code point of such text needs no knowledge of its tokens.

use core::char::REPLACEMENT_CHARACTER;
use core::fmt::{self, Write};

use super::escape::{starts_with_style, write_hex};
use crate::token::Text;

/// Writes `source`, which does not start inside an escape.
pub fn write(f: &mut impl Write, mut source: &str, ascii_only: bool) -> fmt::Result {
    while ascii_only && let Some((at, char)) = source.char_indices().find(|it| !it.1.is_ascii()) {
        f.write_str(without_open_escape(&source[..at]))?;
        write_hex(f, char)?;
        source = &source[at + char.len_utf8()..];
    }
    f.write_str(source)
}

/// Writes the tokens of `source` with every line break as LF, and with no NUL and no `</style`.
pub fn write_normalized(f: &mut impl Write, source: &str, ascii_only: bool) -> fmt::Result {
    let copy = |f: &mut _, text: &str| write(f, &Text::verbatim(text).to_cow(), ascii_only);
    let mut written = 0;
    for at in memchr::memchr2_iter(0, b'<', source.as_bytes()) {
        if source.as_bytes()[at] == 0 {
            copy(f, without_open_escape(&source[written..at]))?;
            write_hex(f, REPLACEMENT_CHARACTER)?;
            written = at + 1;
        } else if source[at..].strip_prefix("</").is_some_and(|it| starts_with_style(it.chars())) {
            // The `s` is in a name, a string, a url or a comment. It is no hex digit, so `\s` is `s`.
            copy(f, &source[written..at])?;
            f.write_str("</\\")?;
            written = at + "</".len();
        }
    }
    copy(f, &source[written..])
}

/// Whether `text` ends with a backslash that is not itself escaped.
pub fn ends_in_escape(text: &str) -> bool {
    text.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// `text` without a last backslash that escapes what comes after it.
fn without_open_escape(text: &str) -> &str {
    &text[..text.len() - usize::from(ends_in_escape(text))]
}
