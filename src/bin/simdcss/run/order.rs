//! Puts what the workers write in input order.
//!
//! Each piece of work has a slot. The first slot writes straight through, so one huge result
//! streams. The others are held, and their workers wait once too much is held. Meanwhile they do the
//! job's spare work.

use std::collections::BTreeMap;
use std::io;
use std::mem::take;
use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::destination::Target;
use super::progress::Progress;
use crate::job::Job;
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
    /// The first of each [`queue`](Self::queue) is open and holds nothing.
    slots: BTreeMap<Key, Held>,
    held: usize,
    /// How many workers are asleep.
    waiting: usize,
    destination: &'a mut dyn Target,
    error: Option<io::Error>,
}

impl State<'_> {
    /// The slots whose output must stay in order with that of `key`.
    fn queue(&self, key: Key) -> RangeInclusive<Key> {
        let is_apart = self.destination.takes_groups_in_any_order();
        let (first, last) = if is_apart { (key.group, key.group) } else { (0, u64::MAX) };
        Key { group: first, part: 0 }..=Key { group: last, part: u64::MAX }
    }

    fn is_first(&self, key: Key) -> bool {
        self.slots.range(self.queue(key)).next().is_some_and(|(first, _)| *first == key)
    }
}

pub struct Order<'a> {
    state: Mutex<State<'a>>,
    advanced: Condvar,
    is_stopped: AtomicBool,
    most_held: usize,
    job: &'a dyn Job,
    progress: &'a Progress,
}

impl<'a> Order<'a> {
    pub fn new(
        destination: &'a mut dyn Target,
        job: &'a dyn Job,
        progress: &'a Progress,
        workers: usize,
    ) -> Self {
        let (slots, advanced, is_stopped) = Default::default();
        let state = Mutex::new(State { slots, held: 0, waiting: 0, destination, error: None });
        let most_held = HELD.saturating_mul(workers);
        Order { state, advanced, is_stopped, most_held, job, progress }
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
        let queue = state.queue(key);
        while let Some((&first, slot)) = state.slots.range_mut(queue.clone()).next() {
            let (pieces, is_closed) = (take(&mut slot.pieces), slot.is_closed);
            if is_closed {
                state.slots.remove(&first);
            }
            if !pieces.is_empty() {
                self.advanced.notify_all();
            }
            for (stream, mut bytes) in pieces {
                state.held -= bytes.capacity();
                self.emit(state, first, stream, &mut bytes);
            }
            if !is_closed {
                break;
            }
        }
        if state.slots.is_empty() && state.waiting > 0 {
            self.advanced.notify_all();
        }
    }

    fn put(&self, key: Key, stream: Stream, bytes: &mut Vec<u8>) -> io::Result<()> {
        let mut state = self.lock();
        if state.is_first(key) {
            self.emit(&mut state, key, stream, bytes);
        } else {
            state.held += bytes.capacity();
            state.slots.entry(key).or_default().pieces.push((stream, take(bytes)));
            self.help_while(state, |state| state.held > self.most_held && !state.is_first(key));
        }
        if self.is_stopped() { Err(io::Error::other("the run has ended")) } else { Ok(()) }
    }

    /// Does the job's spare work until none is left.
    pub fn do_spare_work(&self) {
        while self.job.has_spare_work() && !self.is_stopped() {
            self.job.do_spare_work().unwrap_or_else(|error| self.stop(error));
        }
    }

    /// The same, for a worker that has no more input: the slots that are left may yet give some.
    pub fn help_to_the_end(&self) {
        self.help_while(self.lock(), |state| !state.slots.is_empty());
        self.do_spare_work();
    }

    /// Waits as long as `must_wait`, and does any spare work meanwhile.
    fn help_while<'s>(
        &'s self,
        mut state: MutexGuard<'s, State<'a>>,
        must_wait: impl Fn(&State<'a>) -> bool,
    ) {
        while must_wait(&state) && !self.is_stopped() {
            if self.job.has_spare_work() {
                drop(state);
                self.job.do_spare_work().unwrap_or_else(|error| self.stop(error));
                state = self.lock();
            } else {
                state.waiting += 1;
                state = self.advanced.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.waiting -= 1;
            }
        }
    }

    fn emit(&self, state: &mut State<'_>, key: Key, stream: Stream, bytes: &mut Vec<u8>) {
        let to = &mut *state.destination;
        match stream {
            _ if self.is_stopped() => {}
            Stream::Notes => note(String::from_utf8_lossy(bytes)),
            Stream::Result => {
                let is_shown = self.progress.is_shown() && to.is_terminal();
                let ends_line = bytes.ends_with(b"\n");
                let mut write = || to.put_of_group(key.group, bytes);
                let written = match is_shown {
                    true => self.progress.aside(ends_line, write),
                    false => write(),
                };
                written.unwrap_or_else(|error| self.fail(state, error));
                if state.waiting > 0 && self.job.has_spare_work() {
                    self.advanced.notify_all();
                }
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
