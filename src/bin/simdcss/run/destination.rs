//! Where the result goes: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::replaced::Replaced;
use crate::output::Output;

/// What takes the output of the workers, in input order: a [`Destination`], or something that
/// turns that output into the contents of several.
pub trait Target: Write + Send {
    fn is_terminal(&self) -> bool;

    /// Writes what it still holds, and gives up its destinations to be committed.
    fn finish(self) -> io::Result<Vec<Destination>>
    where
        Self: Sized;

    fn write_with(
        &mut self,
        write: impl FnOnce(&mut Output<'_>) -> io::Result<()>,
    ) -> io::Result<()>
    where
        Self: Sized,
    {
        let is_terminal = self.is_terminal();
        let mut out = Output::new(self, is_terminal);
        write(&mut out)?;
        out.flush()
    }
}

pub enum Destination {
    Stdout(io::Stdout),
    /// A device or a pipe, which cannot be replaced.
    Special(File),
    /// A file that is removed unless it is renamed to the path.
    Draft(NamedTempFile, PathBuf),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> io::Result<Destination> {
        let Some(path) = path else {
            return Ok(Destination::Stdout(io::stdout()));
        };
        let old = fs::metadata(path).ok();
        if old.as_ref().is_some_and(|old| !old.is_file()) {
            return File::create(path).map(Destination::Special);
        }
        // A link stays a link, and the file behind it is replaced.
        let path = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let folder = path.parent().unwrap_or(&path);
        let mut builder = tempfile::Builder::new();
        let draft = builder
            .prefix(".simdcss-")
            .suffix(".tmp")
            .make_in(folder, |it| File::create_new(it))?;
        if let Some(old) = old {
            draft.as_file().set_permissions(old.permissions())?;
        }
        Ok(Destination::Draft(draft, path))
    }

    /// Whether `commit` would take the place of a file.
    pub fn would_replace(&self) -> bool {
        matches!(self, Destination::Draft(_, path) if path.exists())
    }

    /// Gives each draft its name. All are on disk before the first is renamed, so a full disk does
    /// not leave new files among old ones.
    pub fn commit(destinations: Vec<Destination>, replaced: &[Replaced]) -> io::Result<()> {
        let drafts = destinations.into_iter().filter_map(|destination| match destination {
            Destination::Draft(draft, path) => Some((draft, path)),
            _ => None,
        });
        let drafts: Vec<_> = drafts.collect();
        drafts.iter().try_for_each(|(draft, _)| draft.as_file().sync_all())?;
        replaced.iter().try_for_each(Replaced::keep)?;
        drafts.into_iter().try_for_each(|(draft, path)| Ok(draft.persist(path).map(drop)?))
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Destination::Stdout(stdout) => stdout,
            Destination::Special(file) => file,
            Destination::Draft(draft, _) => draft.as_file_mut(),
        }
    }
}

impl Target for Destination {
    fn is_terminal(&self) -> bool {
        match self {
            Destination::Stdout(stdout) => stdout.is_terminal(),
            Destination::Special(file) => file.is_terminal(),
            Destination::Draft(..) => false,
        }
    }

    fn finish(self) -> io::Result<Vec<Destination>> {
        Ok(vec![self])
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}
