//! Puts what the workers write in input order.
//!
//! Each piece of work has a slot. The first slot writes straight through, so one huge result
//! streams. The others are held, and their workers wait once too much is held.

use std::collections::BTreeMap;
use std::io;
use std::mem::take;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::destination::Target;
use super::progress::Progress;
use crate::output::Sink;
use crate::terminal::note;

/// The bytes that may be held for each worker.
const HELD: usize = 8 << 20;

/// The place of a slot: the number of a group of files, and of a part of that.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub group: u64,
    pub part: u64,
}

#[derive(Clone, Copy)]
enum Stream {
    Result,
    Notes,
}

#[derive(Default)]
struct Held {
    pieces: Vec<(Stream, Vec<u8>)>,
    is_closed: bool,
}

struct State<'a> {
    /// The first is open and holds nothing.
    slots: BTreeMap<Key, Held>,
    held: usize,
    destination: &'a mut dyn Target,
    error: Option<io::Error>,
}

pub struct Order<'a> {
    state: Mutex<State<'a>>,
    advanced: Condvar,
    is_stopped: AtomicBool,
    most_held: usize,
    progress: &'a Progress,
}

impl<'a> Order<'a> {
    pub fn new(destination: &'a mut dyn Target, progress: &'a Progress, workers: usize) -> Self {
        let state = Mutex::new(State { slots: BTreeMap::new(), held: 0, destination, error: None });
        let (advanced, is_stopped) = Default::default();
        Order { state, advanced, is_stopped, most_held: HELD.saturating_mul(workers), progress }
    }

    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Reserves a place. Either the slot before it is still open, or none after it has been opened.
    pub fn open(&self, key: Key) {
        self.lock().slots.insert(key, Held::default());
    }

    pub fn close(&self, key: Key) {
        let state = &mut *self.lock();
        match state.slots.get_mut(&key) {
            Some(slot) if !slot.pieces.is_empty() => slot.is_closed = true,
            _ => drop(state.slots.remove(&key)),
        }
        while let Some(mut first) = state.slots.first_entry() {
            let (pieces, is_closed) = (take(&mut first.get_mut().pieces), first.get().is_closed);
            if is_closed {
                first.remove();
            }
            if !pieces.is_empty() {
                self.advanced.notify_all();
            }
            for (stream, mut bytes) in pieces {
                state.held -= bytes.capacity();
                self.emit(state, stream, &mut bytes);
            }
            if !is_closed {
                break;
            }
        }
    }

    fn put(&self, key: Key, stream: Stream, bytes: &mut Vec<u8>) -> io::Result<()> {
        let is_first = |state: &State<'_>| state.slots.keys().next() == Some(&key);
        let mut state = self.lock();
        if is_first(&state) {
            self.emit(&mut state, stream, bytes);
        } else {
            state.held += bytes.capacity();
            state.slots.entry(key).or_default().pieces.push((stream, take(bytes)));
            drop(self.advanced.wait_while(state, |state| {
                state.held > self.most_held && !is_first(state) && !self.is_stopped()
            }));
        }
        if self.is_stopped() { Err(io::Error::other("the run has ended")) } else { Ok(()) }
    }

    fn emit(&self, state: &mut State<'_>, stream: Stream, bytes: &mut Vec<u8>) {
        let to = &mut *state.destination;
        match stream {
            _ if self.is_stopped() => {}
            Stream::Notes => note(String::from_utf8_lossy(bytes)),
            Stream::Result => {
                let is_shown = self.progress.is_shown() && to.is_terminal();
                let ends_line = bytes.ends_with(b"\n");
                let mut write = || to.put(bytes);
                let written = match is_shown {
                    true => self.progress.aside(ends_line, write),
                    false => write(),
                };
                written.unwrap_or_else(|error| self.fail(state, error));
            }
        }
    }

    /// Makes every write fail from now on. The first `error` is the result.
    pub fn stop(&self, error: io::Error) {
        self.fail(&mut self.lock(), error);
    }

    fn fail(&self, state: &mut State<'_>, error: io::Error) {
        state.error.get_or_insert(error);
        self.is_stopped.store(true, Relaxed);
        self.advanced.notify_all();
    }

    pub fn is_stopped(&self) -> bool {
        self.is_stopped.load(Relaxed)
    }

    /// Why the result could not be written, if so.
    pub fn result(&self) -> io::Result<()> {
        self.lock().error.take().map_or(Ok(()), Err)
    }
}

/// Writes to one slot.
#[derive(Clone, Copy)]
pub struct Slot<'a, 'o>(pub &'a Order<'o>, pub Key);

impl Slot<'_, '_> {
    /// Writes a line to standard error.
    pub fn note(self, line: &str) -> io::Result<()> {
        self.0.put(self.1, Stream::Notes, &mut line.into())
    }
}

impl Sink for Slot<'_, '_> {
    fn put(&mut self, piece: &mut Vec<u8>) -> io::Result<()> {
        self.0.put(self.1, Stream::Result, piece)
    }
}
