//! What a worker does with one entry: it has the job take each sheet, counts those, and names what is
//! skipped or cut short.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::path::Path;

use simdcss::Arena;
use simdcss::corpus::{Body, Entry, ItemKind};

use super::Worker;
use crate::job::{Failure, ItemJob, Sheet};
use crate::output::Output;
use crate::run::Outcome;
use crate::run::identity::FileId;
use crate::run::order::Slot;

#[derive(Default)]
pub struct State {
    arena: Arena,
    pub outcome: Outcome,
}

impl Worker<'_, '_, '_> {
    /// Has the job take the sheets of `entry`, which is in `file`. `out` writes to `slot`.
    pub(super) fn sheets_of(
        &self,
        entry: &Entry,
        state: &mut State,
        file: Option<&Path>,
        slot: Slot<'_, '_>,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        let (mut result, mut is_flagged) = (Ok(()), false);
        let _ = self.reader.unpack(entry, |found| {
            result = match found {
                Ok(body) => {
                    if body.is_truncated() {
                        flag_truncated(body.source(), &mut is_flagged, out);
                    }
                    self.sheet(state, file, body, out)
                }
                Err(skipped) if skipped.is_other_language() => {
                    out.notes.push(skipped.to_string());
                    self.job.passed(skipped.source(), skipped.reason(), out)
                }
                Err(skipped) => self.skip(state, skipped.source(), skipped.reason(), out),
            }
            .and_then(|()| pass_on(out, slot));
            flow(result.is_ok())
        });
        result
    }

    /// The same for a `job` that takes items.
    pub(super) fn items_of(
        &self,
        entry: &Entry,
        job: &dyn ItemJob,
        outcome: &mut Outcome,
        file: Option<&Path>,
        slot: Slot<'_, '_>,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        let (mut result, mut is_flagged) = (Ok(()), false);
        let _ = self.reader.unpack_items(entry, |item| {
            let (kind, source) = (item.kind(), item.source());
            let is_covered = match kind {
                ItemKind::Sheet => true,
                ItemKind::Page | ItemKind::Response => job.is_about_pages(),
                ItemKind::Skipped | ItemKind::OtherLanguage | ItemKind::Link => false,
            };
            if is_covered && !(item.is_empty() && is_stream(file, source)) {
                outcome.covered += 1;
            }
            if kind == ItemKind::Sheet && item.is_truncated() {
                flag_truncated(source, &mut is_flagged, out);
            }
            outcome.sheets += usize::from(kind == ItemKind::Sheet);
            outcome.failed |= kind == ItemKind::Skipped;
            out.notes.extend(item.reason().map(|reason| format!("{source}: {reason}")));
            result = job.item(&item, out).and_then(|()| pass_on(out, slot));
            flow(result.is_ok())
        });
        result
    }

    fn sheet(
        &self,
        state: &mut State,
        file: Option<&Path>,
        body: Body<'_>,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        let sheet = Sheet {
            source: body.source(),
            file,
            is_alone: self.alone == Some(body.source()),
            is_attribute: body.is_attribute(),
            is_truncated: body.is_truncated(),
            size: body.bytes().len(),
            body,
            decoded: &self.reading.decoder().protocol(body.encoding()).decode(body.bytes()),
            parser: self.reading.parser(),
            arena: &state.arena,
            worker: self.number,
        };
        let result = self.job.sheet(&sheet, out);
        state.arena.reset();
        match result {
            Ok(tally) => {
                state.outcome.add(Outcome {
                    sheets: 1,
                    tally,
                    covered: usize::from(
                        !(body.bytes().is_empty() && is_stream(file, body.source())),
                    ),
                    ..Outcome::default()
                });
            }
            Err(Failure::Refused(reason)) => self.skip(state, body.source(), &reason, out)?,
            Err(Failure::Output(error)) => {
                return Err(error);
            }
        }
        Ok(())
    }

    pub(super) fn skip(
        &self,
        state: &mut State,
        source: &str,
        reason: &str,
        out: &mut Output<'_>,
    ) -> io::Result<()> {
        state.outcome.failed = true;
        out.notes.push(format!("{source}: {reason}"));
        self.job.skipped(source, reason, out)
    }
}

/// Whether `source` is all that came from a pipe or a device. If that was nothing, the call's list of
/// paths came out empty or its feeding program failed, and the result stands for no input. An empty
/// file does count, and so does standard input with a name, which an editor gives to a new file.
fn is_stream(file: Option<&Path>, source: &str) -> bool {
    match file {
        Some(path) => source == path.to_string_lossy() && !path.is_file(),
        None => source == "-" && FileId::of_stdin().is_none(),
    }
}

/// Says that the record of `source` is truncated, unless the record `is_flagged` already.
fn flag_truncated(source: &str, is_flagged: &mut bool, out: &mut Output<'_>) {
    if !std::mem::replace(is_flagged, true) {
        out.notes.push(format!("{source}: the record is truncated; what is there was read"));
    }
}

/// Passes on the notes, after the output that they follow.
pub fn pass_on(out: &mut Output<'_>, slot: Slot<'_, '_>) -> io::Result<()> {
    if out.notes.is_empty() {
        return out.spill();
    }
    out.flush()?;
    out.notes.drain(..).try_for_each(|line| slot.note(&line))
}

pub fn flow(goes_on: bool) -> ControlFlow<()> {
    if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
}
