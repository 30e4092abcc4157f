//! The weight of a selector in the cascade.

use core::fmt;
use core::ops::{Add, AddAssign};

/// The counts of IDs, of classes and the like, and of types. They compare in that order, and each
/// stops at 65,535.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Specificity {
    ids: u16,
    classes: u16,
    types: u16,
}

impl Specificity {
    /// The specificity of `*` and `:where()`.
    pub const ZERO: Specificity = Specificity::new(0, 0, 0);
    pub(super) const ID: Specificity = Specificity::new(1, 0, 0);
    pub(super) const CLASS: Specificity = Specificity::new(0, 1, 0);
    pub(super) const TYPE: Specificity = Specificity::new(0, 0, 1);

    /// The specificity `(ids, classes, types)`.
    pub const fn new(ids: u16, classes: u16, types: u16) -> Specificity {
        Specificity { ids, classes, types }
    }

    /// The count of ID selectors.
    pub const fn ids(self) -> u16 {
        self.ids
    }

    /// The count of class selectors, attribute selectors and pseudo-classes.
    pub const fn classes(self) -> u16 {
        self.classes
    }

    /// The count of type selectors and pseudo-elements.
    pub const fn types(self) -> u16 {
        self.types
    }
}

impl Add for Specificity {
    type Output = Specificity;

    #[inline(always)]
    fn add(self, other: Specificity) -> Specificity {
        Specificity {
            ids: self.ids.saturating_add(other.ids),
            classes: self.classes.saturating_add(other.classes),
            types: self.types.saturating_add(other.types),
        }
    }
}

impl AddAssign for Specificity {
    #[inline(always)]
    fn add_assign(&mut self, other: Specificity) {
        *self = *self + other;
    }
}

impl fmt::Display for Specificity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({},{},{})", self.ids, self.classes, self.types)
    }
}

impl fmt::Debug for Specificity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
