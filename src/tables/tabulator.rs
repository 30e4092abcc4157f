//! Parses a sheet, and has the rows of every table given.

use alloc::boxed::Box;

use super::items::{Counts, Pass};
use super::properties::property_rows;
use super::row::{Cell, Row};
use super::schema::{FORMAT_VERSION, Table};
use super::selectors::SelectorRows;
use super::sheet::Sheet;
use super::sink::{EachRow, Rows, Sink, Wanted};
use super::values::ValueMemory;
use super::verdicts::Verdicts;
use crate::grammar::Validator;
use crate::{Arena, Diagnostics, Error, LineIndex, Parsed, Parser, Severity};

/// Turns stylesheets into rows. Keep one for all the sheets of a thread: it reuses its memory.
pub struct Tabulator {
    wanted: Wanted,
    parser: Parser,
    validator: Option<Validator>,
    arena: Arena,
    selectors: SelectorRows,
    values: Box<ValueMemory>,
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
            values: Box::default(),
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
        self.give(key, sheet, EachRow(each))
    }

    /// Parses `sheet` and gives `sink` its rows.
    pub(super) fn give<E: From<Error>>(
        &mut self,
        key: i64,
        sheet: Sheet<'_>,
        sink: impl Sink<Error = E>,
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

        let mut rows = Rows { key, wanted: self.wanted, sink };
        let verdicts = self.validator.is_some().then(|| self.verdicts.reader());
        // Spans count from the start of this text.
        let text = contents.tape().source();
        let pass = Pass::new(&mut rows, &mut self.selectors, &mut self.values, verdicts, contents);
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
        let mut rows = Rows { key, wanted: self.wanted, sink: EachRow(each) };
        rows.give(Table::Sheets, skipped_row(key, source, reason))
    }

    /// Gives `each` the rows of [`Table::Properties`].
    ///
    /// # Errors
    ///
    /// The first error of `each`.
    pub fn properties<E>(&self, each: impl FnMut(Row<'_>) -> Result<(), E>) -> Result<(), E> {
        property_rows(&mut EachRow(each))
    }
}

/// The row of `sheets` for an input that was not read or was refused.
pub fn skipped_row<'a>(
    key: i64,
    source: &'a str,
    reason: &'a str,
) -> [Cell<'a>; Table::Sheets.columns().len()] {
    let mut cells = [Cell::Null; Table::Sheets.columns().len()];
    let [first, second, .., why, version] = &mut cells;
    (*first, *second) = (Cell::Integer(key), Cell::Text(source));
    (*why, *version) = (Cell::Text(reason), Cell::Integer(FORMAT_VERSION.into()));
    cells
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
    rows: &mut Rows<impl Sink<Error = E>>,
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
            Cell::Integer(rows.key),
            Cell::Text(diagnostic.code().name()),
            Cell::text_or_null(diagnostic.cause().map(|cause| cause.name())),
            Cell::Text(diagnostic.severity().name()),
            Cell::Text(diagnostic.message()),
            Cell::count(position.line),
            Cell::count(position.column),
        ];
        rows.give(Table::Diagnostics, cells)
    })
}

fn sheet_row<E>(
    rows: &mut Rows<impl Sink<Error = E>>,
    sheet: &Sheet<'_>,
    counts: Counts,
    diagnostics: &Diagnostics<'_>,
) -> Result<(), E> {
    let cells = [
        Cell::Integer(rows.key),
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
    rows.give(Table::Sheets, cells)
}
