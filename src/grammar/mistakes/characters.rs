//! The mistakes that show in the text itself: a `!`, a byte-order mark, a conflict marker.

use alloc::vec::Vec;

use super::Report;
use crate::diagnostic::{Code, Diagnostic};
use crate::error::Error;
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::positions;
use crate::scan::{Kernel, Tag};
use crate::tree::Values;

const BOM: &str = "\u{FEFF}";
/// How many times Git repeats the character of a marker.
const MARKER: usize = 7;

/// Finds the offset in a text of each byte-order mark, and of each `!` that is not plainly the
/// `!important` at the end of a declaration. Some sheets have one of those on every line, and memchr
/// would start anew after each.
struct FindOddities<'a>(&'a [u8]);

impl Job for FindOddities<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Vec<usize> {
        let (text, mut found) = (self.0, Vec::new());
        let (blocks, rest) = text.as_chunks::<WIDTH>();
        let lead = BOM.as_bytes()[0];
        for (number, block) in blocks.iter().enumerate() {
            simd.prefetch(block.as_ptr().wrapping_add(32 * WIDTH));
            let block = simd.load(block);
            for position in positions(simd.equal(block, b'!') | simd.equal(block, lead)) {
                let at = number * WIDTH + position;
                if is_odd(&text[at..]) {
                    found.push(at);
                }
            }
        }
        let start = text.len() - rest.len();
        let in_rest = memchr::memchr2_iter(b'!', lead, rest).map(|at| start + at);
        found.extend(in_rest.filter(|&at| is_odd(&text[at..])));
        found
    }
}

/// Whether `text` starts with what [`FindOddities`] looks for.
#[inline(always)]
fn is_odd(text: &[u8]) -> bool {
    match text.strip_prefix(b"!important") {
        Some(rest) => !matches!(rest.trim_ascii_start(), [] | [b';' | b'}', ..]),
        None => text.starts_with(b"!") || text.starts_with(BOM.as_bytes()),
    }
}

/// Reports each byte-order mark that is in a name, and adds to `suspects` each token `!` that may be
/// stray.
pub fn scan(
    kernel: Kernel,
    values: Values<'_>,
    suspects: &mut Vec<u32>,
    report: Report<'_>,
) -> Result<(), Error> {
    let (text, base) = (values.source().as_bytes(), values.span().start);
    for at in kernel.run(FindOddities(text)) {
        if text[at] == b'!' {
            suspects.extend(values.tape().find(base + at));
        } else if is_in_name(values, base + at) {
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
