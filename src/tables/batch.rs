//! Rows of one table, kept as columns.

use alloc::vec::Vec;
use core::fmt;

use super::cells::Cells;
use super::row::Cell;
use super::schema::{Column, Table};
use super::value_coder::ValueCoder;
use super::window::Window;

/// Some rows of one table, as columns. A [`Batcher`](super::Batcher) fills it.
pub struct Batch {
    table: Table,
    rows: usize,
    /// About how many bytes the rows would take without dictionaries.
    pub(super) size: usize,
    /// The columns of its table, and then any kept ones.
    pub(super) schema: Vec<Column>,
    pub(super) columns: Vec<Cells>,
    value_coder: ValueCoder,
}

impl Batch {
    /// `kept` are the columns that follow those of `sheets`.
    pub(super) fn new(table: Table, kept: &[Column]) -> Batch {
        let schema = [table.columns(), if table == Table::Sheets { kept } else { &[] }].concat();
        let columns = schema.iter().map(|_| Cells::default()).collect();
        Batch { table, rows: 0, size: 0, schema, columns, value_coder: ValueCoder::default() }
    }

    /// The table that the rows belong to.
    #[inline]
    pub fn table(&self) -> Table {
        self.table
    }

    /// How many rows it has, which is at least one.
    pub fn rows(&self) -> usize {
        self.rows
    }

    /// How many columns it has: those of its table, and in `sheets` one for each kept field.
    pub fn width(&self) -> usize {
        self.schema.len()
    }

    /// Adds a row of `table`. Most of its texts should lie within `source`.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn push<const N: usize>(
        &mut self,
        table: Table,
        cells: [Cell<'_>; N],
        source: &[u8],
    ) {
        debug_assert_eq!(table, self.table);
        let (schema, columns) = (table.columns(), &mut self.columns[..N]);
        let mut size = schema.len() * size_of::<u32>();
        // The compiler does not unroll a loop with so large a body. Unrolled, each step knows its
        // column and the type of its cell, and most are a single store.
        macro_rules! push_each {
            ($($index:literal)*) => {$(
                if let Some(&cell) = cells.get($index) {
                    size += columns[$index].push(schema[$index], cell, source);
                }
            )*};
        }
        const { assert!(N <= 24) };
        push_each!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 22 23);
        self.size += size;
        self.rows += 1;
    }

    /// Completes the last row of `sheets` with the cells of the `kept` fields, or else with nulls.
    #[inline]
    pub(super) fn push_kept(&mut self, kept: &[Cell<'_>]) {
        let columns = self.columns.iter_mut().zip(&self.schema).skip(Table::Sheets.columns().len());
        for (index, (cells, &column)) in columns.enumerate() {
            let cell = kept.get(index).copied().unwrap_or(Cell::Null);
            self.size += size_of::<u32>() + cells.push(column, cell, &[]);
        }
    }

    /// Adds rows to a batch of `values`.
    pub(super) fn push_values(&mut self, window: Window<'_, '_>) {
        let text_size = self.value_coder.push(window, &mut self.columns);
        self.size += window.len * self.columns.len() * size_of::<u32>() + text_size;
        self.rows += window.len;
    }

    /// Removes the rows, but not their texts and integers. Codes keep their meaning.
    pub(super) fn clear_codes(&mut self) {
        (self.rows, self.size) = (0, 0);
        self.columns.iter_mut().for_each(Cells::clear_codes);
    }

    /// Removes all, and keeps the memory.
    pub(super) fn clear(&mut self) {
        self.clear_codes();
        self.columns.iter_mut().for_each(Cells::clear);
        self.value_coder.forget();
    }
}

impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Batch { table, rows, .. } = self;
        f.debug_struct("Batch").field("table", table).field("rows", rows).finish_non_exhaustive()
    }
}
