//! How a run went, and the exit status that follows.

use std::process::ExitCode;

use crate::job::Tally;
use crate::terminal::note;

#[derive(Default)]
pub struct Outcome {
    pub sheets: usize,
    pub tally: Tally,
    /// Whether an input could not be read or passed a limit, or the output could not be written.
    pub failed: bool,
    /// Whether the reader of the output went away.
    pub is_cut_short: bool,
    /// How many sheets and passed inputs the result stands for. An empty pipe is none.
    pub(super) covered: usize,
}

impl Outcome {
    /// The exit status, which is `otherwise` unless something failed.
    pub fn status(&self, otherwise: u8) -> ExitCode {
        ExitCode::from(if self.failed { crate::FAILED } else { otherwise })
    }

    /// The exit status of a run that judges its inputs. It passes only if it has seen them all.
    pub fn verdict(&self, has_error: bool) -> ExitCode {
        if self.is_cut_short && !has_error && !self.failed {
            return Outcome::refusal("the output was closed, so the check did not finish")
                .status(0);
        }
        self.status(has_error.into())
    }

    /// Says why the call cannot be carried out.
    pub fn refusal(reason: impl std::fmt::Display) -> Outcome {
        note(reason);
        Outcome { failed: true, ..Outcome::default() }
    }

    /// Counts as refused this many `sheets` that were counted as done.
    pub(super) fn take_back(&mut self, sheets: usize) {
        self.sheets = self.sheets.saturating_sub(sheets);
        self.covered = self.covered.saturating_sub(sheets);
        self.failed |= sheets > 0;
    }

    pub(super) fn add(&mut self, other: Outcome) {
        self.sheets += other.sheets;
        self.tally.errors += other.tally.errors;
        self.tally.warnings += other.tally.warnings;
        self.failed |= other.failed;
        self.covered += other.covered;
    }
}
