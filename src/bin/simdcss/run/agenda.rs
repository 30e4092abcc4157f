//! The files that a run has yet to read, in their order, while several threads are finding them.
//!
//! Listing a folder can take as long as reading its files, so it is not done under a lock. The agenda
//! holds files, and in their midst the [`Search`]es that will give more. A worker marks a search as its own,
//! carries it out with the lock released, and puts the results in its place. Whoever finds the first search
//! taken does a later one meanwhile, so there are as many under way as the workers need.
//!
//! ```text
//! before   a.css  [list lib/]                 z.css
//! after    a.css  lib/b.css  [list lib/old/]  z.css
//! ```

use std::collections::VecDeque;
use std::mem::{replace, take};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::sources::{Finder, Found, Search, Source};

/// How many places from the front a search may start, for each worker. This bounds the memory for
/// files that are found long before their turn.
const REACH: usize = 4;

enum Place<'a> {
    /// Files that follow one another. It is never empty.
    Sources(VecDeque<Source>),
    Waiting(Search<'a>),
    /// A search that is under way, by its number.
    Taken(u64),
    FolderStart,
    FolderEnd(String),
}

#[derive(Default)]
struct State<'a> {
    /// The first is at the end, where it is cheap to remove and to insert.
    places: Vec<Place<'a>>,
    /// The start of the next group.
    group: Vec<Source>,
    groups: u64,
    searches: u64,
    /// Whether there was no source since the latest [`Found::FolderStart`].
    is_barren: bool,
    /// How many workers are asleep.
    waiting: usize,
}

pub struct Agenda<'a> {
    finder: Finder<'a>,
    state: Mutex<State<'a>>,
    changed: Condvar,
    workers: usize,
}

impl<'a> Agenda<'a> {
    pub fn new(finder: Finder<'a>, all: Vec<Found<'a>>, workers: usize) -> Agenda<'a> {
        let state = Mutex::new(State { places: places(all), ..State::default() });
        Agenda { finder, state, changed: Condvar::new(), workers }
    }

    fn lock(&self) -> MutexGuard<'_, State<'a>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Calls `begin` with the next group of files and its number, from 1, unless none is left. Those
    /// calls come one at a time, and in order.
    pub fn next_group<T>(&self, begin: impl FnOnce(u64, Vec<Source>) -> T) -> Option<T> {
        let mut state = self.lock();
        while !state.fill_group(self.workers) {
            if let Some((number, search)) = state.take_search(REACH * (self.workers + 4)) {
                drop(state);
                let mut results = Results { agenda: self, number, places: Vec::new() };
                results.places = places(self.finder.carry_out(search));
                drop(results);
                state = self.lock();
            } else if state.group.is_empty() {
                state.waiting += 1;
                state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
                state.waiting -= 1;
            } else {
                break;
            }
        }
        state.group.first()?;
        state.groups += 1;
        Some(begin(state.groups, take(&mut state.group)))
    }
}

impl<'a> State<'a> {
    /// Moves files from the front to `group`, and says whether that is complete. If not, a search is first.
    fn fill_group(&mut self, workers: usize) -> bool {
        /// The most files in a group.
        const GROUP: u64 = 32;
        // Groups start small, so that a few files are shared too. What may be an archive ends one.
        let most = (self.groups / workers as u64 + 1).min(GROUP) as usize;
        while self.group.len() < most && self.group.last().is_none_or(Source::is_plain_sheet) {
            match self.places.last_mut() {
                None => break,
                Some(Place::Waiting(_) | Place::Taken(_)) => return false,
                Some(Place::Sources(sources)) => {
                    self.group.extend(sources.pop_front());
                    self.is_barren = false;
                    if !sources.is_empty() {
                        continue;
                    }
                }
                Some(Place::FolderStart) => self.is_barren = true,
                Some(Place::FolderEnd(name)) => {
                    self.group.extend(self.is_barren.then(|| Source::Barren(take(name))));
                }
            }
            self.places.pop();
        }
        true
    }

    /// The first search that is waiting among the first `reach` places, and the number that now marks it.
    fn take_search(&mut self, reach: usize) -> Option<(u64, Search<'a>)> {
        let mut near = self.places.iter_mut().rev().take(reach);
        let place = near.find(|it| matches!(it, Place::Waiting(_)))?;
        self.searches += 1;
        match replace(place, Place::Taken(self.searches)) {
            Place::Waiting(search) => Some((self.searches, search)),
            _ => unreachable!("it was waiting"),
        }
    }
}

/// Takes the place of the search with this `number` when it is dropped. That happens in a panic too, so
/// that no other worker waits for ever.
struct Results<'r, 'a> {
    agenda: &'r Agenda<'a>,
    number: u64,
    places: Vec<Place<'a>>,
}

impl Drop for Results<'_, '_> {
    fn drop(&mut self) {
        let mut state = self.agenda.lock();
        let is_ours = |it: &Place<'_>| matches!(it, Place::Taken(number) if *number == self.number);
        if let Some(index) = state.places.iter().rposition(is_ours) {
            state.places.splice(index..=index, take(&mut self.places));
        }
        if state.waiting > 0 {
            self.agenda.changed.notify_all();
        }
    }
}

/// The places for `all`, with the first at the end.
fn places(all: Vec<Found<'_>>) -> Vec<Place<'_>> {
    let mut places = Vec::new();
    for found in all.into_iter().rev() {
        match (found, places.last_mut()) {
            (Found::Source(source), Some(Place::Sources(later))) => later.push_front(source),
            (Found::Source(source), _) => places.push(Place::Sources([source].into())),
            (Found::Search(search), _) => places.push(Place::Waiting(search)),
            (Found::FolderStart, _) => places.push(Place::FolderStart),
            (Found::FolderEnd(name), _) => places.push(Place::FolderEnd(name)),
        }
    }
    places
}
