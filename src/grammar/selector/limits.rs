//! What a selector list may hold, which depends on where it stands.

/// How a list differs from the prelude of a top-level style rule.
#[derive(Clone, Copy, PartialEq)]
pub struct Limits(u8);

impl Limits {
    pub const NONE: Limits = Limits(0);
    /// A selector may start with a combinator.
    pub const RELATIVE: Limits = Limits(1);
    /// An invalid selector is left out, and spoils nothing.
    pub const FORGIVING: Limits = Limits(2);
    /// It adds nothing to the specificity of the selector around it.
    pub const WEIGHTLESS: Limits = Limits(4);
    pub const NO_COMMAS: Limits = Limits(8);
    pub const NO_ELEMENTS: Limits = Limits(16);
    pub const NO_HAS: Limits = Limits(32);
    pub const NO_COMBINATORS: Limits = Limits(64);
    /// It describes a pseudo-element, as in `::part(a):not(:hover)`.
    pub const ON_ELEMENT: Limits = Limits(128);

    pub const ONE_COMPOUND: Limits = Self::NO_COMMAS.and(Self::NO_COMBINATORS).and(Self::NO_HAS);

    pub const fn and(self, other: Limits) -> Limits {
        Limits(self.0 | other.0)
    }

    #[inline(always)]
    pub fn has(self, other: Limits) -> bool {
        self.0 & other.0 != 0
    }

    /// Those that hold for a list inside this one.
    #[inline(always)]
    pub fn inherited(self) -> Limits {
        Limits(self.0 & (Self::NO_HAS.0 | Self::NO_COMBINATORS.0)).and(Self::NO_ELEMENTS)
    }
}
