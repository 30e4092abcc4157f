//! Folders, archives, crawls and data sets, read as the command reads them.

use std::ffi::{CString, OsString};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;
use simdcss::corpus::{PassedOver, Reader};
use simdcss::stats::Stats;

use crate::count::Counter;
use crate::options::Options;
use crate::place::Place;

/// How long Ctrl-C may have to wait, once a stylesheet is done.
pub const PATIENCE: Duration = Duration::from_millis(100);

/// One glob, or a list of them.
#[derive(Default)]
pub struct Globs(Vec<String>);

impl FromPyObject<'_, '_> for Globs {
    type Error = PyErr;

    fn extract(globs: Borrowed<'_, '_, PyAny>) -> PyResult<Globs> {
        globs.extract().map(|glob| vec![glob]).or_else(|_| globs.extract()).map(Globs)
    }
}

/// The keywords `include`, `exclude` and `field`, which choose what is read. From Python it is a
/// tuple of them.
#[derive(FromPyObject)]
pub struct Selection(pub Globs, pub Globs, pub Option<String>);

impl Selection {
    pub fn apply(self, reader: Reader) -> PyResult<Reader> {
        let Selection(Globs(include), Globs(exclude), field) = self;
        let reader = field.into_iter().fold(reader, Reader::field);
        let included = include.iter().try_fold(reader, |reader, glob| reader.include(glob));
        included
            .and_then(|reader| exclude.iter().try_fold(reader, |reader, glob| reader.exclude(glob)))
            .map_err(|error| PyValueError::new_err(error.to_string()))
    }
}

/// Warns of the files that were `passed` over, as the command does in its closing note.
pub fn warn(py: Python<'_>, passed: &PassedOver) -> PyResult<()> {
    if passed.total() == 0 {
        return Ok(());
    }
    warn_of(py, &format!("passed over {passed}; include=\"*\" reads every kind"))
}

pub fn warn_of(py: Python<'_>, message: &str) -> PyResult<()> {
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &CString::new(message)?, 1)
}

/// Adds every sheet at `places` to `stats`, unless a signal handler or a file raises.
pub fn count(
    py: Python<'_>,
    places: &[Place],
    selection: Selection,
    options: Options,
    stats: &mut Stats,
) -> PyResult<()> {
    let passed = PassedOver::new();
    let reader = selection.apply(options.reader().count_passed_over(&passed))?;
    let mut counter = Counter::new(options);
    py.detach(|| places.iter().try_for_each(|it| count_place(&reader, it, &mut counter, stats)))?;
    warn(py, &passed)
}

fn count_place(
    reader: &Reader,
    place: &Place,
    counter: &mut Counter,
    stats: &mut Stats,
) -> PyResult<()> {
    let (mut checked, mut outcome) = (Instant::now(), Ok(()));
    let _ = place.read(reader, |found| {
        match found {
            Ok(body) => {
                if let Err(error) = counter.add(stats, body.into()) {
                    stats.skip(body.source(), error.to_string());
                }
            }
            Err((source, reason)) => stats.skip(source, reason),
        }
        if checked.elapsed() > PATIENCE {
            (outcome, checked) = (Python::attach(|py| py.check_signals()), Instant::now());
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })?;
    outcome
}

/// Lists what `Stats.add_path` would read. A place that cannot be listed comes with the reason.
#[pyfunction]
pub fn list_files(
    py: Python<'_>,
    path: PathBuf,
    selection: Selection,
) -> PyResult<Vec<(OsString, Option<String>)>> {
    choose(py, selection, |reader| {
        let files = reader.files(&path).map(|found| match found {
            Ok(file) => (file.into(), None),
            Err(skipped) => (skipped.source().into(), Some(skipped.reason().into())),
        });
        files.collect()
    })
}

/// For each of the `paths` below `folder`, whether `list_files` would give it if it were local.
#[pyfunction]
pub fn choose_files(
    py: Python<'_>,
    folder: &str,
    paths: Vec<String>,
    selection: Selection,
) -> PyResult<Vec<bool>> {
    choose(py, selection, |reader| paths.iter().map(|it| reader.chooses(folder, it)).collect())
}

fn choose<T: Send>(
    py: Python<'_>,
    selection: Selection,
    list: impl FnOnce(&Reader) -> T + Send,
) -> PyResult<T> {
    let passed = PassedOver::new();
    let reader = selection.apply(Reader::new().count_passed_over(&passed))?;
    let listing = py.detach(|| list(&reader));
    warn(py, &passed).map(|()| listing)
}
