//! Encodes rows as Parquet. Each row group is encoded apart from its file, on any thread, and is
//! then copied into the file as it is.

mod column;
mod integers;

use std::io::{self, Write};
use std::sync::Arc;

use bytes::Bytes;
use column::ColumnEncoder;
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical, ZstdLevel};
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::Result;
use parquet::file::metadata::KeyValue;
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::{SerializedFileWriter, TrackedWrite};
use parquet::schema::types::{SchemaDescriptor, Type};
use simdcss::tables::{Column, ColumnType, FORMAT_VERSION, Table};

use super::packed::Unpacker;

/// The rows that are turned into columns at a time: few enough to stay in a cache.
const STEP: usize = 1024;

/// How one table is stored.
pub struct Layout {
    table: Table,
    schema: SchemaDescriptor,
    properties: Arc<WriterProperties>,
}

/// The columns of a row group, each with its metadata.
pub struct RowGroup(Vec<(Bytes, ColumnCloseResult)>);

impl Layout {
    pub fn new(table: Table) -> Result<Layout> {
        let fields = table.columns().iter().map(|&column| field(column).map(Arc::new));
        let root =
            Type::group_type_builder(table.name()).with_fields(fields.collect::<Result<_>>()?);
        let schema = SchemaDescriptor::new(Arc::new(root.build()?));
        Ok(Layout { table, schema, properties: Arc::new(properties(table)) })
    }

    /// Encodes the packed `rows` as one row group.
    pub fn encode(&self, rows: &Bytes) -> Result<RowGroup> {
        let columns = self.table.columns();
        let mut chunks: Vec<_> = columns.iter().map(|_| TrackedWrite::new(Vec::new())).collect();
        let encoders = self.schema.columns().iter().zip(&mut chunks);
        let encoders = encoders.map(|(it, chunk)| ColumnEncoder::new(it, &self.properties, chunk));
        let mut encoders: Vec<_> = encoders.collect();

        let mut rest = Unpacker(rows);
        while !rest.is_done() {
            for _ in 0..STEP {
                if rest.is_done() {
                    break;
                }
                encoders.iter_mut().try_for_each(|encoder| encoder.read(&mut rest, rows))?;
            }
            encoders.iter_mut().try_for_each(ColumnEncoder::advance)?;
        }

        let closed: Vec<_> =
            encoders.into_iter().map(ColumnEncoder::close).collect::<Result<_>>()?;
        let chunks = chunks.into_iter().zip(closed);
        let chunks = chunks.map(|(chunk, closed)| Ok((chunk.into_inner()?.into(), closed)));
        chunks.collect::<Result<_>>().map(RowGroup)
    }
}

fn field(column: Column) -> Result<Type> {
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
        ColumnType::Boolean => leaf(column.name(), Physical::BOOLEAN, repetition),
        ColumnType::Integer => leaf(column.name(), Physical::INT64, repetition),
        ColumnType::Float => leaf(column.name(), Physical::DOUBLE, repetition),
        ColumnType::Text => leaf(column.name(), Physical::BYTE_ARRAY, repetition),
        ColumnType::TextList => {
            let element = leaf("element", Physical::BYTE_ARRAY, Repetition::REQUIRED)?;
            let list = group("list", Repetition::REPEATED, element).build()?;
            group(column.name(), repetition, list)
                .with_logical_type(Some(LogicalType::List))
                .build()
        }
        _ => unreachable!("the library has no other type"),
    }
}

fn properties(table: Table) -> WriterProperties {
    let metadata = vec![
        KeyValue::new("simdcss.table".into(), table.name().to_owned()),
        KeyValue::new("simdcss.format_version".into(), FORMAT_VERSION.to_string()),
    ];
    WriterProperties::builder()
        .set_key_value_metadata(Some(metadata))
        .set_compression(Compression::ZSTD(ZstdLevel::default()))
        // No text is sorted, so its least and greatest would tell a reader nothing.
        .set_statistics_enabled(EnabledStatistics::None)
        // The index of the pages would be held in memory until the end of the file.
        .set_offset_index_disabled(true)
        .build()
}

/// A Parquet file that is being written. It makes its bytes in memory and passes them on after each
/// row group, so that an error in writing them keeps its kind, such as a closed pipe.
pub struct ParquetFile(SerializedFileWriter<Vec<u8>>);

impl ParquetFile {
    pub fn new(layout: &Layout) -> Result<ParquetFile> {
        let (schema, properties) = (layout.schema.root_schema_ptr(), layout.properties.clone());
        SerializedFileWriter::new(Vec::new(), schema, properties).map(ParquetFile)
    }

    pub fn append(&mut self, group: RowGroup, to: &mut impl Write) -> io::Result<()> {
        let mut writer = self.0.next_row_group()?;
        group.0.into_iter().try_for_each(|(chunk, closed)| writer.append_column(&chunk, closed))?;
        writer.close()?;
        self.pass_on(to)
    }

    /// Writes the footer.
    pub fn finish(&mut self, to: &mut impl Write) -> io::Result<()> {
        self.0.finish()?;
        self.pass_on(to)
    }

    fn pass_on(&mut self, to: &mut impl Write) -> io::Result<()> {
        self.0.flush()?;
        to.write_all(&std::mem::take(self.0.inner_mut()))
    }
}
