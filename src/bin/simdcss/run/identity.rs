//! Tells whether two files are the same one.
//!
//! Names cannot tell that. A file has other names through links, and has none when the shell has
//! opened it as standard input or output.

use std::fs::File;
use std::io;
use std::path::Path;

/// Equal for all the names and open handles of one regular file.
///
/// A terminal, a pipe or `/dev/null` has none. It may well be both read and written, and holds
/// nothing that could be lost.
#[derive(PartialEq)]
pub struct FileId(
    /// The numbers of the device and the inode.
    #[cfg(unix)]
    (u64, u64),
    #[cfg(not(unix))] same_file::Handle,
);

impl FileId {
    pub fn of_stdin() -> Option<FileId> {
        FileId::of_stream(io::stdin())
    }

    /// Those of standard output and standard error.
    pub fn of_output_streams() -> [Option<FileId>; 2] {
        [FileId::of_stream(io::stdout()), FileId::of_stream(io::stderr())]
    }
}

#[cfg(unix)]
impl FileId {
    pub fn at(path: &Path) -> Option<FileId> {
        FileId::from_metadata(path.metadata().ok()?)
    }

    pub fn of(file: &File) -> Option<FileId> {
        FileId::from_metadata(file.metadata().ok()?)
    }

    fn of_stream(stream: impl std::os::fd::AsFd) -> Option<FileId> {
        FileId::of(&stream.as_fd().try_clone_to_owned().ok()?.into())
    }

    fn from_metadata(metadata: std::fs::Metadata) -> Option<FileId> {
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| FileId((metadata.dev(), metadata.ino())))
    }
}

#[cfg(not(unix))]
impl FileId {
    pub fn at(path: &Path) -> Option<FileId> {
        // Opening a pipe would take it from its reader.
        path.is_file().then(|| FileId::of(&File::open(path).ok()?))?
    }

    pub fn of(file: &File) -> Option<FileId> {
        let is_regular = file.metadata().ok()?.is_file();
        is_regular.then(|| same_file::Handle::from_file(file.try_clone().ok()?).ok())?.map(FileId)
    }

    #[cfg(windows)]
    fn of_stream(stream: impl std::os::windows::io::AsHandle) -> Option<FileId> {
        FileId::of(&stream.as_handle().try_clone_to_owned().ok()?.into())
    }

    #[cfg(not(windows))]
    fn of_stream<S>(_: S) -> Option<FileId> {
        None
    }
}

/// Whether `path` is the name that stands for standard input.
pub fn is_stdin(path: &Path) -> bool {
    path.as_os_str() == "-"
}
