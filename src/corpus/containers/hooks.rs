//! The functions by which a caller has a say in which files are read.

use alloc::sync::Arc;
use core::fmt;
use core::panic::AssertUnwindSafe;
use std::path::Path;

/// Takes a path in a folder, and whether it is a folder itself.
type PassesOver = dyn Fn(&Path, bool) -> bool + Send + Sync;
/// Takes the file that a component is or is in, and the extension of that component.
type TakesComponent = dyn Fn(&Path, &str) -> bool + Send + Sync;

/// They are only ever called, so a panic in one leaves a reader as it was.
#[derive(Default)]
pub struct Hooks {
    pub passes_over: AssertUnwindSafe<Option<Arc<PassesOver>>>,
    pub takes_component: AssertUnwindSafe<Option<Arc<TakesComponent>>>,
}

impl Clone for Hooks {
    fn clone(&self) -> Hooks {
        Hooks {
            passes_over: AssertUnwindSafe(self.passes_over.0.clone()),
            takes_component: AssertUnwindSafe(self.takes_component.0.clone()),
        }
    }
}

impl fmt::Debug for Hooks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hooks").finish_non_exhaustive()
    }
}
