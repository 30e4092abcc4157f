//! Text and spans as C sees them.

use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ops::Range;
use std::{ptr, slice};

use crate::status::Status;

/// `len` bytes of UTF-8. No NUL follows them.
#[repr(C)]
pub struct Text {
    pub data: *const c_char,
    pub len: usize,
}

/// The bytes from `start` up to `end` of `simdcss_sheet_source`.
#[repr(C)]
#[derive(Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Default for Text {
    fn default() -> Text {
        Text { data: c"".as_ptr(), len: 0 }
    }
}

impl From<&str> for Text {
    fn from(text: &str) -> Text {
        text.as_bytes().into()
    }
}

impl From<&[u8]> for Text {
    fn from(text: &[u8]) -> Text {
        // An empty slice may point nowhere, which C does not allow even for no bytes.
        if text.is_empty() {
            return Text::default();
        }
        Text { data: text.as_ptr().cast(), len: text.len() }
    }
}

impl From<Range<usize>> for Span {
    fn from(Range { start, end }: Range<usize>) -> Span {
        Span { start, end }
    }
}

impl Text {
    /// The value of `text`: in the source if it is written plainly there, and else in `buffer`. If
    /// that is too small, only the length.
    ///
    /// # Safety
    ///
    /// `buffer` must be null or have `capacity` writable bytes.
    pub unsafe fn decoded(text: simdcss::Text<'_>, buffer: *mut c_char, capacity: usize) -> Text {
        if let Some(plain) = text.as_str() {
            return plain.into();
        }
        let len = text.chars().map(char::len_utf8).sum();
        if len == 0 {
            return Text::default();
        }
        if buffer.is_null() || len > capacity {
            return Text { data: ptr::null(), len };
        }
        // SAFETY: the caller vouches for `capacity` bytes.
        let mut out =
            unsafe { slice::from_raw_parts_mut(buffer.cast::<MaybeUninit<u8>>(), len) }.iter_mut();
        for char in text.chars() {
            for (byte, slot) in char.encode_utf8(&mut [0; 4]).bytes().zip(&mut out) {
                slot.write(byte);
            }
        }
        Text { data: buffer, len }
    }
}

/// The bytes at `data`, which may be null only if there are none.
///
/// # Safety
///
/// `data` must be null or have `len` readable bytes for as long as the result is used.
pub unsafe fn bytes(data: *const c_char, len: usize) -> Option<&'static [u8]> {
    // SAFETY: the caller vouches for them.
    unsafe { array(data.cast(), len) }
}

/// The same as text, for a name that is looked up.
///
/// # Safety
///
/// As for [`bytes`].
pub unsafe fn name(data: *const c_char, len: usize) -> Result<&'static str, Status> {
    // SAFETY: the caller vouches for them.
    let bytes = unsafe { bytes(data, len) }.ok_or(Status::NullArgument)?;
    str::from_utf8(bytes).or(Err(Status::InvalidArgument))
}

/// The elements at `data`, which may be null only if there are none.
///
/// # Safety
///
/// `data` must be null or have `len` readable elements for as long as the result is used.
pub unsafe fn array<T>(data: *const T, len: usize) -> Option<&'static [T]> {
    if data.is_null() {
        return (len == 0).then_some(&[]);
    }
    // SAFETY: the caller vouches for them.
    Some(unsafe { slice::from_raw_parts(data, len) })
}

/// Where `elements` are, for C: null if there are none.
pub fn pointer_to<T>(elements: &[T]) -> *const T {
    if elements.is_empty() { ptr::null() } else { elements.as_ptr() }
}
