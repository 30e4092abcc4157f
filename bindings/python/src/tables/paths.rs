//! The rows of the sheets in files, a batch at a time.
//!
//! A reader pushes its sheets, and Python pulls its batches. So the reader runs on a thread of its
//! own, and waits whenever it is a batch ahead. A file of any size then needs little memory.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex, PoisonError, Weak};
use std::thread::{self, JoinHandle};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use simdcss::corpus::{PassedOver, Reader};
use simdcss::tables::{Keep, Keys};

use super::columns::{Exported, RowBatch};
use super::filler::{Filler, Unwanted};
use crate::files::{self, PATIENCE, Selection};
use crate::options::Options;
use crate::place::Place;
use crate::validation::Level;

/// A place, and the key of its first sheet and page. Without one, they go on from the place before.
type Keyed = (Option<i64>, Place);

/// Iterates over the batches of the tables `names`, for the sheets at `places`.
#[pyclass(module = "simdcss._native")]
pub struct PathBatches {
    /// The lock only makes it `Sync`, which Python asks of every class.
    batches: Mutex<mpsc::Receiver<RowBatch>>,
    thread: Option<JoinHandle<PyResult<()>>>,
    passed: PassedOver,
    keep: Keep,
    /// The thread stops at the next sheet once this is dropped.
    _interest: Arc<()>,
}

#[pymethods]
impl PathBatches {
    #[new]
    #[pyo3(signature = (places, names, selection, keep, validate, **options))]
    fn new(
        places: Vec<Keyed>,
        names: Vec<String>,
        selection: Selection,
        keep: Vec<String>,
        validate: Option<Level>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<PathBatches> {
        let (keep, passed) = (super::keep::parse(&keep)?, PassedOver::new());
        let (filler, reader) = Filler::new(&names, &keep, validate, Options::new(options)?)?;
        let reader = selection.apply(reader.count_passed_over(&passed))?;
        let ((sender, batches), interest) = (mpsc::sync_channel(1), Arc::new(()));
        let watched = Arc::downgrade(&interest);
        let thread = thread::Builder::new()
            .spawn(move || read(&reader, places, filler, &sender, &watched))?;
        Ok(PathBatches {
            batches: batches.into(),
            thread: Some(thread),
            passed,
            keep,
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
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?;
            files::warn(py, &self.passed)?;
            super::keep::warn(py, &self.keep)?;
        }
        Ok(None)
    }
}

/// Sends the batches of `places`, until there are no more or no one wants them.
fn read(
    reader: &Reader,
    places: Vec<Keyed>,
    mut filler: Filler,
    sender: &SyncSender<RowBatch>,
    interest: &Weak<()>,
) -> PyResult<()> {
    let send = &mut |batch| sender.send(batch).map_err(|_| Unwanted);
    let mut keys = Keys::starting_at(0);
    for (first, place) in places {
        keys = first.map_or(keys, Keys::starting_at);
        let flow = place.read_items(reader, |item| {
            let sent = filler.add_item(keys.take(&item), &item, send);
            let goes_on = sent.is_ok() && interest.strong_count() > 0;
            if goes_on { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        })?;
        if flow.is_break() {
            return Ok(());
        }
    }
    let _ = filler.flush(send);
    Ok(())
}
