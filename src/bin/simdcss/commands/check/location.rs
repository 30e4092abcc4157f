//! Where an editor should open a diagnostic.

use std::fmt;
use std::ops::Range;

use simdcss::{LineIndex, Position};

use crate::job::Sheet;
use crate::terminal::Inert;

/// A stretch of a file.
pub struct Location<'a> {
    pub file: &'a str,
    pub start: Position,
    /// The position after its last character.
    pub end: Position,
}

impl<'a> Location<'a> {
    /// That of `span` in the page of `sheet`, if it has one and the place is known.
    pub fn in_page(sheet: &Sheet<'a>, span: Range<usize>) -> Option<Location<'a>> {
        let [start, end] = [span.start, span.end].map(|it| sheet.body.position_in_page(it));
        Some(Location { file: sheet.body.page()?, start: start?, end: end? })
    }

    /// That of `span` in `sheet` itself, which `lines` indexes.
    pub fn in_sheet(sheet: &Sheet<'a>, lines: &LineIndex<'_>, span: Range<usize>) -> Location<'a> {
        let [start, end] = [span.start, span.end].map(|it| lines.position(it));
        Location { file: sheet.source, start, end }
    }
}

/// `file:line:column`
impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", Inert(self.file), self.start.line, self.start.column)
    }
}
