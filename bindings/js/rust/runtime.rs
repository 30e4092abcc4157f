//! What a module without the standard library must bring: an allocator and a panic handler.

#![allow(unsafe_code)]

use core::fmt::{self, Write};
use core::panic::PanicInfo;

#[global_allocator]
static HEAP: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// Takes the next piece of the message of a panic.
    safe fn panicked(text: *const u8, len: usize);
}

/// Sends text to the host piece by piece. That needs no memory, of which there may be none left.
struct Host;

impl Write for Host {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        panicked(text.as_ptr(), text.len());
        Ok(())
    }
}

/// Traps. The host then throws this instance away, and makes another for the next call.
#[panic_handler]
fn panic(info: &PanicInfo<'_>) -> ! {
    _ = write!(Host, "{info}");
    core::arch::wasm32::unreachable()
}
