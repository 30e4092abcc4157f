//! Turns a chunk into the encoded rows of each table. This is nearly all the work of a run.

use std::io::{self, Write};
use std::mem::take;

use simdcss::corpus::Item;
use simdcss::tables::store::{ParquetEncoder, RowGroup};
use simdcss::tables::{Keep, Keys, Row, Table, Tabulator};

use super::chunk::Chunk;
use super::files::{Encoded, Turn};
use super::format::Format;
use super::{every_table, text};
use crate::job::Failure;
use crate::terminal::note;

/// The size at which a row group ends within a chunk, as only a large sheet makes it.
const GROUP: usize = 64 << 20;
/// The bytes of lines that are passed on at once.
const LINES: usize = 256 << 10;

/// What one thread needs for that. It is kept from one chunk to the next.
pub struct Encoder {
    rows: Rows,
    /// How many sheets have passed a limit.
    pub refused: usize,
}

impl Encoder {
    pub fn new(format: Format, tabulator: Tabulator, keep: &Keep) -> Encoder {
        let text = |push| Lines {
            push,
            keep: keep.clone(),
            tables: every_table().map(|_| Vec::new()).collect(),
        };
        let rows = match format {
            Format::Jsonl => Rows::Text(tabulator, text(text::push_json_line)),
            Format::Csv => Rows::Text(tabulator, text(text::push_csv_line)),
            Format::Parquet => Rows::Parquet(ParquetEncoder::new(tabulator, GROUP)),
        };
        Encoder { rows, refused: 0 }
    }

    /// Writes all rows of `chunk`, and ends its `turn`.
    pub fn encode(&mut self, chunk: Chunk, turn: Turn<'_, impl Write>) -> io::Result<()> {
        let write: Writer<'_> = &|table, rows| turn.write(table, rows);
        let added = chunk.consume(|keys, item| self.add(keys, item, write));
        let flushed = added.and_then(|()| self.rows.flush(write));
        turn.end(flushed)
    }

    /// Writes the rows of `properties`, and ends their `turn`.
    pub fn encode_properties(&mut self, turn: Turn<'_, impl Write>) -> io::Result<()> {
        let write: Writer<'_> = &|table, rows| turn.write(table, rows);
        let flushed = self.rows.add_properties(write).and_then(|()| self.rows.flush(write));
        turn.end(flushed)
    }

    fn add(&mut self, keys: Keys, item: &Item<'_>, write: Writer<'_>) -> io::Result<()> {
        match self.rows.add(keys, item, write) {
            Ok(()) => Ok(()),
            Err(Failure::Output(error)) => Err(error),
            Err(Failure::Refused(reason)) => {
                note(format_args!("{}: {reason}", item.source()));
                self.refused += 1;
                self.rows.skip(keys, item, &reason, write)
            }
        }
    }
}

type Writer<'a> = &'a dyn Fn(Table, Encoded) -> io::Result<()>;

/// The rows that are not yet written, and the means to make more.
#[allow(clippy::large_enum_variant, reason = "there is one for each thread")]
enum Rows {
    Text(Tabulator, Lines),
    Parquet(ParquetEncoder),
}

impl Rows {
    fn add(&mut self, keys: Keys, item: &Item<'_>, write: Writer<'_>) -> Result<(), Failure> {
        match self {
            Rows::Text(tabulator, lines) => {
                tabulator.item_rows(keys, item, |row| Ok(lines.add(row, write)?))
            }
            Rows::Parquet(encoder) => {
                encoder.add_item(keys, item, |group| Ok(write_group(group, write)?))
            }
        }
    }

    fn skip(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        reason: &str,
        write: Writer<'_>,
    ) -> io::Result<()> {
        match self {
            Rows::Text(tabulator, lines) => {
                tabulator.skipped_item(keys, item, reason, |row| lines.add(row, write))
            }
            Rows::Parquet(encoder) => {
                encoder.skip_item(keys, item, reason, |group| write_group(group, write))
            }
        }
    }

    fn add_properties(&mut self, write: Writer<'_>) -> io::Result<()> {
        match self {
            Rows::Text(tabulator, lines) => tabulator.properties(|row| lines.add(row, write)),
            Rows::Parquet(encoder) => encoder.add_properties(|group| write_group(group, write)),
        }
    }

    fn flush(&mut self, write: Writer<'_>) -> io::Result<()> {
        match self {
            Rows::Text(_, lines) => every_table().try_for_each(|it| lines.pass_on(it, write)),
            Rows::Parquet(encoder) => encoder.flush(|group| write_group(group, write)),
        }
    }
}

fn write_group(group: RowGroup, write: Writer<'_>) -> io::Result<()> {
    write(group.table(), Encoded::Parquet(group))
}

/// Rows as JSON Lines or CSV.
struct Lines {
    push: fn(&mut Vec<u8>, Row<'_>, &Keep),
    keep: Keep,
    /// The lines of each table, by its number.
    tables: Vec<Vec<u8>>,
}

impl Lines {
    fn add(&mut self, row: Row<'_>, write: Writer<'_>) -> io::Result<()> {
        let lines = &mut self.tables[row.table() as usize];
        (self.push)(lines, row, &self.keep);
        if lines.len() >= LINES { self.pass_on(row.table(), write) } else { Ok(()) }
    }

    fn pass_on(&mut self, table: Table, write: Writer<'_>) -> io::Result<()> {
        match take(&mut self.tables[table as usize]) {
            lines if lines.is_empty() => Ok(()),
            lines => write(table, Encoded::Lines(lines)),
        }
    }
}
