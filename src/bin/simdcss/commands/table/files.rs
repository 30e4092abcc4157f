//! The files of the tables. They take the workers' packed rows in input order, give each the key of
//! its sheet, and cut them into groups. Where a group ends depends on the rows alone, so the files
//! are the same for any number of threads.

use std::io::{self, Write};
use std::mem::take;
use std::path::PathBuf;
use std::sync::Arc;

use simdcss::tables::{Cell, Table};

use super::format::Format;
use super::groups::{Encoded, Encoder, Group, Groups};
use super::packed::{self, Message, Unpacker};
use super::parquet::{Layout, ParquetFile};
use super::text;
use crate::run::{Destination, Target};

struct TableFile {
    table: Table,
    encoder: Arc<Encoder>,
    /// The packed rows of the group that is not yet full.
    rows: Vec<u8>,
    parquet: Option<ParquetFile>,
    destination: Destination,
}

impl TableFile {
    fn open(table: Table, format: Format, mut destination: Destination) -> io::Result<TableFile> {
        let (encoder, parquet) = match format {
            Format::Jsonl => (Encoder::Jsonl(table), None),
            Format::Csv => {
                destination.write_all(text::csv_header(table).as_bytes())?;
                (Encoder::Csv(table), None)
            }
            Format::Parquet if destination.is_terminal() => {
                return Err(io::Error::other("Parquet is not for a terminal; name a file with -o"));
            }
            Format::Parquet => {
                let layout = Layout::new(table)?;
                let file = ParquetFile::begin(&layout, &mut destination)?;
                (Encoder::Parquet(layout), Some(file))
            }
        };
        Ok(TableFile { table, encoder: Arc::new(encoder), rows: Vec::new(), parquet, destination })
    }
}

pub struct TableFiles<'a> {
    files: Vec<TableFile>,
    groups: &'a Groups,
    /// The key of the sheet whose rows come next.
    sheet: i64,
}

impl<'a> TableFiles<'a> {
    /// Begins each of `tables` at its path, or on standard output if it has none.
    pub fn open(
        tables: &[Table],
        paths: &[Option<PathBuf>],
        groups: &'a Groups,
    ) -> io::Result<TableFiles<'a>> {
        let files = tables.iter().zip(paths).map(|(&table, path)| {
            if let Some(folder) = path.as_ref().filter(|path| path.is_dir()) {
                return Err(io::Error::other(format!("{} is a folder", folder.display())));
            }
            TableFile::open(table, groups.format, Destination::open(path.as_deref())?)
        });
        Ok(TableFiles { files: files.collect::<io::Result<_>>()?, groups, sheet: 0 })
    }

    #[inline]
    fn add_row(&mut self, table: u8, cells: &[u8]) {
        let file = self.files.iter().position(|file| file.table as u8 == table);
        let file = file.expect("only the tables that have a file give rows");
        let (rows, full) = (&mut self.files[file].rows, self.groups.format.group_size());
        if rows.is_empty() {
            *rows = self.groups.buffer();
        }
        packed::push_cell(rows, Cell::Integer(self.sheet));
        rows.extend_from_slice(cells);
        if rows.len() >= full {
            self.end_group(file);
        }
    }

    fn end_group(&mut self, file: usize) {
        let TableFile { encoder, rows, .. } = &mut self.files[file];
        if !rows.is_empty() {
            self.groups.add(Group { file, encoder: Arc::clone(encoder), rows: take(rows) });
        }
    }

    fn write_encoded(&mut self) -> io::Result<()> {
        while let Some((file, encoded)) = self.groups.take_encoded() {
            let TableFile { parquet, destination, .. } = &mut self.files[file];
            match encoded {
                Encoded::Text(lines) => destination.write_all(&lines)?,
                Encoded::Parquet(group) => {
                    parquet.as_mut().expect("the format is Parquet").append(group, destination)?;
                }
            }
        }
        Ok(())
    }
}

impl Write for TableFiles<'_> {
    /// `bytes` must be whole rows, as a worker's buffer always holds.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut messages = Unpacker(bytes);
        while !messages.is_done() {
            match messages.message() {
                Message::Row { table, cells } => self.add_row(table, cells),
                Message::EndOfSheet => self.sheet += 1,
            }
        }
        self.write_encoded().map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.files.iter_mut().try_for_each(|file| file.destination.flush())
    }
}

impl Target for TableFiles<'_> {
    fn is_terminal(&self) -> bool {
        self.files.iter().any(|file| file.destination.is_terminal())
    }

    fn finish(mut self) -> io::Result<Vec<Destination>> {
        (0..self.files.len()).for_each(|file| self.end_group(file));
        self.groups.encode_waiting()?;
        self.write_encoded()?;
        let finish = |mut file: TableFile| {
            file.parquet.map_or(Ok(()), |parquet| parquet.finish(&mut file.destination))?;
            Ok(file.destination)
        };
        self.files.into_iter().map(finish).collect()
    }
}
