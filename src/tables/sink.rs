//! Where rows go. The code that makes them is the same for every [`Sink`], so each table has one
//! definition, whether its rows end up in a function of the user or in columns.

use super::colors::{NO_COLOR, color_cells, may_be_color};
use super::row::{Cell, Key, Row};
use super::schema::Table;
use super::window::{Meaning, Window, function_name};

pub type SheetCells<'a> = [Cell<'a>; Table::Sheets.columns().len()];

/// Takes rows.
pub trait Sink {
    type Error;

    /// Takes one row. It is an array so that, once this is inlined, the type of each cell is known
    /// at compile time.
    fn row<const N: usize>(
        &mut self,
        table: Table,
        cells: [Cell<'_>; N],
    ) -> Result<(), Self::Error>;

    /// Takes a row of `sheets`, and the cells of the kept fields that follow its own.
    fn sheet_row(&mut self, cells: SheetCells<'_>, kept: &[Cell<'_>]) -> Result<(), Self::Error>;

    /// Takes rows of `values`. This is their definition, which a sink may replace with a faster one.
    fn values(&mut self, window: Window<'_, '_>) -> Result<(), Self::Error> {
        let Window { sheet, first_key, linked, places, .. } = window;
        (0..window.len).try_for_each(|row| {
            let function = window.function(row).map(|token| function_name(linked.token(token)));
            let meaning = Meaning::of(linked.token(places.tokens[row]));
            let [kind, text, number, unit] = meaning.cells();
            let color =
                may_be_color(linked, places.tokens[row]).then(|| window.color_candidate(row));
            let [notation, red, green, blue, alpha] = color.flatten().map_or(NO_COLOR, color_cells);
            let cells = [
                Cell::Integer(sheet),
                Key(first_key + row as u32).cell(),
                Key(places.rules[row]).cell(),
                Key(places.declarations[row]).cell(),
                Key(places.parents[row]).cell(),
                Cell::text_or_null(function.as_deref()),
                kind,
                text,
                number,
                unit,
                notation,
                red,
                green,
                blue,
                alpha,
            ];
            self.row(Table::Values, cells)
        })
    }
}

/// The sink that passes each row to a function.
pub struct EachRow<F>(pub F);

impl<E, F: FnMut(Row<'_>) -> Result<(), E>> Sink for EachRow<F> {
    type Error = E;

    #[inline(always)]
    fn row<const N: usize>(&mut self, table: Table, cells: [Cell<'_>; N]) -> Result<(), E> {
        (self.0)(Row { table, cells: &cells })
    }

    #[inline(always)]
    fn sheet_row(&mut self, cells: SheetCells<'_>, kept: &[Cell<'_>]) -> Result<(), E> {
        match kept {
            [] => self.row(Table::Sheets, cells),
            _ => (self.0)(Row { table: Table::Sheets, cells: &[&cells, kept].concat() }),
        }
    }
}

/// A set of tables, with a bit for each.
#[derive(Clone, Copy)]
pub struct Wanted(u32);

impl Wanted {
    pub fn of(tables: &[Table]) -> Wanted {
        Wanted(tables.iter().fold(0, |set, &table| set | 1 << table as u32))
    }

    /// Whether any of them has rows that come from the text of a sheet.
    #[cfg(feature = "corpus")]
    pub fn needs_css(self) -> bool {
        Table::ALL.iter().any(|&table| self.has(table)) || self.has(Table::Comments)
    }

    #[inline(always)]
    pub fn has(self, table: Table) -> bool {
        self.0 & 1 << table as u32 != 0
    }
}

/// Where the rows of one sheet go.
pub struct Rows<S> {
    /// The first cell of each.
    pub key: i64,
    pub wanted: Wanted,
    pub sink: S,
}

impl<S: Sink> Rows<S> {
    /// Passes on a row, if its table is wanted.
    #[inline(always)]
    pub fn give<const N: usize>(
        &mut self,
        table: Table,
        cells: [Cell<'_>; N],
    ) -> Result<(), S::Error> {
        let columns = table.columns();
        debug_assert_eq!(N, columns.len());
        debug_assert!(cells.iter().zip(columns).all(|(cell, &column)| cell.fits(column)));
        if self.wanted.has(table) { self.sink.row(table, cells) } else { Ok(()) }
    }
}
