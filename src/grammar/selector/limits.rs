//! What a selector list may hold, which depends on where it stands.

/// How a list differs from the prelude of a top-level style rule.
#[derive(Clone, Copy, PartialEq)]
pub struct ListLimits(u8);

impl ListLimits {
    pub const NONE: ListLimits = ListLimits(0);
    /// A selector may start with a combinator.
    pub const RELATIVE: ListLimits = ListLimits(1);
    /// An invalid selector is left out, and spoils nothing.
    pub const FORGIVING: ListLimits = ListLimits(2);
    /// It adds nothing to the specificity of the selector around it.
    pub const WEIGHTLESS: ListLimits = ListLimits(4);
    pub const NO_COMMAS: ListLimits = ListLimits(8);
    pub const NO_ELEMENTS: ListLimits = ListLimits(16);
    pub const NO_HAS: ListLimits = ListLimits(32);
    pub const NO_COMBINATORS: ListLimits = ListLimits(64);
    /// It describes a pseudo-element, as in `::part(a):not(:hover)`.
    pub const ON_ELEMENT: ListLimits = ListLimits(128);

    pub const fn with(self, other: ListLimits) -> ListLimits {
        ListLimits(self.0 | other.0)
    }

    #[inline(always)]
    pub fn has(self, other: ListLimits) -> bool {
        self.0 & other.0 != 0
    }

    /// Those that hold for a list inside this one.
    #[inline(always)]
    pub fn inherited(self) -> ListLimits {
        ListLimits(self.0 & (Self::NO_HAS.0 | Self::NO_COMBINATORS.0)).with(Self::NO_ELEMENTS)
    }
}
