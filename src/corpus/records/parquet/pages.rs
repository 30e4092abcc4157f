//! Loads the pages of a column chunk one at a time, and decompresses them.
//!
//! A page has no limit but the format's own of 2 GiB, since its size says nothing about that of a
//! stylesheet: DuckDB can put all the values of a row group in one dictionary page.

use alloc::format;
use alloc::string::ToString;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::hint::black_box;
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::io::{self, Read, SeekFrom};

use bytes::Bytes;
use parquet::basic::CompressionCodec;
use parquet::column::page::{Page, PageReader};
use parquet::data_type::ByteArray;
use parquet::errors::{ParquetError, Result};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;

use super::counts::{are_possible, varint};
use crate::corpus::bytes::Compression;
use crate::corpus::bytes::stream::{Source, Trailing, read_up_to};

/// The room that is left for the header of a page, whose length is not stated, at each try. It is
/// long only if it has the least and the greatest value of the page.
const HEADER_ROOM: [usize; 3] = [1 << 10, 64 << 10, 32 << 20];

/// Fails unless the system would now grant `bytes` of memory. The crate cannot be told of a failed
/// allocation, which ends the program, so we try each large one before it does.
pub fn find_memory(bytes: usize) -> io::Result<()> {
    const TAKEN_FOR_GRANTED: usize = 16 << 20;
    // Without `black_box`, the optimizer may drop an allocation that is never used.
    if bytes > TAKEN_FOR_GRANTED && black_box(&mut Vec::<u8>::new()).try_reserve(bytes).is_err() {
        return Err(io::Error::other(format!("there is no memory for {bytes} bytes of Parquet")));
    }
    Ok(())
}

pub fn corrupt(error: ParquetError) -> io::Error {
    let words = error.to_string();
    let words = words.trim_start_matches("Parquet error: ");
    io::Error::other(format!("the Parquet data is corrupt ({words:.200})"))
}

pub struct Pages<'a> {
    chunk: &'a ColumnChunkMetaData,
    /// The offset in the file of the next page.
    offset: u64,
    /// The bytes of the chunk from there on.
    left: u64,
}

impl<'a> Pages<'a> {
    pub fn new(chunk: &'a ColumnChunkMetaData) -> Pages<'a> {
        // Some writers put 0 for a dictionary that is not there.
        let start = chunk.dictionary_page_offset().filter(|&it| it > 0);
        let [offset, left] = [start.unwrap_or(chunk.data_page_offset()), chunk.compressed_size()]
            .map(|number| u64::try_from(number).unwrap_or(0));
        Pages { chunk, offset, left }
    }

    pub fn next(&mut self, file: &mut dyn Source) -> io::Result<Page> {
        if self.chunk.compression_codec() == CompressionCodec::LZO {
            return Err(io::Error::other("its compression, LZO, is not supported"));
        }
        let mut bytes = Vec::new();
        file.seek(SeekFrom::Start(self.offset))?;
        let mut rest = file.take(self.left);
        (&mut rest).take(HEADER_ROOM[0] as u64).read_to_end(&mut bytes)?;
        let no_page = || io::Error::other("the Parquet data is corrupt (a page is missing)");
        let [plain_len, stored_len] = sizes(&bytes).ok_or_else(no_page)?;
        self.admit(plain_len, stored_len)?;
        let mut error = no_page();
        for room in HEADER_ROOM {
            bytes.reserve_exact(
                (stored_len + room).min(self.left as usize).saturating_sub(bytes.len()),
            );
            read_up_to(&mut rest, stored_len + room - 1, &mut bytes)?;
            let window = Arc::new(PageWindow { bytes: bytes.into(), used: AtomicU64::new(0) });
            match self.parse(&window) {
                Ok(page) => {
                    let used = window.used.load(Relaxed);
                    (self.offset, self.left) = (self.offset + used, self.left - used);
                    return self.checked(self.decompress(page.ok_or_else(no_page)?, plain_len)?);
                }
                // It got as far as the data, so more room would not help.
                Err(it) if window.used.load(Relaxed) > 0 => return Err(corrupt(it)),
                Err(it) => error = corrupt(it),
            }
            // This takes the buffer back without a copy.
            bytes = Arc::into_inner(window).map(|it| it.bytes.into()).ok_or_else(no_page)?;
        }
        Err(error)
    }

    /// Refuses a page whose sizes cannot be true, or for which there is no memory.
    fn admit(&self, plain_len: usize, stored_len: usize) -> io::Result<()> {
        // How far the codecs can expand whose room the crate fills before it has read any.
        let most_growth = match self.chunk.compression_codec() {
            CompressionCodec::SNAPPY => 32,
            CompressionCodec::LZ4 | CompressionCodec::LZ4_RAW => 256,
            _ => usize::MAX,
        };
        if stored_len as u64 > self.left
            || plain_len.max(stored_len) > i32::MAX as usize
            || plain_len > stored_len.saturating_mul(most_growth)
        {
            return Err(io::Error::other("the Parquet data is corrupt (a page has a false size)"));
        }
        let is_plain = self.chunk.compression_codec() == CompressionCodec::UNCOMPRESSED;
        find_memory(if is_plain { stored_len } else { stored_len + plain_len })
    }

    fn checked(&self, page: Page) -> io::Result<Page> {
        if !are_possible(&page, self.chunk.column_descr()) {
            return Err(io::Error::other("the Parquet data is corrupt (a page has a false count)"));
        }
        if page.is_dictionary_page() {
            find_memory(page.num_values() as usize * size_of::<ByteArray>())?;
        }
        Ok(page)
    }

    /// Has the crate read the first page of `window`, as if that were a whole chunk.
    fn parse(&self, window: &Arc<PageWindow>) -> Result<Option<Page>> {
        let codec = match self.own_compression() {
            Some(_) => CompressionCodec::UNCOMPRESSED,
            None => self.chunk.compression_codec(),
        };
        let chunk = ColumnChunkMetaData::builder(self.chunk.column_descr_ptr())
            .set_compression_codec(codec)
            .set_total_compressed_size(window.len() as i64)
            .build()?;
        SerializedPageReader::new(Arc::clone(window), &chunk, 0, None)?.get_next_page()
    }

    /// The compression of the pages, if we undo it and the crate does not. Its Brotli would add an
    /// encoder to every build, and its gzip does not stop at the size that a page states.
    fn own_compression(&self) -> Option<Compression> {
        match self.chunk.compression_codec() {
            CompressionCodec::BROTLI => Some(Compression::Brotli),
            CompressionCodec::GZIP => Some(Compression::Gzip),
            _ => None,
        }
    }

    fn decompress(&self, mut page: Page, plain_len: usize) -> io::Result<Page> {
        let Some(compression) = self.own_compression() else { return Ok(page) };
        // In the second version of a data page, the levels come first and are not compressed.
        let (bytes, levels) = match &mut page {
            Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. } => (buf, 0),
            Page::DataPageV2 { is_compressed: false, .. } => return Ok(page),
            Page::DataPageV2 { buf, def_levels_byte_len, rep_levels_byte_len, .. } => {
                (buf, def_levels_byte_len.saturating_add(*rep_levels_byte_len) as usize)
            }
        };
        let (levels, stored) =
            bytes.split_at_checked(levels).ok_or(io::ErrorKind::UnexpectedEof)?;
        let mut plain = levels.to_vec();
        if plain.len() < plain_len {
            plain.reserve_exact(plain_len + 1 - plain.len());
            read_up_to(compression.decoder(stored, 0, Trailing::Ignored), plain_len, &mut plain)?;
        }
        *bytes = plain.into();
        Ok(page)
    }
}

/// The size of a page's data when plain and as stored, so that the right amount can be loaded and
/// a bomb is refused first. A header in Thrift's compact protocol starts with the page's type and
/// then those two, each as the byte 0x15 and a varint of twice the number.
fn sizes(header: &[u8]) -> Option<[usize; 2]> {
    let mut rest = header;
    let mut field = || {
        rest = rest.strip_prefix(&[0x15])?;
        usize::try_from(varint(&mut rest)? / 2).ok()
    };
    let _type = field()?;
    Some([field()?, field()?])
}

/// A page and some bytes after it. It notes where the page ends, which the crate does not tell.
struct PageWindow {
    bytes: Bytes,
    used: AtomicU64,
}

impl Length for PageWindow {
    fn len(&self) -> u64 {
        self.bytes.len() as u64
    }
}

impl ChunkReader for PageWindow {
    type T = <Bytes as ChunkReader>::T;

    /// The crate reads a header with this.
    fn get_read(&self, start: u64) -> Result<Self::T> {
        self.bytes.get_read(start)
    }

    /// And the data after it with this.
    fn get_bytes(&self, start: u64, len: usize) -> Result<Bytes> {
        self.bytes.get_bytes(start, len).inspect(|_| self.used.store(start + len as u64, Relaxed))
    }
}
