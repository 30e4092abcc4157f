//! The files in and below a folder.

use alloc::string::String;
use std::io;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use super::select::Selection;
use crate::corpus::settings::Settings;

/// A path that cannot be listed, and why.
pub type Unlisted = (String, io::Error);

/// The chosen files below `root`, sorted by name, or `root` itself if it is not a folder.
pub fn files<'a>(
    root: &Path,
    selection: &'a Selection,
    settings: &'a Settings,
) -> impl Iterator<Item = Result<PathBuf, Unlisted>> + Send + use<'a> {
    let shown = root.to_string_lossy().into_owned();
    let root_len = shown.len();
    let is_chosen = move |entry: &DirEntry| {
        let whole = entry.path().to_string_lossy();
        let inner = whole.get(root_len..).unwrap_or(&whole);
        let inner = inner.trim_start_matches(std::path::is_separator);
        match entry.file_type().is_dir() {
            _ if selection.excludes(inner, &whole) => false,
            true => !selection.passes_over(entry.path(), true),
            false => is_file(entry) && selection.has_file(entry.path(), inner, &whole, settings),
        }
    };
    let walk = root.is_dir().then(|| {
        // Paths in one folder differ only in their names, and are quicker to compare.
        let walk =
            WalkDir::new(root).sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()));
        walk.min_depth(1).into_iter().filter_entry(is_chosen)
    });
    let itself = walk.is_none().then(|| Ok(root.to_path_buf()));
    itself.into_iter().chain(walk.into_iter().flatten().filter_map(move |found| match found {
        Ok(entry) => (!entry.file_type().is_dir()).then(|| Ok(entry.into_path())),
        Err(error) => {
            let source = error.path().map_or(shown.clone(), |it| it.to_string_lossy().into_owned());
            Some(Err((
                source,
                error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into()),
            )))
        }
    }))
}

/// Whether [`files`] would give the file at `inner` below `root`, by its name alone. Both have `/`
/// between their parts.
pub fn chooses(root: &str, inner: &str, selection: &Selection, settings: &Settings) -> bool {
    let whole = [root.trim_end_matches('/'), inner].join("/");
    let start = whole.len() - inner.len();
    let is_left_out = |end: usize| {
        let (inner, whole) = (&inner[..end], &whole[..start + end]);
        selection.excludes(inner, whole) || selection.passes_over(Path::new(whole), true)
    };
    !inner.match_indices('/').any(|(end_of_folder, _)| is_left_out(end_of_folder))
        && !selection.excludes(inner, &whole)
        && selection.has_file(Path::new(&whole), inner, &whole, settings)
}

/// A pipe or a device could stall the run. A broken link is kept, so that it is reported.
fn is_file(entry: &DirEntry) -> bool {
    match entry.file_type() {
        kind if kind.is_symlink() => entry.path().metadata().map_or(true, |it| it.is_file()),
        kind => kind.is_file(),
    }
}
