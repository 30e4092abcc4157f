//! The work of `simdcss.arrow`: many sheets in, and columns of results out.

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;
use simdcss::stats::{self, Table, Total};

use crate::count::{Counter, Stored};
use crate::options::Options;
use crate::stats::Stats;

/// The totals that each sheet has a column for.
const TOTALS: [Total; 8] = [
    Total::Bytes,
    Total::Rules,
    Total::Selectors,
    Total::InvalidSelectors,
    Total::Declarations,
    Total::Important,
    Total::Errors,
    Total::Warnings,
];

/// The results for a list of sheets, as columns.
#[pyclass(module = "simdcss._native", frozen)]
#[derive(Default)]
pub struct Batch {
    totals: [Vec<Option<u64>>; TOTALS.len()],
    encodings: Vec<Option<&'static str>>,
    reasons: Vec<Option<String>>,
    /// With `by_sheet`, the `(row, table, name, count)` of each name in each sheet.
    #[pyo3(get)]
    counts: Vec<(usize, &'static str, String, u64)>,
}

#[pymethods]
impl Batch {
    /// Reads `sheets`, and adds their counts to `stats`.
    #[new]
    #[pyo3(signature = (sheets, stats, *, is_text, by_sheet, **options))]
    fn new(
        py: Python<'_>,
        sheets: Vec<Option<PyBackedBytes>>,
        stats: &Stats,
        is_text: bool,
        by_sheet: bool,
        options: Option<&Bound<'_, PyDict>>,
    ) -> PyResult<Batch> {
        let (options, sheets) = (Options::new(options)?, &sheets);
        Ok(stats.with(py, |all| {
            let reader = options.reader();
            let (mut batch, mut counter) = (Batch::default(), Counter::new(options));
            for sheet in sheets {
                let sheet = Stored::of_value(sheet.as_deref(), is_text, &reader);
                if by_sheet {
                    let mut own = stats::Stats::with_max_rows(usize::MAX);
                    batch.add(&mut counter, &mut own, sheet);
                    batch.list(&own);
                    all.merge(&own);
                } else {
                    batch.add(&mut counter, all, sheet);
                }
            }
            batch
        }))
    }

    /// A list for each column, by its name.
    fn columns<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let columns = PyDict::new(py);
        for (total, column) in TOTALS.iter().zip(&self.totals) {
            columns.set_item(total.name(), column)?;
        }
        columns.set_item("encoding", &self.encodings)?;
        columns.set_item("reason", &self.reasons)?;
        Ok(columns)
    }
}

impl Batch {
    fn add(
        &mut self,
        counter: &mut Counter,
        stats: &mut stats::Stats,
        sheet: Result<Stored<'_>, String>,
    ) {
        let before = TOTALS.map(|total| stats.total(total));
        let outcome =
            sheet.and_then(|it| counter.add(stats, it).map_err(|error| error.to_string()));
        for ((column, total), before) in self.totals.iter_mut().zip(TOTALS).zip(before) {
            column.push(outcome.is_ok().then(|| stats.total(total) - before));
        }
        self.encodings.push(outcome.as_ref().ok().map(|encoding| encoding.name()));
        self.reasons.push(outcome.err());
    }

    /// Lists the counts of the sheet that was added last.
    fn list(&mut self, own: &stats::Stats) {
        let row = self.reasons.len() - 1;
        for &table in Table::ALL {
            let rows = own.rows(table).into_iter();
            self.counts.extend(rows.map(|it| (row, table.name(), it.name().into(), it.count())));
        }
    }
}
