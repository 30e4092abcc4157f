//! What a stream gives: a stretch of the stylesheet, parsed, and its place in the whole.

use core::cell::OnceCell;
use core::ops::Range;

use crate::diagnostic::{Diagnostics, LineIndex, Position};
use crate::tree::{Rules, Stylesheet};

/// Whole top-level rules from a [`Stream`](crate::Stream), with the text between them. The batches
/// of a stylesheet tile its text.
///
/// The spans of its nodes and diagnostics count from the start of the batch.
/// [`absolute`](Batch::absolute) and [`position`](Batch::position) place them in the stylesheet.
#[derive(Clone, Debug)]
#[must_use = "a stream gives each rule only once"]
pub struct Batch<'a> {
    sheet: Stylesheet<'a>,
    origin: BatchOrigin,
    lines: OnceCell<LineIndex<'a>>,
}

impl<'a> Batch<'a> {
    pub(super) fn new(sheet: Stylesheet<'a>, origin: BatchOrigin) -> Batch<'a> {
        Batch { sheet, origin, lines: OnceCell::new() }
    }

    /// Its top-level rules.
    pub fn rules(&self) -> Rules<'a> {
        self.sheet.rules()
    }

    /// Its parse errors and warnings, in source order.
    pub fn diagnostics(&self) -> Diagnostics<'a> {
        self.sheet.diagnostics()
    }

    /// The batch as a stylesheet of its own, which also gives its text and comments.
    pub fn stylesheet(&self) -> Stylesheet<'a> {
        self.sheet
    }

    /// A `span` of this batch, in bytes of the whole decoded stylesheet.
    pub fn absolute(&self, span: Range<usize>) -> Range<usize> {
        self.origin.offset + span.start..self.origin.offset + span.end
    }

    /// The line and column in the whole stylesheet of `offset` in this batch.
    pub fn position(&self, offset: usize) -> Position {
        let within =
            self.lines.get_or_init(|| LineIndex::new(self.sheet.source())).position(offset);
        let start = self.origin.position;
        let before = if within.line == 1 { start } else { BatchOrigin::default().position };
        Position {
            line: start.line - 1 + within.line,
            column: before.column - 1 + within.column,
            utf16_column: before.utf16_column - 1 + within.utf16_column,
        }
    }
}

/// Where a batch starts in the stylesheet.
#[derive(Clone, Copy, Debug)]
pub struct BatchOrigin {
    pub offset: usize,
    position: Position,
}

impl Default for BatchOrigin {
    fn default() -> BatchOrigin {
        BatchOrigin { offset: 0, position: Position { line: 1, column: 1, utf16_column: 1 } }
    }
}

impl BatchOrigin {
    /// The origin of the next batch, if this is that of `text`.
    pub fn after(self, text: &str) -> BatchOrigin {
        let position = self.position.after(text.as_bytes(), 0..text.len());
        BatchOrigin { offset: self.offset + text.len(), position }
    }
}
