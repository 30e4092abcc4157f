//! A folder of parts that many runs add to, at once or one after another.
//!
//! Three rules keep it whole:
//!
//! 1. A part is written elsewhere, and appears by one rename when all of it is on the disk.
//! 2. The parts are the only state. Each has the record of its own inputs, so nothing else needs to
//!    be brought up to date, and a part can be copied in or removed.
//! 3. A run claims nothing in advance, so it never waits for another one's work. Just before the
//!    rename it takes the lock and reads the records that are new. If one has any of its items, it
//!    was *overtaken*: it drops the part, and reads those inputs again for what is still missing.

use alloc::collections::BTreeSet;
use alloc::string::String;
use core::fmt;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::catalog::{Admission, Catalog, lock};
use super::input::Marks;
use super::part::{Contents, Draft};
use super::record::{RECORD, Record};
use super::workspace::{self, HIDDEN, Workspace};

/// One run's access to a data set, as `simdcss table all --append` writes it. Threads can share it.
///
/// The run asks to [`admit`](Self::admit) each file. It lists the items of those in [`Contents`],
/// writes their rows to a [`draft`](Self::draft), and has that
/// [published](Self::publish) whenever it is large enough.
pub struct DataSet {
    /// It is absolute, and has no links.
    root: PathBuf,
    workspace: Workspace,
    catalog: Catalog,
    /// The names of the parts that are in the catalog.
    entered: Mutex<BTreeSet<OsString>>,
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
        let catalog = Catalog::new(options, sizes_in(folder))?;
        fs::create_dir_all(folder)?;
        let root = folder.canonicalize()?;
        let workspace = Workspace::new(&root)?;
        let set = DataSet { root, workspace, catalog, entered: Mutex::default() };
        set.enter_new_parts().map(|()| set)
    }

    /// Whether `folder` has a part of a data set.
    pub fn is_at(folder: &Path) -> bool {
        let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
        entries.any(|entry| entry.path().join(RECORD).exists())
    }

    /// The value of the option `name` in the parts in `folder`, if there are any and they have it.
    pub fn stored_option(folder: &Path, name: &str) -> Option<String> {
        let mut entries = fs::read_dir(folder).into_iter().flatten().flatten();
        let record = entries.find_map(|entry| File::open(entry.path().join(RECORD)).ok())?;
        Record::read(BufReader::new(record)).ok()?.options.remove(name)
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
        self.catalog.admit(Marks::of_file(path, &file.metadata()?)?, file)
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
    /// the items in `contents`.
    ///
    /// It gives `false`, and drops the draft, if another run has published any of those items in
    /// the meantime. Open the data set anew then, and offer it the inputs of `contents` again.
    ///
    /// # Errors
    ///
    /// Those of [`open`](Self::open), for a part that has appeared since, and those of the disk.
    pub fn publish(&self, draft: Draft, contents: &Contents) -> io::Result<bool> {
        let (name, record) = self.catalog.complete(&draft, contents)?;

        let turn = workspace::lock(&self.root)?;
        self.enter_new_parts()?;
        if self.catalog.clashes_with(&record)? {
            return Ok(false);
        }
        fs::rename(&draft.folder, self.root.join(&name))?;
        self.catalog.add(&name, &record)?;
        lock(&self.entered).insert(name.into());
        drop(turn);
        workspace::sync_folder(&self.root).map(|()| true)
    }

    /// Removes this run's drafts, so that none can be published any more. Dropping it does that too,
    /// so this is for a process that is about to end at a signal.
    pub fn abandon(&self) {
        self.workspace.remove();
    }

    /// Reads the records of the parts that are not yet in the catalog.
    fn enter_new_parts(&self) -> io::Result<()> {
        let mut entered = lock(&self.entered);
        for entry in fs::read_dir(&self.root)? {
            let name = entry?.file_name();
            if entered.contains(&name) {
                continue;
            }
            let part = self.root.join(&name);
            let record = || File::open(part.join(RECORD)).map(BufReader::new);
            if self.catalog.enter(&name.to_string_lossy(), sizes_in(&part), record)? {
                entered.insert(name);
            }
        }
        Ok(())
    }
}

impl fmt::Debug for DataSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DataSet").field("root", &self.root).finish_non_exhaustive()
    }
}

/// Gives the size of the file of a name in `folder`, if there is one.
fn sizes_in(folder: &Path) -> impl Fn(&str) -> Option<u64> {
    |name| folder.join(name).metadata().ok().map(|file| file.len())
}
