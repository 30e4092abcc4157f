//! The cells of one column of a batch.
//!
//! Every cell is one `u32`, its *code*. What that stands for depends on the column:
//!
//! | Column | The code is |
//! |---|---|
//! | Boolean | 0 or 1 |
//! | Integer, small | The integer |
//! | Any other integer | Its place in a list, to which a value is added if it differs from the last |
//! | Float or text | Its place in a list of the distinct values, the *dictionary* |
//! | Text, varied | 0. The texts are kept in order, without a dictionary |
//! | List | One code for each text, as above, with a flag on all but the first of a row |
//!
//! [`ABSENT`] is a null or an empty list. This is close to how Parquet stores a column, so writing
//! one looks at no text a second time.

use alloc::vec::Vec;

use super::row::{Cell, Key, TextList};
use super::schema::Column;
use super::string_map::{StringMap, offset_in};

/// The code of a null, and of an empty list.
pub const ABSENT: u32 = Key::NULL.0;

/// The most bytes in a text that is copied without a loop.
const SHORT: usize = 96;

#[derive(Default)]
pub struct Cells {
    pub codes: Vec<u32>,
    /// For each code of a list, whether it is in the same row as the one before.
    pub continues: Vec<bool>,
    /// The values of a column of integers that is not small.
    pub integers: Vec<i64>,
    /// The texts or floats.
    pub entries: Entries,
    /// The place of each in `entries`, unless the column is varied.
    places: StringMap<u32, 3>,
}

impl Cells {
    /// Adds `cell`, and gives the bytes of its text.
    #[cfg_attr(optimized, inline(always))]
    pub fn push(&mut self, column: Column, cell: Cell<'_>, source: &[u8]) -> usize {
        if let Cell::TextList(list) = cell {
            return self.push_list(column, list);
        }
        let code = self.code(column, cell, source);
        self.codes.push(code);
        cell.text_len()
    }

    /// The code of `cell`, which is not a list.
    #[cfg_attr(optimized, inline(always))]
    pub fn code(&mut self, column: Column, cell: Cell<'_>, source: &[u8]) -> u32 {
        match cell {
            Cell::Null => ABSENT,
            Cell::Boolean(value) => value.into(),
            Cell::Integer(value) if column.is_small => value as u32,
            Cell::Integer(value) => {
                if self.integers.last() != Some(&value) {
                    self.integers.push(value);
                }
                self.integers.len() as u32 - 1
            }
            Cell::Float(value) => {
                let bytes = value.to_le_bytes();
                self.places.get_or(&bytes, &[], || self.entries.push_float(bytes))
            }
            Cell::Text(text) => self.text_code(column, text.as_bytes(), source),
            Cell::TextList(_) => unreachable!("a list has a code for each text"),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn text_code(&mut self, column: Column, text: &[u8], around: &[u8]) -> u32 {
        match column.is_varied {
            true => {
                self.entries.append(text, around);
                0
            }
            false => self.places.get_or(text, around, || self.entries.push_text(text)),
        }
    }

    #[cfg_attr(optimized, inline(always))]
    fn push_list(&mut self, column: Column, list: &TextList) -> usize {
        if list.iter().len() == 0 {
            self.codes.push(ABSENT);
            self.continues.push(false);
            return 0;
        }
        let mut size = 0;
        for (index, text) in list.items().enumerate() {
            let code = self.text_code(column, text, list.bytes());
            self.codes.push(code);
            self.continues.push(index > 0);
            size += text.len() + size_of::<u32>();
        }
        size
    }

    /// Removes the codes, but not what they stand for.
    pub fn clear_codes(&mut self) {
        self.codes.clear();
        self.continues.clear();
    }

    /// Removes all, and keeps the memory.
    pub fn clear(&mut self) {
        self.clear_codes();
        self.integers.clear();
        self.entries.bytes.clear();
        self.entries.starts.clear();
        self.places.clear();
    }

    /// The integer that has `code` in `column`.
    #[inline(always)]
    pub fn integer(&self, column: Column, code: u32) -> i64 {
        if column.is_small { code.into() } else { self.integers[code as usize] }
    }
}

/// Texts or floats, end to end, as in Parquet's encoding `PLAIN`: a float is eight bytes, and a text
/// comes after four that give its length.
#[derive(Default)]
pub struct Entries {
    pub bytes: Vec<u8>,
    /// Where each starts. These wrap only after a text of gigabytes, which no format takes.
    starts: Vec<u32>,
}

impl Entries {
    /// Adds `text`, and gives its place.
    #[inline]
    fn push_text(&mut self, text: &[u8]) -> u32 {
        let place = self.begin();
        self.append(text, &[]);
        place
    }

    /// Adds `text` without a place, for a reader that takes all in order.
    ///
    /// Texts differ in length at random, so a copy of just their bytes mostly mispredicts. Of one that
    /// is short and lies in `around`, a fixed number of bytes is copied, and the rest cut off again.
    #[inline(always)]
    fn append(&mut self, text: &[u8], around: &[u8]) {
        self.bytes.extend_from_slice(&(text.len() as u32).to_le_bytes());
        match around.get(offset_in(around, text)..).and_then(<[u8]>::first_chunk::<SHORT>) {
            Some(bytes) if text.len() <= SHORT => {
                let end = self.bytes.len() + text.len();
                self.bytes.extend_from_slice(bytes);
                self.bytes.truncate(end);
            }
            _ => self.bytes.extend_from_slice(text),
        }
    }

    fn push_float(&mut self, bytes: [u8; 8]) -> u32 {
        let place = self.begin();
        self.bytes.extend_from_slice(&bytes);
        place
    }

    #[inline(always)]
    fn begin(&mut self) -> u32 {
        self.starts.push(self.bytes.len() as u32);
        self.count() - 1
    }

    #[inline(always)]
    pub fn count(&self) -> u32 {
        self.starts.len() as u32
    }

    /// The text at `place`. There must be less than 4 GiB in all.
    #[inline]
    pub fn text(&self, place: u32) -> &[u8] {
        split_text(self.at(place)).expect("a text starts there").0
    }

    /// Every text, in order.
    pub fn texts(&self) -> impl Iterator<Item = &[u8]> {
        core::iter::successors(split_text(&self.bytes), |(_, rest)| split_text(rest)).map(|it| it.0)
    }

    #[inline]
    pub fn float(&self, place: u32) -> f64 {
        f64::from_le_bytes(*self.at(place).first_chunk().expect("a float has eight bytes"))
    }

    #[inline(always)]
    fn at(&self, place: u32) -> &[u8] {
        &self.bytes[self.starts[place as usize] as usize..]
    }
}

/// The first text of `entries`, and what follows it.
#[inline(always)]
fn split_text(entries: &[u8]) -> Option<(&[u8], &[u8])> {
    let (len, rest) = entries.split_first_chunk()?;
    rest.split_at_checked(u32::from_le_bytes(*len) as usize)
}
