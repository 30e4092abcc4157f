//! Encodes rows as Parquet. Each row group is encoded apart from its file, on any thread, and is
//! then copied into the file as it is.

mod column;
mod footer;
mod integers;

use std::io::{self, Write};
use std::sync::Arc;

use bytes::Bytes;
use column::ColumnEncoder;
use footer::{Footer, MAGIC};
use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical, ZstdLevel};
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::Result;
use parquet::file::metadata::{FileMetaData, KeyValue, RowGroupMetaData};
use parquet::file::properties::{EnabledStatistics, WriterProperties};
use parquet::file::writer::TrackedWrite;
use parquet::schema::types::{SchemaDescPtr, SchemaDescriptor, Type};
use simdcss::tables::{Column, ColumnType, FORMAT_VERSION, Table};

use super::packed::Unpacker;

/// The rows that are turned into columns at a time: few enough to stay in a cache.
const STEP: usize = 1024;

/// How one table is stored.
pub struct Layout {
    table: Table,
    schema: SchemaDescPtr,
    properties: Arc<WriterProperties>,
}

/// The columns of a row group, each with its metadata.
pub struct RowGroup(Vec<(Vec<u8>, ColumnCloseResult)>);

impl Layout {
    pub fn new(table: Table) -> Result<Layout> {
        let fields = table.columns().iter().map(|&column| field(column).map(Arc::new));
        let root =
            Type::group_type_builder(table.name()).with_fields(fields.collect::<Result<_>>()?);
        let schema = Arc::new(SchemaDescriptor::new(Arc::new(root.build()?)));
        Ok(Layout { table, schema, properties: Arc::new(properties()) })
    }

    /// What the footer says of the whole file.
    fn file_metadata(&self) -> FileMetaData {
        let pairs = vec![
            KeyValue::new("simdcss.table".into(), self.table.name().to_owned()),
            KeyValue::new("simdcss.format_version".into(), FORMAT_VERSION.to_string()),
        ];
        let (version, writer) = (self.properties.writer_version(), self.properties.created_by());
        let schema = Arc::clone(&self.schema);
        FileMetaData::new(version.as_num(), 0, Some(writer.into()), Some(pairs), schema, None)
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
        let chunks = chunks.map(|(chunk, closed)| Ok((chunk.into_inner()?, closed)));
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

fn properties() -> WriterProperties {
    WriterProperties::builder()
        .set_compression(Compression::ZSTD(ZstdLevel::default()))
        // No text is sorted, so its least and greatest would tell a reader nothing.
        .set_statistics_enabled(EnabledStatistics::None)
        // The file has no index of its pages.
        .set_offset_index_disabled(true)
        .build()
}

/// A Parquet file that is being written.
pub struct ParquetFile {
    schema: SchemaDescPtr,
    /// How many bytes it has so far.
    length: i64,
    footer: Footer,
}

impl ParquetFile {
    pub fn begin(layout: &Layout, to: &mut impl Write) -> io::Result<ParquetFile> {
        let (schema, footer) = (Arc::clone(&layout.schema), Footer::new(layout.file_metadata())?);
        to.write_all(MAGIC)?;
        Ok(ParquetFile { schema, length: MAGIC.len() as i64, footer })
    }

    pub fn append(&mut self, group: RowGroup, to: &mut impl Write) -> io::Result<()> {
        let size = group.0.iter().map(|(_, closed)| closed.metadata.uncompressed_size()).sum();
        let mut entry = RowGroupMetaData::builder(Arc::clone(&self.schema))
            .set_num_rows(group.0[0].1.rows_written as i64)
            .set_total_byte_size(size)
            .set_file_offset(self.length);
        for (chunk, ColumnCloseResult { metadata, .. }) in group.0 {
            // So far, the offsets count from the start of the chunk.
            let data = self.length + metadata.data_page_offset();
            let dictionary = metadata.dictionary_page_offset().map(|it| self.length + it);
            let moved = metadata.into_builder().set_data_page_offset(data);
            entry =
                entry.add_column_metadata(moved.set_dictionary_page_offset(dictionary).build()?);
            to.write_all(&chunk)?;
            self.length += chunk.len() as i64;
        }
        self.footer.add(entry.build()?)
    }

    pub fn finish(self, to: &mut impl Write) -> io::Result<()> {
        self.footer.write(to)
    }
}
