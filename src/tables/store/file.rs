//! A Parquet file: its row groups as they were encoded, and a footer by the `parquet` crate.

use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt;
use std::io::{self, Write};

use parquet::basic::{Compression, Encoding, LogicalType, Repetition, Type as Physical};
use parquet::errors::Result;
use parquet::file::metadata::{
    ColumnChunkMetaData, FileMetaData, KeyValue, ParquetMetaData, ParquetMetaDataWriter,
    RowGroupMetaData,
};
use parquet::file::properties::DEFAULT_CREATED_BY;
use parquet::file::statistics::Statistics;
use parquet::schema::types::{SchemaDescPtr, SchemaDescriptor, Type};

use super::row_group::{GroupSummary, RowGroup};
use crate::tables::keep::Keep;
use crate::tables::schema::{Column, ColumnType, FORMAT_VERSION, Table};

/// The first bytes of a Parquet file.
const MAGIC: &[u8] = b"PAR1";

/// Writes one table as a Parquet file. It is whole only after [`finish`](Self::finish).
pub struct ParquetFile<W> {
    table: Table,
    keep: Keep,
    to: W,
    /// The crate's own metadata is ten times as large, so it is made only at the end.
    groups: Vec<GroupSummary>,
}

impl<W: Write> ParquetFile<W> {
    /// Begins a file of `table` in `to`, which needs no buffer.
    ///
    /// # Errors
    ///
    /// That of `to`.
    pub fn new(table: Table, mut to: W) -> io::Result<ParquetFile<W>> {
        to.write_all(MAGIC)?;
        Ok(ParquetFile { table, keep: Keep::default(), to, groups: Vec::new() })
    }

    /// Adds the columns of `keep`, if it is a file of `sheets`.
    #[must_use]
    pub fn keep(self, keep: &Keep) -> ParquetFile<W> {
        if self.table == Table::Sheets { ParquetFile { keep: keep.clone(), ..self } } else { self }
    }

    /// Adds `group` after the rows so far.
    ///
    /// # Errors
    ///
    /// That of the writer, after which the file is of no use. Or that `group` is of another table,
    /// or has other kept columns.
    pub fn append(&mut self, group: RowGroup) -> io::Result<()> {
        let kept = group.schema.iter().skip(self.table.columns().len()).map(|it| it.kind());
        if group.table != self.table || !kept.eq(self.keep.columns().map(|(_, kind)| kind)) {
            return Err(io::Error::other(
                "the row group is of another table or has other columns than the file",
            ));
        }
        self.to.write_all(&group.bytes)?;
        self.groups.push(group.summary);
        Ok(())
    }

    /// Writes the footer, and gives the writer back.
    ///
    /// # Errors
    ///
    /// That of the writer.
    pub fn finish(mut self) -> io::Result<W> {
        // The crate would hide the kind of an error, such as a closed pipe, inside one of its own.
        let mut footer = Vec::new();
        ParquetMetaDataWriter::new(&mut footer, &metadata(self.table, &self.keep, &self.groups)?)
            .finish()?;
        self.to.write_all(&footer)?;
        Ok(self.to)
    }
}

impl<W> fmt::Debug for ParquetFile<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParquetFile").field("table", &self.table).finish_non_exhaustive()
    }
}

fn metadata(table: Table, keep: &Keep, groups: &[GroupSummary]) -> Result<ParquetMetaData> {
    let own = table.columns().iter().map(|&column| field(column.name(), column));
    let kept = keep.columns().map(|(name, kind)| field(name, Column::kept(kind)));
    let fields = own.chain(kept).map(|field| field.map(Arc::new));
    let root = Type::group_type_builder(table.name()).with_fields(fields.collect::<Result<_>>()?);
    let schema = Arc::new(SchemaDescriptor::new(Arc::new(root.build()?)));

    let mut offset = MAGIC.len() as i64;
    let groups = groups.iter().map(|group| group_metadata(group, &schema, &mut offset));
    let groups = groups.collect::<Result<Vec<_>>>()?;
    let rows = groups.iter().map(RowGroupMetaData::num_rows).sum();
    let pairs = vec![
        KeyValue::new("simdcss.table".into(), table.name().to_string()),
        KeyValue::new("simdcss.format_version".into(), FORMAT_VERSION.to_string()),
    ];
    let file =
        FileMetaData::new(1, rows, Some(DEFAULT_CREATED_BY.into()), Some(pairs), schema, None);
    Ok(ParquetMetaData::new(file, groups))
}

/// The metadata of `group`, which starts at `offset` in the file. Moves `offset` to its end.
fn group_metadata(
    group: &GroupSummary,
    schema: &SchemaDescPtr,
    offset: &mut i64,
) -> Result<RowGroupMetaData> {
    let size: usize = group.columns.iter().map(|column| column.uncompressed_size).sum();
    let mut metadata = RowGroupMetaData::builder(Arc::clone(schema))
        .set_num_rows(group.rows as i64)
        .set_total_byte_size(size as i64)
        .set_file_offset(*offset);
    for (index, column) in group.columns.iter().enumerate() {
        let has_dictionary = column.dictionary_size > 0;
        let mut encodings = vec![Encoding::RLE, column.encoding];
        encodings.extend(has_dictionary.then_some(Encoding::PLAIN));
        let mut chunk = ColumnChunkMetaData::builder(schema.column(index))
            .set_encodings(encodings)
            .set_compression(Compression::ZSTD(Default::default()))
            .set_num_values(column.codes.into())
            .set_dictionary_page_offset(has_dictionary.then_some(*offset))
            .set_data_page_offset(*offset + i64::from(column.dictionary_size))
            .set_total_compressed_size(column.stored_size as i64)
            .set_total_uncompressed_size(column.uncompressed_size as i64);
        // Rows are grouped by the first key alone, so only its range lets a reader pass over them.
        if let (0, Some(keys)) = (index, &group.keys) {
            let (least, greatest) = (Some(*keys.start()), Some(*keys.end()));
            chunk = chunk.set_statistics(Statistics::int64(least, greatest, None, Some(0), false));
        }
        metadata = metadata.add_column_metadata(chunk.build()?);
        *offset += column.stored_size as i64;
    }
    metadata.build()
}

fn field(name: &str, column: Column) -> Result<Type> {
    let leaf = |name, physical, repetition| {
        let logical = (physical == Physical::BYTE_ARRAY).then_some(LogicalType::String);
        let builder = Type::primitive_type_builder(name, physical).with_logical_type(logical);
        builder.with_repetition(repetition).build()
    };
    let group = |name, repetition, field| {
        let builder = Type::group_type_builder(name).with_repetition(repetition);
        builder.with_fields(vec![Arc::new(field)])
    };
    let repetition = if column.is_nullable() { Repetition::OPTIONAL } else { Repetition::REQUIRED };
    match column.kind() {
        ColumnType::Boolean => leaf(name, Physical::BOOLEAN, repetition),
        ColumnType::Integer => leaf(name, Physical::INT64, repetition),
        ColumnType::Float => leaf(name, Physical::DOUBLE, repetition),
        ColumnType::Text => leaf(name, Physical::BYTE_ARRAY, repetition),
        ColumnType::TextList => {
            let element = leaf("element", Physical::BYTE_ARRAY, Repetition::REQUIRED)?;
            let list = group("list", Repetition::REPEATED, element).build()?;
            group(name, repetition, list).with_logical_type(Some(LogicalType::List)).build()
        }
    }
}
