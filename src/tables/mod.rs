//! Stylesheets as rows of flat tables, as `simdcss table` writes them. `docs/tables.md` describes
//! each column.
//!
//! ```
//! use simdcss::tables::{Cell, Sheet, Table, Tabulator};
//!
//! let sheet = Sheet::new("site.css", "a { COLOR: red } @media print { b { top: 0 } }");
//! let mut properties = Vec::new();
//! Tabulator::new(&[Table::Declarations]).rows(0, sheet, |row| {
//!     if let Some(Cell::Text(property)) = row.get("property") {
//!         properties.push(property.to_owned());
//!     }
//!     Ok::<(), simdcss::Error>(())
//! })?;
//! assert_eq!(properties, ["color", "top"]);
//! # Ok::<(), simdcss::Error>(())
//! ```

// Each of these imports only from those before it.
//
// schema      the tables and their columns
// row         rows and cells
// names       the one spelling of a name
// odometer    lines and columns
// sheet       the input
// verdicts    what validation makes of each rule and declaration
// selectors   the rows of a selector list
// values      the rows of a value or a prelude
// items       the pass over the rules and declarations of a sheet
mod items;
mod names;
mod odometer;
mod row;
mod schema;
mod selectors;
mod sheet;
mod values;
mod verdicts;

use items::{Counts, Pass};
pub use row::{Cell, Row, TextList};
use row::{Rows, Wanted};
pub use schema::{Column, ColumnType, FORMAT_VERSION, Table};
use selectors::SelectorRows;
pub use sheet::Sheet;
use verdicts::Verdicts;

use crate::grammar::Validator;
use crate::{Arena, Diagnostics, Error, LineIndex, Parsed, Parser, Severity};

/// Turns stylesheets into rows. Keep one for all the sheets of a thread: it reuses its memory.
pub struct Tabulator {
    wanted: Wanted,
    parser: Parser,
    validator: Option<Validator>,
    arena: Arena,
    selectors: SelectorRows,
    verdicts: Verdicts,
}

impl Tabulator {
    /// Gives the rows of `tables`, and spends no time on the others.
    pub fn new(tables: &[Table]) -> Tabulator {
        Tabulator {
            wanted: Wanted::of(tables),
            parser: Parser::new(),
            validator: None,
            arena: Arena::new(),
            selectors: SelectorRows::default(),
            verdicts: Verdicts::default(),
        }
    }

    /// Parses with the options and limits of `parser`.
    #[must_use]
    pub fn parser(self, parser: Parser) -> Tabulator {
        Tabulator { parser, ..self }
    }

    /// Fills the `validity` columns, and adds the diagnostics of `validator`. What it rejects still
    /// has its rows.
    #[must_use]
    pub fn validator(self, validator: impl Into<Option<Validator>>) -> Tabulator {
        Tabulator { validator: validator.into(), ..self }
    }

    /// Parses `sheet` and gives `each` its rows, whose column `sheet` holds `key`. The rows of one
    /// table come in source order, between those of the others.
    ///
    /// # Errors
    ///
    /// The first error of `each`. Or, before any row, that the sheet passes a limit.
    pub fn rows<E: From<Error>>(
        &mut self,
        key: i64,
        sheet: Sheet<'_>,
        each: impl FnMut(Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.arena.reset();
        self.verdicts.clear();
        let (parser, arena) = (&self.parser, &self.arena);
        let parsed = if sheet.is_attribute {
            parser.parse_block_contents(arena, sheet.css)?
        } else {
            let parsed = parser.parse_stylesheet(arena, sheet.css)?;
            Parsed { value: parsed.contents(), diagnostics: parsed.diagnostics() }
        };
        let contents = parsed.value();
        let diagnostics = match &mut self.validator {
            Some(validator) => {
                self.verdicts.record(parser, arena, validator, parsed, sheet.is_attribute)?
            }
            None => parsed.diagnostics(),
        };

        let mut rows = Rows { key: Cell::Integer(key), wanted: self.wanted, each };
        let verdicts = self.validator.is_some().then(|| self.verdicts.reader());
        // Spans count from the start of this text.
        let text = contents.tape().source();
        let pass = Pass::new(&mut rows, &mut self.selectors, verdicts, text, contents);
        let counts = pass.run(sheet.is_attribute)?;
        diagnostic_rows(&mut rows, text, diagnostics.clone())?;
        sheet_row(&mut rows, &sheet, counts, &diagnostics)
    }

    /// Gives `each` the row of `sheets` for an input that was not read or was refused, if that
    /// table is wanted.
    ///
    /// # Errors
    ///
    /// That of `each`.
    pub fn skipped<E>(
        &self,
        key: i64,
        source: &str,
        reason: &str,
        each: impl FnMut(Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut rows = Rows { key: Cell::Integer(key), wanted: self.wanted, each };
        let mut cells = [Cell::Null; Table::Sheets.columns().len()];
        let [first, second, .., why, version] = &mut cells;
        (*first, *second) = (rows.key, Cell::Text(source));
        (*why, *version) = (Cell::Text(reason), Cell::Integer(FORMAT_VERSION.into()));
        rows.give(Table::Sheets, &cells)
    }
}

impl core::fmt::Debug for Tabulator {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.debug_struct("Tabulator")
            .field("parser", &self.parser)
            .field("validator", &self.validator)
            .finish_non_exhaustive()
    }
}

fn diagnostic_rows<E>(
    rows: &mut Rows<impl FnMut(Row<'_>) -> Result<(), E>>,
    text: &str,
    mut diagnostics: Diagnostics<'_>,
) -> Result<(), E> {
    if !rows.wanted.has(Table::Diagnostics) || diagnostics.len() == 0 {
        return Ok(());
    }
    let lines = LineIndex::new(text);
    diagnostics.try_for_each(|diagnostic| {
        let position = lines.position(diagnostic.span().start);
        let cells = [
            rows.key,
            Cell::Text(diagnostic.code().name()),
            Cell::text_or_null(diagnostic.cause().map(|cause| cause.name())),
            Cell::Text(diagnostic.severity().name()),
            Cell::Text(diagnostic.message()),
            Cell::count(position.line),
            Cell::count(position.column),
        ];
        rows.give(Table::Diagnostics, &cells)
    })
}

fn sheet_row<E>(
    rows: &mut Rows<impl FnMut(Row<'_>) -> Result<(), E>>,
    sheet: &Sheet<'_>,
    counts: Counts,
    diagnostics: &Diagnostics<'_>,
) -> Result<(), E> {
    let cells = [
        rows.key,
        Cell::Text(sheet.source),
        Cell::Boolean(sheet.is_attribute),
        Cell::Boolean(sheet.is_truncated),
        Cell::Text(sheet.encoding.name()),
        Cell::count(sheet.bytes),
        Cell::count(counts.rules),
        Cell::count(counts.selectors),
        Cell::count(counts.invalid_selectors),
        Cell::count(counts.declarations),
        Cell::count(counts.important),
        Cell::count(diagnostics.total(Severity::Error)),
        Cell::count(diagnostics.total(Severity::Warning)),
        Cell::Null,
        Cell::Integer(FORMAT_VERSION.into()),
    ];
    rows.give(Table::Sheets, &cells)
}
