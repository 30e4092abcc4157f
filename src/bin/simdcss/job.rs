//! What a command does with one stylesheet.

use std::{fmt, io};

use simdcss::{Arena, Decoded, Diagnostics, ErrorKind, Parser, Severity};

use crate::output::Output;

pub trait Job: Sync {
    /// Writes the result for `sheet`. If it is refused, nothing has been written.
    fn sheet(&self, sheet: &Sheet<'_>, out: &mut Output<'_>) -> Result<Tally, Failure>;
}

/// One stylesheet, and the means to parse it.
pub struct Sheet<'a> {
    /// Where it came from.
    pub source: &'a str,
    /// Whether the call names this one stylesheet and can give no other.
    pub is_alone: bool,
    pub decoded: &'a Decoded<'a>,
    pub parser: Parser,
    pub arena: &'a Arena,
}

/// How many diagnostics were found.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub errors: usize,
    pub warnings: usize,
}

impl Tally {
    pub fn of(diagnostics: &Diagnostics<'_>) -> Tally {
        let [errors, warnings] =
            [Severity::Error, Severity::Warning].map(|it| diagnostics.total(it));
        Tally { errors, warnings }
    }
}

pub enum Failure {
    /// This stylesheet passed a limit. The run goes on.
    Refused(String),
    /// The result cannot be written. The run ends.
    Output(io::Error),
}

impl From<simdcss::Error> for Failure {
    fn from(error: simdcss::Error) -> Failure {
        Failure::Refused(match error.kind() {
            ErrorKind::TooLarge => format!("{error}; --max-size raises it"),
            ErrorKind::TooDeep => format!("{error}; --max-depth raises it"),
            _ => error.to_string(),
        })
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

/// A number with its noun: `1 error`, `2 errors`.
pub struct Counted(pub usize, pub &'static str);

impl fmt::Display for Counted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}{}", self.0, self.1, if self.0 == 1 { "" } else { "s" })
    }
}
