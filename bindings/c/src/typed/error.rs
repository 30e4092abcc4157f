//! How the calls that take no arena say why they failed.

use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;
use std::mem::MaybeUninit;

use crate::status::{Failure, Status, attempt};

/// Why a value has no meaning, or none yet. Both strings end with NUL, and are empty after success.
/// A call that takes a pointer to one also takes null.
#[repr(C)]
pub struct ValueError {
    /// What is missing or not supported, such as "em" or "random", if the status is one of those.
    pub name: [c_char; 64],
    pub message: [c_char; 192],
}

pub type Out<'o, T> = Option<&'o mut MaybeUninit<T>>;

/// `text` and a NUL. What is too long is cut.
fn c_string<const N: usize>(text: impl Display) -> [c_char; N] {
    let mut bytes = [0; N];
    write!(&mut bytes[..N - 1], "{text}").ok();
    bytes.map(|byte| byte as c_char)
}

/// Runs `body`, and describes its outcome in `*error`.
pub fn report(error: Out<ValueError>, body: impl FnOnce() -> Result<(), Failure>) -> Status {
    let failure = attempt(body).err();
    if let Some(error) = error {
        let name = match &failure {
            Some(Failure::Value(error)) => error.name().unwrap_or(""),
            _ => "",
        };
        let message = failure.as_ref().map_or([0; _], c_string);
        error.write(ValueError { name: c_string(name), message });
    }
    failure.map_or(Status::Ok, |failure| failure.status())
}

/// The same for a `body` with a result. It sets `*out` to that, or on failure to `nothing`.
pub fn answer<T>(
    out: Out<T>,
    nothing: T,
    error: Out<ValueError>,
    body: impl FnOnce() -> Result<T, Failure>,
) -> Status {
    report(error, || {
        let out = out.ok_or(Status::NullArgument)?.write(nothing);
        *out = body()?;
        Ok(())
    })
}
