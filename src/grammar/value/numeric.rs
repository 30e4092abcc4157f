//! Numeric types and their ranges (CSS Values 4, sections 5 to 7).

use super::math::MathType;
use crate::grammar::names::{Quantity, Unit, UnitSize};
use crate::scan::Tag;
use crate::token::{Token, TokenData};

/// Converting between units rounds, so that 700ms comes out a little above 0.7s. A dimension that
/// misses a bound by less than this share of its value is within it.
const ROUNDING: f64 = 1e-14;

#[derive(Clone, Copy, PartialEq)]
pub enum NumericKind {
    Integer,
    Number,
    AnyDimension,
    Of(Quantity),
    /// The quantity, or a percentage of it.
    Mixed(Quantity),
}

/// A numeric type with its range, which is in the canonical unit.
#[derive(Clone, Copy)]
pub struct Numeric {
    pub kind: NumericKind,
    /// Whether it takes no math function.
    is_token: bool,
    /// Whether it takes no bare `0` for a length.
    pub needs_unit: bool,
    pub min: f64,
    pub max: f64,
    /// What else a calculation may hold, such as `anchor()`: its type, and the node of its grammar.
    pub operand: Option<(MathType, u32)>,
}

impl Numeric {
    pub fn named(name: &str) -> Option<Numeric> {
        use NumericKind::*;
        let kind = match name {
            "integer" => Integer,
            "number" | "number-token" => Number,
            "dimension" | "dimension-token" => AnyDimension,
            "percentage" | "percentage-token" => Of(Quantity::Percentage),
            "length" => Of(Quantity::Length),
            "angle" => Of(Quantity::Angle),
            "time" => Of(Quantity::Time),
            "frequency" => Of(Quantity::Frequency),
            "resolution" => Of(Quantity::Resolution),
            "flex" => Of(Quantity::Flex),
            "decibel" => Of(Quantity::Decibel),
            "semitones" => Of(Quantity::Semitones),
            "length-percentage" => Mixed(Quantity::Length),
            "angle-percentage" => Mixed(Quantity::Angle),
            "time-percentage" => Mixed(Quantity::Time),
            "frequency-percentage" => Mixed(Quantity::Frequency),
            _ => return None,
        };
        let min = if name == "resolution" { 0.0 } else { f64::NEG_INFINITY };
        let is_token = name.ends_with("-token");
        Some(Numeric { kind, is_token, needs_unit: false, min, max: f64::INFINITY, operand: None })
    }

    /// The same with `range`, which is empty or like `[0,∞]`.
    pub fn within(self, range: &str) -> Result<Numeric, &'static str> {
        if range.is_empty() {
            return Ok(self);
        }
        let bounds = range.strip_prefix('[').and_then(|it| it.strip_suffix(']')?.split_once(','));
        match bounds.and_then(|(min, max)| self.bound(min).zip(self.bound(max))) {
            Some((min, max)) if min <= max => Ok(Numeric { min, max, ..self }),
            _ => Err("expected a range such as `[0,∞]`: in order, and in fixed units of the type"),
        }
    }

    fn bound(self, text: &str) -> Option<f64> {
        let text = text.trim().replace('−', "-");
        let (value, name) = match &*text {
            "∞" | "+∞" => return Some(f64::INFINITY),
            "-∞" => return Some(f64::NEG_INFINITY),
            _ => literal(&text)?,
        };
        match Unit::named(name).map(|unit| (unit.quantity(), unit.size())) {
            _ if name.is_empty() || name == "%" && self.takes(Quantity::Percentage) => Some(value),
            Some((quantity, UnitSize::Fixed(size))) if self.takes(quantity) => Some(value * size),
            _ => None,
        }
    }

    pub fn takes(self, quantity: Quantity) -> bool {
        match self.kind {
            NumericKind::Of(own) => own == quantity,
            NumericKind::Mixed(own) => own == quantity || quantity == Quantity::Percentage,
            _ => false,
        }
    }

    /// The set of the tags that it can match.
    pub fn tags(self) -> u32 {
        let is_number = matches!(self.kind, NumericKind::Integer | NumericKind::Number);
        let is_percentage = self.kind == NumericKind::Of(Quantity::Percentage);
        let candidates = [
            (Tag::Number, is_number || self.takes(Quantity::Length) && !self.needs_unit),
            (Tag::Percentage, self.takes(Quantity::Percentage)),
            (Tag::Dimension, !is_number && !is_percentage),
            (Tag::Function, self.calculation().is_some()),
        ];
        candidates.into_iter().filter(|it| it.1).fold(0, |set, (tag, _)| set | tag.bit())
    }

    pub fn matches_token(self, token: Token<'_>) -> bool {
        let holds = |value: f64| (self.min..=self.max).contains(&value);
        match (token.data(), self.kind) {
            (TokenData::Number(number), NumericKind::Integer) => {
                number.is_integer() && holds(number.value())
            }
            (TokenData::Number(number), NumericKind::Number)
            | (TokenData::Dimension { number, .. }, NumericKind::AnyDimension) => {
                holds(number.value())
            }
            (TokenData::Number(number), _) => {
                self.takes(Quantity::Length)
                    && !self.needs_unit
                    && number.value() == 0.0
                    && holds(0.0)
            }
            (TokenData::Percentage(number), _) => {
                self.takes(Quantity::Percentage) && holds(number.value())
            }
            (TokenData::Dimension { number, .. }, _) => {
                let value = number.value();
                match token.unit().filter(|unit| self.takes(unit.quantity())).map(Unit::size) {
                    Some(UnitSize::Fixed(size)) => {
                        let factors = [1.0, 1.0 - ROUNDING, 1.0 + ROUNDING];
                        factors.into_iter().any(|factor| holds(value * size * factor))
                    }
                    // Of a relative length only the sign is known.
                    Some(_) if value > 0.0 => self.max > 0.0,
                    Some(_) if value < 0.0 => self.min < 0.0,
                    Some(_) => holds(0.0),
                    None => false,
                }
            }
            _ => false,
        }
    }

    /// The type that a math function must have, unless it takes none, and what a percentage in it
    /// counts as, if there may be one. The range of a calculation is not checked, since its result
    /// is clamped.
    pub fn calculation(self) -> Option<(MathType, Option<Quantity>)> {
        Some(match self.kind {
            _ if self.is_token => return None,
            NumericKind::AnyDimension => return None,
            NumericKind::Integer | NumericKind::Number => {
                (MathType::NUMBER, Some(Quantity::Percentage))
            }
            NumericKind::Of(quantity) => {
                (quantity.into(), Some(quantity).filter(|&it| it == Quantity::Percentage))
            }
            NumericKind::Mixed(quantity) => (quantity.into(), Some(quantity)),
        })
    }
}

/// Splits a number in a grammar, such as `90deg`, into its value and its unit.
pub fn literal(text: &str) -> Option<(f64, &str)> {
    let unit = text.find(|char: char| char.is_alphabetic() || char == '%').unwrap_or(text.len());
    Some((text[..unit].parse().ok()?, &text[unit..]))
}

pub fn is_literal(token: Token<'_>, value: f64, name: &str) -> bool {
    match token.data() {
        TokenData::Number(number) => name.is_empty() && number.value() == value,
        TokenData::Percentage(number) => name == "%" && number.value() == value,
        TokenData::Dimension { number, unit } => {
            name != "%" && unit.eq_ignore_ascii_case(name) && number.value() == value
        }
        _ => false,
    }
}
