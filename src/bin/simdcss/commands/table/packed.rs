//! Rows as bytes, on their way from one thread to another. This form is never stored.
//!
//! ```text
//! from a worker   table, length of the rest, each cell but `sheet`     or END_OF_SHEET
//! in a group      each cell
//! ```
//!
//! A cell is a tag and then its value. An integer or a length takes four bytes if it fits.

use simdcss::tables::{Cell, Row};

/// In place of a table: the rows that follow are those of the next sheet.
const END_OF_SHEET: u8 = u8::MAX;

/// In place of a number: the number follows in eight bytes.
const LONG: u32 = u32::MAX;

const NULL: u8 = 0;
const FALSE: u8 = 1;
const TRUE: u8 = 2;
const INTEGER: u8 = 3;
const FLOAT: u8 = 4;
const TEXT: u8 = 5;
/// The number of its texts follows, and then each as a cell.
const LIST: u8 = 6;

/// Appends `row` without its first cell, which is the key of its sheet.
#[inline]
pub fn push_row(bytes: &mut Vec<u8>, row: Row<'_>) {
    bytes.extend_from_slice(&[row.table() as u8, 0, 0, 0, 0, 0, 0, 0, 0]);
    let start = bytes.len();
    row.cells()[1..].iter().for_each(|&cell| push_cell(bytes, cell));
    let length = (bytes.len() - start) as u64;
    bytes[start - 8..start].copy_from_slice(&length.to_le_bytes());
}

pub fn end_sheet(bytes: &mut Vec<u8>) {
    bytes.push(END_OF_SHEET);
}

#[inline(always)]
pub fn push_cell(bytes: &mut Vec<u8>, cell: Cell<'_>) {
    match cell {
        Cell::Null => bytes.push(NULL),
        Cell::Boolean(value) => bytes.push(if value { TRUE } else { FALSE }),
        Cell::Integer(value) => push_number(bytes, INTEGER, value as u64),
        Cell::Float(value) => {
            bytes.push(FLOAT);
            bytes.extend_from_slice(&value.to_le_bytes());
        }
        Cell::Text(text) => push_text(bytes, text),
        Cell::TextList(list) => {
            push_number(bytes, LIST, list.iter().len() as u64);
            list.iter().for_each(|text| push_text(bytes, text));
        }
        _ => unreachable!("the library has no other cell"),
    }
}

#[inline(always)]
fn push_number(bytes: &mut Vec<u8>, tag: u8, number: u64) {
    let short = number.min(LONG.into()) as u32;
    let [a, b, c, d] = short.to_le_bytes();
    bytes.extend_from_slice(&[tag, a, b, c, d]);
    if short == LONG {
        bytes.extend_from_slice(&number.to_le_bytes());
    }
}

#[inline(always)]
fn push_text(bytes: &mut Vec<u8>, text: &str) {
    push_number(bytes, TEXT, text.len() as u64);
    bytes.extend_from_slice(text.as_bytes());
}

/// One of the things that a worker writes.
pub enum Message<'a> {
    /// The packed `cells` of a row, and its table as `Table as u8`.
    Row {
        table: u8,
        cells: &'a [u8],
    },
    EndOfSheet,
}

/// A cell as it is read back. Its text is UTF-8.
pub enum Unpacked<'a> {
    Null,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    Text(&'a [u8]),
    /// So many texts follow, each to be read with [`Unpacker::text`].
    List(usize),
}

/// Reads packed bytes from the front. It panics if they end within a row.
pub struct Unpacker<'a>(pub &'a [u8]);

impl<'a> Unpacker<'a> {
    pub fn is_done(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn message(&mut self) -> Message<'a> {
        match self.array() {
            [END_OF_SHEET] => Message::EndOfSheet,
            [table] => {
                let length = u64::from_le_bytes(self.array());
                Message::Row { table, cells: self.bytes(length as usize) }
            }
        }
    }

    #[inline(always)]
    pub fn cell(&mut self) -> Unpacked<'a> {
        match self.array() {
            [NULL] => Unpacked::Null,
            [FALSE] => Unpacked::Boolean(false),
            [TRUE] => Unpacked::Boolean(true),
            [INTEGER] => Unpacked::Integer(self.number() as i64),
            [FLOAT] => Unpacked::Float(f64::from_le_bytes(self.array())),
            [TEXT] => Unpacked::Text(self.counted_bytes()),
            [LIST] => Unpacked::List(self.number() as usize),
            [tag] => unreachable!("no cell has the tag {tag}"),
        }
    }

    /// The next cell, which must be a text.
    #[inline(always)]
    pub fn text(&mut self) -> &'a [u8] {
        let [tag] = self.array();
        debug_assert_eq!(tag, TEXT);
        self.counted_bytes()
    }

    #[inline(always)]
    fn counted_bytes(&mut self) -> &'a [u8] {
        let length = self.number();
        self.bytes(length as usize)
    }

    #[inline(always)]
    fn number(&mut self) -> u64 {
        match u32::from_le_bytes(self.array()) {
            LONG => u64::from_le_bytes(self.array()),
            short => short.into(),
        }
    }

    #[inline(always)]
    fn bytes(&mut self, count: usize) -> &'a [u8] {
        self.0.split_off(..count).expect("only whole rows are passed on")
    }

    #[inline(always)]
    fn array<const N: usize>(&mut self) -> [u8; N] {
        self.bytes(N).try_into().expect("the length is N")
    }
}
