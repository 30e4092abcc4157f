//! Turns a panic of the `parquet` crate into an error.
//!
//! The crate asserts some of what a sound file guarantees, such as that a dictionary comes before
//! the pages that use it. A damaged file must cost only its own rows, and get a plain message.

use core::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};

std::thread_local! {
    /// Whether this thread is in [`guarded`].
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Whether a panic on this thread would now be caught, and reported as a skipped input.
///
/// The `parquet` crate can panic on a damaged file, and Rust prints a panic before it is caught. A
/// program can ask this in its [panic hook](std::panic::set_hook) to keep quiet about those. The
/// library never sets that hook.
pub fn is_catching_panics() -> bool {
    cfg!(panic = "unwind") && IS_GUARDED.get()
}

/// Runs `read`. After an error, the caller must drop whatever `read` was changing.
pub fn guarded<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    IS_GUARDED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(false);
    result.unwrap_or_else(|_| Err(io::Error::other("the Parquet data is corrupt")))
}
