//! The line and column in its page of a style that stands there character for character.
//!
//! Nearly all styles of HTML do. Decoding the page and turning CRLF into LF change their bytes, but
//! not their lines and columns. So it is enough to know where such a style starts, and the page need
//! not be read again, as it is for a [`PageMap`](super::PageMap).

use alloc::string::String;
use std::sync::{Mutex, PoisonError};

use encoding_rs::Encoding;

use crate::diagnostic::{Checkpoints, Position};

/// It ends a line of CSS, but not one of a page.
const FORM_FEED: u8 = 0x0C;

/// A style that is in one piece, as it is written in its page.
#[derive(Clone, Copy)]
pub struct WrittenStyle<'a> {
    /// All of the page that comes before it, without a byte-order mark.
    pub before: &'a [u8],
    pub bytes: &'a [u8],
    pub encoding: &'static Encoding,
    /// Whether a `&` in it can start a reference such as `&quot;`.
    pub takes_references: bool,
}

/// How many bytes of a page have been counted, and the position after them. Styles come in source
/// order, so the count for each goes on from that for the last.
#[derive(Default)]
pub struct CountedLines(Mutex<Option<(usize, Position)>>);

impl CountedLines {
    fn start_of(&self, style: WrittenStyle<'_>) -> Position {
        let mut counted = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let len = style.before.len();
        let (from, position) = counted.filter(|it| it.0 <= len).unwrap_or((0, Position::FIRST));
        let mut text = style.encoding.decode_without_bom_handling(&style.before[from..]).0;
        if memchr::memchr(FORM_FEED, text.as_bytes()).is_some() {
            text = text.replace(char::from(FORM_FEED), " ").into();
        }
        counted.insert((len, position.after(text.as_bytes(), 0..text.len()))).1
    }
}

/// Where a style starts in its page, and its own lines.
pub struct VerbatimMap {
    start: Position,
    lines: Checkpoints,
    /// The style with a space for each form feed, if it has any.
    without_form_feeds: Option<String>,
}

impl VerbatimMap {
    /// The map of `css`, unless its lines or columns may differ from those of what was `written`.
    pub fn new(css: &str, written: WrittenStyle<'_>, page: &CountedLines) -> Option<VerbatimMap> {
        let has = |byte| memchr::memchr(byte, written.bytes).is_some();
        if written.takes_references && has(b'&') {
            return None;
        }
        let without_form_feeds = has(FORM_FEED).then(|| css.replace(char::from(FORM_FEED), " "));
        let lines = Checkpoints::new(without_form_feeds.as_deref().unwrap_or(css));
        Some(VerbatimMap { start: page.start_of(written), lines, without_form_feeds })
    }

    /// The position in the page of `offset` in `css`, which must be the text that was mapped.
    pub fn position(&self, css: &str, offset: usize) -> Position {
        let css = self.without_form_feeds.as_deref().unwrap_or(css);
        let mut position = self.lines.position(css, offset);
        if position.line == 1 {
            position.column += self.start.column - 1;
            position.utf16_column += self.start.utf16_column - 1;
        }
        position.line += self.start.line - 1;
        position
    }
}
