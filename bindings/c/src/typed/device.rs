//! What media queries are matched against.

use std::ffi::c_char;

use simdcss::typed;

use crate::arena::boxed;
use crate::status::{Status, attempt, guard};
use crate::text;

/// A media type, and a value for each media feature. Any number of threads may match against one.
pub struct Device(pub(super) typed::Device);

/// A desktop screen with a mouse and a font of 16px, whose "width" and "height" are not yet set.
/// Gives null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_device_new() -> *mut Device {
    guard(|| Some(boxed(Device(typed::Device::new()))))
}

/// Frees the device.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_device_free(device: Option<Box<Device>>) {
    drop(device);
}

/// Sets "em", or a feature that is a number: a length in pixels, a resolution in dots for each pixel,
/// or a ratio as its quotient. Any other name is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_device_set(
    device: Option<&mut Device>,
    name: *const c_char,
    len: usize,
    value: f64,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    let name = unsafe { text::name(name, len) };
    change(device, |device| device.set(name?, value).or(Err(Status::InvalidArgument)))
}

/// Sets a feature that is a keyword, or with the name "type" the media type, such as "print". Any
/// other name, or a keyword that the feature does not take, is an invalid argument.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_device_set_keyword(
    device: Option<&mut Device>,
    name: *const c_char,
    len: usize,
    keyword: *const c_char,
    keyword_len: usize,
) -> Status {
    // SAFETY: the caller vouches for the bytes.
    let (name, keyword) = unsafe { (text::name(name, len), text::name(keyword, keyword_len)) };
    change(device, |device| device.set_keyword(name?, keyword?).or(Err(Status::InvalidArgument)))
}

fn change(
    device: Option<&mut Device>,
    body: impl FnOnce(&mut typed::Device) -> Result<(), Status>,
) -> Status {
    attempt(|| body(&mut device.ok_or(Status::NullArgument)?.0)).err().unwrap_or(Status::Ok)
}
