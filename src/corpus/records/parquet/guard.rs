//! Turns a panic of the `parquet` crate into an error.
//!
//! The crate asserts some of what a sound file guarantees, such as that a dictionary comes before
//! the pages that use it. A damaged file must cost only its own rows, and get a plain message.

use alloc::boxed::Box;
use core::cell::Cell;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

std::thread_local! {
    /// Whether this thread is in [`guarded`].
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Runs `read`. After an error, the caller must drop whatever `read` was changing.
///
/// A panic is printed before it can be caught. So the first call wraps the program's panic hook in
/// one that keeps quiet about these panics, and passes on every other.
pub fn guarded<T>(read: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            // A program that is built to abort cannot catch it, and must not end without a word.
            if !IS_GUARDED.get() || cfg!(panic = "abort") {
                earlier(panic);
            }
        }));
    });
    IS_GUARDED.set(true);
    let result = panic::catch_unwind(AssertUnwindSafe(read));
    IS_GUARDED.set(false);
    result.unwrap_or_else(|_| Err(io::Error::other("the Parquet data is corrupt")))
}
