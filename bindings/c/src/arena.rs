//! The arena, which also owns the sheets that C points at and the words for its last failure.

use std::alloc::{self, Layout};
use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;
use std::ptr::NonNull;

use bumpalo::Bump;

use crate::sheet::Sheet;
use crate::status::{Status, guard};

/// Owns everything that is parsed into it.
pub struct Arena {
    pub(crate) trees: simdcss::Arena,
    /// Holds the [`Link`]s, so that a parse into a warm arena allocates nothing.
    links: Bump,
    newest: Option<NonNull<Link>>,
    /// Ends with NUL. It is not on the heap, as the failure may be the heap's.
    error: [u8; 256],
}

/// A pointer to it is also one to its sheet.
#[repr(C)]
struct Link {
    sheet: Sheet,
    older: Option<NonNull<Link>>,
}

impl Arena {
    /// Keeps `sheet` at one address until the next reset.
    pub fn keep(&mut self, sheet: Sheet) -> Result<NonNull<Sheet>, Status> {
        let link = self.links.try_alloc(Link { sheet, older: self.newest });
        let link = NonNull::from(link.map_err(|_| Status::OutOfMemory)?);
        self.newest = Some(link);
        Ok(link.cast())
    }

    /// Records the `message` for a parse, and gives its `status`.
    pub fn report(&mut self, status: Status, message: impl Display) -> Status {
        let [room @ .., _] = &mut self.error;
        // A message that is too long is cut.
        write!(&mut room[..], "{message}\0").ok();
        status
    }

    fn drop_sheets(&mut self) {
        while let Some(link) = self.newest {
            // SAFETY: `keep` wrote it, and it leaves the list here, so it is read only once.
            let Link { sheet, older } = unsafe { link.read() };
            drop(sheet);
            self.newest = older;
        }
    }
}

impl Drop for Arena {
    fn drop(&mut self) {
        self.drop_sheets();
    }
}

/// Like `Box::into_raw(Box::new(value))`, but null if the heap is full.
pub fn boxed<T>(value: T) -> *mut T {
    const { assert!(size_of::<T>() > 0) };
    // SAFETY: the size is not zero.
    let place = unsafe { alloc::alloc(Layout::new::<T>()) }.cast::<T>();
    if !place.is_null() {
        // SAFETY: it was just allocated for a `T`.
        unsafe { place.write(value) };
    }
    place
}

/// An empty arena whose trees may take `limit` bytes, or any number if that is `SIZE_MAX`. Gives
/// null if the heap is full.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_new(limit: usize) -> *mut Arena {
    let trees = match limit {
        usize::MAX => simdcss::Arena::new(),
        limit => simdcss::Arena::with_limit(limit),
    };
    boxed(Arena { trees, links: Bump::new(), newest: None, error: [0; _] })
}

/// Frees the arena and its sheets.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_free(arena: Option<Box<Arena>>) {
    drop(arena);
}

/// Forgets its sheets, and keeps the memory for the next parse.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_reset(arena: Option<&mut Arena>) {
    guard(|| {
        let arena = arena?;
        arena.drop_sheets();
        arena.links.reset();
        arena.trees.reset();
        Some(())
    });
}

/// The bytes that it has taken from the heap for trees.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_allocated_bytes(arena: Option<&Arena>) -> usize {
    guard(|| Some(arena?.trees.allocated_bytes()))
}

/// Why the latest parse into it failed, with the limit and the place, or "" if it did not. The
/// string lasts until the next parse.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_error(arena: Option<&Arena>) -> *const c_char {
    arena.map_or(Status::NullArgument.message().as_ptr(), |arena| arena.error.as_ptr().cast())
}
