//! What the specifications say of each property, from `tables/webref-facts.txt` and
//! `tables/properties.txt`.

use crate::grammar::Property;

include!(concat!(env!("OUT_DIR"), "/property_facts.rs"));

/// These need the feature `typed`. An alias has the facts of the property that it stands for.
///
/// ```
/// use simdcss::grammar::Property;
///
/// assert!(Property::Color.is_inherited());
/// assert_eq!(Property::MarginTop.initial_value(), Some("0"));
/// assert_eq!(Property::Gap.longhands(), [Property::RowGap, Property::ColumnGap]);
/// ```
impl Property {
    /// Whether an element takes its parent's value when no rule gives it one. A shorthand is
    /// inherited if all its longhands are.
    pub fn is_inherited(self) -> bool {
        match self.longhands() {
            [] => defaults(self.unaliased()).0,
            longhands => longhands.iter().all(|&longhand| defaults(longhand).0),
        }
    }

    /// Its initial value, as CSS text. A shorthand has none, and that of `font-family` is up to the
    /// browser.
    pub fn initial_value(self) -> Option<&'static str> {
        Some(defaults(self.unaliased()).1).filter(|text| !text.is_empty())
    }

    /// Whether it has [`longhands`](Self::longhands).
    #[inline]
    pub fn is_shorthand(self) -> bool {
        !self.longhands().is_empty()
    }

    /// Every longhand that it sets or resets, in the order in which a
    /// [`Splitter`](crate::typed::Splitter) gives them. None of them is a shorthand, and a longhand
    /// has none.
    #[inline]
    pub fn longhands(self) -> &'static [Property] {
        longhands(self.unaliased())
    }
}
