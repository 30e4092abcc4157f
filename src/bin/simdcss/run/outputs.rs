//! Keeps the files that a run writes apart from those that it reads.
//!
//! | The file is                     | If the call names it | If a folder or a list has it   |
//! |---------------------------------|----------------------|--------------------------------|
//! | One that `-o` will replace      | The call is refused  | It is read, and kept as `.~1~` |
//! | One that a stream is written to | It is skipped        | It is passed over with a note  |
//!
//! The second kind is what `> file` makes. It grows during the run, so reading it need never end.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::identity::{FileId, is_stdin};
use super::links::{self, Place};
use crate::terminal::note;

/// The files that exist already, and that a run will write to or replace.
pub struct Outputs {
    replaced: Vec<Replaced>,
    streams: Vec<FileId>,
}

/// What the run does to a file that it is about to read.
#[derive(PartialEq)]
pub enum Clash {
    /// The result will take its place.
    Replaced,
    /// The result or the notes are being written to it.
    Written,
}

impl Outputs {
    /// Those of a run that writes to `paths`, or else to standard output.
    pub fn new(paths: impl IntoIterator<Item: AsRef<Path>>) -> Outputs {
        let [stdout, stderr] = FileId::of_output_streams();
        let mut paths = paths.into_iter().peekable();
        let stdout = stdout.filter(|_| paths.peek().is_none());
        let mut outputs =
            Outputs { replaced: Vec::new(), streams: stdout.into_iter().chain(stderr).collect() };
        for path in paths {
            let Some(id) = FileId::at(path.as_ref()) else { continue };
            match links::follow(path.as_ref()) {
                Ok(Place::Named(path)) => {
                    outputs.replaced.push(Replaced { path, id, is_input: false.into() });
                }
                _ => outputs.streams.push(id),
            }
        }
        outputs
    }

    /// What the run does to the input that has the identity `id`, which is asked for only if there
    /// are any outputs. If it is to be replaced, [`keep_inputs`](Self::keep_inputs) will save it.
    pub fn clash(&self, id: impl FnOnce() -> Option<FileId>) -> Option<Clash> {
        if self.replaced.is_empty() && self.streams.is_empty() {
            return None;
        }
        let id = id()?;
        if let Some(replaced) = self.replaced.iter().find(|it| it.id == id) {
            replaced.is_input.store(true, Relaxed);
            return Some(Clash::Replaced);
        }
        self.streams.contains(&id).then_some(Clash::Written)
    }

    /// The same for a `path` in the call, where `-` is standard input.
    pub fn clash_at(&self, path: &Path) -> Option<Clash> {
        self.clash(|| if is_stdin(path) { FileId::of_stdin() } else { FileId::at(path) })
    }

    /// Moves the inputs that are about to be replaced out of the way.
    pub fn keep_inputs(&self) -> io::Result<()> {
        self.replaced.iter().filter(|it| it.is_input.load(Relaxed)).try_for_each(Replaced::keep)
    }
}

/// A file that the result will take the place of.
struct Replaced {
    path: PathBuf,
    id: FileId,
    is_input: AtomicBool,
}

impl Replaced {
    /// Renames `a.css` to `a.css.~1~`, or to the first such name that is free.
    fn keep(&self) -> io::Result<()> {
        let mut number = 0_u64;
        let backup = loop {
            number += 1;
            let mut name = self.path.clone().into_os_string();
            name.push(format!(".~{number}~"));
            match File::create_new(&name) {
                Ok(_) => break PathBuf::from(name),
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
            }
        };
        fs::rename(&self.path, &backup)?;
        note(format_args!(
            "the file of -o was also an input, so it is kept as {}",
            backup.display()
        ));
        Ok(())
    }
}
