//! The footer of a Parquet file, which has an entry for each row group.
//!
//! The `parquet` crate keeps all entries in memory until the end, at 8 kB each, so a run would grow
//! with its input. Here the crate encodes each entry at once, as the footer of a file that has only
//! that row group. The entry is cut out of that and put aside, and in the end all are joined.
//!
//! ```text
//! head              counts                           entries   tail
//! version, schema   rows, length of the list         …         metadata, writer, orders of columns
//! ```

use std::io::{self, Seek, Write};

use parquet::errors::Result;
use parquet::file::metadata::{
    FileMetaData, ParquetMetaData, ParquetMetaDataWriter, RowGroupMetaData,
};
use tempfile::SpooledTempFile;

use super::integers::{push_signed, push_unsigned};

/// The first and the last bytes of a Parquet file.
pub const MAGIC: &[u8; 4] = b"PAR1";

/// From this many on, the entries are in a temporary file. Each takes under a kilobyte.
const MANY_GROUPS: u64 = 100;

pub struct Footer {
    file: FileMetaData,
    head: Vec<u8>,
    tail: Vec<u8>,
    entries: SpooledTempFile,
    rows: i64,
    groups: u64,
}

impl Footer {
    /// The footer of `file`, as yet without row groups.
    pub fn new(file: FileMetaData) -> Result<Footer> {
        let (empty, counts) = (encode(&file, Vec::new())?, counts(0, 0));
        let at = memchr::memmem::find(&empty, &counts).expect("every footer has the counts");
        let (head, tail) = (empty[..at].to_vec(), empty[at + counts.len()..].to_vec());
        let entries = SpooledTempFile::new(usize::MAX);
        Ok(Footer { file, head, tail, entries, rows: 0, groups: 0 })
    }

    pub fn add(&mut self, group: RowGroupMetaData) -> io::Result<()> {
        let rows = group.num_rows();
        let alone = encode(&self.file, vec![group])?;
        let entry = alone.strip_prefix(&*[&*self.head, &counts(rows, 1)].concat());
        let entry = entry.and_then(|rest| rest.strip_suffix(&*self.tail));
        let entry = entry.expect("the head and the tail do not depend on the row groups");
        self.entries.write_all(entry).map_err(|error| {
            io::Error::other(format!("its footer does not fit in the temporary folder: {error}"))
        })?;
        (self.rows, self.groups) = (self.rows + rows, self.groups + 1);
        if self.groups == MANY_GROUPS {
            // Where no temporary file can be made, the entries stay in memory.
            let _ = self.entries.roll();
        }
        Ok(())
    }

    /// Writes it, and the bytes that end the file.
    pub fn write(mut self, to: &mut impl Write) -> io::Result<()> {
        let start = [self.head, counts(self.rows, self.groups)].concat();
        let length = self.entries.stream_position()? + (start.len() + self.tail.len()) as u64;
        let length = i32::try_from(length)
            .map_err(|_| io::Error::other("it has too many rows for one Parquet file"))?;
        to.write_all(&start)?;
        self.entries.rewind()?;
        io::copy(&mut self.entries, to)?;
        to.write_all(&[&*self.tail, &length.to_le_bytes(), MAGIC].concat())
    }
}

/// A whole footer, without the length and the [`MAGIC`] that follow it.
fn encode(file: &FileMetaData, groups: Vec<RowGroupMetaData>) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    ParquetMetaDataWriter::new(&mut bytes, &ParquetMetaData::new(file.clone(), groups)).finish()?;
    bytes.truncate(bytes.len() - size_of::<i32>() - MAGIC.len());
    Ok(bytes)
}

/// The field `num_rows` and the start of the field `row_groups`, in Thrift's compact protocol.
fn counts(rows: i64, groups: u64) -> Vec<u8> {
    const NEXT_FIELD_IS_I64: u8 = 0x16;
    const NEXT_FIELD_IS_LIST: u8 = 0x19;
    const OF_STRUCTS: u8 = 0x0C;
    // A list has its length in four bits, or else has this there, and its length after that.
    const LONG: u64 = 15;

    let mut bytes = vec![NEXT_FIELD_IS_I64];
    push_signed(&mut bytes, rows);
    bytes.extend([NEXT_FIELD_IS_LIST, (groups.min(LONG) as u8) << 4 | OF_STRUCTS]);
    if groups >= LONG {
        push_unsigned(&mut bytes, groups);
    }
    bytes
}

#[cfg(test)]
mod tests {
    use parquet::file::metadata::ColumnChunkMetaData;
    use simdcss::tables::Table;

    use super::super::Layout;
    use super::*;

    #[test]
    fn the_joined_entries_are_the_footer_that_the_crate_writes_at_once() -> io::Result<()> {
        for (&table, count) in Table::ALL.iter().zip([0, 1, 14, 15, 99, 100, 130]) {
            let file = Layout::new(table)?.file_metadata();
            let group = |index: i64| {
                let columns = file.schema_descr().columns().iter().map(|column| {
                    ColumnChunkMetaData::builder(column.clone())
                        .set_data_page_offset(index << 28)
                        .build()
                });
                RowGroupMetaData::builder(file.schema_descr_ptr())
                    .set_column_metadata(columns.collect::<Result<_>>()?)
                    .set_num_rows(index.pow(4))
                    .build()
            };
            let groups = (0..count).map(group).collect::<Result<Vec<_>>>()?;

            let (mut footer, mut joined) = (Footer::new(file.clone())?, Vec::new());
            groups.iter().try_for_each(|group| footer.add(group.clone()))?;
            assert_eq!(footer.entries.is_rolled(), count >= 100);
            footer.write(&mut joined)?;

            let mut whole = Vec::new();
            ParquetMetaDataWriter::new(&mut whole, &ParquetMetaData::new(file, groups)).finish()?;
            assert!(joined == whole, "{count} row groups");
        }
        Ok(())
    }
}
