//! When to let other threads run.

use pyo3::marker::Ungil;
use pyo3::prelude::*;

/// A text of fewer bytes takes a few microseconds. Getting the GIL back from a busy thread can take
/// a thousand times as long.
const SHORT: usize = 2048;

/// Does `work` on a text of `len` bytes, without the GIL unless that is short.
pub fn detach_if_long<T: Ungil>(py: Python<'_>, len: usize, work: impl FnOnce() -> T + Ungil) -> T {
    if len < SHORT { work() } else { py.detach(work) }
}
