//! The bare core as a WebAssembly module, without the standard library. `test.mjs` is its host.

#![no_std]

extern crate alloc;

use alloc::boxed::Box;
use alloc::vec;
use core::{ptr, str};

use simdcss::{Arena, Kernel, Node, Parser};

#[global_allocator]
static HEAP: dlmalloc::GlobalDlmalloc = dlmalloc::GlobalDlmalloc;

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    core::arch::wasm32::unreachable()
}

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn declaration(name: *const u8, name_len: usize, value: *const u8, value_len: usize);
    safe fn diagnostic(code: *const u8, code_len: usize, offset: usize);
}

/// A buffer of `len` bytes, which the host fills and passes to [`parse`].
#[unsafe(no_mangle)]
pub extern "C" fn buffer(len: usize) -> *mut u8 {
    Box::into_raw(vec![0u8; len].into_boxed_slice()).cast()
}

/// Tells the host of each declaration and diagnostic in `css`, and frees it. Gives false if it is
/// not UTF-8, passes a limit of [`Parser::new`], or needs an arena of more than `limit` bytes.
///
/// # Safety
///
/// `css` must come from `buffer(len)`, and must not be used again.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn parse(css: *mut u8, len: usize, limit: usize) -> bool {
    // SAFETY: the caller hands back the box of `buffer`.
    let bytes = unsafe { Box::from_raw(ptr::slice_from_raw_parts_mut(css, len)) };
    let arena = Arena::with_limit(limit);
    let Ok(css) = str::from_utf8(&bytes) else { return false };
    let Ok(sheet) = simdcss::parse_stylesheet(&arena, css) else { return false };

    for node in sheet.walk() {
        if let Node::Declaration(found) = node {
            let (name, value) = (found.name().to_cow(), found.values().source());
            declaration(name.as_ptr(), name.len(), value.as_ptr(), value.len());
        }
    }
    for found in sheet.diagnostics() {
        let code = found.code().name();
        diagnostic(code.as_ptr(), code.len(), found.span().start);
    }
    true
}

/// Tokenizes `css` `times` times with the kernel at `kernel` of [`Kernel::available`], and gives the
/// number of tokens, or 0 if there is no such kernel. `bench.mjs` times this.
///
/// # Safety
///
/// `css` must come from `buffer(len)`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn tokenize(
    css: *const u8,
    len: usize,
    kernel: usize,
    times: usize,
) -> usize {
    // SAFETY: the caller lends the box of `buffer`.
    let bytes = unsafe { core::slice::from_raw_parts(css, len) };
    let (Ok(css), Some(kernel)) = (str::from_utf8(bytes), Kernel::available().nth(kernel)) else {
        return 0;
    };
    let (parser, mut arena, mut count) = (Parser::new().kernel(kernel), Arena::new(), 0);
    for _ in 0..times {
        arena.reset();
        count = parser.tokenize(&arena, css).map_or(0, |tokens| tokens.len());
    }
    count
}
