//! Rows, collected into the buffers of Arrow's columnar format. `simdcss.arrow` wraps those as
//! arrays, so no Python object is made for a row.

use pyo3::prelude::*;
use pyo3::types::PyBytes;
use simdcss::tables::{Cell, Column, ColumnType, Row, Table};

use crate::error::LimitError;

/// The bytes of cells at which a batch is full.
const FULL: usize = 8 << 20;

/// Some rows of one table.
pub struct RowBatch {
    table: Table,
    rows: usize,
    /// About how many bytes the buffers hold.
    size: usize,
    columns: Vec<Buffers>,
}

/// A [`RowBatch`] for Python: the name of its table, its number of rows, and the buffers of each
/// column in Arrow's order.
pub type Exported<'py> = (&'static str, usize, Vec<Vec<Option<Bound<'py, PyBytes>>>>);

impl RowBatch {
    pub fn new(table: Table) -> RowBatch {
        let columns = table.columns().iter().map(|_| Buffers::new()).collect();
        RowBatch { table, rows: 0, size: 0, columns }
    }

    pub fn table(&self) -> Table {
        self.table
    }

    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    pub fn is_full(&self) -> bool {
        self.size >= FULL
    }

    /// Gives its rows, and starts again with none.
    pub fn take(&mut self) -> RowBatch {
        std::mem::replace(self, RowBatch::new(self.table))
    }

    #[inline]
    pub fn push(&mut self, row: Row<'_>) {
        let cells = row.cells().iter().zip(self.table.columns());
        for (buffers, (&cell, column)) in self.columns.iter_mut().zip(cells) {
            let before = buffers.data.len();
            buffers.push(self.rows, *column, cell);
            self.size += buffers.data.len() - before + size_of::<i32>();
        }
        self.rows += 1;
    }

    pub fn export<'py>(&self, py: Python<'py>) -> PyResult<Exported<'py>> {
        // Only one huge text can take a batch this far. Its offsets have then wrapped.
        if self.size > i32::MAX as usize {
            return Err(LimitError::new_err("a text of 2 GB does not fit in an Arrow string"));
        }
        let columns = self.columns.iter().zip(self.table.columns()).map(|(buffers, &column)| {
            let buffers = buffers.in_arrow_order(column).into_iter();
            buffers.map(|buffer| buffer.map(|bytes| PyBytes::new(py, bytes))).collect()
        });
        Ok((self.table.name(), self.rows, columns.collect()))
    }
}

/// The buffers of one column. Its type decides which are used.
struct Buffers {
    /// A bit for each row, which is 0 for a null.
    validity: Vec<u8>,
    /// Where each list starts and ends among the texts, as `i32`.
    list_offsets: Vec<u8>,
    /// Where each text starts and ends in `data`, as `i32`.
    text_offsets: Vec<u8>,
    /// A bit for each boolean, eight bytes for each number, or all texts end to end.
    data: Vec<u8>,
}

impl Buffers {
    fn new() -> Buffers {
        let start = || 0_i32.to_ne_bytes().to_vec();
        Buffers { validity: vec![], list_offsets: start(), text_offsets: start(), data: vec![] }
    }

    /// Adds `cell` as the row `row`. A null takes the room of any other value.
    #[inline(always)]
    fn push(&mut self, row: usize, column: Column, cell: Cell<'_>) {
        if column.is_nullable() {
            push_bit(&mut self.validity, row, !matches!(cell, Cell::Null));
        }
        match (cell, column.kind()) {
            (Cell::Integer(value), _) => self.data.extend_from_slice(&value.to_ne_bytes()),
            (Cell::Float(value), _) => self.data.extend_from_slice(&value.to_ne_bytes()),
            (Cell::Boolean(value), _) => push_bit(&mut self.data, row, value),
            (Cell::Text(text), _) => self.push_text(text),
            (Cell::TextList(list), _) => {
                list.iter().for_each(|text| self.push_text(text));
                let texts = self.text_offsets.len() / size_of::<i32>() - 1;
                self.list_offsets.extend_from_slice(&(texts as i32).to_ne_bytes());
            }
            (_, ColumnType::Boolean) => push_bit(&mut self.data, row, false),
            (_, ColumnType::Text) => self.push_text(""),
            _ => self.data.extend_from_slice(&[0; 8]),
        }
    }

    #[inline(always)]
    fn push_text(&mut self, text: &str) {
        self.data.extend_from_slice(text.as_bytes());
        self.text_offsets.extend_from_slice(&(self.data.len() as i32).to_ne_bytes());
    }

    /// For a list, those of its texts follow its own.
    fn in_arrow_order(&self, column: Column) -> Vec<Option<&[u8]>> {
        let validity = column.is_nullable().then_some(&*self.validity);
        let [lists, texts, data] =
            [&self.list_offsets, &self.text_offsets, &self.data].map(|it| Some(&**it));
        match column.kind() {
            ColumnType::Text => vec![validity, texts, data],
            ColumnType::TextList => vec![validity, lists, None, texts, data],
            _ => vec![validity, data],
        }
    }
}

/// Sets the bit `index`, which is the first that `bits` does not yet have.
#[inline(always)]
fn push_bit(bits: &mut Vec<u8>, index: usize, value: bool) {
    if index.is_multiple_of(8) {
        bits.push(0);
    }
    bits[index / 8] |= u8::from(value) << (index % 8);
}
