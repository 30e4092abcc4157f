//! The C interface. cbindgen makes `include/simdcss.h` of these modules and their comments.
//!
//! C has no lifetimes, so every handle is stored here as `'static`. The rules at the top of the
//! header are what makes that sound, and they are the safety contract of every function.

#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the header states one contract for all")]

mod an_plus_b;
mod arena;
mod check;
mod columns;
mod component;
mod diagnostic;
mod edit;
mod ids;
mod iter;
mod kind;
mod node;
mod opaque;
mod parser;
mod selector;
mod serialize;
mod sheet;
mod status;
mod text;
mod typed;
mod url;
mod validate;

use std::ffi::c_char;

/// The version of the library, such as "0.1.0". `SIMDCSS_VERSION` is that of this header.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
