//! Keeps a Rust handle in a struct that C can hold by value, so that nodes need no allocation.

use std::ffi::c_void;
use std::mem::MaybeUninit;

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
            assert!(align_of::<Self::Handle>() <= align_of::<*const c_void>());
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
