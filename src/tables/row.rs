//! Rows and their cells. They borrow the stylesheet, so giving a row allocates nothing.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::schema::{Column, ColumnType, Table};

/// One row of a table.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Row<'a> {
    table: Table,
    cells: &'a [Cell<'a>],
}

impl<'a> Row<'a> {
    /// The table that it belongs to.
    #[inline]
    pub fn table(self) -> Table {
        self.table
    }

    /// A cell for each of the table's [`columns`](Table::columns).
    #[inline]
    pub fn cells(self) -> &'a [Cell<'a>] {
        self.cells
    }

    /// The cell in the column `name`, if the table has one.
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

    fn fits(self, column: Column) -> bool {
        match self {
            Cell::Null => column.is_nullable(),
            Cell::Boolean(_) => column.kind() == ColumnType::Boolean,
            Cell::Integer(_) => column.kind() == ColumnType::Integer,
            Cell::Float(_) => column.kind() == ColumnType::Float,
            Cell::Text(_) => column.kind() == ColumnType::Text,
            Cell::TextList(_) => column.kind() == ColumnType::TextList,
        }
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

    /// Adds one string, which is `prefix` followed by `name`.
    #[inline]
    pub(super) fn push(&mut self, prefix: &str, name: &str) {
        self.text.extend([prefix, name]);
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

/// A set of tables, with a bit for each.
#[derive(Clone, Copy)]
pub struct Wanted(u32);

impl Wanted {
    pub fn of(tables: &[Table]) -> Wanted {
        Wanted(tables.iter().fold(0, |set, &table| set | 1 << table as u32))
    }

    #[inline(always)]
    pub fn has(self, table: Table) -> bool {
        self.0 & 1 << table as u32 != 0
    }
}

/// Where the rows of one sheet go.
pub struct Rows<F> {
    /// The first cell of each.
    pub key: Cell<'static>,
    pub wanted: Wanted,
    pub each: F,
}

impl<E, F: FnMut(Row<'_>) -> Result<(), E>> Rows<F> {
    /// Passes on a row, if its table is wanted.
    #[inline(always)]
    pub fn give(&mut self, table: Table, cells: &[Cell<'_>]) -> Result<(), E> {
        let columns = table.columns();
        debug_assert_eq!(cells.len(), columns.len());
        debug_assert!(cells.iter().zip(columns).all(|(cell, &column)| cell.fits(column)));
        if self.wanted.has(table) { (self.each)(Row { table, cells }) } else { Ok(()) }
    }
}
