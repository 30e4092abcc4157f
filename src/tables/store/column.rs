//! One column of a row group. It becomes one data page, after a dictionary page if it has one.
//!
//! ```text
//! dictionary page   each distinct value
//! data page         repetition levels   definition levels     values
//!                   of a list: 1 for    if a code can be      of the codes that are
//!                   its further items   absent: 0 if it is    not absent
//! ```

use alloc::vec::Vec;
use std::io;

use parquet::basic::Encoding;
use parquet::column::page::{CompressedPage, Page, PageWriter};
use parquet::file::writer::{SerializedPageWriter, TrackedWrite};
use zstd::bulk::Compressor;

use super::differences::{Differences, Integers};
use super::encodings::{Bits, Places};
use crate::tables::cells::{ABSENT, Cells};
use crate::tables::schema::{Column, ColumnType};

/// The levels of zstd. A negative one only looks for repeats, and does not code the bytes between them.
/// That suits data pages, which are mostly repeats, but not a dictionary of distinct texts.
const DATA_LEVEL: i32 = -1;
const DICTIONARY_LEVEL: i32 = 1;

/// The most bytes in a page. Its header has 31 bits for the size, also after compression.
const LARGEST_PAGE: usize = 2000 << 20;

/// What the footer of the file needs to know of a column. Sizes include the headers of its pages.
pub struct ColumnSummary {
    pub codes: u32,
    pub encoding: Encoding,
    /// The stored size of the dictionary page, or 0 if there is none.
    pub dictionary_size: u32,
    pub stored_size: usize,
    pub uncompressed_size: usize,
}

/// Memory that all the columns of a thread share.
#[derive(Default)]
pub struct Scratch {
    zstd: Compressor<'static>,
    page: Vec<u8>,
    /// The codes that are not absent.
    present: Vec<u32>,
}

/// The codes of a column so far, in their encodings. The column's type decides which are used.
#[derive(Default)]
pub struct EncodedColumn {
    /// How many codes there were, and how many of those were not absent.
    codes: usize,
    present: usize,
    repetitions: Bits,
    definitions: Bits,
    booleans: Bits,
    differences: Differences,
    places: Places,
}

impl EncodedColumn {
    /// Adds the codes of `cells`. What they refer to must stay there until [`write`](Self::write).
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, column: Column, cells: &Cells, scratch: &mut Scratch) {
        for flags in cells.continues.chunks(64) {
            self.repetitions.push(flags, |continues| continues);
        }
        let codes = match can_be_absent(column) {
            true => self.push_definitions(&cells.codes, &mut scratch.present),
            false => &cells.codes,
        };
        self.codes += cells.codes.len();
        self.present += codes.len();
        match column.kind() {
            ColumnType::Boolean => {
                for codes in codes.chunks(64) {
                    self.booleans.push(codes, |code| code == 1);
                }
            }
            ColumnType::Integer => self.differences.push(codes, integers(column, cells)),
            _ if column.is_varied => {}
            _ => self.places.push(codes, cells.entries.count()),
        }
    }

    /// Notes which of `codes` are absent, and gives the others.
    #[cfg_attr(optimized, inline(always))]
    fn push_definitions<'a>(&mut self, codes: &[u32], present: &'a mut Vec<u32>) -> &'a [u32] {
        present.clear();
        for codes in codes.chunks(64) {
            let mut bits = self.definitions.push(codes, |code| code != ABSENT);
            match bits.count_ones() as usize {
                0 => {}
                all if all == codes.len() => present.extend_from_slice(codes),
                some => present.extend((0..some).map(move |_| {
                    let index = bits.trailing_zeros();
                    bits &= bits - 1;
                    codes[index as usize]
                })),
            }
        }
        present
    }

    /// Writes its pages.
    pub fn write(
        &self,
        column: Column,
        cells: &Cells,
        Scratch { zstd, page, .. }: &mut Scratch,
        to: &mut TrackedWrite<Vec<u8>>,
    ) -> io::Result<ColumnSummary> {
        let (start, mut uncompressed_size) = (to.bytes_written(), 0);
        let (bytes, encoding) = self.data_page(column, cells, page);
        if encoding == Encoding::RLE_DICTIONARY {
            let (num_values, encoding) = (cells.entries.count(), Encoding::PLAIN);
            let header = |buf| Page::DictionaryPage { buf, num_values, encoding, is_sorted: false };
            zstd.set_compression_level(DICTIONARY_LEVEL)?;
            uncompressed_size += write_page(zstd, &cells.entries.bytes, header, to)?;
        }
        let (dictionary_size, codes) = ((to.bytes_written() - start) as u32, self.codes as u32);
        let header = |buf| Page::DataPage {
            buf,
            num_values: codes,
            encoding,
            def_level_encoding: Encoding::RLE,
            rep_level_encoding: Encoding::RLE,
            statistics: None,
        };
        zstd.set_compression_level(DATA_LEVEL)?;
        uncompressed_size += write_page(zstd, bytes, header, to)?;
        let stored_size = to.bytes_written() - start;
        Ok(ColumnSummary { codes, encoding, dictionary_size, stored_size, uncompressed_size })
    }

    /// The bytes of the data page, which are mostly put together in `page`, and their encoding.
    fn data_page<'a>(
        &self,
        column: Column,
        cells: &'a Cells,
        page: &'a mut Vec<u8>,
    ) -> (&'a [u8], Encoding) {
        page.clear();
        if column.kind() == ColumnType::TextList {
            self.repetitions.write_levels(page);
        }
        if can_be_absent(column) {
            self.definitions.write_levels(page);
        }
        let mut encoding = Encoding::PLAIN;
        match column.kind() {
            // A column of nulls has no values, and no dictionary to refer to.
            _ if self.present == 0 => {}
            ColumnType::Boolean => self.booleans.write(page),
            ColumnType::Integer => {
                self.differences.write(page, integers(column, cells));
                encoding = Encoding::DELTA_BINARY_PACKED;
            }
            _ if column.is_varied && page.is_empty() => return (&cells.entries.bytes, encoding),
            _ if column.is_varied => page.extend_from_slice(&cells.entries.bytes),
            _ => {
                self.places.write(page);
                encoding = Encoding::RLE_DICTIONARY;
            }
        }
        (page, encoding)
    }

    /// Removes the codes, and keeps the memory.
    pub fn clear(&mut self) {
        (self.codes, self.present) = (0, 0);
        self.repetitions.clear();
        self.definitions.clear();
        self.booleans.clear();
        self.differences.clear();
        self.places.clear();
    }
}

fn can_be_absent(column: Column) -> bool {
    column.is_nullable() || column.kind() == ColumnType::TextList
}

fn integers(column: Column, cells: &Cells) -> Integers<'_> {
    if column.is_small { Integers::Small } else { Integers::Listed(&cells.integers) }
}

/// Compresses `bytes`, and writes them after their `header`. Gives the size that both would have
/// without compression.
fn write_page(
    zstd: &mut Compressor<'_>,
    bytes: &[u8],
    header: impl FnOnce(bytes::Bytes) -> Page,
    to: &mut TrackedWrite<Vec<u8>>,
) -> io::Result<usize> {
    if bytes.len() > LARGEST_PAGE {
        return Err(io::Error::other("a text of 2 GB does not fit in Parquet"));
    }
    let page = CompressedPage::new(header(zstd.compress(bytes)?.into()), bytes.len());
    Ok(SerializedPageWriter::new(to).write_page(page)?.uncompressed_size)
}
