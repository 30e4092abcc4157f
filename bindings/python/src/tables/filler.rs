//! The one way from stored bytes to batches of rows, for columns and files alike.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::corpus::{Item, Reader};
use simdcss::tables::{Batch, Batcher, Keep, Keys, Sheet, Table, Tabulator};

use super::columns::RowBatch;
use crate::count::Stored;
use crate::options::Options;
use crate::validation::Level;

/// The bytes of cells at which a batch is full.
const FULL: usize = 8 << 20;

/// Takes each batch that is done. An `Err` means that no one wants more.
pub type Receiver<'a> = &'a mut dyn FnMut(RowBatch) -> Result<(), Unwanted>;

pub struct Unwanted;

/// Why a sheet gave none or only some of its rows.
enum Halt {
    Refused(simdcss::Error),
    Unwanted,
}

impl From<simdcss::Error> for Halt {
    fn from(error: simdcss::Error) -> Halt {
        Halt::Refused(error)
    }
}

/// Fills a batch for each table that is wanted. A skipped input gets its row of `sheets` even if
/// that table is not wanted, so that the caller can warn of it.
pub struct Filler {
    options: Options,
    batcher: Batcher,
}

impl Filler {
    /// Also gives the reader with `options` that finds what the tables `names` need.
    pub fn new(
        names: &[String],
        keep: &Keep,
        validate: Option<Level>,
        options: Options,
    ) -> PyResult<(Filler, Reader)> {
        let tables = names.iter().map(|name| table(name)).collect::<PyResult<Vec<_>>>()?;
        let tabulator = tabulator(&tables, keep, validate, &options);
        let reader = tabulator.reader(options.reader());
        Ok((Filler { options, batcher: Batcher::new(tabulator, FULL) }, reader))
    }

    /// Adds the rows of `item`. If it passes a limit, that is a row of `sheets` with a reason.
    pub fn add_item(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        done: Receiver<'_>,
    ) -> Result<(), Unwanted> {
        let mut pass_on = |batch: &Batch| done(RowBatch::of(batch));
        match self.batcher.add_item(keys, item, |batch| pass_on(batch).map_err(|_| Halt::Unwanted))
        {
            Ok(()) => Ok(()),
            Err(Halt::Refused(error)) => {
                self.batcher.skip_item(keys, item, &error.to_string(), pass_on)
            }
            Err(Halt::Unwanted) => Err(Unwanted),
        }
    }

    /// The same for a sheet from a column.
    pub fn add(
        &mut self,
        key: i64,
        source: &str,
        stored: Stored<'_>,
        done: Receiver<'_>,
    ) -> Result<(), Unwanted> {
        let decoded = self.options.decoder(stored.encoding).decode(stored.bytes);
        let sheet = Sheet::new(source, &decoded)
            .stored_as(stored.bytes, decoded.encoding())
            .attribute(stored.is_attribute);
        let pass_on = |batch: &Batch| done(RowBatch::of(batch)).map_err(|_| Halt::Unwanted);
        match self.batcher.add(key, sheet, pass_on) {
            Ok(()) => Ok(()),
            Err(Halt::Refused(error)) => self.skip(key, source, &error.to_string(), done),
            Err(Halt::Unwanted) => Err(Unwanted),
        }
    }

    pub fn skip(
        &mut self,
        key: i64,
        source: &str,
        reason: &str,
        done: Receiver<'_>,
    ) -> Result<(), Unwanted> {
        self.batcher.skip(key, source, reason, |batch| done(RowBatch::of(batch)))
    }

    /// Passes on the batches that are not full.
    pub fn flush(&mut self, done: Receiver<'_>) -> Result<(), Unwanted> {
        self.batcher.flush(|batch| done(RowBatch::of(batch)))
    }
}

pub fn tabulator(
    tables: &[Table],
    keep: &Keep,
    validate: Option<Level>,
    options: &Options,
) -> Tabulator {
    let validator = validate.map(|level| level.validator(options));
    let tabulator = Tabulator::new(tables).parser(options.parser).decoder(options.decoder(None));
    tabulator.validator(validator).keep(keep)
}

fn table(name: &str) -> PyResult<Table> {
    Table::named(name).filter(|table| Table::OF_INPUTS.contains(table)).ok_or_else(|| {
        let names: Vec<_> = Table::OF_INPUTS.iter().map(|table| table.name()).collect();
        PyValueError::new_err(format!("there is no table {name:?}; there are {}", names.join(", ")))
    })
}
