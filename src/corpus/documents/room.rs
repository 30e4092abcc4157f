//! Bounds the memory that the styles of one page take.

use alloc::format;
use alloc::string::String;
use core::cell::Cell;

use crate::corpus::settings::Settings;

/// The most pages around a page, each in the `srcdoc` of the one before.
const DEEPEST: usize = 6;

/// How many more pieces may be kept: styles, parts of them, and what else a reader notes about them.
///
/// All are held until the page has been read, and each takes many times the dozen bytes that it can
/// be written in. Without a limit, a page of nothing but `<hr style=a>` would take gigabytes.
pub struct Room {
    /// It is `None` for good once a piece did not fit.
    left: Cell<Option<usize>>,
}

impl Room {
    pub fn new(settings: &Settings) -> Room {
        Room { left: Cell::new(Some(settings.max_pieces())) }
    }

    /// Takes the room for one piece, and says whether there was any.
    pub fn take_one(&self) -> bool {
        self.left.set(self.left.get().and_then(|left| left.checked_sub(1)));
        !self.is_exceeded()
    }

    /// Frees the room of `pieces` that are no longer kept.
    pub fn give_back(&self, pieces: usize) {
        self.left.set(self.left.get().map(|left| left + pieces));
    }

    pub fn is_exceeded(&self) -> bool {
        self.left.get().is_none()
    }
}

/// The pages in `srcdoc` attributes that are being read, one inside the other. Each is held as a
/// decoded copy, so together they count as one page for the limit on size.
#[derive(Clone, Copy, Default)]
pub struct InnerPages {
    pub depth: usize,
    bytes: usize,
    /// Whether any of them is in a `template`, so that a browser does not load it.
    pub is_inert: bool,
    /// How many styles and `srcdoc` come before the last of them, in the page around it.
    pub number: usize,
}

impl InnerPages {
    /// These and one more `page` inside them, or the reason why that is not read.
    pub fn and(self, page: &str, settings: &Settings) -> Result<InnerPages, String> {
        let (depth, bytes) = (self.depth + 1, self.bytes.saturating_add(page.len()));
        if depth > DEEPEST {
            Err(format!("it has pages in srcdoc more than {DEEPEST} deep, which were not read"))
        } else if bytes > settings.max_size {
            Err(settings.too_large("sum of the nested pages in srcdoc"))
        } else {
            Ok(InnerPages { depth, bytes, ..self })
        }
    }
}
