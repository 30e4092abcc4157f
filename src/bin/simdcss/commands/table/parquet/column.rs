//! Encodes one column of a row group.

use std::sync::Arc;

use bytes::Bytes;
use parquet::basic::Type as Physical;
use parquet::column::writer::{ColumnCloseResult, ColumnWriter, get_column_writer};
use parquet::data_type::ByteArray;
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterPropertiesPtr;
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

use super::super::packed::{Unpacked, Unpacker};
use super::integers::Integers;

/// The longest text. A page gives its size in 31 bits, and needs some room for other things.
const LONGEST: usize = 2000 << 20;

/// Takes the cells of a column, and writes its pages to a chunk of bytes.
pub enum ColumnEncoder<'a> {
    Integers(Integers, ColumnDescPtr, &'a mut TrackedWrite<Vec<u8>>),
    Other(PendingCells, Box<ColumnWriter<'a>>),
}

impl<'a> ColumnEncoder<'a> {
    pub fn new(
        column: &ColumnDescPtr,
        properties: &WriterPropertiesPtr,
        chunk: &'a mut TrackedWrite<Vec<u8>>,
    ) -> ColumnEncoder<'a> {
        let column = Arc::clone(column);
        if column.physical_type() == Physical::INT64 {
            return ColumnEncoder::Integers(Integers::default(), column, chunk);
        }
        let (can_be_absent, is_list) = (column.max_def_level() > 0, column.max_rep_level() > 0);
        let cells = PendingCells { can_be_absent, is_list, ..PendingCells::default() };
        let pages = Box::new(SerializedPageWriter::new(chunk));
        ColumnEncoder::Other(cells, get_column_writer(column, properties.clone(), pages).into())
    }

    /// Takes the next cell of `rest`, which is the end of `rows`.
    #[inline(always)]
    pub fn read(&mut self, rest: &mut Unpacker<'_>, rows: &Bytes) -> Result<()> {
        match self {
            ColumnEncoder::Integers(integers, ..) => match rest.cell() {
                Unpacked::Integer(value) => integers.push(value),
                _ => integers.push_null(),
            },
            ColumnEncoder::Other(cells, _) => cells.read(rest, rows)?,
        }
        Ok(())
    }

    /// Encodes the cells that are pending.
    pub fn advance(&mut self) -> Result<()> {
        match self {
            ColumnEncoder::Integers(integers, ..) => {
                integers.advance();
                Ok(())
            }
            ColumnEncoder::Other(cells, writer) => cells.move_to(writer),
        }
    }

    pub fn close(self) -> Result<ColumnCloseResult> {
        match self {
            ColumnEncoder::Integers(integers, column, chunk) => integers.write(column, chunk),
            ColumnEncoder::Other(_, writer) => writer.close(),
        }
    }
}

/// Cells in the form that a [`ColumnWriter`] takes. Only the values of the column's type are used.
#[derive(Default)]
pub struct PendingCells {
    booleans: Vec<bool>,
    floats: Vec<f64>,
    texts: Vec<ByteArray>,
    /// Whether the column has definition levels, as a list or a nullable column does.
    can_be_absent: bool,
    /// Those levels: 1 for a value, and 0 for a null or an empty list.
    is_present: Vec<i16>,
    is_list: bool,
    /// The repetition levels of a list: 0 at its start, and 1 for its further items.
    continues: Vec<i16>,
}

impl PendingCells {
    #[inline(always)]
    fn read(&mut self, rest: &mut Unpacker<'_>, rows: &Bytes) -> Result<()> {
        let cell = rest.cell();
        if self.can_be_absent {
            self.is_present.push(i16::from(!matches!(cell, Unpacked::Null | Unpacked::List(0))));
        }
        match cell {
            Unpacked::Null => {}
            Unpacked::Boolean(value) => self.booleans.push(value),
            Unpacked::Float(value) => self.floats.push(value),
            Unpacked::Text(text) => self.texts.push(shared(text, rows)?),
            Unpacked::List(count) => {
                self.continues.push(0);
                self.continues.extend((1..count).map(|_| 1));
                self.is_present.extend((1..count).map(|_| 1));
                for _ in 0..count {
                    self.texts.push(shared(rest.text(), rows)?);
                }
            }
            Unpacked::Integer(_) => unreachable!("integers have an encoder of their own"),
        }
        Ok(())
    }

    fn move_to(&mut self, writer: &mut ColumnWriter<'_>) -> Result<()> {
        let present = self.can_be_absent.then_some(&*self.is_present);
        let continues = self.is_list.then_some(&*self.continues);
        match writer {
            ColumnWriter::BoolColumnWriter(it) => it.write_batch(&self.booleans, present, None),
            ColumnWriter::DoubleColumnWriter(it) => it.write_batch(&self.floats, present, None),
            ColumnWriter::ByteArrayColumnWriter(it) => {
                it.write_batch(&self.texts, present, continues)
            }
            _ => unreachable!("no table has another type"),
        }?;
        self.booleans.clear();
        self.floats.clear();
        self.texts.clear();
        self.is_present.clear();
        self.continues.clear();
        Ok(())
    }
}

/// `text`, which is a part of `rows`, without a copy.
#[inline(always)]
fn shared(text: &[u8], rows: &Bytes) -> Result<ByteArray> {
    if text.len() > LONGEST {
        return Err(ParquetError::General("a text of 2 GB does not fit in Parquet".into()));
    }
    Ok(rows.slice_ref(text).into())
}
