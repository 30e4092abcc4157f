//! Turns a chunk into the encoded rows of each table. This is nearly all the work of a run.

use std::io::{self, Write};
use std::mem::take;

use simdcss::Decoder;
use simdcss::tables::store::{ParquetEncoder, RowGroup};
use simdcss::tables::{Row, Sheet, Table, Tabulator};

use super::chunk::Chunk;
use super::files::{Encoded, Turn};
use super::format::Format;
use super::message::Keyed;
use super::{every_table, text};
use crate::job::Failure;
use crate::terminal::note;

/// The size at which a row group ends within a chunk, as only a large sheet makes it.
const GROUP: usize = 64 << 20;
/// The bytes of lines that are passed on at once.
const LINES: usize = 256 << 10;

/// What one thread needs for that. It is kept from one chunk to the next.
pub struct Encoder {
    decoder: Decoder,
    rows: Rows,
    /// How many sheets have passed a limit.
    pub refused: usize,
}

impl Encoder {
    pub fn new(format: Format, decoder: Decoder, tabulator: Tabulator) -> Encoder {
        let text = |push| Lines { push, tables: every_table().map(|_| Vec::new()).collect() };
        let rows = match format {
            Format::Jsonl => Rows::Text(tabulator, text(text::push_json_line)),
            Format::Csv => Rows::Text(tabulator, text(text::push_csv_line)),
            Format::Parquet => Rows::Parquet(ParquetEncoder::new(tabulator, GROUP)),
        };
        Encoder { decoder, rows, refused: 0 }
    }

    /// Writes all rows of `chunk`, and ends its `turn`.
    pub fn encode(&mut self, chunk: Chunk, turn: Turn<'_, impl Write>) -> io::Result<()> {
        let write: Writer<'_> = &|table, rows| turn.write(table, rows);
        let added = chunk.consume(|key, keyed| self.add(key, keyed, write));
        let flushed = added.and_then(|()| self.rows.flush(write));
        turn.end(flushed)
    }

    /// Writes the rows of `properties`, and ends their `turn`.
    pub fn encode_properties(&mut self, turn: Turn<'_, impl Write>) -> io::Result<()> {
        let write: Writer<'_> = &|table, rows| turn.write(table, rows);
        let flushed = self.rows.add_properties(write).and_then(|()| self.rows.flush(write));
        turn.end(flushed)
    }

    fn add(&mut self, key: i64, keyed: Keyed<'_>, write: Writer<'_>) -> io::Result<()> {
        let stored = match keyed {
            Keyed::Sheet(stored) => stored,
            Keyed::Skipped { source, reason } => return self.rows.skip(key, source, reason, write),
        };
        let decoded = self.decoder.protocol(stored.encoding).decode(stored.bytes);
        let sheet = Sheet::new(stored.source, &decoded)
            .decoded_from(stored.bytes.len(), decoded.encoding())
            .attribute(stored.is_attribute)
            .truncated(stored.is_truncated);
        match self.rows.add(key, sheet, write) {
            Ok(()) => Ok(()),
            Err(Failure::Output(error)) => Err(error),
            Err(Failure::Refused(reason)) => {
                note(format_args!("{}: {reason}", stored.source));
                self.refused += 1;
                self.rows.skip(key, stored.source, &reason, write)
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
    fn add(&mut self, key: i64, sheet: Sheet<'_>, write: Writer<'_>) -> Result<(), Failure> {
        match self {
            Rows::Text(tabulator, lines) => {
                tabulator.rows(key, sheet, |row| Ok(lines.add(row, write)?))
            }
            Rows::Parquet(encoder) => {
                encoder.add(key, sheet, |group| Ok(write_group(group, write)?))
            }
        }
    }

    fn skip(&mut self, key: i64, source: &str, reason: &str, write: Writer<'_>) -> io::Result<()> {
        match self {
            Rows::Text(tabulator, lines) => {
                tabulator.skipped(key, source, reason, |row| lines.add(row, write))
            }
            Rows::Parquet(encoder) => {
                encoder.skip(key, source, reason, |group| write_group(group, write))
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
    push: fn(&mut Vec<u8>, Row<'_>),
    /// The lines of each table, by its number.
    tables: Vec<Vec<u8>>,
}

impl Lines {
    fn add(&mut self, row: Row<'_>, write: Writer<'_>) -> io::Result<()> {
        let lines = &mut self.tables[row.table() as usize];
        (self.push)(lines, row);
        if lines.len() >= LINES { self.pass_on(row.table(), write) } else { Ok(()) }
    }

    fn pass_on(&mut self, table: Table, write: Writer<'_>) -> io::Result<()> {
        match take(&mut self.tables[table as usize]) {
            lines if lines.is_empty() => Ok(()),
            lines => write(table, Encoded::Lines(lines)),
        }
    }
}
