//! The files of the tables. Chunks are encoded on many threads and end in any order, but each file
//! gets their rows in the order of their *turns*, which count the chunks from 0.
//!
//! No thread writes while it holds a lock. It leaves its rows in a queue, and if no other thread is
//! writing to that file, it takes the file out of the lock and writes all whose turn has come.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use simdcss::tables::store::{ParquetFile, RowGroup};
use simdcss::tables::{Keep, Table};

use super::format::Format;
use super::{lock, text};

/// A thread waits until its rows are written if a file's queue has more bytes than this, for each
/// thread of the run.
const QUEUED: usize = 1 << 20;

/// Rows of one table, as they will be stored.
pub enum Encoded {
    Lines(Vec<u8>),
    Parquet(RowGroup),
}

impl Encoded {
    fn size(&self) -> usize {
        match self {
            Encoded::Lines(lines) => lines.len(),
            Encoded::Parquet(group) => group.size(),
        }
    }
}

/// One file for each of some tables.
pub struct TableFiles<W> {
    files: Vec<(Table, SharedFile<W>)>,
}

impl<W: Write> TableFiles<W> {
    /// Begins a file for each of `tables`, in what `open` gives for it. `threads` will write to them.
    pub fn new(
        tables: &[Table],
        format: Format,
        keep: &Keep,
        threads: usize,
        mut open: impl FnMut(Table) -> io::Result<W>,
    ) -> io::Result<TableFiles<W>> {
        let begin = |&table: &Table| {
            let file = TableFile::begin(table, format, keep, open(table)?)?;
            Ok((table, SharedFile::new(file, QUEUED * threads)))
        };
        Ok(TableFiles { files: tables.iter().map(begin).collect::<io::Result<_>>()? })
    }

    /// The means to write the rows of the chunk `turn`. Every earlier turn must be under way, or
    /// over.
    pub fn turn(&self, turn: u64) -> Turn<'_, W> {
        Turn { files: self, turn, is_ended: false }
    }

    /// Ends the files, after the last turn has ended.
    pub fn finish(self) -> io::Result<Vec<W>> {
        self.files.into_iter().map(|(_, file)| file.into_inner()?.finish()).collect()
    }
}

/// Writes the rows of one chunk. If it is dropped before its [`end`](Self::end), as in a panic,
/// the files fail, so that no later turn waits for ever.
pub struct Turn<'a, W: Write> {
    files: &'a TableFiles<W>,
    turn: u64,
    is_ended: bool,
}

impl<W: Write> Turn<'_, W> {
    /// Adds `rows` to the file of `table`, if it has one.
    pub fn write(&self, table: Table, rows: Encoded) -> io::Result<()> {
        let file = self.files.files.iter().find(|(of, _)| *of == table);
        file.map_or(Ok(()), |(_, file)| file.put(self.turn, Some(rows)))
    }

    /// Ends the turn. If making its rows has failed, the other threads get that error too.
    pub fn end(mut self, made: io::Result<()>) -> io::Result<()> {
        let mut files = self.files.files.iter();
        let ended = made.and_then(|()| files.try_for_each(|(_, file)| file.put(self.turn, None)));
        self.is_ended = true;
        ended.inspect_err(|error| self.fail(error))
    }

    fn fail(&self, error: &io::Error) {
        self.files.files.iter().for_each(|(_, file)| file.fail(error));
    }
}

impl<W: Write> Drop for Turn<'_, W> {
    fn drop(&mut self) {
        if !self.is_ended {
            self.fail(&io::Error::other("a thread panicked"));
        }
    }
}

enum TableFile<W> {
    Text(W),
    Parquet(ParquetFile<W>),
}

impl<W: Write> TableFile<W> {
    fn begin(table: Table, format: Format, keep: &Keep, mut to: W) -> io::Result<TableFile<W>> {
        match format {
            Format::Jsonl => {}
            Format::Csv => to.write_all(&text::csv_header(table, keep))?,
            Format::Parquet => {
                return Ok(TableFile::Parquet(ParquetFile::new(table, to)?.keep(keep)));
            }
        }
        Ok(TableFile::Text(to))
    }

    fn write(&mut self, rows: Encoded) -> io::Result<()> {
        match (self, rows) {
            (TableFile::Text(to), Encoded::Lines(lines)) => to.write_all(&lines),
            (TableFile::Parquet(file), Encoded::Parquet(group)) => file.append(group),
            _ => unreachable!("a run has one format"),
        }
    }

    fn finish(self) -> io::Result<W> {
        match self {
            TableFile::Text(to) => Ok(to),
            TableFile::Parquet(file) => file.finish(),
        }
    }
}

struct SharedFile<W> {
    queue: Mutex<Queue<W>>,
    /// Tells that rows have left the queue, or that the file has failed.
    changed: Condvar,
    most_queued: usize,
}

struct Queue<W> {
    /// It is `None` while a thread writes to it.
    file: Option<TableFile<W>>,
    /// The first turn that has not ended, or whose rows have not all left the queue.
    turn: u64,
    waiting: BTreeMap<u64, Waiting>,
    /// The bytes in `waiting`.
    size: usize,
    error: Option<io::Error>,
}

#[derive(Default)]
struct Waiting {
    rows: Vec<Encoded>,
    is_ended: bool,
}

impl<W> Queue<W> {
    /// Removes the rows whose turn has come.
    fn take_due(&mut self) -> Vec<Encoded> {
        let mut due = Vec::new();
        while let Some(Waiting { rows, is_ended }) = self.waiting.remove(&self.turn) {
            self.turn += u64::from(is_ended);
            due.extend(rows);
        }
        self.size -= due.iter().map(Encoded::size).sum::<usize>();
        due
    }

    fn result(&self) -> io::Result<()> {
        self.error.as_ref().map_or(Ok(()), |error| Err(copy(error)))
    }
}

impl<W: Write> SharedFile<W> {
    fn new(file: TableFile<W>, most_queued: usize) -> SharedFile<W> {
        let waiting = BTreeMap::new();
        let queue = Queue { file: Some(file), turn: 0, waiting, size: 0, error: None };
        SharedFile { queue: Mutex::new(queue), changed: Condvar::new(), most_queued }
    }

    /// Adds `rows` to those of `turn`, or without any ends that turn.
    fn put(&self, turn: u64, rows: Option<Encoded>) -> io::Result<()> {
        let mut queue = lock(&self.queue);
        queue.result()?;
        let has_rows = rows.is_some();
        queue.size += rows.as_ref().map_or(0, Encoded::size);
        let waiting = queue.waiting.entry(turn).or_default();
        waiting.is_ended = !has_rows;
        waiting.rows.extend(rows);

        let queue = self.write_due(queue)?;
        // The earliest turn waits only for a thread that is writing, so some thread always goes on.
        let must_wait = |queue: &mut Queue<W>| {
            let is_full = queue.size > self.most_queued;
            has_rows && is_full && queue.waiting.contains_key(&turn) && queue.error.is_none()
        };
        self.changed.wait_while(queue, must_wait).unwrap_or_else(PoisonError::into_inner).result()
    }

    /// Writes until no rows are due, unless another thread is doing that.
    fn write_due<'a>(
        &'a self,
        mut queue: MutexGuard<'a, Queue<W>>,
    ) -> io::Result<MutexGuard<'a, Queue<W>>> {
        let Some(mut file) = queue.file.take() else { return Ok(queue) };
        loop {
            let due = queue.take_due();
            if due.is_empty() {
                queue.file = Some(file);
                return Ok(queue);
            }
            drop(queue);
            self.changed.notify_all();
            let written = due.into_iter().try_for_each(|rows| file.write(rows));
            written.inspect_err(|error| self.fail(error))?;
            queue = lock(&self.queue);
        }
    }

    /// Makes every call fail from now on, with the first `error`.
    fn fail(&self, error: &io::Error) {
        lock(&self.queue).error.get_or_insert_with(|| copy(error));
        self.changed.notify_all();
    }

    fn into_inner(self) -> io::Result<TableFile<W>> {
        let queue = self.queue.into_inner().unwrap_or_else(PoisonError::into_inner);
        queue.result()?;
        assert!(queue.waiting.is_empty(), "every turn has ended");
        Ok(queue.file.expect("no thread is writing"))
    }
}

pub fn copy(error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), error.to_string())
}
