//! Replaces `var()`.

use std::ffi::{c_char, c_void};
use std::mem::MaybeUninit;

use simdcss::typed;

use crate::arena::{Arena, produce};
use crate::iter::{self, Iter};
use crate::status::{Failure, Status};
use crate::text::{self, Text};

/// Replaces each `var()` in the component values that are left of `values`, and sets `*result` to new
/// ones that last until `arena` is reset. `result` may be `values`, and is not changed on failure.
///
/// `lookup` gets `data` and the name of a custom property, with its `--`, at most once for each name.
/// It gives false if that has no value, and else sets `*value` to its text, which may have `var()`
/// too. The text is copied at once. `lookup` must not use `arena`.
///
/// A `var()` with neither a value nor a fallback gives `SIMDCSS_STATUS_UNDEFINED_VARIABLE` or `_CYCLE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_substitute(
    arena: Option<&mut Arena>,
    values: *const Iter,
    lookup: Option<
        unsafe extern "C" fn(
            data: *mut c_void,
            name: *const c_char,
            len: usize,
            value: *mut Text,
        ) -> bool,
    >,
    data: *mut c_void,
    result: *mut Iter,
) -> Status {
    // SAFETY: the caller vouches for it. It is copied, so the borrow ends before `result` is written.
    let values = iter::values(unsafe { values.as_ref() });
    // SAFETY: the caller vouches for it.
    let result = unsafe { result.cast::<MaybeUninit<Iter>>().as_mut() };
    produce(arena, Some(&mut MaybeUninit::uninit()), (), |arena| {
        let (lookup, result) = lookup.zip(result).ok_or(Status::NullArgument)?;
        let ask = |name: &str| -> Result<Option<&'static str>, Failure> {
            let mut value = Text::default();
            // SAFETY: the caller vouches for the function, its data, and the text that it gives.
            let bytes = unsafe {
                if !lookup(data, name.as_ptr().cast(), name.len(), &mut value) {
                    return Ok(None);
                }
                text::bytes(value.data, value.len).ok_or(Status::NullArgument)?
            };
            let not_text = Failure::Argument("the value of a variable is not UTF-8");
            arena.keep_str(str::from_utf8(bytes).or(Err(not_text))?).map(Some)
        };
        // The library cannot carry a failure of ours, so the first waits here.
        let mut failure = None;
        let substituted = typed::substitute(arena.trees(), values?, |name| {
            ask(name).unwrap_or_else(|it| {
                failure.get_or_insert(it);
                None
            })
        });
        failure.map_or(Ok(()), Err)?;
        result.write(substituted?.into());
        Ok(())
    })
}
