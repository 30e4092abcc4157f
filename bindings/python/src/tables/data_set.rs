//! The library's side of a data set, for `simdcss._appending`: which inputs are there already, and
//! the parts for the others. Python lists the data set and puts the parts there.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use pyo3::prelude::*;
use pyo3::types::PyDict;
use simdcss::corpus::PassedOver;
use simdcss::tables::store::{self, Admission};
use simdcss::tables::{Keep, Table};

use super::filler::tabulator;
use crate::files::{self, Selection};
use crate::options::Options;
use crate::stream::{Fault, Stream, attach};
use crate::validation::Level;

/// The size of each file in a folder, by its name.
type Sizes = BTreeMap<String, u64>;

/// The key that a data set gives the first sheet of the file `name`, which holds `content`.
#[pyfunction]
pub fn first_key(py: Python<'_>, name: &str, content: &[u8]) -> i64 {
    py.detach(|| store::first_key_of(name, content))
}

/// What is known of an input before it is read.
#[pyclass(module = "simdcss._native", frozen)]
pub struct Marks(store::Marks);

#[pymethods]
impl Marks {
    #[staticmethod]
    fn of_file(path: PathBuf) -> io::Result<Marks> {
        store::Marks::of_file(&path, &path.metadata()?).map(Marks)
    }

    #[staticmethod]
    fn of_object(uri: &str, location: &str, size: u64, modified: i128) -> Marks {
        Marks(store::Marks::of_object(uri, location, size, modified))
    }

    #[getter]
    fn location(&self) -> u128 {
        self.0.location()
    }
}

/// The records of the parts of a data set. The methods are those of the library's `Catalog`.
#[pyclass(module = "simdcss._native", frozen)]
pub struct Catalog(store::Catalog);

#[pymethods]
impl Catalog {
    #[new]
    fn new(options: BTreeMap<String, String>, sizes: Sizes) -> io::Result<Catalog> {
        store::Catalog::new(options, |name| sizes.get(name).copied()).map(Catalog)
    }

    fn enter(&self, name: &str, sizes: Sizes, record: &[u8]) -> io::Result<bool> {
        self.0.enter(name, |name| sizes.get(name).copied(), || Ok(record))
    }

    fn has(&self, marks: &Marks) -> bool {
        self.0.has(&marks.0)
    }

    fn parts_about(&self, marks: &Marks) -> Option<Vec<String>> {
        self.0.parts_about(&marks.0)
    }
}

/// Writes parts in the folder `draft`, and calls `publish` with the name of each when it is whole.
#[pyclass(module = "simdcss._native", frozen)]
pub struct PartWriter {
    writer: Mutex<store::PartWriter>,
    catalog: Py<Catalog>,
    keep: Keep,
    passed: PassedOver,
    publish: Py<PyAny>,
    fault: Fault,
}

#[pymethods]
impl PartWriter {
    #[new]
    #[pyo3(signature = (catalog, draft, part_size, publish, selection, keep, validate, **options))]
    #[allow(clippy::too_many_arguments, reason = "they are the keywords of the call")]
    fn new(
        catalog: Py<Catalog>,
        draft: PathBuf,
        part_size: usize,
        publish: Py<PyAny>,
        selection: Selection,
        keep: Vec<String>,
        validate: Option<Level>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<PartWriter> {
        let (options, passed) = (Options::new(options)?, PassedOver::new());
        let reader = selection.apply(options.reader().count_passed_over(&passed))?;
        let keep = super::keep::parse(&keep)?;
        let tabulator = tabulator(Table::OF_INPUTS, &keep, validate, &options);
        let writer = store::PartWriter::new(reader, tabulator, draft, part_size).into();
        Ok(PartWriter { writer, catalog, keep, passed, publish, fault: Fault::default() })
    }

    /// Adds what the data set lacks of `file`, and says whether that was anything. If the file has
    /// changed since its rows were added, it gives the names of their parts instead.
    fn add(&self, py: Python<'_>, marks: &Marks, file: Py<PyAny>) -> PyResult<Outcome> {
        let catalog = &self.catalog.get().0;
        py.detach(|| {
            let mut stream = Stream::new(&file, &self.fault)?;
            let outcome = catalog.admit(marks.0.clone(), &mut stream).and_then(|it| match it {
                Admission::Read(input) => {
                    let publish = &mut |name: &str, _: &Path| self.publish(name);
                    self.writer().add(catalog, &input, stream, publish)?;
                    Ok(Outcome::IsAdded(true))
                }
                Admission::Changed(parts) => Ok(Outcome::Changed(parts)),
                _ => Ok(Outcome::IsAdded(false)),
            });
            self.fault.check().and(outcome.map_err(PyErr::from))
        })
    }

    /// Publishes the last part.
    fn finish(&self, py: Python<'_>) -> PyResult<()> {
        let catalog = &self.catalog.get().0;
        py.detach(|| self.writer().end_part(catalog, &mut |name, _| self.publish(name)))?;
        files::warn(py, &self.passed)?;
        super::keep::warn(py, &self.keep)
    }
}

#[derive(IntoPyObject)]
enum Outcome {
    IsAdded(bool),
    Changed(String),
}

impl PartWriter {
    fn writer(&self) -> MutexGuard<'_, store::PartWriter> {
        self.writer.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn publish(&self, name: &str) -> io::Result<()> {
        // After a fault the part has a row that calls its input damaged.
        self.fault.check()?;
        Ok(attach(|py| self.publish.call1(py, (name,)).map(drop))?)
    }
}
