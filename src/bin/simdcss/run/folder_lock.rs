//! Lets one run at a time change the files of a folder.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

use super::identity::FileId;
use super::temporary::Temporary;

/// It is named as a temporary file, so no run takes it for an input.
const NAME: &str = ".simdcss-lock.tmp";

/// The system's lock on a file in the folder. It ends with the process, so a file that a killed run
/// has left holds up no one.
///
/// The folder itself is not locked: NFS and Windows do not allow that, and a caller who has locked
/// it with `flock` would wait for us as we wait for them.
pub struct FolderLock {
    // Fields are dropped in this order, so the file is removed while it is still locked.
    _name: Temporary,
    _file: File,
}

impl FolderLock {
    /// Waits until no other run has the lock of `folder`.
    pub fn take(folder: &Path) -> io::Result<FolderLock> {
        let path = folder.join(NAME);
        loop {
            match Temporary::claim(&path, || try_to_lock(&path))? {
                (Some(name), file) => return Ok(FolderLock { _name: name, _file: file }),
                // This only waits. The run that has the lock removes the file, so we start again.
                (None, file) => drop(file.lock()),
            }
        }
    }
}

/// Opens or creates the file at `path`, and says whether we now have its lock.
fn try_to_lock(path: &Path) -> io::Result<(File, bool)> {
    let file = File::options().read(true).append(true).create(true).open(path);
    // Another user's file may only be read, which is enough to lock it.
    let file = file.or_else(|error| File::open(path).map_err(|_| error))?;
    let is_ours = match file.try_lock() {
        // Since we opened it, its owner may have removed it, and a third run may have made a new one.
        Ok(()) => FileId::at(path) == FileId::of(&file),
        Err(TryLockError::WouldBlock) => false,
        // Some cluster file systems have no locks. A run there is not refused for that.
        Err(TryLockError::Error(_)) => true,
    };
    Ok((file, is_ours))
}
