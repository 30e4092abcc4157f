//! The tables and their columns. Users store these, so a column is never removed, renamed or given
//! another type or meaning within one [`FORMAT_VERSION`].

mod columns;

use columns::*;

/// The version of the tables' columns. It stays the same when a table or a column is added.
pub const FORMAT_VERSION: u32 = 1;

/// One of the tables.
///
/// The first column of each in [`ALL`](Self::ALL) is `sheet`. The keys `rule`, `declaration`, `selector` and `token`
/// count from 0 within a sheet, in source order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Table {
    /// A row for each stylesheet, `style` attribute or skipped input.
    Sheets,
    /// A row for each rule, at any depth.
    Rules,
    /// A row for each declaration, at any depth.
    Declarations,
    /// A row for each complex selector of a style rule.
    Selectors,
    /// A row for each token, function or block in a value or in the prelude of an at-rule.
    Values,
    /// A row for each reference to another resource.
    Urls,
    /// A row for each parse error or warning.
    Diagnostics,
    /// A row for each comment.
    Comments,
    /// A row for each document in HTML or XHTML.
    Pages,
    /// A row for each `link` element that names a stylesheet.
    Links,
    /// A row for each response or revisit in a crawl.
    Responses,
    /// A row for each standard property. It is the same for any input.
    Properties,
}

/// Every table, in the order of their numbers.
pub const EVERY_TABLE: [Table; 12] = [
    Table::Sheets,
    Table::Rules,
    Table::Declarations,
    Table::Selectors,
    Table::Values,
    Table::Urls,
    Table::Diagnostics,
    Table::Comments,
    Table::Pages,
    Table::Links,
    Table::Responses,
    Table::Properties,
];

impl Table {
    /// The seven tables from [`Sheets`](Self::Sheets) to [`Diagnostics`](Self::Diagnostics). This list
    /// does not grow, so a program that asks for it gets no new kind of row.
    pub const ALL: &[Table] = EVERY_TABLE.split_at(Table::Comments as usize).0;

    /// Every table whose rows come from the inputs, which is all but [`Properties`](Self::Properties).
    /// A later release may add to it.
    pub const OF_INPUTS: &[Table] = EVERY_TABLE.split_at(Table::Properties as usize).0;

    /// Its name, such as `declarations`.
    pub const fn name(self) -> &'static str {
        match self {
            Table::Sheets => "sheets",
            Table::Rules => "rules",
            Table::Declarations => "declarations",
            Table::Selectors => "selectors",
            Table::Values => "values",
            Table::Urls => "urls",
            Table::Diagnostics => "diagnostics",
            Table::Comments => "comments",
            Table::Pages => "pages",
            Table::Links => "links",
            Table::Responses => "responses",
            Table::Properties => "properties",
        }
    }

    /// The table that has this [`name`](Self::name).
    pub fn named(name: &str) -> Option<Table> {
        EVERY_TABLE.into_iter().find(|table| table.name() == name)
    }

    /// Its columns, in the order of a row's cells.
    #[inline(always)]
    pub const fn columns(self) -> &'static [Column] {
        match self {
            Table::Sheets => SHEETS,
            Table::Rules => RULES,
            Table::Declarations => DECLARATIONS,
            Table::Selectors => SELECTORS,
            Table::Values => VALUES,
            Table::Urls => URLS,
            Table::Diagnostics => DIAGNOSTICS,
            Table::Comments => COMMENTS,
            Table::Pages => PAGES,
            Table::Links => LINKS,
            Table::Responses => RESPONSES,
            Table::Properties => PROPERTIES,
        }
    }
}

/// A column of a [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Column {
    name: &'static str,
    kind: ColumnType,
    is_nullable: bool,
    /// Whether its integers are all from 0 to `u32::MAX - 1`, so that a batch keeps them in 32 bits.
    pub(super) is_small: bool,
    /// Whether its texts repeat so seldom that a batch keeps no dictionary of them.
    pub(super) is_varied: bool,
}

impl Column {
    /// Its name, which has only lower-case ASCII letters and `_`.
    #[inline]
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// The type of its cells.
    #[inline]
    pub const fn kind(self) -> ColumnType {
        self.kind
    }

    /// Whether a cell of it can be [`Null`](super::Cell::Null).
    pub const fn is_nullable(self) -> bool {
        self.is_nullable
    }

    /// One that a [`Keep`](super::Keep) adds, and whose name only that knows.
    #[cfg(feature = "corpus")]
    pub(super) const fn kept(kind: ColumnType) -> Column {
        nullable("", kind)
    }

    /// Marks a column of keys, counts or positions within one sheet, whose text is under 4 GiB.
    const fn small(self) -> Column {
        Column { is_small: true, ..self }
    }

    /// Marks a column whose texts are mostly distinct.
    const fn varied(self) -> Column {
        Column { is_varied: true, ..self }
    }
}

/// The type of a [`Column`]. Its cells are the [`Cell`](super::Cell) of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ColumnType {
    /// True or false.
    Boolean,
    /// A signed integer of 64 bits.
    Integer,
    /// A finite float of 64 bits.
    Float,
    /// A string.
    Text,
    /// A list of strings, which may be empty. Neither it nor its items are ever null.
    TextList,
}

const fn required(name: &'static str, kind: ColumnType) -> Column {
    Column { name, kind, is_nullable: false, is_small: false, is_varied: false }
}

const fn nullable(name: &'static str, kind: ColumnType) -> Column {
    Column { name, kind, is_nullable: true, is_small: false, is_varied: false }
}
