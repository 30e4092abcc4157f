//! Folders, archives, crawls and data sets, read as the command reads them.

use std::ffi::{CString, OsString};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::prelude::*;
use simdcss::corpus::{PassedOver, Reader};
use simdcss::stats::Stats;

use crate::count::Counter;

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

/// `reader`, with the globs and the field that choose what it reads.
pub fn select(
    reader: Reader,
    include: &Globs,
    exclude: &Globs,
    field: Option<String>,
) -> PyResult<Reader> {
    let reader = field.into_iter().fold(reader, Reader::field);
    let included = include.0.iter().try_fold(reader, |reader, glob| reader.include(glob));
    included
        .and_then(|reader| exclude.0.iter().try_fold(reader, |reader, glob| reader.exclude(glob)))
        .map_err(|error| PyValueError::new_err(error.to_string()))
}

/// Warns of the files that were `passed` over, as the command does in its closing note.
pub fn warn(py: Python<'_>, passed: &PassedOver) -> PyResult<()> {
    if passed.total() == 0 {
        return Ok(());
    }
    let message = CString::new(format!("passed over {passed}; include=\"*\" reads every kind"))?;
    PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, 1)
}

/// Adds every sheet at `path` to `stats`, unless a signal handler raises. Call it without the GIL.
pub fn count(
    reader: &Reader,
    path: &Path,
    mut counter: Counter,
    stats: &mut Stats,
) -> PyResult<()> {
    let (mut checked, mut outcome) = (Instant::now(), Ok(()));
    let _ = reader.read(path, |found| {
        match found {
            Ok(body) => {
                if let Err(error) = counter.add(stats, body.into()) {
                    stats.skip(body.source(), error.to_string());
                }
            }
            Err(skipped) => stats.skip(skipped.source(), skipped.reason()),
        }
        if checked.elapsed() > PATIENCE {
            (outcome, checked) = (Python::attach(|py| py.check_signals()), Instant::now());
        }
        if outcome.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    outcome
}

/// The files to read, and the source and reason of each place that could not be listed.
type Listing = (Vec<OsString>, Vec<(String, String)>);

/// Lists what `Stats.add_path` would read.
#[pyfunction]
#[pyo3(signature = (path, include, exclude, field = None))]
pub fn list_files(
    py: Python<'_>,
    path: PathBuf,
    include: Globs,
    exclude: Globs,
    field: Option<String>,
) -> PyResult<Listing> {
    let passed = PassedOver::new();
    let reader = select(Reader::new(), &include, &exclude, field)?.count_passed_over(&passed);
    let listing = py.detach(|| {
        let (mut files, mut unlisted) = Listing::default();
        for found in reader.files(&path) {
            match found {
                Ok(file) => files.push(file.into()),
                Err(skipped) => unlisted.push((skipped.source().into(), skipped.reason().into())),
            }
        }
        (files, unlisted)
    });
    warn(py, &passed).map(|()| listing)
}
