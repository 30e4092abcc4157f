//! Encodes the rows of sheets as row groups of Parquet. That is done apart from any file, on any
//! thread.
//!
//! The codes of a row group are megabytes. Written out and read back, they would pass through main
//! memory, at a cost of a quarter of the run. So they are encoded in small batches, which stay in the
//! cache. Only the batch's dictionaries last as long as the row group.

use alloc::vec::Vec;
use core::fmt;
use core::ops::RangeInclusive;
use std::io;

use parquet::file::writer::TrackedWrite;

use super::column::{ColumnSummary, EncodedColumn, Scratch};
use crate::corpus::Item;
use crate::scan::kernel::{Job, Simd};
use crate::tables::batch::Batch;
use crate::tables::batcher::{LARGEST, OpenBatches};
use crate::tables::keys::Keys;
use crate::tables::schema::{Column, Table};
use crate::tables::sheet::Sheet;
use crate::tables::tabulator::Tabulator;
use crate::{Error, Kernel};

/// The size of those batches.
const BATCH: usize = 48 << 10;

/// Encoded rows of one table, for a [`ParquetFile`](super::ParquetFile).
pub struct RowGroup {
    pub(super) table: Table,
    /// The columns of that table, and then any kept ones.
    pub(super) schema: Vec<Column>,
    pub(super) bytes: Vec<u8>,
    pub(super) summary: GroupSummary,
}

impl RowGroup {
    /// The table that the rows belong to.
    pub fn table(&self) -> Table {
        self.table
    }

    /// How many bytes it adds to the file.
    pub fn size(&self) -> usize {
        self.bytes.len()
    }
}

impl fmt::Debug for RowGroup {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RowGroup").field("table", &self.table).finish_non_exhaustive()
    }
}

/// What the footer of the file needs to know of a row group.
pub struct GroupSummary {
    pub rows: usize,
    /// The least and the greatest value of the first column, if that is a key.
    pub keys: Option<RangeInclusive<i64>>,
    pub columns: Vec<ColumnSummary>,
}

/// Gives the rows of a [`Tabulator`] as row groups. The same calls always give the same bytes. Keep
/// one for all the sheets of a thread: it reuses its memory.
///
/// Its methods are those of a [`Batcher`](crate::tables::Batcher). Each can also fail because a text
/// has 2 GB, which Parquet cannot hold.
pub struct ParquetEncoder {
    tabulator: Tabulator,
    batches: OpenBatches,
    groups: OpenGroups,
}

impl ParquetEncoder {
    /// A row group is full when its rows, written out without dictionaries, have about `size` bytes.
    /// The most is 1 GiB.
    pub fn new(tabulator: Tabulator, size: usize) -> ParquetEncoder {
        let (size, scratch) = (size.min(LARGEST), Scratch::default());
        let mut batches = OpenBatches::new(&tabulator, size.min(BATCH));
        let tables = batches.iter_mut().map(|batch| OpenGroup::new(batch)).collect();
        let groups = OpenGroups { tables, size, scratch };
        ParquetEncoder { tabulator, batches, groups }
    }

    /// Parses `sheet` and adds its rows, whose column `sheet` holds `key`. `each` gets every row
    /// group that they fill.
    ///
    /// # Errors
    ///
    /// The first error of `each`. Or, before any row is added, that the sheet passes a limit.
    pub fn add<E: From<Error> + From<io::Error>>(
        &mut self,
        key: i64,
        sheet: Sheet<'_>,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        let absorb = &mut |batch: &mut Batch| self.groups.absorb(batch, false, &mut each);
        self.batches.add(&mut self.tabulator, key, sheet, absorb)
    }

    /// Adds the row of `sheets` for an input that was not read or was refused, even if the tabulator
    /// does not give that table.
    ///
    /// # Errors
    ///
    /// That of `each`, which gets the row group if this fills it.
    pub fn skip<E: From<io::Error>>(
        &mut self,
        key: i64,
        source: &str,
        reason: &str,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        let absorb = &mut |batch: &mut Batch| self.groups.absorb(batch, false, &mut each);
        self.batches.skip(key, source, reason, absorb)
    }

    /// Adds the rows of `item`, which has taken `keys`.
    ///
    /// # Errors
    ///
    /// Those of [`add`](Self::add). For a sheet that passes a limit, call
    /// [`skip_item`](Self::skip_item) then.
    pub fn add_item<E: From<Error> + From<io::Error>>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        let absorb = &mut |batch: &mut Batch| self.groups.absorb(batch, false, &mut each);
        self.batches.add_item(&mut self.tabulator, keys, item, absorb)
    }

    /// As [`skip`](Self::skip) for the sheet of `item`. Its row still says where that is from.
    ///
    /// # Errors
    ///
    /// That of `each`, which gets the row group if this fills it.
    pub fn skip_item<E: From<io::Error>>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        reason: &str,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        let absorb = &mut |batch: &mut Batch| self.groups.absorb(batch, false, &mut each);
        self.tabulator.give_skipped(keys, item, reason, self.batches.sink(absorb))
    }

    /// Adds the rows of [`Table::Properties`].
    ///
    /// # Errors
    ///
    /// The first error of `each`, which gets every row group that they fill.
    pub fn add_properties<E: From<io::Error>>(
        &mut self,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        self.batches.add_properties(&mut |batch| self.groups.absorb(batch, false, &mut each))
    }

    /// Gives `each` the row groups that have rows but are not full.
    ///
    /// # Errors
    ///
    /// The first error of `each`.
    pub fn flush<E: From<io::Error>>(
        &mut self,
        mut each: impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        self.batches.iter_mut().try_for_each(|batch| self.groups.absorb(batch, true, &mut each))
    }
}

impl fmt::Debug for ParquetEncoder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParquetEncoder").field("tabulator", &self.tabulator).finish_non_exhaustive()
    }
}

/// The row groups that are being filled.
struct OpenGroups {
    /// One for each table, by its number.
    tables: Vec<OpenGroup>,
    /// The size at which one is full.
    size: usize,
    scratch: Scratch,
}

impl OpenGroups {
    /// Moves the rows of `batch` to their row group. If that is full, or if the batch `is_last`,
    /// `each` gets it.
    fn absorb<E: From<io::Error>>(
        &mut self,
        batch: &mut Batch,
        is_last: bool,
        each: &mut impl FnMut(RowGroup) -> Result<(), E>,
    ) -> Result<(), E> {
        let group = &mut self.tables[batch.table() as usize];
        group.take_rows(batch, &mut self.scratch);
        if group.rows == 0 || !is_last && group.size < self.size {
            return Ok(());
        }
        each(group.finish(batch, &mut self.scratch)?)
    }
}

struct OpenGroup {
    rows: usize,
    /// The sum of the sizes of its batches.
    size: usize,
    columns: Vec<EncodedColumn>,
}

impl OpenGroup {
    fn new(batch: &Batch) -> OpenGroup {
        let columns = batch.schema.iter().map(|_| EncodedColumn::default()).collect();
        OpenGroup { rows: 0, size: 0, columns }
    }

    fn take_rows(&mut self, batch: &mut Batch, scratch: &mut Scratch) {
        Kernel::any().run(EncodeCodes { batch, to: &mut self.columns, scratch });
        self.rows += batch.rows();
        self.size += batch.size;
        batch.clear_codes();
    }

    /// Gives the row group, and empties both this and `batch`, which has its dictionaries.
    fn finish(&mut self, batch: &mut Batch, scratch: &mut Scratch) -> io::Result<RowGroup> {
        let (table, mut to) = (batch.table(), TrackedWrite::new(Vec::new()));
        let columns = self.columns.iter().zip(batch.schema.iter().zip(&batch.columns));
        let columns: io::Result<_> = columns
            .map(|(encoded, (&column, cells))| encoded.write(column, cells, scratch, &mut to))
            .collect();
        let keys = batch.columns[0].integers.iter().copied();
        let keys = keys.clone().min().zip(keys.max()).map(|(least, greatest)| least..=greatest);
        let rows = self.rows;

        (self.rows, self.size) = (0, 0);
        self.columns.iter_mut().for_each(EncodedColumn::clear);
        batch.clear();
        let summary = GroupSummary { rows, keys, columns: columns? };
        Ok(RowGroup { table, schema: batch.schema.clone(), bytes: to.into_inner()?, summary })
    }
}

/// Encodes the codes of a batch. The loops are plain, and gain from a kernel because the compiler may
/// then use its wider vectors.
struct EncodeCodes<'a> {
    batch: &'a Batch,
    to: &'a mut [EncodedColumn],
    scratch: &'a mut Scratch,
}

impl Job for EncodeCodes<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd>(self, _: S) {
        let columns = self.batch.schema.iter().zip(&self.batch.columns);
        for (encoded, (&column, cells)) in self.to.iter_mut().zip(columns) {
            encoded.push(column, cells, self.scratch);
        }
    }
}
