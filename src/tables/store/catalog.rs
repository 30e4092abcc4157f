//! What a data set holds and what it still lacks, wherever it is stored. It takes the records of the
//! parts, and decides which inputs a run must read. It takes no lock and lists no folder: a
//! [`DataSet`](super::DataSet) does that for a folder, and the Python package for an object store.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use std::io::{self, BufRead, Read, Seek};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use super::input::{self, Facts, Identity, Input, Marks};
use super::ledger::{Ledger, Progress};
use super::part::{Contents, Draft, part_name};
use super::record::{self, Options, RECORD, Record};
use crate::tables::schema::Table;

/// The records of the parts of a data set, as one run knows them. Threads can share it.
pub struct Catalog {
    options: Options,
    ledger: RwLock<Ledger>,
    /// The locations and the keys of the inputs that this run has admitted. Every input adds to them,
    /// so they are spread over several sets, and threads seldom want the same lock.
    admitted: [Mutex<BTreeSet<u128>>; 32],
}

/// What is to be done with a file.
#[derive(Debug)]
#[non_exhaustive]
pub enum Admission {
    /// Read it: some or all of its rows are missing.
    Read(Input),
    /// Pass it: it is all in the data set, or this run has admitted it before.
    Present,
    /// Report it and pass it: the parts that this lists have rows from when it had other bytes.
    Changed(String),
}

impl Catalog {
    /// One without parts. `options` are the names and values of all that decides the rows and does
    /// not have its default. `size_of` gives the size of the file of a name in the data set's own
    /// folder, if there is one.
    ///
    /// # Errors
    ///
    /// If that folder has tables that are not in a part.
    pub fn new(
        options: impl IntoIterator<Item = (String, String)>,
        size_of: impl Fn(&str) -> Option<u64>,
    ) -> io::Result<Catalog> {
        if has_tables(size_of) {
            let words = "it has the tables of a single run, whose keys would clash with the parts'";
            return Err(io::Error::other(words));
        }
        let (ledger, admitted) = Default::default();
        Ok(Catalog { options: options.into_iter().collect(), ledger, admitted })
    }

    /// Enters the folder `name` if it is a part, and says whether it is. `size_of` is as in
    /// [`new`](Self::new), but for that folder, and `record` opens its record.
    ///
    /// # Errors
    ///
    /// If the part was made with other options, is damaged, or has the same rows as another.
    pub fn enter<R: BufRead>(
        &self,
        name: &str,
        size_of: impl Fn(&str) -> Option<u64>,
        record: impl FnOnce() -> io::Result<R>,
    ) -> io::Result<bool> {
        match self.read_part(size_of, record) {
            Ok(Some(record)) => self.add(name, &record).map(|()| true),
            Ok(None) => Ok(false),
            Err(words) => Err(io::Error::other(format!("{name} {words}"))),
        }
    }

    /// Whether all rows of a file are there, as far as its `marks` tell without reading it.
    pub fn has(&self, marks: &Marks) -> bool {
        let ledger = self.ledger();
        let unchanged = ledger.seen_at(marks.location).find(|it| it.has_stamp(&marks.stamp));
        unchanged.is_some_and(|seen| {
            matches!(ledger.progress(&identity(marks, seen.digest, seen.key)), Progress::Finished)
        })
    }

    /// The parts that decide whether a file is [admitted](Self::admit), so that a catalog of just
    /// those gives the same answer. `None` means that any part may: the data set has a file of the
    /// same path from another folder or machine.
    pub fn parts_about(&self, marks: &Marks) -> Option<Vec<String>> {
        let ledger = self.ledger();
        let parts = ledger.seen_at(marks.location).flat_map(|seen| ledger.parts_of(seen));
        let parts: Vec<_> = parts.map(String::from).collect();
        let has_namesake = || ledger.has_source(&String::from_utf8_lossy(&marks.name));
        (!parts.is_empty() || !has_namesake()).then_some(parts)
    }

    /// Decides whether `file`, which has `marks`, is to be read. Unless its size and times are those
    /// in a record, this reads all of it for its digest, and then rewinds it.
    ///
    /// # Errors
    ///
    /// If it cannot be read.
    pub fn admit(&self, marks: Marks, file: impl Read + Seek) -> io::Result<Admission> {
        let Marks { location, size, ref stamp, .. } = marks;
        let unchanged =
            self.ledger().seen_at(location).find(|it| it.has_stamp(stamp)).map(|it| it.digest);
        let digest = unchanged.map_or_else(|| input::digest(file, size), Ok)?;

        let ledger = self.ledger();
        // A file keeps its keys, even if this run has another path for it.
        let same = ledger.seen_at(location).find(|seen| seen.digest == digest);
        let key = same.map_or_else(|| input::first_key(&marks.name, digest), |seen| seen.key);
        let identity = identity(&marks, digest, key);
        let Progress::Partly(stored) = ledger.progress(&identity) else {
            return Ok(Admission::Present);
        };
        if let Some(earlier) = ledger.seen_at(location).next().filter(|_| same.is_none()) {
            return Ok(Admission::Changed(ledger.parts_of(earlier).join(", ")));
        }
        let has_namesake = stored.is_empty() && ledger.has_source(&identity.source);
        drop(ledger);

        if !(self.claim(location) && self.claim(key as u128)) {
            return Ok(Admission::Present);
        }
        let facts = Facts { path: marks.path, identity, size, stored, has_namesake };
        Ok(Admission::Read(Input(Arc::new(facts))))
    }

    /// Notes a location or a key as admitted, and says whether it is new. Both are hashes, so their
    /// lowest bits choose a set evenly.
    fn claim(&self, hash: u128) -> bool {
        lock(&self.admitted[hash as usize % self.admitted.len()]).insert(hash)
    }

    /// Adds its record to `draft`, whose files are finished and have the rows of `contents`. Gives
    /// the name of the part, and that record.
    pub(super) fn complete(
        &self,
        draft: &Draft,
        contents: &Contents,
    ) -> io::Result<(String, Record)> {
        let mut record = contents.record(&self.options);
        let name = part_name(&record);
        // The inputs of one part could have keys in common too.
        Ledger::default().add(&name, &record.stretches)?;
        draft.complete(&mut record).map(|()| (name, record))
    }

    /// Whether a part with `record` would double rows.
    pub(super) fn clashes_with(&self, record: &Record) -> io::Result<bool> {
        let ledger = self.ledger();
        record.stretches.iter().try_fold(false, |any, it| Ok(any || ledger.clashes_with(it)?))
    }

    pub(super) fn add(&self, name: &str, record: &Record) -> io::Result<()> {
        self.ledger.write().unwrap_or_else(PoisonError::into_inner).add(name, &record.stretches)
    }

    /// The record of a part, or `None` if the folder is something else. An error says what is wrong
    /// with the part, in words that follow its name.
    fn read_part<R: BufRead>(
        &self,
        size_of: impl Fn(&str) -> Option<u64>,
        record: impl FnOnce() -> io::Result<R>,
    ) -> Result<Option<Record>, String> {
        const ADVICE: &str = "copy all of a part, or remove it";
        if size_of(RECORD).is_none() {
            return match has_tables(size_of) {
                true => Err(format!("has tables but no {RECORD}; {ADVICE}")),
                false => Ok(None),
            };
        }
        let record = record().and_then(Record::read);
        let record = record.map_err(|error| format!("has an unreadable {RECORD}: {error}"))?;
        for (table, &size) in &record.tables {
            let file = format!("{table}.parquet");
            match size_of(&file) {
                Some(found) if found == size => {}
                Some(found) => {
                    return Err(format!("has {found} bytes in {file}, not {size}; {ADVICE}"));
                }
                None => return Err(format!("lacks {file}; {ADVICE}")),
            }
        }
        match &record::differences(&record.options, &self.options)[..] {
            [] => Ok(Some(record)),
            differences => Err(format!("was made with other options: {}", differences.join("; "))),
        }
    }

    fn ledger(&self) -> RwLockReadGuard<'_, Ledger> {
        self.ledger.read().unwrap_or_else(PoisonError::into_inner)
    }
}

impl fmt::Debug for Catalog {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Catalog").field("options", &self.options).finish_non_exhaustive()
    }
}

fn identity(marks: &Marks, digest: u128, key: i64) -> Identity {
    let source = String::from_utf8_lossy(&marks.name).into_owned();
    Identity { source, location: marks.location, stamp: marks.stamp.clone(), digest, key }
}

fn has_tables(size_of: impl Fn(&str) -> Option<u64>) -> bool {
    Table::OF_INPUTS.iter().any(|table| size_of(&format!("{}.parquet", table.name())).is_some())
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
