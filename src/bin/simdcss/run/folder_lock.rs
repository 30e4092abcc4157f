//! Lets one run at a time change the files of a folder.

use std::fs::File;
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
            let file = File::options().read(true).append(true).create(true).open(&path);
            // Another user's file may only be read, which is enough to lock it.
            let file = file.or_else(|error| File::open(&path).map_err(|_| error))?;
            // Some cluster file systems have no locks. A run there is not refused for that.
            let is_locked = file.lock().is_ok();
            // The run that we waited for has removed the file, and a third may have made a new one.
            if !is_locked || FileId::at(&path) == FileId::of(&file) {
                return Ok(FolderLock { _name: Temporary::adopt(path), _file: file });
            }
        }
    }
}
