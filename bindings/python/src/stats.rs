//! The class of counts.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyTuple, PyType};
use simdcss::stats::{self, Table, Total};

use crate::count::Counter;
use crate::error::exception;
use crate::files::{self, Globs, Selection};
use crate::input::{Css, Text};
use crate::options::Options;
use crate::place::Place;

/// Counts over any number of stylesheets, as `simdcss stats` makes them. They can be merged in any
/// order, and pickled. Each table keeps at most `max_rows` names, by default 100,000.
#[pyclass(module = "simdcss", frozen)]
pub struct Stats(Mutex<stats::Stats>);

impl Stats {
    fn of(counts: stats::Stats) -> Stats {
        Stats(Mutex::new(counts))
    }

    /// The lock is only ever taken without the GIL, so the two cannot wait for each other.
    pub fn with<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&mut stats::Stats) -> T + Send,
    ) -> T {
        py.detach(|| work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner)))
    }

    /// With a copy, no call needs two locks, which could be one and the same.
    fn copy(&self, py: Python<'_>) -> stats::Stats {
        self.with(py, |counts| counts.clone())
    }

    fn empty_like(&self, py: Python<'_>) -> stats::Stats {
        stats::Stats::with_max_rows(self.with(py, |counts| counts.max_rows()))
    }
}

#[pymethods]
impl Stats {
    /// The names of the tables.
    #[classattr]
    #[pyo3(name = "TABLES")]
    fn tables(py: Python<'_>) -> PyResult<Bound<'_, PyTuple>> {
        PyTuple::new(py, Table::ALL.iter().map(|table| table.name()))
    }

    #[new]
    #[pyo3(signature = (*, max_rows = None))]
    fn new(max_rows: Option<usize>) -> Stats {
        Stats::of(max_rows.map_or_else(stats::Stats::new, stats::Stats::with_max_rows))
    }

    /// Counts one stylesheet.
    #[pyo3(signature = (css, /, **options))]
    fn add(&self, py: Python<'_>, css: Css, options: Option<&Bound<'_, PyDict>>) -> PyResult<()> {
        let options = Options::new(options)?;
        let added = self.with(py, |counts| Counter::new(options).add(counts, (&css).into()));
        added.map(drop).map_err(exception)
    }

    /// Counts every stylesheet in a file, an archive or a folder, as the command does. What cannot
    /// be read or passes a limit goes to `skipped`. `field` is the key or column of JSON or
    /// Parquet.
    #[pyo3(signature = (path, /, *, include = Globs::default(), exclude = Globs::default(), field = None, **options))]
    fn add_path(
        &self,
        py: Python<'_>,
        path: PathBuf,
        include: Globs,
        exclude: Globs,
        field: Option<String>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<()> {
        let (options, selection) = (Options::new(options)?, Selection(include, exclude, field));
        // Counted apart, so that an interrupted call adds nothing and threads do not queue.
        let mut found = self.empty_like(py);
        files::count(py, &[Place::local(path)], selection, options, &mut found)?;
        self.with(py, |counts| counts.merge(&found));
        Ok(())
    }

    /// Notes an input that could not be counted.
    fn skip(&self, py: Python<'_>, source: Text, reason: Text) {
        self.with(py, |counts| counts.skip(&*source, &*reason));
    }

    /// Adds the counts of `other` to these.
    #[pyo3(signature = (other, /))]
    fn merge(&self, py: Python<'_>, other: &Stats) {
        let other = other.copy(py);
        self.with(py, |counts| counts.merge(&other));
    }

    /// Each total by its name, such as `sheets`, `bytes` and `rules`.
    #[getter]
    fn totals<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let totals: Vec<_> =
            self.with(py, |it| Total::ALL.iter().map(|&key| (key.name(), it.total(key))).collect());
        totals.into_py_dict(py)
    }

    /// The `(name, count, sheets)` of each row of a table, the most frequent first.
    #[pyo3(signature = (table, /))]
    fn rows(&self, py: Python<'_>, table: &str) -> PyResult<Vec<(String, u64, u64)>> {
        let table = table_named(table)?;
        Ok(self.with(py, |counts| {
            counts
                .rows(table)
                .iter()
                .map(|it| (it.name().into(), it.count(), it.sheets()))
                .collect()
        }))
    }

    /// The occurrences that have no row in a table. This is 0 unless it reached a cap.
    #[pyo3(signature = (table, /))]
    fn unlisted(&self, py: Python<'_>, table: &str) -> PyResult<u64> {
        table_named(table).map(|table| self.with(py, |counts| counts.unlisted(table)))
    }

    /// The `(source, reason)` of each input that was not counted, sorted.
    #[getter]
    fn skipped(&self, py: Python<'_>) -> Vec<(String, String)> {
        self.with(py, |counts| {
            counts
                .skipped()
                .iter()
                .map(|&(source, reason)| (source.into(), reason.into()))
                .collect()
        })
    }

    /// The JSON of `simdcss stats --format json`, which every later release can read.
    fn to_json(&self, py: Python<'_>) -> String {
        self.with(py, |counts| counts.to_json())
    }

    /// Reads what `to_json` or `simdcss stats --format json` wrote.
    #[classmethod]
    #[pyo3(signature = (json, /))]
    fn from_json(class: &Bound<'_, PyType>, json: &str) -> PyResult<Stats> {
        let counts = class.py().detach(|| stats::Stats::from_json(json));
        counts.map(Stats::of).map_err(|error| PyValueError::new_err(error.to_string()))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyAny>, (String,))> {
        Ok((py.get_type::<Stats>().getattr("from_json")?, (self.to_json(py),)))
    }

    fn __add__(&self, py: Python<'_>, other: &Stats) -> Stats {
        let sum = Stats::of(self.copy(py));
        sum.merge(py, other);
        sum
    }

    fn __iadd__(&self, py: Python<'_>, other: &Stats) {
        self.merge(py, other);
    }

    fn __eq__(&self, py: Python<'_>, other: &Stats) -> bool {
        let other = other.copy(py);
        self.with(py, |counts| *counts == other)
    }

    fn __repr__(&self, py: Python<'_>) -> String {
        self.with(py, |counts| {
            let [sheets, bytes] = [Total::Sheets, Total::Bytes].map(|total| counts.total(total));
            format!("<Stats sheets={sheets} bytes={bytes} skipped={}>", counts.skipped().len())
        })
    }
}

/// The counts of every sheet at `places`.
#[pyfunction]
#[pyo3(signature = (places, selection, **options))]
pub fn count_places(
    py: Python<'_>,
    places: Vec<Place>,
    selection: Selection,
    options: Option<&Bound<'_, PyDict>>,
) -> PyResult<Stats> {
    let mut found = stats::Stats::new();
    files::count(py, &places, selection, Options::new(options)?, &mut found)?;
    Ok(Stats::of(found))
}

fn table_named(name: &str) -> PyResult<Table> {
    Table::ALL.iter().copied().find(|table| table.name() == name).ok_or_else(|| {
        let names: Vec<_> = Table::ALL.iter().map(|table| table.name()).collect();
        PyValueError::new_err(format!(
            "there is no table {name:?}; use one of: {}",
            names.join(", ")
        ))
    })
}
