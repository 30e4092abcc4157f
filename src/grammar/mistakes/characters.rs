//! The mistakes that show in the text itself: a `!`, a byte-order mark, a conflict marker.

use alloc::vec::Vec;

use super::Report;
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::Values;

const BOM: &str = "\u{FEFF}";
/// How many times Git repeats the character of a marker.
const MARKER: usize = 7;

/// Reports each byte-order mark that is in a name, and adds to `suspects` each token `!` that is
/// not plainly the `!important` at the end of a declaration.
pub fn scan(values: Values<'_>, suspects: &mut Vec<u32>, report: Report<'_>) -> Result<(), Error> {
    let (text, base) = (values.source().as_bytes(), values.span().start);
    for at in memchr::memchr2_iter(b'!', BOM.as_bytes()[0], text) {
        if text[at] == b'!' {
            let rest = text[at..].strip_prefix(b"!important").map(<[u8]>::trim_ascii_start);
            if !matches!(rest, Some([] | [b';' | b'}', ..])) {
                suspects.extend(values.tape().find(base + at));
            }
        } else if text[at..].starts_with(BOM.as_bytes()) && is_in_name(values, base + at) {
            report(Diagnostic::new(Code::StrayBom, base + at..base + at + BOM.len()))?;
        }
    }
    Ok(())
}

/// Whether the byte at `offset` is in a name, and not in a comment, a string or a url.
fn is_in_name(values: Values<'_>, offset: usize) -> bool {
    let tape = values.tape();
    let tag = tape.tag(tape.token_at(offset));
    matches!(tag, Tag::Ident | Tag::AtKeyword | Tag::Hash | Tag::Dimension | Tag::Function)
}

/// Reports the markers of merge conflicts. Each has one of the tokens `delims` in it, and so is in
/// no comment.
pub fn conflict_markers(
    values: Values<'_>,
    delims: &[u32],
    report: Report<'_>,
) -> Result<(), Error> {
    let text = values.tape().source().as_bytes();
    for &index in delims {
        let at = values.tape().start(index);
        let sign = text[at];
        // A run that crosses from one chunk into the next starts before the delim.
        let before = text[..at].iter().rev().take(MARKER).take_while(|&&it| it == sign).count();
        let (start, end) = (at - before, at - before + MARKER);
        let is_marker = matches!(sign, b'<' | b'=' | b'>' | b'|')
            && text.get(start..end) == Some(&[sign; MARKER])
            && text[..start].last().is_none_or(|it| matches!(it, b'\n' | b'\r'))
            && text.get(end).is_none_or(u8::is_ascii_whitespace);
        if is_marker {
            report(Diagnostic::new(Code::MergeConflict, start..end))?;
        }
    }
    Ok(())
}
