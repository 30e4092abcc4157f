//! Bounds the memory that the styles of one page take.

use core::cell::Cell;

use crate::corpus::settings::Settings;

/// How many more pieces may be kept: styles, parts of them, and what else a reader notes about them.
///
/// All are held until the page has been read, and each takes many times the dozen bytes that it can
/// be written in. Without a limit, a page of nothing but `<hr style=a>` would take gigabytes.
pub struct Room(Cell<Option<usize>>);

impl Room {
    pub fn new(settings: &Settings) -> Room {
        Room(Cell::new(Some(settings.max_pieces())))
    }

    /// Takes the room for one piece, and says whether there was any.
    pub fn take_one(&self) -> bool {
        self.0.set(self.0.get().and_then(|left| left.checked_sub(1)));
        !self.is_exceeded()
    }

    pub fn is_exceeded(&self) -> bool {
        self.0.get().is_none()
    }
}
