//! What a number measures, and how that changes in a product (CSS Values 4, section 10.9).

use crate::grammar::names::Quantity;

/// What a [`Numeric`](super::Numeric) measures, and the canonical unit in which it resolves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumericKind {
    /// Pixels.
    Length,
    /// Degrees.
    Angle,
    /// Seconds.
    Time,
    /// Hertz.
    Frequency,
    /// Dots for each pixel.
    Resolution,
    /// `fr`
    Flex,
    /// Decibels.
    Decibel,
    /// Semitones.
    Semitones,
    /// The unit of whatever 100% stands for.
    Percentage,
    /// It has no unit.
    Number,
}

use NumericKind::*;

/// The kinds that a percentage can stand for.
pub const PERCENTAGE_BASES: [NumericKind; 4] = [Length, Angle, Time, Frequency];
/// The kinds that have a power in a [`Type`], in the order of their numbers.
const BASES: [NumericKind; Number as usize] =
    [Length, Angle, Time, Frequency, Resolution, Flex, Decibel, Semitones, Percentage];

impl NumericKind {
    #[inline]
    pub(super) fn of(quantity: Quantity) -> NumericKind {
        match quantity {
            Quantity::Length => Length,
            Quantity::Angle => Angle,
            Quantity::Time => Time,
            Quantity::Frequency => Frequency,
            Quantity::Resolution => Resolution,
            Quantity::Flex => Flex,
            Quantity::Decibel => Decibel,
            Quantity::Semitones => Semitones,
            Quantity::Percentage => Percentage,
        }
    }

    /// Its name in lower case, such as `length`.
    pub fn name(self) -> &'static str {
        match self {
            Length => "length",
            Angle => "angle",
            Time => "time",
            Frequency => "frequency",
            Resolution => "resolution",
            Flex => "flex",
            Decibel => "decibel",
            Semitones => "semitones",
            Percentage => "percentage",
            Number => "number",
        }
    }
}

/// The power of each kind in a part of a calculation. `1px * 1px / 1s` has length² and time⁻¹. The
/// limit on tokens keeps the powers from overflowing.
#[derive(Clone, Copy, PartialEq)]
pub struct Type([i32; BASES.len()]);

impl Type {
    pub const NUMBER: Type = Type([0; _]);

    pub fn of(kind: NumericKind) -> Type {
        Type(BASES.map(|base| i32::from(base == kind)))
    }

    /// This multiplied by `other` to the `power`, which is 1 or -1.
    pub fn times(self, other: Type, power: i32) -> Type {
        Type(core::array::from_fn(|index| self.0[index] + power * other.0[index]))
    }

    /// What this becomes if percentages stand for `base`.
    pub fn with_percentages_as(mut self, base: NumericKind) -> Type {
        self.0[base as usize] += core::mem::take(&mut self.0[Percentage as usize]);
        self
    }

    /// Its kind, unless it is one that no property takes, such as length².
    pub fn kind(self) -> Option<NumericKind> {
        let mut powers = BASES.into_iter().zip(self.0).filter(|&(_, power)| power != 0);
        match (powers.next(), powers.next()) {
            (None, _) => Some(Number),
            (Some((kind, 1)), None) => Some(kind),
            _ => None,
        }
    }
}
