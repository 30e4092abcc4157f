//! How a call fails, and the guard that keeps a panic from reaching C.

use std::ffi::{CStr, c_char, c_int};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use simdcss::{Error, ErrorKind, JoinError};

/// Whether a call gave a result. Bad CSS does: a tree and diagnostics. More codes may be added.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Ok = 0,
    TooLarge = 1,
    TooDeep = 2,
    OutOfMemory = 3,
    UnknownKernel = 4,
    UnknownEncoding = 5,
    NullArgument = 6,
    Internal = 7,
    TooComplex = 8,
    InvalidArgument = 9,
}

/// By the number of each status.
const MESSAGES: [&CStr; 10] = [
    c"success",
    c"the stylesheet is larger than the limit (max_size)",
    c"blocks and functions nest deeper than the limit (max_depth)",
    c"the arena reached its limit, or the heap is full",
    c"SIMDCSS_KERNEL names no kernel that runs on this processor",
    c"no encoding has this label",
    c"an argument is null",
    c"a bug in simdcss stopped the call",
    c"matching a grammar takes more steps than the limit (max_steps)",
    c"an argument is not one that the call can take",
];

/// What a `simdcss_status` means, in a string that is never freed.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_status_message(status: c_int) -> *const c_char {
    let message = usize::try_from(status).ok().and_then(|index| MESSAGES.get(index));
    message.unwrap_or(&c"unknown status").as_ptr()
}

impl Status {
    pub fn message(self) -> &'static CStr {
        MESSAGES[self as usize]
    }
}

impl From<ErrorKind> for Status {
    fn from(kind: ErrorKind) -> Status {
        match kind {
            ErrorKind::TooLarge => Status::TooLarge,
            ErrorKind::TooDeep => Status::TooDeep,
            ErrorKind::OutOfMemory => Status::OutOfMemory,
            ErrorKind::UnknownKernel => Status::UnknownKernel,
            ErrorKind::TooComplex => Status::TooComplex,
            ErrorKind::InvalidEdit | ErrorKind::OverlappingEdits | ErrorKind::Unencodable => {
                Status::InvalidArgument
            }
            _ => Status::Internal,
        }
    }
}

/// Why a call that takes an arena failed. It displays as `simdcss_arena_error`.
pub enum Failure {
    Library(Error),
    Join(JoinError),
    /// An invalid argument, and what is wrong with it.
    Argument(&'static str),
    Call(Status),
}

impl Failure {
    pub fn status(&self) -> Status {
        match self {
            Failure::Library(error) => error.kind().into(),
            Failure::Join(_) | Failure::Argument(_) => Status::InvalidArgument,
            Failure::Call(status) => *status,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Failure::Library(error) => error.fmt(f),
            Failure::Join(error) => error.fmt(f),
            Failure::Argument(words) => f.write_str(words),
            Failure::Call(status) => f.write_str(&status.message().to_string_lossy()),
        }
    }
}

impl From<Status> for Failure {
    fn from(status: Status) -> Failure {
        Failure::Call(status)
    }
}

/// What `body` gives, or the default if it gives `None` or panics.
#[inline(always)]
pub fn guard<T: Default>(body: impl FnOnce() -> Option<T>) -> T {
    catch_unwind(AssertUnwindSafe(body)).ok().flatten().unwrap_or_default()
}

/// What `body` gives, or [`Status::Internal`] if it panics.
#[inline(always)]
pub fn attempt<T, E: From<Status>>(body: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|_| Err(Status::Internal.into()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_value() {
        assert!(!guard::<bool>(|| panic!("on purpose")));
        assert_eq!(attempt::<(), Status>(|| panic!("on purpose")), Err(Status::Internal));
    }
}
