//! Where the result goes: standard output, or a file that appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use super::folder_lock::FolderLock;
use super::links::{self, Place};
use super::outputs::Outputs;
use super::temporary::Temporary;
use crate::output::{Output, Sink};

/// What takes the output of the workers, in input order: a [`Destination`], or something that
/// turns that output into the contents of several.
pub trait Target: Write + Send {
    fn is_terminal(&self) -> bool;

    /// Takes what one flush of an [`Output`] held, whole. No other thread can write meanwhile, so
    /// a target that needs the bytes later should keep the buffer and not copy it.
    fn put(&mut self, piece: &mut Vec<u8>) -> io::Result<()> {
        self.write_all(piece)?;
        self.flush()
    }

    /// Whether it needs input order only within each group of files. Then no group waits for an
    /// earlier one, and their pieces come mixed.
    fn takes_groups_in_any_order(&self) -> bool {
        false
    }

    /// [`put`](Self::put), for a target that needs to know which `group` the piece is from.
    fn put_of_group(&mut self, _group: u64, piece: &mut Vec<u8>) -> io::Result<()> {
        self.put(piece)
    }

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

impl<T: Target> Sink for T {
    fn put(&mut self, piece: &mut Vec<u8>) -> io::Result<()> {
        Target::put(self, piece)
    }
}

pub enum Destination {
    Stdout(io::Stdout),
    /// A device, a pipe, or a file that the caller holds open. It is written to, never replaced.
    Special(File),
    /// A file that is removed unless it is renamed to the path.
    Draft(File, Temporary, PathBuf),
}

impl Destination {
    pub fn open(path: Option<&Path>) -> io::Result<Destination> {
        let Some(path) = path else {
            return Ok(Destination::Stdout(io::stdout()));
        };
        let old = match fs::metadata(path) {
            // Otherwise only the rename would tell, when all the work is done.
            Err(error) if error.kind() == io::ErrorKind::InvalidFilename => return Err(error),
            old => old.ok(),
        };
        let is_special = old.as_ref().is_some_and(|old| !old.is_file());
        match links::follow(path) {
            Ok(Place::Descriptor(number)) => links::duplicate(number).map(Destination::Special),
            _ if is_special => File::create(path).map(Destination::Special),
            Ok(Place::OpenElsewhere) => {
                File::options().append(true).open(path).map(Destination::Special)
            }
            // A link stays a link, and the file behind it is replaced.
            Ok(Place::Named(path)) => {
                let (name, file) = Temporary::file(folder_of(&path))?;
                if let Some(old) = old {
                    file.set_permissions(old.permissions())?;
                }
                Ok(Destination::Draft(file, name, path))
            }
            Err(error) => Err(error),
        }
    }

    /// Whether `commit` would take the place of a file that has anything in it.
    pub(super) fn would_replace(&self) -> bool {
        matches!(self, Destination::Draft(.., path) if path.metadata().is_ok_and(|it| it.len() > 0))
    }

    /// Gives each draft its name. All are on disk before the first is renamed, so a full disk does
    /// not leave new files among old ones. Nor does a signal, or another run with the same files.
    pub(super) fn commit(destinations: Vec<Destination>, outputs: &Outputs) -> io::Result<()> {
        let mut drafts = Vec::new();
        for destination in destinations {
            if let Destination::Draft(file, name, path) = destination {
                file.sync_all()?;
                drafts.push((name, path));
            }
        }
        let _lock = match &drafts[..] {
            [] => return Ok(()),
            // One rename happens whole.
            [_] => None,
            [(_, path), ..] => Some(FolderLock::take(folder_of(path))?),
        };
        Temporary::persist_all(&drafts, || outputs.keep_inputs())
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Destination::Stdout(stdout) => stdout,
            Destination::Special(file) | Destination::Draft(file, ..) => file,
        }
    }
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(file)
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
