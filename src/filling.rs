//! A list of fixed capacity in memory that is not cleared first.
//!
//! The parser and the columns write arrays about as large as their input. Clearing each before it is
//! written would be one more pass over that memory, which costs a tenth of their time.

#![allow(unsafe_code)]

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

/// A list that is being filled. Adding more than its room holds is a bug, and panics.
///
/// Invariant: the first `len` items of `room` are initialized.
pub struct Filling<'r, T> {
    room: &'r mut [MaybeUninit<T>],
    len: usize,
}

impl<'r, T: Copy> Filling<'r, T> {
    #[inline(always)]
    pub fn new(room: &'r mut [MaybeUninit<T>]) -> Filling<'r, T> {
        Filling { room, len: 0 }
    }

    /// The room that is left.
    #[inline(always)]
    pub fn spare(&mut self) -> &mut [MaybeUninit<T>] {
        // SAFETY: by the invariant, `len` is within `room`.
        unsafe { self.room.get_unchecked_mut(self.len..) }
    }

    /// Takes in the first `count` items of [`spare`](Self::spare).
    ///
    /// # Safety
    ///
    /// They must be there, and be initialized.
    #[inline(always)]
    pub unsafe fn grow(&mut self, count: usize) {
        self.len += count;
        debug_assert!(self.len <= self.room.len());
    }

    #[inline(always)]
    pub fn push(&mut self, item: T) {
        self.room[self.len].write(item);
        self.len += 1;
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<T> {
        let last = *self.last()?;
        self.len -= 1;
        Some(last)
    }

    /// Adds an item for each of `sources`. The room is checked once, so the loop can be vectorized.
    #[inline(always)]
    pub fn push_each<S: Copy>(&mut self, sources: &[S], mut make: impl FnMut(S) -> T) {
        for (slot, &source) in self.spare()[..sources.len()].iter_mut().zip(sources) {
            slot.write(make(source));
        }
        self.len += sources.len();
    }

    /// The same in groups of four, where `make` may panic. The compiler does not unroll such a loop.
    #[inline(always)]
    pub fn push_each_unrolled<S: Copy>(&mut self, sources: &[S], mut make: impl FnMut(S) -> T) {
        let (groups, last) = sources.as_chunks::<4>();
        for (slots, group) in
            self.spare()[..sources.len()].as_chunks_mut::<4>().0.iter_mut().zip(groups)
        {
            for (slot, &source) in slots.iter_mut().zip(group) {
                slot.write(make(source));
            }
        }
        self.len += sources.len() - last.len();
        self.push_each(last, make);
    }

    /// Keeps at most the first `len` items.
    #[inline(always)]
    pub fn truncate(&mut self, len: usize) {
        self.len = self.len.min(len);
    }

    #[inline(always)]
    pub fn into_slice(self) -> &'r mut [T] {
        // SAFETY: the invariant, and `MaybeUninit<T>` has the layout of `T`.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.len) }
    }
}

impl<T> Deref for Filling<'_, T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        // SAFETY: as in `into_slice`.
        unsafe { core::slice::from_raw_parts(self.room.as_ptr().cast(), self.len) }
    }
}

impl<T> DerefMut for Filling<'_, T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        // SAFETY: as in `into_slice`.
        unsafe { core::slice::from_raw_parts_mut(self.room.as_mut_ptr().cast(), self.len) }
    }
}

impl<T: Copy> Extend<T> for Filling<'_, T> {
    #[inline(always)]
    fn extend<I: IntoIterator<Item = T>>(&mut self, items: I) {
        items.into_iter().for_each(|item| self.push(item));
    }
}

/// Room on the stack for a [`Filling`] of `N` items.
#[inline(always)]
pub fn room<T: Copy, const N: usize>() -> [MaybeUninit<T>; N] {
    [MaybeUninit::uninit(); N]
}
