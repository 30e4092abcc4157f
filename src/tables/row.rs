//! Rows and their cells. They borrow the stylesheet, so giving a row allocates nothing.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::schema::{Column, ColumnType, Table};

/// One row of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    pub(super) table: Table,
    pub(super) cells: &'a [Cell<'a>],
}

impl<'a> Row<'a> {
    /// The table that it belongs to.
    #[inline]
    pub fn table(self) -> Table {
        self.table
    }

    /// A cell for each of the table's [`columns`](Table::columns). In `sheets`, those of any kept
    /// fields follow.
    #[inline]
    pub fn cells(self) -> &'a [Cell<'a>] {
        self.cells
    }

    /// The cell in the column `name`, if the table has one. Those of kept fields are only among the
    /// [`cells`](Self::cells).
    pub fn get(self, name: &str) -> Option<Cell<'a>> {
        let index = self.table.columns().iter().position(|column| column.name() == name)?;
        Some(self.cells[index])
    }
}

/// One value in a [`Row`]. Text from a stylesheet can hold any character.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Cell<'a> {
    /// No value.
    Null,
    /// True or false.
    Boolean(bool),
    /// A key, a count or a position.
    Integer(i64),
    /// A finite number.
    Float(f64),
    /// A string.
    Text(&'a str),
    /// A list of strings.
    TextList(&'a TextList),
}

impl<'a> Cell<'a> {
    #[inline(always)]
    pub(super) fn count(count: usize) -> Cell<'a> {
        Cell::Integer(count as i64)
    }

    #[inline(always)]
    pub(super) fn text_or_null(text: Option<&'a str>) -> Cell<'a> {
        text.map_or(Cell::Null, Cell::Text)
    }

    #[inline(always)]
    pub(super) fn integer_or_null(integer: Option<i64>) -> Cell<'a> {
        integer.map_or(Cell::Null, Cell::Integer)
    }

    /// The bytes of its text, or 0 if it is not a [`Cell::Text`].
    #[inline(always)]
    pub(super) fn text_len(self) -> usize {
        if let Cell::Text(text) = self { text.len() } else { 0 }
    }

    pub(super) fn fits(self, column: Column) -> bool {
        match self {
            Cell::Null => column.is_nullable(),
            Cell::Boolean(_) => column.kind() == ColumnType::Boolean,
            Cell::Integer(value) => {
                let is_small = (0..u32::MAX.into()).contains(&value);
                column.kind() == ColumnType::Integer && (is_small || !column.is_small)
            }
            Cell::Float(_) => column.kind() == ColumnType::Float,
            Cell::Text(_) => column.kind() == ColumnType::Text,
            Cell::TextList(_) => column.kind() == ColumnType::TextList,
        }
    }
}

/// The key of a rule, a declaration or a token within its sheet, or null.
#[derive(Clone, Copy)]
pub struct Key(pub u32);

impl Key {
    pub const NULL: Key = Key(u32::MAX);

    /// A sheet has less than 4 GiB, and so fewer things of any kind.
    #[inline(always)]
    pub fn new(count: usize) -> Key {
        Key(count as u32)
    }

    #[inline(always)]
    pub fn cell(self) -> Cell<'static> {
        if self.0 == Key::NULL.0 { Cell::Null } else { Cell::Integer(self.0.into()) }
    }
}

/// The strings in a [`Cell::TextList`].
#[derive(Clone, Default, PartialEq, Eq)]
pub struct TextList {
    /// All of them, end to end.
    text: String,
    ends: Vec<usize>,
}

impl TextList {
    /// Each string.
    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.text[core::mem::replace(&mut start, end)..end])
    }

    /// The memory that the strings lie in.
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        self.text.as_bytes()
    }

    /// The bytes of each string.
    #[inline(always)]
    pub(super) fn items(&self) -> impl Iterator<Item = &[u8]> {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.bytes()[core::mem::replace(&mut start, end)..end])
    }

    /// Adds one string, which is `prefix` followed by `name`.
    #[inline(always)]
    pub(super) fn push(&mut self, prefix: &str, name: &str) {
        self.text.push_str(prefix);
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
    }
}

impl fmt::Debug for TextList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
