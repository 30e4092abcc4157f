//! Where an editor should open a diagnostic.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use simdcss::{LineIndex, Position};

use crate::job::Sheet;

/// A stretch of a file.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub file: &'a str,
    pub start: Position,
    /// The position after its last character.
    pub end: Position,
}

impl<'a> Location<'a> {
    /// That of `span` in the page or the component of `sheet`, if it has one and the place is known.
    pub fn in_page(sheet: &Sheet<'a>, span: Range<usize>) -> Option<Location<'a>> {
        let [start, end] = [span.start, span.end].map(|it| sheet.body.position_in_page(it));
        Some(Location { file: sheet.body.page()?, start: start?, end: end? })
    }

    /// That of `span` in `sheet` itself, which `lines` indexes.
    pub fn in_sheet(sheet: &Sheet<'a>, lines: &LineIndex<'_>, span: Range<usize>) -> Location<'a> {
        let start = lines.position(span.start);
        let end = if span.is_empty() { start } else { lines.position(span.end) };
        Location { file: sheet.source, start, end }
    }
}

/// `file:line:column`. The file's name is as it came, so the text must go through `for_log`.
impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.start.line, self.start.column)
    }
}

/// `text` with the lines that an editor sees. Only CSS ends a line at a form feed.
pub fn as_in_editor(text: &str) -> Cow<'_, str> {
    match memchr::memchr(b'\x0C', text.as_bytes()) {
        Some(_) => text.replace('\x0C', " ").into(),
        None => text.into(),
    }
}

/// `path` as a repository names it: `.//src/./a.css` is `src/a.css`.
pub fn tidy(path: &str) -> String {
    let mut tidy = String::from(if path.starts_with('/') { "/" } else { "" });
    let mut previous = "";
    for segment in path.split('/') {
        // The source of a record in a crawl holds a URL, whose `://` must stay.
        if !matches!(segment, "" | ".") || previous.ends_with(':') {
            tidy.extend([segment, "/"]);
        }
        previous = segment;
    }
    match tidy.strip_suffix('/') {
        None | Some("") => path.into(),
        Some(tidy) => tidy.into(),
    }
}
