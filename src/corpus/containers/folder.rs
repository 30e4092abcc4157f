//! The files and folders that a selection takes from one folder.

use alloc::vec::Vec;
use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use super::select::Selection;
use crate::corpus::settings::Settings;

/// One thing in a folder. `E` tells what went wrong.
#[derive(Debug)]
pub enum Listed<E> {
    /// A file to read.
    File(PathBuf),
    /// A folder to list.
    Folder(PathBuf),
    /// The folder, or something in it, cannot be looked at.
    Failed(E),
}

/// What is chosen directly in `folder`, sorted by name. It is `root`, or is below it.
pub fn list<E>(
    (root, folder): (&Path, &Path),
    selection: &Selection,
    settings: &Settings,
    failure: impl Fn(&Path, io::Error) -> E,
) -> Vec<Listed<E>> {
    let root_len = root.to_string_lossy().len();
    let choose = |path: PathBuf, kind: FileType| {
        let whole = path.to_string_lossy();
        let inner = whole.get(root_len..).unwrap_or(&whole);
        let inner = inner.trim_start_matches(std::path::is_separator);
        if kind.is_dir() {
            enters(&path, inner, &whole, selection).then_some(Listed::Folder(path))
        } else {
            let is_chosen =
                is_file(&path, kind) && takes(&path, inner, &whole, selection, settings);
            is_chosen.then_some(Listed::File(path))
        }
    };

    let (mut entries, mut listed) = (Vec::new(), Vec::new());
    let read = fs::read_dir(folder).and_then(|mut all| {
        all.try_for_each(|entry| entry.map(|it| entries.push((it.path(), it.file_type()))))
    });
    listed.extend(read.err().map(|error| Listed::Failed(failure(folder, error))));
    // Paths in one folder differ only in their names, and are quicker to compare as plain text.
    entries.sort_unstable_by(|(a, _), (b, _)| a.as_os_str().cmp(b.as_os_str()));
    listed.extend(entries.into_iter().filter_map(|(path, kind)| match kind {
        Ok(kind) => choose(path, kind),
        Err(error) => Some(Listed::Failed(failure(&path, error))),
    }));
    listed
}

/// Whether [`list`] would lead to the file at `inner` below `root`, by its name alone. Both have `/`
/// between their parts.
pub fn chooses(root: &str, inner: &str, selection: &Selection, settings: &Settings) -> bool {
    let whole = [root.trim_end_matches('/'), inner].join("/");
    let start = whole.len() - inner.len();
    let enters_all_folders = inner.match_indices('/').all(|(end, _)| {
        let (inner, whole) = (&inner[..end], &whole[..start + end]);
        enters(Path::new(whole), inner, whole, selection)
    });
    enters_all_folders && takes(Path::new(&whole), inner, &whole, selection, settings)
}

/// Whether the folder at `path` is listed. `whole` is that path as text, and `inner` its part below the root.
fn enters(path: &Path, inner: &str, whole: &str, selection: &Selection) -> bool {
    !selection.excludes(inner, whole) && !selection.passes_over(path, true)
}

/// The same for a file.
fn takes(
    path: &Path,
    inner: &str,
    whole: &str,
    selection: &Selection,
    settings: &Settings,
) -> bool {
    !selection.excludes(inner, whole) && selection.has_file(path, inner, whole, settings)
}

/// A pipe or a device could stall the run. A broken link is kept, so that it is reported.
fn is_file(path: &Path, kind: FileType) -> bool {
    match kind.is_symlink() {
        true => path.metadata().map_or(true, |it| it.is_file()),
        false => kind.is_file(),
    }
}
