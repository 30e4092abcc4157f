//! How a call fails, and the guard that keeps a panic from reaching C.

use std::ffi::{CStr, c_char, c_int};
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use simdcss::typed::{self, ValueErrorKind};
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
    /// This and the rest say why a value has no meaning, or none yet.
    InvalidValue = 10,
    Missing = 11,
    NeedsSubstitution = 12,
    SystemFont = 13,
    Unsupported = 14,
    UndefinedVariable = 15,
    Cycle = 16,
}

/// By the number of each status.
const MESSAGES: [&CStr; 17] = [
    c"success",
    c"the stylesheet (max_size) or a value is larger than its limit",
    c"blocks and functions nest deeper than the limit of a stylesheet (max_depth) or a value",
    c"the arena reached its limit, or the heap is full",
    c"SIMDCSS_KERNEL names no kernel that runs on this processor",
    c"no encoding has this label",
    c"an argument is null",
    c"a bug in simdcss stopped the call",
    c"matching a grammar takes more steps than the limit (max_steps)",
    c"an argument is not one that the call can take",
    c"the value is not one of the kind that was asked for",
    c"the value depends on something that is not given",
    c"the value has var() or its like, which must be substituted first",
    c"the longhands of a system font depend on the operating system",
    c"the value uses something that simdcss does not interpret",
    c"a variable has no value, and there is no fallback",
    c"a variable depends on itself, and there is no fallback",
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

impl From<ValueErrorKind> for Status {
    fn from(kind: ValueErrorKind) -> Status {
        match kind {
            ValueErrorKind::Invalid => Status::InvalidValue,
            ValueErrorKind::Missing => Status::Missing,
            ValueErrorKind::NeedsSubstitution => Status::NeedsSubstitution,
            ValueErrorKind::SystemFont => Status::SystemFont,
            ValueErrorKind::Unsupported => Status::Unsupported,
            ValueErrorKind::UndefinedVariable => Status::UndefinedVariable,
            ValueErrorKind::Cycle => Status::Cycle,
            ValueErrorKind::TooDeep => Status::TooDeep,
            ValueErrorKind::TooLarge => Status::TooLarge,
            _ => Status::Internal,
        }
    }
}

/// Why a call failed. It displays as `simdcss_arena_error`, or as the message of a value's error.
pub enum Failure {
    Library(Error),
    Join(JoinError),
    Value(typed::ValueError),
    /// An invalid argument, and what is wrong with it.
    Argument(&'static str),
    Call(Status),
}

impl Failure {
    pub fn status(&self) -> Status {
        match self {
            Failure::Library(error) => error.kind().into(),
            Failure::Value(error) => error.kind().into(),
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
            Failure::Value(error) => error.fmt(f),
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

impl From<typed::ValueError> for Failure {
    fn from(error: typed::ValueError) -> Failure {
        Failure::Value(error)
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
