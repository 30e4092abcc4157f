//! Keeps a Rust handle in a struct that C can hold by value, so that nodes need no allocation.
//! Or else a pointer to a Rust value that the arena keeps.

use std::ffi::c_void;
use std::mem::MaybeUninit;

use crate::status::Status;

/// A `#[repr(C)]` struct of nothing but words, whose size is part of the ABI.
///
/// # Safety
///
/// Any bytes must be a valid `Self`, and only [`Opaque::new`] may make one.
pub unsafe trait Opaque: Sized {
    type Handle;

    #[inline(always)]
    fn new(handle: Self::Handle) -> Self {
        const {
            assert!(size_of::<Self::Handle>() <= size_of::<Self>());
            assert!(align_of::<Self::Handle>() <= align_of::<Self>());
            assert!(!std::mem::needs_drop::<Self::Handle>());
        }
        let mut words = MaybeUninit::<Self>::zeroed();
        // SAFETY: the handle fits and is aligned, and any bytes are a valid `Self`.
        unsafe {
            words.as_mut_ptr().cast::<Self::Handle>().write(handle);
            words.assume_init()
        }
    }

    #[inline(always)]
    fn handle(&self) -> &Self::Handle {
        // SAFETY: `new` wrote a handle there.
        unsafe { &*std::ptr::from_ref(self).cast() }
    }

    #[inline(always)]
    fn handle_mut(&mut self) -> &mut Self::Handle {
        // SAFETY: `new` wrote a handle there.
        unsafe { &mut *std::ptr::from_mut(self).cast() }
    }
}

/// A `#[repr(C)]` struct that C can read, with a private pointer to the value that it was copied from.
///
/// # Safety
///
/// The pointer must be null or come from [`Kept::point_at`].
pub unsafe trait Kept {
    type Original: 'static;

    fn pointer(&self) -> *const c_void;

    fn point_at(original: &'static Self::Original) -> *const c_void {
        std::ptr::from_ref(original).cast()
    }

    /// What `copy` was made from. What a failed call has left counts as null.
    fn original(copy: Option<&Self>) -> Result<&'static Self::Original, Status> {
        let pointer = copy.ok_or(Status::NullArgument)?.pointer().cast::<Self::Original>();
        // SAFETY: it is null or was a reference, and C may use it only until the arena is reset.
        unsafe { pointer.as_ref() }.ok_or(Status::NullArgument)
    }
}
