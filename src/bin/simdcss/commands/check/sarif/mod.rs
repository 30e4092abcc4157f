//! `--format sarif`: one document of SARIF 2.1.0 for the whole run, within the limits of GitHub's
//! code scanning. Section numbers are those of that standard.
//!
//! The document lists its rules before its results, so the results are held until the run ends. Only
//! as many as GitHub takes are held, so memory does not grow with the corpus. `document` writes them.

mod document;
mod object;
mod uri;

use std::collections::BinaryHeap;
use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};

use simdcss::{Cause, Code, Diagnostic, Position, Severity};
use twox_hash::XxHash3_128;

use super::location::Location;

/// GitHub refuses a run with more results.
const MAX_RESULTS: usize = 25_000;
const MAX_NOTICES: usize = 1000;
/// How many bytes of its line before and after a diagnostic go into its fingerprint.
const CONTEXT: usize = 64;

/// What the workers have found so far.
#[derive(Default)]
pub struct Sarif {
    results: Mutex<Least<Finding, MAX_RESULTS>>,
    notices: Mutex<Least<Notice, MAX_NOTICES>>,
}

/// The `LIMIT` least of the items that it was given. They do not depend on the order of those, so
/// the document is the same with any number of workers.
struct Least<T, const LIMIT: usize> {
    kept: BinaryHeap<T>,
    left_out: usize,
}

impl<T: Ord, const LIMIT: usize> Default for Least<T, LIMIT> {
    fn default() -> Self {
        Least { kept: BinaryHeap::new(), left_out: 0 }
    }
}

impl<T: Ord, const LIMIT: usize> Least<T, LIMIT> {
    fn add(&mut self, item: T) {
        if self.kept.len() < LIMIT {
            return self.kept.push(item);
        }
        self.left_out += 1;
        if let Some(mut greatest) = self.kept.peek_mut().filter(|greatest| item < **greatest) {
            *greatest = item;
        }
    }
}

/// One result. Its fields are in the order in which results are kept: errors first, then by place.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Finding {
    is_warning: bool,
    file: String,
    start: Position,
    end: Position,
    rule: Rule,
    cause: Option<&'static str>,
    message: String,
    fingerprint: u64,
}

/// A code, in a form that has an order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rule {
    name: &'static str,
    description: &'static str,
    level: &'static str,
}

impl From<Code> for Rule {
    fn from(code: Code) -> Rule {
        Rule { name: code.name(), description: code.description(), level: code.severity().name() }
    }
}

/// Says that some of an input is not in the results.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Notice {
    level: NoticeLevel,
    file: String,
    words: String,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum NoticeLevel {
    /// The input could not be checked.
    Error,
    /// Some of its diagnostics are left out.
    Warning,
    /// It is in another language.
    Note,
}

impl Sarif {
    /// Adds a `diagnostic` about `text`.
    pub fn add(&self, diagnostic: Diagnostic<'_>, text: &str, at: &Location<'_>) {
        let finding = Finding {
            is_warning: diagnostic.severity() == Severity::Warning,
            file: at.file.into(),
            start: at.start,
            end: at.end,
            rule: diagnostic.code().into(),
            cause: diagnostic.cause().map(Cause::name),
            message: diagnostic.message().into(),
            fingerprint: fingerprint(diagnostic, text),
        };
        self.results.lock().unwrap_or_else(PoisonError::into_inner).add(finding);
    }

    pub fn notice(&self, level: NoticeLevel, file: &str, words: &str) {
        let notice = Notice { level, file: file.into(), words: words.into() };
        self.notices.lock().unwrap_or_else(PoisonError::into_inner).add(notice);
    }

    /// Writes the document of a run that `has_checked` some stylesheet, or none. Gives the words for
    /// the results that are left out, if any are.
    pub fn write(&self, has_checked: bool, out: &mut impl Write) -> io::Result<Option<String>> {
        let results =
            std::mem::take(&mut *self.results.lock().unwrap_or_else(PoisonError::into_inner));
        let notices =
            std::mem::take(&mut *self.notices.lock().unwrap_or_else(PoisonError::into_inner));
        let left_out = (results.left_out > 0).then(|| {
            format!(
                "{} more left out: a run of SARIF holds {MAX_RESULTS} results, the errors first",
                results.left_out
            )
        });
        let unlisted = (notices.left_out > 0)
            .then(|| format!("{} more inputs were not checked in whole", notices.left_out));
        let (mut results, notices) = (results.kept.into_vec(), notices.kept.into_sorted_vec());
        results.sort_unstable_by(|a, b| (&a.file, a.start, a).cmp(&(&b.file, b.start, b)));

        // GitHub refuses the whole of a run that did not succeed. That is right only if it has
        // checked nothing: to take such a run would close every alert as fixed.
        let is_successful = has_checked || notices.iter().all(|it| it.level != NoticeLevel::Error);
        let remarks = Vec::from_iter(left_out.iter().chain(&unlisted).map(String::as_str));
        document::write(out, &results, &notices, &remarks, is_successful)?;
        Ok(left_out)
    }
}

/// A hash of the code of `diagnostic` and of the text around its start, without whitespace. It stays
/// the same when lines are added above or indented, so that an alert is known again in the next run.
fn fingerprint(diagnostic: Diagnostic<'_>, text: &str) -> u64 {
    fn on_line<'t>(bytes: impl Iterator<Item = &'t u8>) -> impl Iterator<Item = &'t u8> {
        let line = bytes.take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        line.take(CONTEXT).filter(|byte| !byte.is_ascii_whitespace())
    }
    let (before, after) = text.as_bytes().split_at(diagnostic.span().start);
    let mut bytes = Vec::from(diagnostic.code().name());
    bytes.extend(on_line(before.iter().rev()).chain(b" ").chain(on_line(after.iter())));
    XxHash3_128::oneshot(&bytes) as u64
}
