//! A folder of parts that many runs add to, at once or one after another.
//!
//! Three rules keep it whole:
//!
//! 1. A part is written elsewhere, and appears by one rename when all of it is on the disk.
//! 2. The parts are the only state. Each has the record of its own inputs, so nothing else needs to
//!    be brought up to date, and a part can be copied in or removed.
//! 3. A run claims nothing in advance, so it never waits for another one's work. Just before the
//!    rename it takes the lock and reads the records that are new. If one has any of its sheets, it
//!    was *overtaken*: it drops the part, and reads those inputs again for what is still missing.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use core::fmt;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError, RwLock, RwLockReadGuard};

use super::input::{self, Facts, Identity, Input};
use super::ledger::{Ledger, Progress};
use super::part::{Contents, Draft, part_name, table_file};
use super::record::{self, Options, RECORD, Record};
use super::workspace::{self, HIDDEN, Workspace};
use crate::tables::schema::Table;

/// One run's access to a data set, as `simdcss table all --append` writes it. Threads can share it.
///
/// The run asks to [`admit`](Self::admit) each file. It lists the sheets of those in [`Contents`],
/// which gives their keys, writes their rows to a [`draft`](Self::draft), and has that
/// [published](Self::publish) whenever it is large enough.
pub struct DataSet {
    /// It is absolute, and has no links.
    root: PathBuf,
    options: Options,
    workspace: Workspace,
    ledger: RwLock<Ledger>,
    /// The names of the parts that are in the ledger.
    entered: Mutex<BTreeSet<OsString>>,
    /// The locations and the keys of the inputs that this run has admitted.
    admitted: Mutex<BTreeSet<u128>>,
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

impl DataSet {
    /// Opens the data set in `folder`, which is made if need be. `options` are the names and values
    /// of all that decides the rows and does not have its default.
    ///
    /// # Errors
    ///
    /// If a part was made with other options, is damaged, or has the same rows as another. Or if
    /// the folder has tables that are not in a part.
    pub fn open(
        folder: &Path,
        options: impl IntoIterator<Item = (String, String)>,
    ) -> io::Result<DataSet> {
        if has_tables(folder) {
            let words = "it has the tables of a single run, whose keys would clash with the parts'";
            return Err(io::Error::other(words));
        }
        fs::create_dir_all(folder)?;
        let root = folder.canonicalize()?;
        let (options, workspace) = (options.into_iter().collect(), Workspace::new(&root)?);
        let (ledger, entered, admitted) = Default::default();
        let set = DataSet { root, options, workspace, ledger, entered, admitted };
        set.enter_new_parts().map(|()| set)
    }

    /// Whether `folder` has a part of a data set.
    pub fn is_at(folder: &Path) -> bool {
        let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries.any(|entry| entry.path().join(RECORD).exists())
    }

    /// Whether `folder` is one of its parts or holds its drafts, and so has no inputs.
    pub fn owns(&self, folder: &Path) -> bool {
        let is_own = |folder: PathBuf| {
            folder.starts_with(self.root.join(HIDDEN))
                || folder.parent() == Some(&self.root) && folder.join(RECORD).exists()
        };
        folder.canonicalize().is_ok_and(is_own)
    }

    /// Decides whether `file`, which was opened at `path`, is to be read. Unless its size and times
    /// are those in a record, this reads all of it for its digest, and then rewinds it.
    ///
    /// # Errors
    ///
    /// If it cannot be read, or is a pipe or a device, which cannot be known again.
    pub fn admit(&self, path: &Path, file: &File) -> io::Result<Admission> {
        let metadata = file.metadata()?;
        if !metadata.is_file() {
            return Err(io::Error::other("only a regular file can be added to a data set"));
        }
        let location = input::hash(input::locate(path)?.as_os_str().as_encoded_bytes());
        let (name, stamp, size) = (input::tidy(path), input::stamp(&metadata), metadata.len());
        let unchanged =
            self.ledger().seen_at(location).find(|it| it.has_stamp(&stamp)).map(|it| it.digest);
        let digest = unchanged.map_or_else(|| input::digest(file, size), Ok)?;

        let ledger = self.ledger();
        // A file keeps its keys, even if this run has another path for it.
        let same = ledger.seen_at(location).find(|seen| seen.digest == digest);
        let key = same.map_or_else(|| input::first_key(&name, digest), |seen| seen.key);
        let source = String::from_utf8_lossy(&name).into_owned();
        let identity = Identity { source, location, stamp, digest, key };
        let Progress::Partly(stored) = ledger.progress(&identity) else {
            return Ok(Admission::Present);
        };
        if let Some(earlier) = ledger.seen_at(location).next().filter(|_| same.is_none()) {
            return Ok(Admission::Changed(ledger.parts_of(earlier).join(", ")));
        }
        let has_namesake = stored.is_empty() && ledger.has_source(&identity.source);
        drop(ledger);

        let mut admitted = lock(&self.admitted);
        if !(admitted.insert(location) && admitted.insert(key as u128)) {
            return Ok(Admission::Present);
        }
        drop(admitted);
        let facts = Facts { path: path.into(), identity, size, stored, has_namesake };
        Ok(Admission::Read(Input(Arc::new(facts))))
    }

    /// Begins a part.
    ///
    /// # Errors
    ///
    /// If its folder cannot be made.
    pub fn draft(&self) -> io::Result<Draft> {
        self.workspace.new_folder().map(|folder| Draft { folder })
    }

    /// Makes `draft` a part of the data set. Its files must be finished, and have the rows of just
    /// the sheets in `contents`.
    ///
    /// It gives `false`, and drops the draft, if another run has published any of those sheets in
    /// the meantime. Open the data set anew then, and offer it the inputs of `contents` again.
    ///
    /// # Errors
    ///
    /// Those of [`open`](Self::open), for a part that has appeared since, and those of the disk.
    pub fn publish(&self, draft: Draft, contents: &Contents) -> io::Result<bool> {
        let mut record = contents.record(&self.options);
        let name = part_name(&record);
        // The inputs of one part could have keys in common too.
        Ledger::default().add(&name, &record.stretches)?;
        draft.complete(&mut record)?;

        let turn = workspace::lock(&self.root)?;
        self.enter_new_parts()?;
        let ledger = self.ledger();
        for stretch in &record.stretches {
            if ledger.clashes_with(stretch)? {
                return Ok(false);
            }
        }
        drop(ledger);
        fs::rename(&draft.folder, self.root.join(&name))?;
        self.enter(&name, &record)?;
        lock(&self.entered).insert(name.into());
        drop(turn);
        workspace::sync_folder(&self.root).map(|()| true)
    }

    /// Removes this run's drafts, so that none can be published any more. Dropping it does that too,
    /// so this is for a process that is about to end at a signal.
    pub fn abandon(&self) {
        self.workspace.remove();
    }

    /// Reads the records of the parts that are not yet in the ledger.
    fn enter_new_parts(&self) -> io::Result<()> {
        let mut entered = lock(&self.entered);
        for entry in fs::read_dir(&self.root)? {
            let name = entry?.file_name();
            if entered.contains(&name) {
                continue;
            }
            let shown = name.to_string_lossy();
            let record = self.read_part(&self.root.join(&name));
            let record = record.map_err(|words| io::Error::other(format!("{shown} {words}")))?;
            if let Some(record) = record {
                self.enter(&shown, &record)?;
                entered.insert(name);
            }
        }
        Ok(())
    }

    fn enter(&self, name: &str, record: &Record) -> io::Result<()> {
        self.ledger.write().unwrap_or_else(PoisonError::into_inner).add(name, &record.stretches)
    }

    /// The record of the part at `path`, or `None` if that is something else. An error says what is
    /// wrong with the part, in words that follow its name.
    fn read_part(&self, path: &Path) -> Result<Option<Record>, String> {
        const ADVICE: &str = "copy all of a part, or remove it";
        if !path.join(RECORD).exists() {
            return match has_tables(path) {
                true => Err(format!("has tables but no {RECORD}; {ADVICE}")),
                false => Ok(None),
            };
        }
        let record = File::open(path.join(RECORD)).and_then(|it| Record::read(BufReader::new(it)));
        let record = record.map_err(|error| format!("has an unreadable {RECORD}: {error}"))?;
        for (name, &size) in &record.tables {
            match table_file(path, name).metadata().map(|file| file.len()) {
                Ok(found) if found == size => {}
                Ok(found) => {
                    return Err(format!(
                        "has {found} bytes in {name}.parquet, not {size}; {ADVICE}"
                    ));
                }
                Err(_) => return Err(format!("lacks {name}.parquet; {ADVICE}")),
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

impl fmt::Debug for DataSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DataSet").field("root", &self.root).finish_non_exhaustive()
    }
}

fn has_tables(folder: &Path) -> bool {
    Table::ALL.iter().any(|table| table_file(folder, table.name()).exists())
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
