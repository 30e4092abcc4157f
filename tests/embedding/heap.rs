//! An allocator that watches one thread, and can refuse it.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// The most bytes that were held at once.
    pub peak: usize,
    pub allocations: usize,
    held: usize,
    granted: usize,
}

thread_local! {
    static WATCHED: Cell<Option<Usage>> = const { Cell::new(None) };
}

/// Runs `work`, which must free nothing from before. All but its first `granted` allocations fail.
pub fn watch<T>(granted: usize, work: impl FnOnce() -> T) -> (T, Usage) {
    WATCHED.set(Some(Usage { granted, ..Usage::default() }));
    (work(), WATCHED.take().unwrap())
}

struct Watching;

#[global_allocator]
static HEAP: Watching = Watching;

// SAFETY: every call fails or goes to `System` unchanged.
unsafe impl GlobalAlloc for Watching {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        if let Some(usage) = WATCHED.get().filter(|_| !std::thread::panicking()) {
            if usage.allocations == usage.granted {
                return std::ptr::null_mut();
            }
            let (held, allocations) = (usage.held + layout.size(), usage.allocations + 1);
            WATCHED.set(Some(Usage { held, allocations, peak: usage.peak.max(held), ..usage }));
        }
        // SAFETY: the caller's duties are the same.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, old: *mut u8, layout: Layout) {
        let less = |usage: Usage| Usage { held: usage.held.saturating_sub(layout.size()), ..usage };
        WATCHED.set(WATCHED.get().map(less));
        // SAFETY: the caller's duties are the same.
        unsafe { System.dealloc(old, layout) }
    }
}
