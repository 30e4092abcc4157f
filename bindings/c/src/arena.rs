//! The arena, which also owns the sheets and the text that C points at, and the words for its last failure.

use std::alloc::{self, Layout};
use std::any::Any;
use std::borrow::Cow;
use std::ffi::c_char;
use std::fmt::Display;
use std::io::Write;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};

use bumpalo::Bump;
use simdcss::{Decoded, Error};

use crate::sheet::{Sheet, Tree};
use crate::status::{Failure, Status, attempt, guard};
use crate::text::{self, Text};

/// Owns everything that is parsed or written into it.
pub struct Arena {
    trees: simdcss::Arena,
    /// Holds the text that was written, and the [`Link`]s, so that a parse into a warm arena
    /// allocates nothing.
    kept: Bump,
    newest: Option<NonNull<Link>>,
    /// Values that own memory on the heap, such as the trees of conditions.
    owners: Vec<Box<dyn Any>>,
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
    /// Makes a sheet of `decoded` and of the tree that `build` finds, and keeps it at one address
    /// until the next reset.
    pub fn keep_sheet(
        &mut self,
        decoded: Cow<'static, Decoded<'static>>,
        build: impl FnOnce(&'static simdcss::Arena, &'static Decoded<'static>) -> Result<Tree, Error>,
    ) -> Result<*const Sheet, Failure> {
        let link = self.kept.try_alloc(Link { sheet: Sheet::new(decoded), older: self.newest });
        let link = NonNull::from(link.map_err(|_| Status::OutOfMemory)?);
        self.newest = Some(link);
        let sheet = link.cast::<Sheet>().as_ptr();
        // SAFETY: the sheet stays where it is until a reset. After that, C may use nothing that
        // borrows it.
        let decoded = unsafe { &*(*sheet).decoded };
        let tree = build(self.trees(), decoded).map_err(Failure::Library)?;
        // SAFETY: nothing borrows this field yet.
        unsafe { (*sheet).tree = Some(tree) };
        Ok(sheet)
    }

    /// Keeps a copy of `bytes` until the next reset.
    pub fn keep_text(&self, bytes: &[u8]) -> Result<Text, Failure> {
        let copy = self.kept.try_alloc_slice_copy(bytes).map_err(|_| Status::OutOfMemory)?;
        Ok(Text::from(&*copy))
    }

    /// The same for a string.
    pub fn keep_str(&self, text: &str) -> Result<&'static str, Failure> {
        Ok(until_reset(self.kept.try_alloc_str(text).map_err(|_| Status::OutOfMemory)?))
    }

    /// The value of `text`, which is copied only if it has escapes. It is empty if there is none.
    pub fn keep_decoded(&self, text: Option<simdcss::Text<'static>>) -> Result<Text, Failure> {
        match text.map(|it| it.to_cow()).unwrap_or_default() {
            Cow::Borrowed(plain) => Ok(plain.into()),
            Cow::Owned(decoded) => self.keep_text(decoded.as_bytes()),
        }
    }

    /// Keeps the plain structs `elements` as an array until the next reset. Gives its address, which is
    /// null if it is empty, and its length.
    pub fn keep_all<T>(
        &self,
        elements: impl IntoIterator<Item = Result<T, Failure>>,
    ) -> Result<(*const T, usize), Failure> {
        const { assert!(!std::mem::needs_drop::<T>()) };
        let elements = elements.into_iter().collect::<Result<Vec<T>, _>>()?;
        let array =
            self.kept.try_alloc_slice_fill_iter(elements).map_err(|_| Status::OutOfMemory)?;
        Ok((text::pointer_to(array), array.len()))
    }

    /// Keeps `value` at one address, and drops it at the next reset.
    pub fn keep<T: 'static>(&mut self, value: T) -> &'static T {
        self.owners.push(Box::new(value));
        until_reset(self.owners.last().and_then(|it| it.downcast_ref()).expect("it was just added"))
    }

    /// Where the library puts its trees.
    pub fn trees(&self) -> &'static simdcss::Arena {
        until_reset(&self.trees)
    }

    /// Records the `message` for the latest call.
    fn report(&mut self, message: impl Display) {
        let [room @ .., _] = &mut self.error;
        // A message that is too long is cut.
        write!(&mut room[..], "{message}\0").ok();
    }

    fn drop_sheets(&mut self) {
        while let Some(link) = self.newest {
            // SAFETY: `keep_sheet` wrote it, and it leaves the list here, so it is dropped only once.
            // C may have freed the bytes that the sheet borrows. Dropping does not read those, but
            // moving the sheet would claim that its references are valid, so it is dropped in place.
            unsafe {
                self.newest = (*link.as_ptr()).older;
                link.drop_in_place();
            }
        }
    }
}

/// Frees a reference to what an arena keeps from the borrow of that arena.
fn until_reset<T: ?Sized>(kept: &T) -> &'static T {
    // SAFETY: it stays where it is until a reset. After that, C may use nothing that borrows it.
    unsafe { &*ptr::from_ref(kept) }
}

impl Drop for Arena {
    fn drop(&mut self) {
        self.drop_sheets();
    }
}

/// Runs a call that puts its result in `arena`. It sets `*out` to that result, or on failure to
/// `nothing`, and records the reason for `simdcss_arena_error`.
pub fn produce<T>(
    arena: Option<&mut Arena>,
    out: Option<&mut MaybeUninit<T>>,
    nothing: T,
    body: impl FnOnce(&mut Arena) -> Result<T, Failure>,
) -> Status {
    let out = out.map(|out| out.write(nothing));
    let Some(arena) = arena else { return Status::NullArgument };
    let outcome: Result<(), Failure> = attempt(|| {
        let out = out.ok_or(Status::NullArgument)?;
        *out = body(arena)?;
        Ok(())
    });
    match &outcome {
        Ok(()) => arena.report(""),
        Err(failure) => arena.report(failure),
    }
    outcome.map_or_else(|failure| failure.status(), |()| Status::Ok)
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
    boxed(Arena { trees, kept: Bump::new(), newest: None, owners: Vec::new(), error: [0; _] })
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
        arena.owners.clear();
        arena.drop_sheets();
        arena.kept.reset();
        arena.trees.reset();
        Some(())
    });
}

/// The bytes that it has taken from the heap for trees.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_allocated_bytes(arena: Option<&Arena>) -> usize {
    guard(|| Some(arena?.trees.allocated_bytes()))
}

/// Why the latest call that took it and gave a status failed, with the limit and the place, or ""
/// if it did not. The string lasts until the next such call.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_arena_error(arena: Option<&Arena>) -> *const c_char {
    arena.map_or(Status::NullArgument.message().as_ptr(), |arena| arena.error.as_ptr().cast())
}
