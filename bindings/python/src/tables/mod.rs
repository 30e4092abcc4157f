//! The work behind the tables of `simdcss.arrow` and `simdcss.spark`.

mod columns;
mod filler;
mod paths;

use std::convert::Infallible;
use std::sync::{Mutex, PoisonError};

use columns::{Exported, RowBatch};
use filler::Filler;
pub use paths::PathBatches;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use simdcss::tables::{Batch, Batcher, ColumnType, FORMAT_VERSION, Table, Tabulator};

use crate::count::Stored;
use crate::input::Text;
use crate::options::Options;
use crate::validation::Level;

/// The name of a column, that of its type, and whether it can be null.
type Field = (&'static str, &'static str, bool);

/// The format version, and the name and the columns of each table.
#[pyfunction]
pub fn table_layouts() -> (u32, Vec<(&'static str, Vec<Field>)>) {
    let kind = |kind| match kind {
        ColumnType::Boolean => "boolean",
        ColumnType::Integer => "integer",
        ColumnType::Float => "float",
        ColumnType::Text => "text",
        ColumnType::TextList => "text list",
        _ => unreachable!("the library has no other type"),
    };
    let fields = |table: &Table| {
        table.columns().iter().map(|it| (it.name(), kind(it.kind()), it.is_nullable())).collect()
    };
    let tables = Table::ALL.iter().chain(&[Table::Properties]);
    (FORMAT_VERSION, tables.map(|table| (table.name(), fields(table))).collect())
}

/// The rows of the table `properties`.
#[pyfunction]
pub fn property_batches(py: Python<'_>) -> PyResult<Vec<Exported<'_>>> {
    let (mut batcher, mut batches) = (Batcher::new(Tabulator::new(&[]), usize::MAX), Vec::new());
    let mut keep = |batch: &Batch| {
        batches.push(RowBatch::of(batch));
        Ok::<(), Infallible>(())
    };
    let Ok(()) = batcher.add_properties(&mut keep).and_then(|()| batcher.flush(&mut keep));
    batches.into_iter().map(|batch| batch.export(py)).collect()
}

/// Makes the rows of the tables `names` for the sheets of a column, some at a time.
#[pyclass(module = "simdcss._native", frozen)]
pub struct ColumnTabulator(Mutex<Filler>);

#[pymethods]
impl ColumnTabulator {
    #[new]
    #[pyo3(signature = (names, validate, **options))]
    fn new(
        names: Vec<String>,
        validate: Option<Level>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<ColumnTabulator> {
        Filler::new(&names, validate, Options::new(options)?).map(Mutex::new).map(ColumnTabulator)
    }

    /// All rows of `sheets`, each of which is a key, a source and the bytes.
    #[pyo3(signature = (sheets, *, is_text, is_attribute))]
    fn batches<'py>(
        &self,
        py: Python<'py>,
        sheets: Vec<(i64, Text, Option<PyBackedBytes>)>,
        is_text: bool,
        is_attribute: bool,
    ) -> PyResult<Vec<Exported<'py>>> {
        let mut batches = Vec::new();
        py.detach(|| {
            let mut filler = self.0.lock().unwrap_or_else(PoisonError::into_inner);
            let keep = &mut |batch| {
                batches.push(batch);
                Ok(())
            };
            // `keep` takes every batch, so neither of these can fail.
            let _ = sheets.iter().try_for_each(|(key, source, bytes)| match bytes {
                Some(bytes) => {
                    let stored = Stored { is_attribute, ..Stored::new(bytes, is_text) };
                    filler.add(*key, source, stored, keep)
                }
                None => filler.skip(*key, source, "the value is null", keep),
            });
            let _ = filler.flush(keep);
        });
        batches.into_iter().map(|batch| batch.export(py)).collect()
    }
}
