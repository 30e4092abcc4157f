//! Keeps text from stylesheets and file names from acting on a terminal.

use std::fmt::{self, Write as _};
use std::io::Write as _;

pub use simdcss::json::is_active;

/// Shows text with its active characters as `\u{1b}`.
pub struct Inert<'a>(pub &'a str);

impl fmt::Display for Inert<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.0.contains(is_active) {
            return f.write_str(self.0);
        }
        self.0.chars().try_for_each(|char| match char {
            _ if is_active(char) => write!(f, "{}", char.escape_unicode()),
            _ => f.write_char(char),
        })
    }
}

/// Writes one line to standard error. If that is closed, there is no one to tell.
pub fn note(message: impl fmt::Display) {
    let line = format!("simdcss: {}\n", Inert(&message.to_string()));
    // GitHub Actions takes `##[` anywhere in a line of a log for the start of a command.
    let line = line.replace("##[", "##\\u{5b}");
    let _ = std::io::stderr().write_all(line.as_bytes());
}
