//! A batch of rows on its way to Python, as the buffers of Arrow's columnar format. `simdcss.arrow`
//! wraps those as arrays, so no Python object is made for a row.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use simdcss::tables::{Batch, Table};

use crate::error::LimitError;

/// Some rows of one table.
pub struct RowBatch {
    table: Table,
    rows: usize,
    /// The buffers of each column, or `None` if one has too much text.
    columns: Option<Vec<Vec<Option<Vec<u8>>>>>,
}

/// A [`RowBatch`] for Python: the name of its table, its number of rows, and the buffers of each
/// column in Arrow's order.
pub type Exported<'py> = (&'static str, usize, Vec<Vec<Option<Bound<'py, PyBytes>>>>);

impl RowBatch {
    /// Copies `batch`. This does not need the GIL.
    pub fn of(batch: &Batch) -> RowBatch {
        let (table, rows) = (batch.table(), batch.rows());
        let columns = (0..batch.width()).map(|index| batch.arrow_buffers(index));
        RowBatch { table, rows, columns: columns.collect() }
    }

    pub fn export(self, py: Python<'_>) -> PyResult<Exported<'_>> {
        let Some(columns) = self.columns else {
            return Err(LimitError::new_err("a text of 2 GB does not fit in an Arrow string"));
        };
        let export = |buffer: Option<Vec<u8>>| buffer.map(|bytes| PyBytes::new(py, &bytes));
        let columns = columns.into_iter().map(|buffers| buffers.into_iter().map(export).collect());
        Ok((self.table.name(), self.rows, columns.collect()))
    }
}
