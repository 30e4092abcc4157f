//! What relative units and symbolic colours stand for.

use std::ffi::c_char;
use std::mem;

use simdcss::typed;

use crate::arena::boxed;
use crate::status::{Status, attempt};
use crate::text;

/// What a value can depend on. It starts empty and guesses nothing. Wherever one is only read, null
/// stands for an empty one, and any number of threads may share it.
pub struct ValueContext(typed::ValueContext);

pub fn or_empty(context: Option<&ValueContext>) -> &typed::ValueContext {
    static EMPTY: typed::ValueContext = typed::ValueContext::new();
    context.map_or(&EMPTY, |context| &context.0)
}

/// An empty context, or null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_value_context_new() -> *mut ValueContext {
    boxed(ValueContext(typed::ValueContext::new()))
}

/// Frees the context.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_value_context_free(context: Option<Box<ValueContext>>) {
    drop(context);
}

/// Sets a number, such as "em", "rem", "viewport_width", or "percent" for what 100% stands for.
/// Lengths are in pixels. docs/values.md lists the names; any other is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_value_context_set(
    context: Option<&mut ValueContext>,
    name: *const c_char,
    len: usize,
    value: f64,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    change(context, |context| context.set(name?, value).or(Err(Status::InvalidArgument)))
}

/// Sets whether lines run vertically, which swaps the inline and the block axis.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_value_context_set_vertical(
    context: Option<&mut ValueContext>,
    is_vertical: bool,
) {
    if let Some(ValueContext(context)) = context {
        *context = mem::take(context).vertical(is_vertical);
    }
}

/// Sets whether `light-dark()` gives its second colour.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_value_context_set_dark(
    context: Option<&mut ValueContext>,
    is_dark: bool,
) {
    if let Some(ValueContext(context)) = context {
        *context = mem::take(context).dark(is_dark);
    }
}

pub fn change(
    context: Option<&mut ValueContext>,
    body: impl FnOnce(&mut typed::ValueContext) -> Result<(), Status>,
) -> Status {
    attempt(|| body(&mut context.ok_or(Status::NullArgument)?.0)).err().unwrap_or(Status::Ok)
}
