//! The rows of `comments`. They come from the tape alone, so a comment counts wherever it stands.

use super::odometer::Odometer;
use super::row::Cell;
use super::schema::Table;
use super::sink::{Rows, Sink};
use crate::scan::{Tag, Tape};
use crate::urls::resolve::Base;

pub fn comment_rows<E>(
    rows: &mut Rows<impl Sink<Error = E>>,
    tape: &Tape<'_>,
    base: &Base<'_>,
) -> Result<(), E> {
    if !rows.wanted.has(Table::Comments) {
        return Ok(());
    }
    let tags = &tape.tags()[..tape.end() as usize];
    let comments = memchr::memchr2_iter(Tag::Comment.byte(), Tag::UnclosedComment.byte(), tags);
    let mut odometer = Odometer::new(tape);
    comments.enumerate().try_for_each(|(number, index)| {
        let written = tape.text(index as u32);
        let [line, column] = odometer.line_and_column(tape.start(index as u32));
        let closer = if tape.tag(index as u32) == Tag::Comment { "*/" } else { "" };
        let text = &written["/*".len()..written.len() - closer.len()];
        let source_map = source_map(text);
        let resolved = source_map.and_then(|url| base.resolve(url));
        let cells = [
            Cell::Integer(rows.key),
            Cell::count(number),
            Cell::Text(text),
            Cell::text_or_null(source_map),
            Cell::text_or_null(resolved.as_deref()),
            line,
            column,
        ];
        rows.give(Table::Comments, cells)
    })
}

/// The URL in a comment whose `text` is such as `# sourceMappingURL=a.css.map` (ECMA-426).
fn source_map(text: &str) -> Option<&str> {
    let directive = text.strip_prefix(['#', '@'])?.trim_start();
    let url = directive.strip_prefix("sourceMappingURL=")?.trim_end();
    (!url.is_empty() && !url.bytes().any(|byte| byte.is_ascii_whitespace())).then_some(url)
}
