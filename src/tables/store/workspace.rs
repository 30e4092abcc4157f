//! The hidden folder in which the runs on a data set keep their locks and their unfinished parts.
//!
//! ```text
//! DIR/.simdcss/lock        held while a run looks at the parts, and adds one
//!              ID.lock     held as long as the run ID lives
//!              ID/0/…      its drafts, too deep for DIR/*/NAME.parquet to match
//! ```
//!
//! The system releases a lock however its process ends. So a run can tell that a folder of drafts
//! has no owner, and removes it.

use alloc::format;
use core::hash::{BuildHasher, Hash};
use core::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::fs::{self, File};
use std::hash::RandomState;
use std::io;
use std::path::{Path, PathBuf};

/// The name of that folder.
pub const HIDDEN: &str = ".simdcss";

/// The folder of one run's drafts. It is removed when this is dropped.
#[derive(Debug)]
pub struct Workspace {
    folder: PathBuf,
    drafts: AtomicU64,
    _alive: File,
}

impl Workspace {
    /// Makes one in the data set at `root`, and removes those of runs that were killed.
    pub fn new(root: &Path) -> io::Result<Workspace> {
        let hidden = root.join(HIDDEN);
        fs::create_dir_all(&hidden)?;
        // Without this, another run could find our `ID.lock` before it is locked.
        let _turn = lock(root)?;
        for entry in fs::read_dir(&hidden)? {
            let path = entry?.path();
            let is_orphan = path.extension().is_some_and(|it| it == "lock")
                && open_lock(&path).is_ok_and(|file| file.try_lock().is_ok());
            if is_orphan {
                remove(&path.with_extension(""));
            }
        }
        let folder = hidden.join(format!("{:016x}", random(std::process::id())));
        let alive = File::create_new(folder.with_extension("lock"))?;
        alive.lock()?;
        fs::create_dir(&folder)?;
        Ok(Workspace { folder, drafts: 0.into(), _alive: alive })
    }

    /// Makes an empty folder for a draft.
    pub fn new_folder(&self) -> io::Result<PathBuf> {
        let folder = self.folder.join(format!("{}", self.drafts.fetch_add(1, Relaxed)));
        fs::create_dir(&folder).map(|()| folder)
    }

    pub fn remove(&self) {
        remove(&self.folder);
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        self.remove();
    }
}

/// Waits until no other run or thread has locked the data set at `root`. The lock ends when the file
/// is dropped.
pub fn lock(root: &Path) -> io::Result<File> {
    let file = open_lock(&root.join(HIDDEN).join("lock"))?;
    match file.lock() {
        Ok(()) => Ok(file),
        Err(error) => Err(io::Error::other(format!(
            "its file system gives no locks ({error}); append to a local folder, and copy the parts"
        ))),
    }
}

fn open_lock(path: &Path) -> io::Result<File> {
    File::options().write(true).create(true).truncate(false).open(path)
}

/// Removes a run's `folder` and its lock. What cannot be removed now is left for the next run.
fn remove(folder: &Path) {
    // It is renamed first. Otherwise a thread that is still at work could publish a draft from which
    // some tables are gone.
    let doomed = folder.with_extension("old");
    let _ = fs::rename(folder, &doomed);
    let _ = fs::remove_dir_all(&doomed);
    if !folder.exists() && !doomed.exists() {
        let _ = fs::remove_file(folder.with_extension("lock"));
    }
}

fn random(salt: impl Hash) -> u64 {
    RandomState::new().hash_one(salt)
}

/// Waits until the names in `folder` are on the disk. Windows has no means for that.
pub fn sync_folder(folder: &Path) -> io::Result<()> {
    if cfg!(unix) { File::open(folder)?.sync_all() } else { Ok(()) }
}
