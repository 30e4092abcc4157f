//! Finds what the path of an output stands for, so that the result is written through its links.
//!
//! `Path::canonicalize` will not do. It fails on a link whose file is not there yet. And it turns
//! `/dev/stdout` into the name of the log that the shell opened with `>>`, which is to be added to
//! and not replaced.

use std::io;
use std::path::{Path, PathBuf};

/// The most links that are followed, as in Linux.
const MOST_LINKS: usize = 40;

pub enum Place {
    /// A name that is not a link, in a folder that exists. There need be no file of that name yet.
    Named(PathBuf),
    /// A file that is open already, named by its descriptor, as in `/dev/fd/3`.
    Open,
    /// Descriptor 1 of this process.
    Stdout,
    /// Descriptor 2 of this process.
    Stderr,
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
            return Ok(match name.to_str() {
                Some("1") if is_own => Place::Stdout,
                Some("2") if is_own => Place::Stderr,
                _ => Place::Open,
            });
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
