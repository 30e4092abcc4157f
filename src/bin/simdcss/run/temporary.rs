//! Files that are removed unless they get a lasting name, also if a signal ends the run.
//!
//! All are listed in one place. Whoever makes, renames or removes one holds the lock of that list,
//! and so does the clean-up after a signal. So the clean-up comes wholly before or after such a step.

use std::ffi::c_int;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::signals;

const PREFIX: &str = ".simdcss-";
const SUFFIX: &str = ".tmp";

static LISTED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// What else is to be done after a signal.
static LAST_STEPS: Mutex<Vec<Box<dyn FnOnce() + Send>>> = Mutex::new(Vec::new());

/// Has `step` done if a signal ends the run, while the other threads go on. It must not make or
/// drop a [`Temporary`], nor wait for a thread that does.
pub fn at_interrupt(step: impl FnOnce() + Send + 'static) {
    signals::put_off(clean_up);
    LAST_STEPS.lock().unwrap_or_else(PoisonError::into_inner).push(Box::new(step));
}

/// The name of a file, which is removed when this is dropped.
pub struct Temporary(PathBuf);

impl Temporary {
    /// A new file in `folder`.
    pub fn file(folder: &Path) -> io::Result<(Temporary, File)> {
        signals::put_off(clean_up);
        let mut listed = lock();
        let mut builder = tempfile::Builder::new();
        builder.prefix(PREFIX).suffix(SUFFIX).disable_cleanup(true);
        let (file, path) = builder.make_in(folder, |path| File::create_new(path))?.into_parts();
        listed.push(path.to_path_buf());
        Ok((Temporary(path.to_path_buf()), file))
    }

    /// Calls `open`, which may create the file at `path`, and takes charge of that file if `open` says
    /// that it is ours. No signal comes between the two.
    pub fn claim(
        path: &Path,
        open: impl FnOnce() -> io::Result<(File, bool)>,
    ) -> io::Result<(Option<Temporary>, File)> {
        signals::put_off(clean_up);
        let mut listed = lock();
        let (file, is_ours) = open()?;
        if !is_ours {
            return Ok((None, file));
        }
        listed.push(path.to_path_buf());
        Ok((Some(Temporary(path.to_path_buf())), file))
    }

    /// Calls `prepare`, and renames each of `all` to its path. A signal comes before all of that,
    /// or waits until it is done.
    pub fn persist_all(
        all: &[(Temporary, PathBuf)],
        prepare: impl FnOnce() -> io::Result<()>,
    ) -> io::Result<()> {
        let mut listed = lock();
        prepare()?;
        for (Temporary(path), lasting) in all {
            fs::rename(path, lasting)?;
            listed.retain(|it| it != path);
        }
        Ok(())
    }

    /// Whether `path` is a temporary file of this or another run, or is in a temporary folder.
    pub fn has_part_in(path: &Path) -> bool {
        path.iter()
            .map(|name| name.as_encoded_bytes())
            .any(|name| name.starts_with(PREFIX.as_bytes()) && name.ends_with(SUFFIX.as_bytes()))
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let mut listed = lock();
        if let Some(index) = listed.iter().position(|it| *it == self.0) {
            let _ = fs::remove_file(listed.swap_remove(index));
        }
    }
}

/// Cleans up and ends the process if a signal has come.
pub fn end_if_interrupted() {
    if let Some(signal) = signals::received() {
        clean_up(signal);
    }
}

/// Locks the list, or ends the process if a signal has come.
///
/// That cannot be left to the thread that watches for signals. Ctrl-C also ends the program that
/// feeds us, so the input ends, and half a result could replace a whole one before that thread wakes.
fn lock() -> MutexGuard<'static, Vec<PathBuf>> {
    end_if_interrupted();
    lock_even_after_signal()
}

fn lock_even_after_signal() -> MutexGuard<'static, Vec<PathBuf>> {
    LISTED.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clean_up(signal: c_int) -> ! {
    // The lock is held to the end, so that no other thread makes a new file.
    let mut listed = lock_even_after_signal();
    let steps = std::mem::take(&mut *LAST_STEPS.lock().unwrap_or_else(PoisonError::into_inner));
    steps.into_iter().for_each(|step| step());
    listed.drain(..).for_each(|path| drop(fs::remove_file(path)));
    signals::obey(signal)
}
