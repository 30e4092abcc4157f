//! How a call fails, and the guard that keeps a panic from reaching C.

use std::ffi::{CStr, c_char, c_int};
use std::panic::{AssertUnwindSafe, catch_unwind};

use simdcss::ErrorKind;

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
}

/// By the number of each status.
const MESSAGES: [&CStr; 8] = [
    c"success",
    c"the stylesheet is larger than the limit (max_size)",
    c"blocks and functions nest deeper than the limit (max_depth)",
    c"the arena reached its limit, or the heap is full",
    c"SIMDCSS_KERNEL names no kernel that runs on this processor",
    c"no encoding has this label",
    c"an argument is null",
    c"a bug in simdcss stopped the call",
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
            // No call matches a grammar, so none gives `TooComplex`.
            _ => Status::Internal,
        }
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
