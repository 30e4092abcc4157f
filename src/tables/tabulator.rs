//! Parses a sheet, and has the rows of every table given.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::comments::comment_rows;
use super::items::Pass;
use super::properties::property_rows;
use super::row::{Cell, Row};
use super::schema::{Column, Table};
use super::selectors::SelectorRows;
use super::sheet::{Sheet, Whereabouts};
use super::sheet_rows::{sheet_row, skipped_row};
use super::sink::{EachRow, Rows, Sink, Wanted};
use super::urls::{ImportJudge, UrlRows};
use super::values::ValueMemory;
use super::verdicts::Verdicts;
use crate::grammar::Validator;
use crate::urls::resolve::{self, Base};
use crate::{Arena, Diagnostics, Error, LineIndex, Parsed, Parser};

/// Turns stylesheets into rows. Keep one for all the sheets of a thread: it reuses its memory.
pub struct Tabulator {
    pub(super) wanted: Wanted,
    parser: Parser,
    validator: Option<Validator>,
    arena: Arena,
    selectors: SelectorRows,
    values: Box<ValueMemory>,
    verdicts: Verdicts,
    /// That of an [`ImportJudge`]. Whether an import is ignored does not depend on `validator`.
    import_validator: Option<Validator>,
    /// The columns that follow those of `sheets`.
    pub(super) kept_columns: Vec<Column>,
    #[cfg(feature = "corpus")]
    pub(super) keep: super::keep::Keep,
    #[cfg(feature = "corpus")]
    pub(super) decoder: crate::Decoder,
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
            import_validator: None,
            kept_columns: Vec::new(),
            #[cfg(feature = "corpus")]
            keep: Default::default(),
            #[cfg(feature = "corpus")]
            decoder: Default::default(),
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
        let kept = &alloc::vec![Cell::Null; self.kept_columns.len()];
        let whereabouts = Whereabouts { kept, ..sheet.whereabouts };
        self.give(key, Sheet { whereabouts, ..sheet }, EachRow(each))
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
        let given_url = sheet.given_url.and_then(resolve::absolute);
        let mut sheet = sheet;
        sheet.whereabouts.url = sheet.whereabouts.url.or(given_url.as_deref());
        let base = &Base::new(sheet.base.or(sheet.whereabouts.url));
        let imports = ImportJudge::new(&mut self.import_validator, contents, sheet.is_attribute);
        let urls = UrlRows::new(contents, base, imports);
        let pass =
            Pass::new(&mut rows, &mut self.selectors, &mut self.values, urls, verdicts, contents);
        let counts = pass.run(sheet.is_attribute)?;
        diagnostic_rows(&mut rows, text, diagnostics.clone())?;
        comment_rows(&mut rows, contents.tape(), base)?;
        match self.wanted.has(Table::Sheets) {
            true => sheet_row(&mut rows.sink, key, &sheet, counts, &diagnostics),
            false => Ok(()),
        }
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
        if !self.wanted.has(Table::Sheets) {
            return Ok(());
        }
        let cells = skipped_row(key, source, reason, &Whereabouts::default());
        EachRow(each).sheet_row(cells, &alloc::vec![Cell::Null; self.kept_columns.len()])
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
