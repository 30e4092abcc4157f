//! Finds what the path of an output stands for, so that the result is written through its links.
//!
//! `Path::canonicalize` will not do. It fails on a link whose file is not there yet. And it turns
//! `/dev/stdout` into the name of the log that the shell opened with `>>`, which is to be added to
//! and not replaced.

use std::ffi::c_int;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

/// The most links that are followed, as in Linux.
const MOST_LINKS: usize = 40;

pub enum Place {
    /// A name that is not a link, in a folder that exists. There need be no file of that name yet.
    Named(PathBuf),
    /// A file that the caller has opened for us, as in `/dev/stdout` or `/dev/fd/3`.
    Descriptor(c_int),
    /// A file that another process holds open, as in `/proc/123/fd/3`.
    OpenElsewhere,
}

pub fn follow(path: &Path) -> io::Result<Place> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..=MOST_LINKS {
        let ends_as_folder = path.to_string_lossy().ends_with(std::path::is_separator);
        let (Some(folder), Some(name), false) = (path.parent(), path.file_name(), ends_as_folder)
        else {
            return Err(io::ErrorKind::IsADirectory.into());
        };
        let folder = folder.canonicalize()?;
        if lists_descriptors(&folder) {
            let is_own = Path::new("/dev/fd").canonicalize().is_ok_and(|own| own == folder);
            let number = name.to_str().and_then(|name| name.parse().ok()).filter(|_| is_own);
            return Ok(number.map_or(Place::OpenElsewhere, Place::Descriptor));
        }
        let named = folder.join(name);
        if !named.is_symlink() {
            return Ok(Place::Named(named));
        }
        path = folder.join(named.read_link()?);
    }
    Err(io::Error::other("its links form a loop"))
}

/// Whether the canonical `folder` has an entry for each open file of a process: `/proc/123/fd` in
/// Linux, and `/dev/fd` elsewhere.
fn lists_descriptors(folder: &Path) -> bool {
    folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
}

/// Makes the folder at `path` and those above it, unless they are there. If `path` is a link, the
/// folder is made where that points.
pub fn make_folder(path: &Path) -> io::Result<()> {
    // Without the slash that `path` may end in.
    let mut path: PathBuf = path.components().collect();
    for _ in 0..MOST_LINKS {
        match path.read_link() {
            Ok(target) if !path.exists() => {
                path = path.with_file_name(target).components().collect()
            }
            _ => break,
        }
    }
    if path.exists() && !path.is_dir() {
        return Err(io::Error::other("it is a file, and `table all` needs a folder"));
    }
    fs::create_dir_all(path)
}

/// Another handle to the open file with the descriptor `number`.
///
/// To open `/dev/fd/3` by its name is not the same: in Linux that has an offset of its own, so what
/// the caller writes after us would land on our result, and it can write where the caller may only
/// read.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn duplicate(number: c_int) -> io::Result<File> {
    // SAFETY: This call touches no memory, and fails if `number` is not open.
    let copy = unsafe { libc::fcntl(number, libc::F_DUPFD_CLOEXEC, 0) };
    if copy < 0 {
        return Err(io::Error::last_os_error());
    }
    // SAFETY: `copy` is open and new, so nothing else owns it.
    Ok(unsafe { std::os::fd::FromRawFd::from_raw_fd(copy) })
}

#[cfg(not(unix))]
pub fn duplicate(_: c_int) -> io::Result<File> {
    Err(io::ErrorKind::Unsupported.into())
}
