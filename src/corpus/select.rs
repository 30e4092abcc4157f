//! Chooses among the files of a folder and the members of an archive.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::io;
use std::path::{Path, PathBuf};

use glob::Pattern;
use walkdir::{DirEntry, WalkDir};

use super::Skipped;
use super::format::{Kind, uncompressed};

/// Why a glob was refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GlobError(String);

impl fmt::Display for GlobError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for GlobError {}

#[derive(Clone, Debug)]
struct Glob {
    /// For the path below the folder or inside the archive, from the start of any name in it.
    inner: Pattern,
    /// For the whole path as it is shown, if the glob has a slash.
    whole: Option<Pattern>,
    /// Whether it says nothing about the file's name.
    is_open: bool,
}

impl Glob {
    fn new(glob: &str, suffix: &str) -> Result<Glob, GlobError> {
        let compile = |text: &str| {
            Pattern::new(text).map_err(|it| GlobError(format!("the glob `{glob}` has {}", it.msg)))
        };
        let glob = glob.trim_end_matches('/');
        let inner = compile(&format!("**/{}{suffix}", glob.trim_start_matches("./")))?;
        let whole = glob.contains('/').then(|| compile(&format!("{glob}{suffix}"))).transpose()?;
        Ok(Glob { inner, whole, is_open: matches!(glob.rsplit('/').next(), Some("*" | "**")) })
    }

    fn matches(&self, inner: &str, whole: &str) -> bool {
        self.inner.matches(inner) || self.whole.as_ref().is_some_and(|it| it.matches(whole))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Selection {
    included: Vec<Glob>,
    excluded: Vec<Glob>,
}

impl Selection {
    pub fn include(&mut self, glob: &str) -> Result<(), GlobError> {
        self.included.push(Glob::new(glob, "")?);
        Ok(())
    }

    pub fn exclude(&mut self, glob: &str) -> Result<(), GlobError> {
        self.excluded.extend([Glob::new(glob, "")?, Glob::new(glob, "/**")?]);
        Ok(())
    }

    fn excludes(&self, inner: &str, whole: &str) -> bool {
        self.excluded.iter().any(|glob| glob.matches(inner, whole))
    }

    fn includes(&self, inner: &str, whole: &str) -> bool {
        let is_known = || Kind::of_name(uncompressed(inner)).is_some();
        self.included.iter().any(|glob| glob.matches(inner, whole) && (!glob.is_open || is_known()))
    }

    /// Whether to read the member `name` of the archive `archive`. If a glob chose the archive,
    /// as `*.tgz` would, it gives what it gives without any.
    pub fn has_member(&self, archive: &str, name: &str) -> bool {
        let is_usual = matches!(Kind::of_name(name), Some(Kind::Css | Kind::Html(_)));
        let is_free = || self.included.is_empty() || self.includes(archive, archive);
        (self.includes(name, name) || is_usual && is_free()) && !self.excludes(name, name)
    }

    pub fn files<'a>(
        &'a self,
        root: &Path,
    ) -> impl Iterator<Item = Result<PathBuf, Skipped>> + Send + use<'a> {
        let walk = root.is_dir().then(|| {
            // Paths in one folder differ only in their names, and are quicker to compare.
            WalkDir::new(root)
                .min_depth(1)
                .sort_by(|a, b| a.path().as_os_str().cmp(b.path().as_os_str()))
        });
        let (itself, root) = (walk.is_none().then(|| Ok(root.to_path_buf())), root.to_path_buf());
        let shown = root.clone();
        let chosen = walk.map(|walk| walk.into_iter().filter_entry(move |it| self.has(&root, it)));
        itself.into_iter().chain(chosen.into_iter().flatten().filter_map(
            move |found| match found {
                Ok(entry) => is_file(&entry).then(|| Ok(entry.into_path())),
                Err(error) => {
                    let source = error.path().unwrap_or(&shown).to_string_lossy().into_owned();
                    let error =
                        error.into_io_error().unwrap_or_else(|| io::ErrorKind::Other.into());
                    Some(Err(Skipped::unreadable(&source, &error)))
                }
            },
        ))
    }

    /// Whether to read a file, or to enter a folder.
    fn has(&self, root: &Path, entry: &DirEntry) -> bool {
        let whole = entry.path().to_string_lossy();
        let inner = whole.get(root.to_string_lossy().len()..).unwrap_or(&whole);
        let inner = inner.trim_start_matches(std::path::is_separator);
        let is_wanted = match self.included[..] {
            _ if entry.file_type().is_dir() => true,
            [] => Kind::of_name(inner) == Some(Kind::Css),
            _ => self.includes(inner, &whole),
        };
        is_wanted && !self.excludes(inner, &whole)
    }
}

/// A pipe or a device could stall the run. A broken link is kept, so that it is reported.
fn is_file(entry: &DirEntry) -> bool {
    match entry.file_type() {
        kind if kind.is_symlink() => entry.path().metadata().map_or(true, |it| it.is_file()),
        kind => kind.is_file(),
    }
}
