//! Encodes a column of integers as one page of differences, which Parquet calls
//! `DELTA_BINARY_PACKED`. Keys and positions rise in small steps, so they take a few bits each.
//!
//! The `parquet` crate has this encoding too. But that crate is built with little optimization, to
//! keep a cold build short, and its encoder then takes a fifth of the time of a whole run.

use bytes::Bytes;
use parquet::basic::{Compression, Encoding, ZstdLevel};
use parquet::column::page::{CompressedPage, Page, PageWriter};
use parquet::column::writer::ColumnCloseResult;
use parquet::errors::Result;
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::statistics::Statistics;
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use parquet::schema::types::ColumnDescPtr;

/// The differences in a block. Each is stored as its distance from the least of them.
const BLOCK: usize = 128;
/// The differences in a miniblock, which all take the same number of bits.
const MINIBLOCK: usize = 32;

/// The cells of one column of a row group.
#[derive(Default)]
pub struct Integers {
    /// The blocks of differences that are complete.
    blocks: Vec<u8>,
    /// How many differences those hold.
    in_blocks: usize,
    /// The first value of the column, once `advance` has seen it.
    first: Option<i64>,
    /// The value that the next block starts from, and all after it.
    values: Vec<i64>,
    /// The row of each null.
    nulls: Vec<u32>,
}

impl Integers {
    #[inline(always)]
    pub fn push(&mut self, value: i64) {
        self.values.push(value);
    }

    #[inline(always)]
    pub fn push_null(&mut self) {
        self.nulls.push(self.rows() as u32);
    }

    fn rows(&self) -> usize {
        self.count() + self.nulls.len()
    }

    /// How many cells are not null.
    fn count(&self) -> usize {
        self.in_blocks + self.values.len()
    }

    /// Encodes the values that fill whole blocks, so that few are ever held at eight bytes each.
    pub fn advance(&mut self) {
        let Some(&start) = self.values.first() else { return };
        self.first.get_or_insert(start);
        let whole = (self.values.len() - 1) / BLOCK * BLOCK;
        push_blocks(&mut self.blocks, &self.values[..=whole]);
        self.values.drain(..whole);
        self.in_blocks += whole;
    }

    /// Writes them to `chunk` as `column`, and gives the metadata for the file's footer.
    pub fn write(
        mut self,
        column: ColumnDescPtr,
        chunk: &mut TrackedWrite<Vec<u8>>,
    ) -> Result<ColumnCloseResult> {
        self.advance();
        let (mut bytes, rows, level) = (Vec::new(), self.rows(), ZstdLevel::default());
        if column.max_def_level() > 0 {
            self.push_levels(&mut bytes);
        }
        self.push_values(&mut bytes);
        let page = Page::DataPage {
            buf: Bytes::from(zstd::bulk::compress(&bytes, level.compression_level())?),
            num_values: rows as u32,
            encoding: Encoding::DELTA_BINARY_PACKED,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        let written =
            SerializedPageWriter::new(chunk).write_page(CompressedPage::new(page, bytes.len()))?;

        // Rows are sorted by `sheet` alone, so only its range lets a reader pass over a row group.
        let range = (column.name() == "sheet").then(|| {
            Statistics::int64(self.first, self.values.last().copied(), None, Some(0), false)
        });
        let metadata = ColumnChunkMetaData::builder(column)
            .set_encodings(vec![Encoding::RLE, Encoding::DELTA_BINARY_PACKED])
            .set_compression(Compression::ZSTD(level))
            .set_num_values(rows as i64)
            .set_data_page_offset(written.offset as i64)
            .set_total_compressed_size(written.compressed_size as i64)
            .set_total_uncompressed_size(written.uncompressed_size as i64);
        Ok(ColumnCloseResult {
            bytes_written: written.bytes_written,
            rows_written: rows as u64,
            metadata: range
                .into_iter()
                .fold(metadata, |it, range| it.set_statistics(range))
                .build()?,
            bloom_filter: None,
            column_index: None,
            offset_index: None,
        })
    }

    /// Appends the definition levels: their length in four bytes, and then one bit-packed run with
    /// a 1 for each value and a 0 for each null.
    fn push_levels(&self, bytes: &mut Vec<u8>) {
        let mut bits = vec![u8::MAX; self.rows().div_ceil(8)];
        self.nulls.iter().for_each(|&row| bits[row as usize / 8] &= !(1 << (row % 8)));
        let mut head = Vec::new();
        push_unsigned(&mut head, (bits.len() as u64) << 1 | 1);
        bytes.extend(((head.len() + bits.len()) as u32).to_le_bytes());
        bytes.extend(head);
        bytes.extend(bits);
    }

    /// Appends a header that ends in the first value, and then all the blocks.
    fn push_values(&self, bytes: &mut Vec<u8>) {
        for count in [BLOCK, BLOCK / MINIBLOCK, self.count()] {
            push_unsigned(bytes, count as u64);
        }
        push_signed(bytes, self.first.unwrap_or(0));
        bytes.extend_from_slice(&self.blocks);
        push_blocks(bytes, &self.values);
    }
}

/// Appends the differences between neighbours in `values`, in blocks.
///
/// ```text
/// values       7  8  10  10  13
/// differences   1   2   0   3      the least is 0, and the rest need two bits
/// block        0 | 2 0 0 0 | 01 10 00 11 00 …      the least, four widths, and one miniblock
/// ```
fn push_blocks(bytes: &mut Vec<u8>, values: &[i64]) {
    let later = values.get(1..).unwrap_or_default();
    for (values, previous) in later.chunks(BLOCK).zip(values.chunks(BLOCK)) {
        let differences = values.iter().zip(previous).map(|(it, before)| it.wrapping_sub(*before));
        let least = differences.clone().min().unwrap_or(0);
        let mut distances = [0; BLOCK];
        for (distance, difference) in distances.iter_mut().zip(differences) {
            *distance = difference.wrapping_sub(least) as u64;
        }
        // A miniblock past the end of the values has only zeros, and so takes no bits.
        let (miniblocks, _) = distances.as_chunks::<MINIBLOCK>();
        push_signed(bytes, least);
        bytes.extend(miniblocks.iter().map(|miniblock| width(miniblock) as u8));
        miniblocks.iter().for_each(|miniblock| push_bits(bytes, miniblock));
    }
}

/// The bits that the greatest of `numbers` needs.
fn width(numbers: &[u64; MINIBLOCK]) -> u32 {
    u64::BITS - numbers.iter().fold(0, |all, number| all | number).leading_zeros()
}

/// Appends each of `numbers` in their common [`width`], the lowest bit first. Their count is a
/// multiple of 32, so the bits end with a whole `u32`.
fn push_bits(bytes: &mut Vec<u8>, numbers: &[u64; MINIBLOCK]) {
    let (width, mut pending, mut count) = (width(numbers), 0_u128, 0);
    for &number in numbers.iter().filter(|_| width > 0) {
        pending |= u128::from(number) << count;
        count += width;
        while count >= u32::BITS {
            bytes.extend_from_slice(&(pending as u32).to_le_bytes());
            (pending, count) = (pending >> u32::BITS, count - u32::BITS);
        }
    }
}

/// Seven bits a byte, the lowest first. The high bit says that more follow.
pub fn push_unsigned(bytes: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        bytes.push(number as u8 | 0x80);
        number >>= 7;
    }
    bytes.push(number as u8);
}

/// As an unsigned number, in the order 0, -1, 1, -2, 2.
pub fn push_signed(bytes: &mut Vec<u8>, number: i64) {
    push_unsigned(bytes, ((number << 1) ^ (number >> 63)) as u64);
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use parquet::file::reader::{FileReader, SerializedFileReader};
    use parquet::file::writer::SerializedFileWriter;
    use parquet::record::RowAccessor;
    use parquet::schema::parser::parse_message_type;
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    /// What the `parquet` crate reads from a file of `cells`, which are encoded `step` at a time.
    fn read_back(cells: &[Option<i64>], repetition: &str, step: usize) -> Result<Vec<Option<i64>>> {
        let mut integers = Integers::default();
        for cells in cells.chunks(step) {
            integers.advance();
            for cell in cells {
                match *cell {
                    Some(value) => integers.push(value),
                    None => integers.push_null(),
                }
            }
        }
        let schema = parse_message_type(&format!("message m {{ {repetition} int64 n; }}"))?;
        let mut file = SerializedFileWriter::new(Vec::new(), Arc::new(schema), Arc::default())?;
        let mut chunk = TrackedWrite::new(Vec::new());
        let closed = integers.write(file.schema_descr().column(0), &mut chunk)?;
        let mut group = file.next_row_group()?;
        group.append_column(&Bytes::from(chunk.into_inner()?), closed)?;
        group.close()?;
        let rows = SerializedFileReader::new(Bytes::from(file.into_inner()?))?;
        rows.get_row_iter(None)?.map(|row| Ok(row?.get_long(0).ok())).collect()
    }

    /// Runs of nulls, of the extremes, and of numbers with one width from 0 to 64 bits.
    fn cells() -> impl Strategy<Value = Vec<Option<i64>>> {
        let extreme = prop::sample::select(vec![i64::MIN, -1, 0, i64::MAX]);
        let narrow = |shift: u32| any::<i64>().prop_map(move |it| Some(it >> shift));
        let run = prop_oneof![
            1 => vec(Just(None), 1..40),
            1 => vec(prop::option::of(extreme), 1..40),
            1 => vec(Just(Some(7)), 1..300),
            4 => (0..64_u32).prop_flat_map(move |shift| vec(narrow(shift), 1..300)),
        ];
        vec(run, 1..5).prop_map(|runs| runs.concat())
    }

    proptest! {
        #[test]
        fn any_integers_and_nulls_are_read_back(cells in cells(), step in 1..400_usize) {
            prop_assert_eq!(&read_back(&cells, "optional", step).unwrap(), &cells);
            let full: Vec<_> = cells.iter().map(|cell| cell.or(Some(0))).collect();
            prop_assert_eq!(&read_back(&full, "required", step).unwrap(), &full);
        }
    }

    /// The examples under "Delta Encoding" in Parquet's specification, in our size of block.
    #[test]
    fn the_bytes_are_those_of_the_specification() {
        let encode = |values: &[i64]| {
            let (mut integers, mut bytes) = (Integers::default(), Vec::new());
            values.iter().for_each(|&value| integers.push(value));
            integers.advance();
            integers.push_values(&mut bytes);
            bytes
        };
        assert_eq!(encode(&[1, 2, 3, 4, 5]), [0x80, 1, 4, 5, 2, 2, 0, 0, 0, 0]);
        let head = [0x80, 1, 4, 8, 14, 3, 2, 0, 0, 0];
        let miniblock = [0b1100_0000, 0b0011_1111, 0, 0, 0, 0, 0, 0];
        assert_eq!(encode(&[7, 5, 3, 1, 2, 3, 4, 5]), [&head[..], &miniblock].concat());
    }
}
