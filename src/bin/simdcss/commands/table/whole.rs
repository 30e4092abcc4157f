//! A run without `--append`: it numbers all sheets and all pages from 0, and writes one file for each table.

use std::io::{self, Write};
use std::mem::take;
use std::path::PathBuf;
use std::sync::Arc;

use simdcss::tables::{Keep, Keys, Table};

use super::backlog::Backlog;
use super::chunk::{Chunk, Piece};
use super::files::TableFiles;
use super::format::Format;
use super::message::Header;
use crate::run::{Destination, Target};
use crate::terminal;

pub struct WholeTables<'a> {
    files: Arc<TableFiles<Shown>>,
    backlog: &'a Backlog<'a>,
    /// The chunk that is not yet full, its turn, and the size at which it is.
    chunk: Chunk,
    turn: u64,
    chunk_size: usize,
    keys: Keys,
}

impl<'a> WholeTables<'a> {
    /// Begins each of `tables` at its `path`, or on standard output if it has none.
    pub fn open(
        tables: &[Table],
        path: impl Fn(Table) -> Option<PathBuf>,
        format: Format,
        keep: &Keep,
        backlog: &'a Backlog<'a>,
    ) -> io::Result<WholeTables<'a>> {
        let files = TableFiles::new(tables, format, keep, backlog.threads, |table| {
            let path = path(table);
            if let Some(folder) = path.as_ref().filter(|path| path.is_dir()) {
                return Err(io::Error::other(format!("{} is a folder", folder.display())));
            }
            let destination = Destination::open(path.as_deref())?;
            let is_terminal = destination.is_terminal();
            format.check_reader(is_terminal)?;
            Ok(Shown { destination, is_terminal })
        })?;
        let (files, chunk, chunk_size) = (Arc::new(files), Chunk::default(), format.chunk_size());
        let has_properties = tables.contains(&Table::Properties);
        if has_properties {
            let files = Arc::clone(&files);
            backlog.add(move |encoder| encoder.encode_properties(files.turn(0)));
        }
        let turn = has_properties.into();
        Ok(WholeTables { files, backlog, chunk, turn, chunk_size, keys: Keys::starting_at(0) })
    }

    fn end_chunk(&mut self) {
        let (chunk, turn, files) = (take(&mut self.chunk), self.turn, Arc::clone(&self.files));
        self.backlog.add(move |encoder| encoder.encode(chunk, files.turn(turn)));
        self.turn += 1;
    }
}

impl Target for WholeTables<'_> {
    /// What it takes is never shown. `Shown` sees to the rows.
    fn is_terminal(&self) -> bool {
        false
    }

    fn put(&mut self, piece: &mut Vec<u8>) -> io::Result<()> {
        let piece = Piece::take(piece);
        for (header, bytes) in piece.messages() {
            let Header::Item(kind) = header else { unreachable!("only --append marks its inputs") };
            self.chunk.add(&piece, bytes, kind, &mut self.keys);
            if self.chunk.size() >= self.chunk_size {
                self.end_chunk();
            }
        }
        Ok(())
    }

    fn finish(mut self) -> io::Result<Vec<Destination>> {
        self.end_chunk();
        self.backlog.clear()?;
        let files = Arc::into_inner(self.files).expect("every task is done").finish()?;
        Ok(files.into_iter().map(|file| file.destination).collect())
    }
}

impl Write for WholeTables<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.put(&mut bytes.into()).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// A destination that keeps clear of the progress bar, if both are on the terminal.
struct Shown {
    destination: Destination,
    is_terminal: bool,
}

impl Write for Shown {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut write = || self.destination.write_all(bytes).map(|()| bytes.len());
        if self.is_terminal { terminal::aside(write) } else { write() }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.destination.flush()
    }
}
