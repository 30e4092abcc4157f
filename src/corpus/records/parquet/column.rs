//! The values of one column in one row group.
//!
//! The crate's column reader wants to own its file and to share it among threads, and ours is only
//! borrowed. So it reads from a queue, and whenever it runs dry we load a page into that.

use alloc::boxed::Box;
use alloc::vec::Vec;
use std::io;
use std::sync::mpsc::{Receiver, Sender, channel};

use parquet::basic::{ConvertedType, LogicalType};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::DataType;
use parquet::errors::Result;
use parquet::file::metadata::ColumnChunkMetaData;

use super::pages::{Pages, corrupt};
use crate::corpus::bytes::stream::Source;

pub struct Column<'a, T: DataType> {
    pages: Pages<'a>,
    queue: Sender<Page>,
    reader: ColumnReaderImpl<T>,
    is_text: bool,
    /// Where the reader notes which values are null. It is kept only to save allocations.
    levels: Vec<i16>,
    values: Vec<T::T>,
}

impl<'a, T: DataType> Column<'a, T> {
    pub fn new(chunk: &'a ColumnChunkMetaData) -> Column<'a, T> {
        let (description, (queue, loaded)) = (chunk.column_descr_ptr(), channel());
        let is_text = description.converted_type() == ConvertedType::UTF8
            || description.logical_type_ref() == Some(&LogicalType::String);
        let reader = ColumnReaderImpl::new(description, Box::new(Loaded(loaded)));
        let (levels, values) = Default::default();
        Column { pages: Pages::new(chunk), queue, reader, is_text, levels, values }
    }

    /// Whether its values are UTF-8, and not bytes in any encoding.
    pub fn is_text(&self) -> bool {
        self.is_text
    }

    /// The value in the next row, or `None` for a null.
    pub fn next(&mut self, file: &mut dyn Source) -> io::Result<Option<T::T>> {
        loop {
            self.levels.clear();
            let read = self.reader.read_records(1, Some(&mut self.levels), None, &mut self.values);
            if let (1.., ..) = read.map_err(corrupt)? {
                return Ok(self.values.pop());
            }
            self.queue.send(self.pages.next(file)?).expect("the reader holds the other end");
        }
    }
}

/// The pages that are loaded and not yet read.
struct Loaded(Receiver<Page>);

impl Iterator for Loaded {
    type Item = Result<Page>;

    fn next(&mut self) -> Option<Result<Page>> {
        self.0.try_recv().ok().map(Ok)
    }
}

/// Only a reader that skips rows or reads lists looks ahead, and ours does neither.
impl PageReader for Loaded {
    fn get_next_page(&mut self) -> Result<Option<Page>> {
        self.next().transpose()
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>> {
        Ok(None)
    }

    fn skip_next_page(&mut self) -> Result<()> {
        self.get_next_page().map(drop)
    }
}
