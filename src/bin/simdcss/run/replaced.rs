//! Saves an input from being lost when the result takes its place.
//!
//! An output that the call also names as an input is refused before the run. One that turns up in a
//! folder or a list is most often the result of the same call, made earlier. So the run goes on, but
//! the old file is kept.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::terminal::note;

/// A file that the result will take the place of.
pub struct Replaced {
    canonical: PathBuf,
    len: u64,
    is_input: AtomicBool,
}

impl Replaced {
    /// The file at `output`, if there is one.
    pub fn at(output: &Path) -> Option<Replaced> {
        let canonical = output.canonicalize().ok()?;
        let len = canonical.metadata().ok().filter(|it| it.is_file())?.len();
        Some(Replaced { canonical, len, is_input: false.into() })
    }

    /// Whether the input at `path` is this file. If so, [`keep`](Self::keep) will save it.
    pub fn is_read_at(&self, path: &Path) -> bool {
        // Sizes are compared first, since resolving a path takes a system call for each part.
        let is_same = path.metadata().is_ok_and(|it| it.len() == self.len)
            && path.canonicalize().is_ok_and(|it| it == self.canonical);
        if is_same {
            self.is_input.store(true, Relaxed);
        }
        is_same
    }

    /// If it was an input, renames `a.css` to `a.css.~1~`, or to the first such name that is free.
    pub fn keep(&self) -> io::Result<()> {
        if !self.is_input.load(Relaxed) {
            return Ok(());
        }
        let mut number = 0_u64;
        let backup = loop {
            number += 1;
            let mut name = self.canonical.clone().into_os_string();
            name.push(format!(".~{number}~"));
            match File::create_new(&name) {
                Ok(_) => break PathBuf::from(name),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        };
        fs::rename(&self.canonical, &backup)?;
        note(format_args!(
            "the file of -o was also an input, so it is kept as {}",
            backup.display()
        ));
        Ok(())
    }
}
