//! One thread of a run: reads files, and does the job on their stylesheets with one arena.

mod entries;

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::mem::take;
use std::path::Path;

use simdcss::corpus::{Entry, Reader};

use entries::{State, flow, pass_on};

use super::Outcome;
use super::growing::AsFound;
use super::identity::FileId;
use super::order::{Key, Order, Slot};
use super::outputs::{Clash, Outputs};
use super::pool::{Batch, Pool, Work};
use super::progress::Progress;
use super::sources::Source;
use crate::job::{Begin, Failure, Input, Job};
use crate::options::Reading;
use crate::output::Output;

/// The bytes in a batch: enough to be worth a lock, and few enough to stay in a cache.
const BATCH: usize = 256 << 10;
/// The batches that a worker leaves on offer while it does one of its own.
const SPARE: usize = 2;

pub struct Worker<'a, 'p, 'o> {
    pub number: usize,
    pub job: &'a dyn Job,
    pub reader: &'a Reader,
    pub reading: &'a Reading,
    pub outputs: &'a Outputs,
    /// The only path of the call, if it has just one.
    pub alone: Option<&'a str>,
    pub is_terminal: bool,
    pub pool: &'a Pool<'p, 'o>,
    pub order: &'a Order<'o>,
    pub progress: &'a Progress,
}

/// Does something at the end of a scope, also in a panic, so that no other worker waits for ever.
struct Finally<F: FnMut()>(F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        self.0();
    }
}

impl Worker<'_, '_, '_> {
    pub fn run(&self) -> Outcome {
        let _stop = Finally(|| {
            if std::thread::panicking() {
                self.order.stop(io::Error::other("a thread panicked"));
            }
        });
        let mut state = State::default();
        while let Some(work) = self.pool.take() {
            let result = match work {
                Work::Batch(batch) => self.batch(&mut state, batch),
                Work::Group(mut key, sources) => {
                    let _end = Finally(|| self.pool.end_group());
                    let mut sources = sources.into_iter();
                    let result = sources.try_for_each(|it| self.source(&mut state, &mut key, it));
                    self.order.close(key);
                    result
                }
            };
            result.unwrap_or_else(|error| self.order.stop(error));
            self.order.do_spare_work();
        }
        self.order.help_to_the_end();
        state.outcome
    }

    fn source(&self, state: &mut State, key: &mut Key, source: Source) -> io::Result<()> {
        match source {
            Source::Stdin => {
                let input = Input { name: self.reading.stdin_name(), path: None, file: None };
                self.input(state, key, &input, Pipe(io::stdin().lock()))
            }
            Source::File(path) => match File::open(&path) {
                Ok(file) => {
                    let name = &path.to_string_lossy();
                    match self.outputs.clash(|| FileId::of(&file)) {
                        Some(Clash::Written) => {
                            let note = format!("{name}: passed over, as this run writes to it");
                            return Slot(self.order, *key).note(&note);
                        }
                        Some(Clash::Replaced) => self.job.output_is_input(&path)?,
                        None => {}
                    }
                    let input = Input { name, path: Some(&path), file: Some(&file) };
                    self.input(state, key, &input, AsFound::new(&file))
                }
                Err(error) => self.source(state, key, Source::unreadable(&path, &error)),
            },
            Source::Skipped { source, reason } => {
                self.write(*key, |out| self.skip(state, &source, &reason, out))
            }
            Source::Barren(folder) => {
                let hint = "only .css files are read, unless --include names others";
                let note = format!("{folder}: no file in this folder was chosen; {hint}");
                Slot(self.order, *key).note(&note)
            }
        }
    }

    /// Reads `input` from `file`, if the job wants it.
    fn input(
        &self,
        state: &mut State,
        key: &mut Key,
        input: &Input<'_>,
        file: impl Read + Seek,
    ) -> io::Result<()> {
        let mut begin = Begin::Pass;
        self.write(*key, |out| match self.job.begin_input(input, out) {
            Ok(answer) => {
                begin = answer;
                Ok(())
            }
            Err(Failure::Refused(reason)) => self.skip(state, input.name, &reason, out),
            Err(Failure::Output(error)) => Err(error),
        })?;
        if let Begin::Pass = begin {
            // The job has a result for it from elsewhere.
            state.outcome.covered += 1;
            return Ok(());
        }
        self.file(state, key, input, file)?;
        if self.order.is_stopped() {
            return Ok(());
        }
        self.write(*key, |out| self.job.end_input(input, out))
    }

    /// Offers all of a file but its last batch, which for most files is all there is.
    fn file(
        &self,
        state: &mut State,
        key: &mut Key,
        &Input { name, path, .. }: &Input<'_>,
        file: impl Read + Seek,
    ) -> io::Result<()> {
        let (mut entries, mut size, first) = (Vec::new(), 0, *key);
        let _ = self.reader.split(name, self.progress.watch(file), |entry| {
            if size >= BATCH {
                let batch =
                    Batch { key: *key, path: path.map(Into::into), entries: take(&mut entries) };
                (key.part, size) = (key.part + 1, 0);
                self.order.open(*key);
                self.pool.offer(batch);
                if let Some(batch) = self.pool.take_back(key.group, SPARE) {
                    self.batch(state, batch).unwrap_or_else(|error| self.order.stop(error));
                }
            }
            size += entry.size();
            entries.push(entry);
            // With no one to share with, the work is done at once, while its bytes are in the
            // cache.
            if size >= BATCH && self.pool.has_one_worker() {
                let result = self.entries(state, *key, path, &take(&mut entries));
                result.unwrap_or_else(|error| self.order.stop(error));
                size = 0;
            }
            flow(!self.order.is_stopped())
        });
        while *key != first
            && let Some(batch) = self.pool.take_back(key.group, 0)
        {
            self.batch(state, batch)?;
        }
        self.entries(state, *key, path, &entries)
    }

    fn batch(&self, state: &mut State, batch: Batch) -> io::Result<()> {
        let result = self.entries(state, batch.key, batch.path.as_deref(), &batch.entries);
        self.order.close(batch.key);
        result
    }

    fn entries(
        &self,
        state: &mut State,
        key: Key,
        path: Option<&Path>,
        entries: &[Entry],
    ) -> io::Result<()> {
        let (slot, before) = (Slot(self.order, key), state.outcome.sheets);
        let result = self.write(key, |out| {
            entries.iter().try_for_each(|entry| match self.job.of_items() {
                Some(job) => self.items_of(entry, job, &mut state.outcome, path, slot, out),
                None => self.sheets_of(entry, state, path, slot, out),
            })
        });
        self.progress.count(state.outcome.sheets - before);
        result
    }

    fn write(
        &self,
        key: Key,
        write: impl FnOnce(&mut Output<'_>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut slot = Slot(self.order, key);
        let mut out = Output::new(&mut slot, self.is_terminal);
        write(&mut out)?;
        pass_on(&mut out, Slot(self.order, key))?;
        out.flush()
    }
}

/// Standard input, which is read as a pipe even if it is a file.
struct Pipe<R>(R);

impl<R: Read> Read for Pipe<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Pipe<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(io::ErrorKind::NotSeekable.into())
    }
}
