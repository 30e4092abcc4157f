//! Keeps text from stylesheets and file names from acting on a terminal.

use std::fmt::{self, Write as _};
use std::io::Write as _;

/// Whether a terminal or an editor would act on `char` rather than show it.
pub fn is_active(char: char) -> bool {
    let reorders = matches!(char, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2066}'..='\u{2069}');
    char.is_control() || reorders || matches!(char, '\u{2028}'..='\u{202E}')
}

/// Shows text with its active characters as `\u{1b}`.
pub struct Inert<'a>(pub &'a str);

impl fmt::Display for Inert<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|char| match char {
            _ if is_active(char) => write!(f, "{}", char.escape_unicode()),
            _ => f.write_char(char),
        })
    }
}

/// Writes one line to standard error. If that is closed, there is no one to tell.
pub fn note(message: impl fmt::Display) {
    let line = format!("simdcss: {}\n", Inert(&message.to_string()));
    let _ = std::io::stderr().write_all(line.as_bytes());
}
