//! Keeps text from stylesheets and file names from acting on a terminal.

use std::fmt::{self, Write as _};
use std::io::Write as _;
use std::sync::{Mutex, PoisonError};

use indicatif::ProgressBar;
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

/// The progress bar that is on standard error, if any.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Makes notes appear above `bar`, and not in the middle of it.
pub fn set_bar(bar: Option<ProgressBar>) {
    *BAR.lock().unwrap_or_else(PoisonError::into_inner) = bar;
}

/// Writes one line to standard error. If that is closed, there is no one to tell.
pub fn note(message: impl fmt::Display) {
    let line = format!("simdcss: {}\n", Inert(&message.to_string()));
    // GitHub Actions takes `##[` anywhere in a line of a log for the start of a command.
    let line = line.replace("##[", "##\\u{5b}");
    let _ = aside(|| std::io::stderr().write_all(line.as_bytes()));
}

/// Lets `write` put whole lines on the terminal, above any progress bar. It must not make a note.
pub fn aside<T>(write: impl FnOnce() -> T) -> T {
    let bar = BAR.lock().unwrap_or_else(PoisonError::into_inner).clone();
    match bar.filter(|bar| !bar.is_finished()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}
