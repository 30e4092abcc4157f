//! What identifies an input of a data set, which is one file.
//!
//! | Mark | Made of | Tells |
//! |---|---|---|
//! | Location | Its absolute path | That two paths are the same file |
//! | Stamp | Its size and times | That it has not changed, without reading it |
//! | Digest | Its bytes | Whether it has changed, if the stamp differs |
//! | Key | Its path as given, and its digest | The key of its first sheet |
//!
//! The key leaves the location out, so that it is the same on a machine that keeps the corpus in
//! another folder. All but the stamp are hashes by XXH3, and are stored: they must never change.

use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::ops::Range;
use std::fs::Metadata;
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::{Component, Path, PathBuf};
use std::time::UNIX_EPOCH;

use twox_hash::XxHash3_128;

/// More items than any input has. The first key is at least this far below the greatest `i64`.
pub const MOST_ITEMS: u64 = 1 << 48;

/// What is known of a file before it is read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Marks {
    /// Its path or URI, as it was given.
    pub(super) path: PathBuf,
    /// The same as it goes into its key.
    pub(super) name: Vec<u8>,
    pub(super) location: u128,
    pub(super) stamp: String,
    pub(super) size: u64,
}

impl Marks {
    /// Those of the file at `path`, which has `metadata`.
    ///
    /// # Errors
    ///
    /// If its folder is gone, or it is a pipe or a device, which cannot be known again.
    pub fn of_file(path: &Path, metadata: &Metadata) -> io::Result<Marks> {
        if !metadata.is_file() {
            return Err(io::Error::other("only a regular file can be added to a data set"));
        }
        let location = hash(locate(path)?.as_os_str().as_encoded_bytes());
        let (name, stamp, size) = (tidy(path), stamp(metadata), metadata.len());
        Ok(Marks { path: path.into(), name, location, stamp, size })
    }

    /// Those of the object at `uri` in a store. `location` is the one name that all its URIs have in
    /// common, and `modified` is in nanoseconds since 1970.
    pub fn of_object(uri: &str, location: &str, size: u64, modified: i128) -> Marks {
        let (location, stamp) = (hash(location.as_bytes()), format!("{size} {modified}"));
        Marks { path: uri.into(), name: uri.into(), location, stamp, size }
    }

    /// A number that is the same for all paths to one file.
    pub fn location(&self) -> u128 {
        self.location
    }
}

/// A file whose rows are not all in a [`DataSet`](super::DataSet) yet. Clones are cheap.
///
/// Its [items](crate::corpus::Item) for all tables are counted from 0, in the order in which a
/// [`Reader`](crate::corpus::Reader) gives them. That count is their *place*.
#[derive(Clone, Debug)]
pub struct Input(pub(super) Arc<Facts>);

#[derive(Debug)]
pub struct Facts {
    pub path: PathBuf,
    pub identity: Identity,
    pub size: u64,
    /// The places whose rows were in the data set when it was admitted, in order.
    pub stored: Vec<Range<u64>>,
    pub has_namesake: bool,
}

impl Input {
    /// Its path, as it was given.
    pub fn path(&self) -> &Path {
        &self.0.path
    }

    /// The key from which its sheets and its pages count.
    pub fn first_key(&self) -> i64 {
        self.0.identity.key
    }

    /// The size of the file in bytes.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// Whether the data set has a file from another folder or machine under the same path, with
    /// other bytes. Both have rows then, with different keys but the same `source`.
    pub fn has_namesake(&self) -> bool {
        self.0.has_namesake
    }

    /// Whether an earlier run has stored `place`.
    pub(super) fn is_stored(&self, place: u64) -> bool {
        let stored = &self.0.stored;
        let first_not_before = stored.partition_point(|places| places.end <= place);
        stored.get(first_not_before).is_some_and(|places| places.contains(&place))
    }
}

/// The marks of one input.
#[derive(Clone, Debug, PartialEq)]
pub struct Identity {
    /// Its path as given and tidied, for people.
    pub source: String,
    pub location: u128,
    pub stamp: String,
    pub digest: u128,
    pub key: i64,
}

pub fn hash(bytes: &[u8]) -> u128 {
    XxHash3_128::oneshot(bytes)
}

/// The absolute path of the file at `path`. Links to folders are resolved. A link to a file is not,
/// since a run reads both it and its target.
fn locate(path: &Path) -> io::Result<PathBuf> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = folder.unwrap_or(Path::new(".")).canonicalize()?;
    Ok(folder.join(path.file_name().unwrap_or_default()))
}

/// `path` with one `/` between its parts, and without the parts that are `.`.
fn tidy(path: &Path) -> Vec<u8> {
    let parts = path.components().filter_map(|part| match part {
        Component::CurDir => None,
        Component::RootDir => Some(&[][..]),
        _ => Some(part.as_os_str().as_encoded_bytes()),
    });
    parts.collect::<Vec<_>>().join(&b'/')
}

/// The size of a file and when it was modified. On Unix it also has the time of the last change,
/// which `cp -p` and `tar` cannot set back.
fn stamp(file: &Metadata) -> String {
    let modified = file.modified().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    let stamp = format!("{} {}", file.len(), modified.unwrap_or_default().as_nanos());
    #[cfg(unix)]
    let stamp = {
        use std::os::unix::fs::MetadataExt;
        format!("{stamp} {}{:09}", file.ctime(), file.ctime_nsec())
    };
    stamp
}

/// Reads all of `file`, which has about `size` bytes, and goes back to its start.
pub fn digest(mut file: impl Read + Seek, size: u64) -> io::Result<u128> {
    file.rewind()?;
    let mut reader = BufReader::with_capacity(size.clamp(1 << 10, 256 << 10) as usize, &mut file);
    let mut hasher = XxHash3_128::new();
    while let bytes @ [_, ..] = reader.fill_buf()? {
        let len = bytes.len();
        hasher.write(bytes);
        reader.consume(len);
    }
    file.rewind()?;
    Ok(hasher.finish_128())
}

/// The key that a data set gives the first sheet of the file `name`, which holds `bytes`. `name` is
/// a URI, or a path without `./`.
pub fn first_key_of(name: &str, bytes: &[u8]) -> i64 {
    first_key(name.as_bytes(), hash(bytes))
}

/// The key of the first sheet of the file that has the [`tidy`] path `name`. It is not negative.
pub fn first_key(name: &[u8], digest: u128) -> i64 {
    let keys = i64::MAX as u64 - MOST_ITEMS;
    (hash(&[&digest.to_be_bytes(), name].concat()) % u128::from(keys)) as i64
}
