//! Parse errors and warnings: what they are, where they are, and how a parse collects them.

mod cause;
mod code;
mod lines;
mod policy;
mod sink;

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

pub use cause::Cause;
pub use code::{Code, Severity};
#[cfg(feature = "corpus")]
pub(crate) use lines::Checkpoints;
pub use lines::{LineIndex, Position};
#[cfg(feature = "grammar")]
pub(crate) use policy::NameSet;
pub use policy::Policy;
pub(crate) use sink::Sink;

/// A parse error or a warning. [`LineIndex`] turns its span into a line and a column.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Diagnostic<'a> {
    code: Code,
    cause: Option<Cause>,
    severity: Severity,
    start: u32,
    end: u32,
    message: &'a str,
}

impl<'a> Diagnostic<'a> {
    /// A diagnostic with the usual words of its code.
    pub(crate) fn new(code: Code, span: Range<usize>) -> Diagnostic<'a> {
        let (start, end) = (span.start as u32, span.end as u32);
        Diagnostic {
            code,
            cause: None,
            severity: code.severity(),
            start,
            end,
            message: code.description(),
        }
    }

    /// The same with more exact words.
    pub(crate) fn saying(self, message: &'a str) -> Diagnostic<'a> {
        Diagnostic { message, ..self }
    }

    /// The same with a cause.
    pub(crate) fn caused_by(self, cause: impl Into<Option<Cause>>) -> Diagnostic<'a> {
        Diagnostic { cause: cause.into(), ..self }
    }

    /// What kind of problem this is.
    pub fn code(&self) -> Code {
        self.code
    }

    /// What led to it, where that is known more exactly than its code says.
    pub fn cause(&self) -> Option<Cause> {
        self.cause
    }

    /// Whether it is an error or a warning.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The problem in plain words, on one line.
    pub fn message(&self) -> &'a str {
        self.message
    }

    /// The bytes of the source that it is about.
    pub fn span(&self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

impl fmt::Display for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]: {}", self.severity(), self.code, self.message)
    }
}

impl fmt::Debug for Diagnostic<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Diagnostic")
            .field("code", &self.code)
            .field("cause", &self.cause)
            .field("span", &self.span())
            .field("message", &self.message)
            .finish()
    }
}

/// The diagnostics of one parse, in source order.
///
/// The iterator gives the first [`max_diagnostics`](crate::Parser::max_diagnostics). The counts
/// cover all of them, and do not change as it advances.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics<'a> {
    pub(crate) kept: &'a [Diagnostic<'a>],
    pub(crate) counts: &'a [CodeCount],
    pub(crate) omitted: usize,
}

/// How often a code occurred. It can be as both severities, if a policy denies one of its causes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CodeCount {
    code: Code,
    all: usize,
    errors: usize,
}

impl<'a> Diagnostics<'a> {
    pub(crate) const NONE: Diagnostics<'a> = Diagnostics { kept: &[], counts: &[], omitted: 0 };

    /// Whether the input has a parse error.
    pub fn has_errors(&self) -> bool {
        self.total(Severity::Error) > 0
    }

    /// How many there are of `severity`, kept or not.
    pub fn total(&self, severity: Severity) -> usize {
        let of_severity = |count: &CodeCount| match severity {
            Severity::Error => count.errors,
            Severity::Warning => count.all - count.errors,
        };
        self.counts.iter().map(of_severity).sum()
    }

    /// Each code that occurred, and how often, kept or not.
    pub fn counts(&self) -> impl Iterator<Item = (Code, usize)> + use<'a> {
        self.counts.iter().map(|count| (count.code, count.all))
    }

    /// How many were only counted.
    pub fn omitted(&self) -> usize {
        self.omitted
    }
}

impl<'a> Iterator for Diagnostics<'a> {
    type Item = Diagnostic<'a>;

    fn next(&mut self) -> Option<Diagnostic<'a>> {
        self.kept.split_off_first().copied()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.kept.len(), Some(self.kept.len()))
    }
}

impl ExactSizeIterator for Diagnostics<'_> {}
impl FusedIterator for Diagnostics<'_> {}
