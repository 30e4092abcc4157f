//! `--format github`: the workflow commands that GitHub Actions shows as annotations.
//!
//! Each line of the output is one command. Line breaks in its text are escaped, so no text from a
//! stylesheet or a file name can start another.

use std::io::{self, Write};

use simdcss::Diagnostic;

use super::location::{Location, tidy};
use crate::terminal::Inert;

pub fn diagnostic(out: &mut impl Write, it: Diagnostic<'_>, at: &Location<'_>) -> io::Result<()> {
    let Location { file, start, end } = at;
    write!(out, "::{} file={},line={}", it.severity(), path(file), start.line)?;
    // GitHub takes columns only within one line, and its last column is part of the stretch.
    if start.line == end.line {
        write!(out, ",col={},endColumn={}", start.column, start.column.max(end.column - 1))?;
    } else {
        write!(out, ",endLine={}", end.line)?;
    }
    let cause = it.cause().map(|cause| format!(" ({cause})")).unwrap_or_default();
    writeln!(out, ",title={}{cause}::{}", it.code(), data(it.message()))
}

/// An input that was not read, or was refused.
pub fn skipped(out: &mut impl Write, source: &str, reason: &str) -> io::Result<()> {
    writeln!(out, "::error file={},title=not checked::{}", path(source), data(reason))
}

/// A style in another language.
pub fn passed(out: &mut impl Write, file: &str, reason: &str) -> io::Result<()> {
    writeln!(out, "::notice file={},title=not checked::{}", path(file), data(reason))
}

/// `text` as the message of a command. [`Inert`] leaves no line break in it.
fn data(text: &str) -> String {
    Inert(text).to_string().replace('%', "%25")
}

/// `file` as the value of a property, and as the repository names it: without the `./` that the
/// files of `simdcss check .` have.
fn path(file: &str) -> String {
    data(&tidy(file)).replace(':', "%3A").replace(',', "%2C")
}
