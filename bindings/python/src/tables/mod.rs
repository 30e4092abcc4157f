//! The work behind the tables of `simdcss.arrow` and `simdcss.spark`.

mod columns;
mod data_set;
mod filler;
mod keep;
mod paths;

use std::convert::Infallible;
use std::sync::{Mutex, PoisonError};

use columns::{Exported, RowBatch};
pub use data_set::{Catalog, Marks, PartWriter, first_key};
use filler::Filler;
pub use keep::settle_keep;
pub use paths::PathBatches;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use simdcss::corpus::Reader;
use simdcss::tables::{Batch, Batcher, ColumnType, FORMAT_VERSION, Keep, Table, Tabulator};

use crate::count::Stored;
use crate::input::Text;
use crate::options::Options;
use crate::validation::Level;

/// The name of a column, that of its type, and whether it can be null.
type Field = (&'static str, &'static str, bool);

/// The format version, and the name and the columns of each table.
#[pyfunction]
pub fn table_layouts() -> (u32, Vec<(&'static str, Vec<Field>)>) {
    let fields = |table: &Table| {
        let columns = table.columns().iter();
        columns.map(|it| (it.name(), type_name(it.kind()), it.is_nullable())).collect()
    };
    let tables = Table::OF_INPUTS.iter().chain(&[Table::Properties]);
    (FORMAT_VERSION, tables.map(|table| (table.name(), fields(table))).collect())
}

/// The names of the tables that a call gives unless it is asked for others.
#[pyfunction]
pub fn usual_tables() -> Vec<&'static str> {
    Table::ALL.iter().map(|table| table.name()).collect()
}

/// The name and the type of each column that the kept `fields` add to `sheets`.
#[pyfunction]
pub fn kept_columns(fields: Vec<String>) -> PyResult<Vec<(String, &'static str)>> {
    let keep = keep::parse(&fields)?;
    Ok(keep.columns().map(|(name, kind)| (name.into(), type_name(kind))).collect())
}

fn type_name(kind: ColumnType) -> &'static str {
    match kind {
        ColumnType::Boolean => "boolean",
        ColumnType::Integer => "integer",
        ColumnType::Float => "float",
        ColumnType::Text => "text",
        ColumnType::TextList => "text list",
        _ => unreachable!("the library has no other type"),
    }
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
pub struct ColumnTabulator {
    filler: Mutex<Filler>,
    reader: Reader,
}

#[pymethods]
impl ColumnTabulator {
    #[new]
    #[pyo3(signature = (names, validate, **options))]
    fn new(
        names: Vec<String>,
        validate: Option<Level>,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<ColumnTabulator> {
        let options = Options::new(options)?;
        let (filler, reader) = Filler::new(&names, &Keep::default(), validate, options)?;
        Ok(ColumnTabulator { filler: filler.into(), reader })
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
            let mut filler = self.filler.lock().unwrap_or_else(PoisonError::into_inner);
            let keep = &mut |batch| {
                batches.push(batch);
                Ok(())
            };
            // `keep` takes every batch, so neither of these can fail.
            let _ = sheets.iter().try_for_each(|(key, source, value)| {
                match Stored::of_value(value.as_deref(), is_text, &self.reader) {
                    Ok(stored) => filler.add(*key, source, Stored { is_attribute, ..stored }, keep),
                    Err(reason) => filler.skip(*key, source, &reason, keep),
                }
            });
            let _ = filler.flush(keep);
        });
        batches.into_iter().map(|batch| batch.export(py)).collect()
    }
}
