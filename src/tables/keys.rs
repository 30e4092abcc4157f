//! Gives items their keys. That takes only the kind of each, so it is quick enough for the one step of a
//! run that goes through all items in order.

use crate::corpus::{Item, ItemKind};

/// The keys of the next sheet and of the next page. The two count apart, so a page without CSS takes
/// no `sheet`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Keys {
    pub(super) sheet: i64,
    pub(super) page: i64,
}

impl Keys {
    /// Both count from `first`.
    pub fn starting_at(first: i64) -> Keys {
        Keys { sheet: first, page: first }
    }

    /// Gives the keys for the rows of `item`, and moves past it. Call it for each item, in order.
    #[inline]
    pub fn take(&mut self, item: &Item<'_>) -> Keys {
        self.take_for(item.kind())
    }

    /// The same for an item of this `kind`. It serves the command, and is not part of the API.
    #[doc(hidden)]
    #[inline]
    pub fn take_for(&mut self, kind: ItemKind) -> Keys {
        let taken = *self;
        match kind {
            ItemKind::Sheet | ItemKind::Skipped | ItemKind::OtherLanguage => self.sheet += 1,
            ItemKind::Page => self.page += 1,
            ItemKind::Link | ItemKind::Response => {}
        }
        taken
    }
}
