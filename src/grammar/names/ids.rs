//! Properties, keywords and units as enums, and the methods that give them for parts of a tree.

use core::fmt;

use super::{NameTable, hash};
use crate::scan::Tag;
use crate::token::{Text, Token, TokenData};
use crate::tree::{Declaration, Function};

/// Defines an enum whose variants are in the order of the names in `$table`.
macro_rules! ids {
    ($(#[$doc:meta])* $kind:ident in $table:ident { $(#[$name:meta] $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        #[repr(u16)]
        pub enum $kind {
            $(#[$name] $variant,)*
        }

        impl $kind {
            /// Every variant, at the index `variant as usize`. Those numbers, and the order that
            /// they give, can change in a later version, so store the [`name`](Self::name).
            pub const ALL: &'static [$kind] = &[$($kind::$variant,)*];

            /// The one that is called `name`, in any ASCII case.
            pub fn named(name: &str) -> Option<$kind> {
                $table.find(Text::name(name, false)).map($kind::at)
            }

            /// Its name in lower case.
            pub fn name(self) -> &'static str {
                $table.names[self as usize]
            }

            #[inline(always)]
            pub(crate) fn at(index: u16) -> $kind {
                $kind::ALL[usize::from(index)]
            }
        }

        impl fmt::Display for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(self.name())
            }
        }

        impl fmt::Debug for $kind {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{}({})", stringify!($kind), self.name())
            }
        }
    };
}

// The generated code calls each of these three with its variants.

macro_rules! property_enum {
    ($($variants:tt)*) => {
        ids! {
            /// A standard property, as [`Declaration::property`] gives it.
            Property in PROPERTIES { $($variants)* }
        }
    };
}

macro_rules! keyword_enum {
    ($($variants:tt)*) => {
        ids! {
            /// A keyword or the name of a function in any standard grammar, as [`Token::keyword`]
            /// and [`Function::keyword`] give it.
            Keyword in KEYWORDS { $($variants)* }
        }
    };
}

macro_rules! unit_enum {
    ($($variants:tt)*) => {
        ids! {
            /// A standard unit, as [`Token::unit`] gives it.
            Unit in UNITS { $($variants)* }
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/ids.rs"));

impl Property {
    /// The property that this is an old name for, or else itself: `word-wrap` gives
    /// `overflow-wrap`, and `-webkit-transform` gives `transform`.
    #[must_use]
    pub fn unaliased(self) -> Property {
        unaliased(self)
    }
}

/// What a number measures.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Length,
    Angle,
    Time,
    Frequency,
    Resolution,
    Flex,
    Decibel,
    Semitones,
    Percentage,
}

/// How large a unit is.
#[derive(Clone, Copy, PartialEq)]
pub enum UnitSize {
    /// So many of the canonical unit.
    Fixed(f64),
    Font,
    Viewport,
    Container,
}

impl Unit {
    /// The unit whose name, in lower case and padded with zeros, is the little-endian `word`. Units
    /// are so short and so frequent that they have a table that needs only one load.
    #[inline(always)]
    pub(crate) fn of_word(word: u64) -> Option<Unit> {
        let (name, unit) = UNIT_SLOTS[hash::unit_slot(word, UNIT_SEED)];
        (name == word).then_some(unit)
    }

    /// The unit that a dimension spells as `unit`.
    #[inline(always)]
    pub(crate) fn of_text(unit: Text<'_>) -> Option<Unit> {
        match unit.as_str().filter(|name| name.len() < 8) {
            // `|` makes a letter lower case, and nothing else in a name a letter.
            Some(name) => {
                Unit::of_word(name.bytes().rfold(0, |word, it| word << 8 | u64::from(it | 0x20)))
            }
            None => UNITS.find(unit).map(Unit::at),
        }
    }

    #[inline(always)]
    pub(crate) fn quantity(self) -> Quantity {
        MEASURES[self as usize].0
    }

    /// A fixed [`size`](Self::size) as a dividend and a divisor.
    #[cfg(feature = "typed")]
    #[inline]
    pub(crate) fn fraction(self) -> (f64, f64) {
        FRACTIONS[self as usize]
    }

    pub(crate) fn size(self) -> UnitSize {
        MEASURES[self as usize].1
    }
}

impl Declaration<'_> {
    /// The standard property of its name, in any ASCII case and with any escapes. There is none for
    /// a custom property. It needs the feature `grammar`, and allocates nothing.
    ///
    /// ```
    /// use simdcss::grammar::Property;
    ///
    /// let arena = simdcss::Arena::new();
    /// let block = simdcss::Parser::new().parse_block_contents(&arena, "COLOR: red; colour: red")?;
    /// let ids: Vec<_> = block.value().declarations().map(|it| it.property()).collect();
    /// assert_eq!(ids, [Some(Property::Color), None]);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    #[inline]
    pub fn property(self) -> Option<Property> {
        let name = self.tree.linked.token(self.tree.entry(self.index).first);
        PROPERTIES.find_long_ident(name).map(Property::at)
    }
}

impl Token<'_> {
    /// The standard keyword that this ident is, if any. It needs the feature `grammar`.
    #[inline]
    pub fn keyword(self) -> Option<Keyword> {
        (self.tag() == Tag::Ident).then(|| KEYWORDS.find_token(self))?.map(Keyword::at)
    }

    /// The standard unit of this dimension, if any. It needs the feature `grammar`.
    #[inline]
    pub fn unit(self) -> Option<Unit> {
        let TokenData::Dimension { unit, .. } = self.data() else { return None };
        Unit::of_text(unit)
    }
}

impl Function<'_> {
    /// Its name, if a standard grammar has that. It needs the feature `grammar`.
    #[inline]
    pub fn keyword(self) -> Option<Keyword> {
        KEYWORDS.find_token(self.linked.token(self.opener)).map(Keyword::at)
    }
}
