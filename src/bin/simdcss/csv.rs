//! Text as a cell of CSV.

use std::fmt;

use crate::terminal::Inert;

/// Text that a spreadsheet does not take for a formula, even one that splits at semicolons.
/// A reader gets the text back by removing the `'` at the start and after each `;`.
///
/// The empty text is `""`, so that it differs from a cell with no value.
pub struct Cell<'a>(pub &'a str);

/// What starts a formula, and the mark that is put before it.
const STARTS: [char; 9] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\''];

impl Cell<'_> {
    /// Appends the cell to `line`.
    pub fn push_to(&self, line: &mut Vec<u8>) {
        let is_plain = |byte: u8| matches!(byte, b' '..=b'~');
        let inert;
        let text = if self.0.bytes().fold(true, |all, byte| all & is_plain(byte)) {
            self.0
        } else {
            inert = Inert(self.0).to_string();
            &inert
        };
        let is_special = |byte: u8| matches!(byte, b',' | b';' | b'"');
        if !text.is_empty() && !text.bytes().fold(false, |any, byte| any | is_special(byte)) {
            line.extend(starts_formula(text).then_some(b'\''));
            return line.extend_from_slice(text.as_bytes());
        }
        line.push(b'"');
        for part in text.split_inclusive(';') {
            line.extend(starts_formula(part).then_some(b'\''));
            for piece in part.split_inclusive('"') {
                line.extend_from_slice(piece.as_bytes());
                line.extend(piece.ends_with('"').then_some(b'"'));
            }
        }
        line.push(b'"');
    }
}

fn starts_formula(text: &str) -> bool {
    text.trim_start_matches([' ', '"']).starts_with(STARTS)
}

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut cell = Vec::new();
        self.push_to(&mut cell);
        f.write_str(&String::from_utf8_lossy(&cell))
    }
}
