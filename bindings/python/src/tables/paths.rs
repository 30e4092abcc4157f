//! The rows of the sheets in files, a batch at a time.
//!
//! A reader pushes its sheets, and Python pulls its batches. So the reader runs on a thread of its
//! own, and waits whenever it is a batch ahead. A file of any size then needs little memory.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread::{self, JoinHandle};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use simdcss::corpus::{PassedOver, Reader};

use super::columns::{Exported, RowBatch};
use super::filler::{Filler, Unwanted};
use crate::files::{self, Globs, PATIENCE};
use crate::options::Options;
use crate::validation::Level;

/// The key of the first sheet at a path, the path, and the reason if it is only to be listed as
/// skipped.
type Place = (i64, PathBuf, Option<String>);

/// Iterates over the batches of the tables `names`, for the sheets at `places`.
#[pyclass(module = "simdcss._native")]
pub struct PathBatches {
    /// The lock only makes it `Sync`, which Python asks of every class.
    batches: Mutex<mpsc::Receiver<RowBatch>>,
    thread: Option<JoinHandle<()>>,
    passed: PassedOver,
    /// The thread stops at the next sheet once this is dropped.
    _interest: Arc<()>,
}

#[pymethods]
impl PathBatches {
    #[new]
    #[pyo3(signature = (places, names, validate, include, exclude, field, **options))]
    fn new(
        places: Vec<Place>,
        names: Vec<String>,
        validate: Option<Level>,
        include: Globs,
        exclude: Globs,
        field: Option<String>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<PathBatches> {
        let (options, passed) = (Options::new(options)?, PassedOver::new());
        let reader = options.reader().count_passed_over(&passed);
        let reader = files::select(reader, &include, &exclude, field)?;
        let filler = Filler::new(&names, validate, options)?;
        let ((sender, batches), interest) = (mpsc::sync_channel(1), Arc::new(()));
        let watched = Arc::downgrade(&interest);
        let thread = thread::Builder::new().spawn(move || {
            let _ = read(&reader, places, filler, &sender, &watched);
        })?;
        Ok(PathBatches {
            batches: batches.into(),
            thread: Some(thread),
            passed,
            _interest: interest,
        })
    }

    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Exported<'py>>> {
        let batches = &self.batches;
        let wait = || batches.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(PATIENCE);
        loop {
            py.check_signals()?;
            match py.detach(wait) {
                Ok(batch) => return batch.export(py).map(Some),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => break,
            }
        }
        if let Some(thread) = self.thread.take() {
            // A panic must not pass for the end of the rows.
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            files::warn(py, &self.passed)?;
        }
        Ok(None)
    }
}

fn read(
    reader: &Reader,
    places: Vec<Place>,
    mut filler: Filler,
    sender: &SyncSender<RowBatch>,
    interest: &Weak<()>,
) -> Result<(), Unwanted> {
    let send = &mut |batch| sender.send(batch).map_err(|_| Unwanted);
    for (mut key, path, reason) in places {
        if let Some(reason) = reason {
            filler.skip(key, &path.to_string_lossy(), &reason, send)?;
            continue;
        }
        let flow = reader.read(path, |found| {
            let sent = match found {
                Ok(body) => filler.add(key, body.source(), body.into(), send),
                Err(skipped) => filler.skip(key, skipped.source(), skipped.reason(), send),
            };
            key += 1;
            let goes_on = sent.is_ok() && interest.strong_count() > 0;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        flow.continue_value().ok_or(Unwanted)?;
    }
    filler.flush(send)
}
