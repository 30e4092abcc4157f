//! Numeric types, their units and their ranges (CSS Values 4, sections 5 to 7).

use super::math;
use crate::grammar::cursor::{Cursor, lowercase};
use crate::token::{Token, TokenData};
use crate::tree::Values;
use crate::tree::layout::Linked;

/// What a number measures.
#[derive(Clone, Copy, PartialEq)]
pub enum Quantity {
    Length,
    Angle,
    Time,
    Frequency,
    Resolution,
    Flex,
    Percentage,
}

/// The quantity of a unit in lower case, and its size in the canonical unit if that is fixed.
pub fn unit(name: &str) -> Option<(Quantity, Option<f64>)> {
    let (quantity, size) = match name {
        "px" => (Quantity::Length, 1.0),
        "in" => (Quantity::Length, 96.0),
        "cm" => (Quantity::Length, 96.0 / 2.54),
        "mm" => (Quantity::Length, 96.0 / 25.4),
        "q" => (Quantity::Length, 96.0 / 101.6),
        "pt" => (Quantity::Length, 96.0 / 72.0),
        "pc" => (Quantity::Length, 16.0),
        "deg" => (Quantity::Angle, 1.0),
        "grad" => (Quantity::Angle, 0.9),
        "rad" => (Quantity::Angle, 180.0 / core::f64::consts::PI),
        "turn" => (Quantity::Angle, 360.0),
        "s" => (Quantity::Time, 1.0),
        "ms" => (Quantity::Time, 0.001),
        "hz" => (Quantity::Frequency, 1.0),
        "khz" => (Quantity::Frequency, 1000.0),
        "dppx" | "x" => (Quantity::Resolution, 1.0),
        "dpi" => (Quantity::Resolution, 1.0 / 96.0),
        "dpcm" => (Quantity::Resolution, 2.54 / 96.0),
        "fr" => (Quantity::Flex, 1.0),
        _ => return is_relative_length(name).then_some((Quantity::Length, None)),
    };
    Some((quantity, Some(size)))
}

fn is_relative_length(name: &str) -> bool {
    let of_font = name.strip_prefix('r').unwrap_or(name);
    let of_box = ["v", "sv", "lv", "dv", "cq"].iter().find_map(|prefix| name.strip_prefix(prefix));
    matches!(of_font, "em" | "ex" | "ch" | "cap" | "ic" | "lh")
        || matches!(of_box, Some("w" | "h" | "i" | "b" | "min" | "max"))
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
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
    class: Class,
    /// Whether it takes no math function.
    is_token: bool,
    min: f64,
    max: f64,
}

impl Numeric {
    pub fn named(name: &str) -> Option<Numeric> {
        let class = match name {
            "integer" => Class::Integer,
            "number" | "number-token" => Class::Number,
            "dimension" | "dimension-token" => Class::AnyDimension,
            "percentage" | "percentage-token" => Class::Of(Quantity::Percentage),
            "length" => Class::Of(Quantity::Length),
            "angle" => Class::Of(Quantity::Angle),
            "time" => Class::Of(Quantity::Time),
            "frequency" => Class::Of(Quantity::Frequency),
            "resolution" => Class::Of(Quantity::Resolution),
            "flex" => Class::Of(Quantity::Flex),
            "length-percentage" => Class::Mixed(Quantity::Length),
            "angle-percentage" => Class::Mixed(Quantity::Angle),
            "time-percentage" => Class::Mixed(Quantity::Time),
            "frequency-percentage" => Class::Mixed(Quantity::Frequency),
            _ => return None,
        };
        let min = if name == "resolution" { 0.0 } else { f64::NEG_INFINITY };
        Some(Numeric { class, is_token: name.ends_with("-token"), min, max: f64::INFINITY })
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
        let text = text.trim().replace('−', "-").to_ascii_lowercase();
        let (value, name) = match &*text {
            "∞" | "+∞" => return Some(f64::INFINITY),
            "-∞" => return Some(f64::NEG_INFINITY),
            _ => literal(&text)?,
        };
        let (quantity, size) = match name {
            "" => return Some(value),
            "%" => (Quantity::Percentage, Some(1.0)),
            _ => unit(name)?,
        };
        Some(value * size.filter(|_| self.takes(quantity))?)
    }

    fn takes(self, quantity: Quantity) -> bool {
        match self.class {
            Class::Of(own) => own == quantity,
            Class::Mixed(own) => own == quantity || quantity == Quantity::Percentage,
            _ => false,
        }
    }

    pub fn matches_token(self, token: Token<'_>) -> bool {
        let holds = |value: f64| (self.min..=self.max).contains(&value);
        match (token.data(), self.class) {
            (TokenData::Number(number), Class::Integer) => {
                number.is_integer() && holds(number.value())
            }
            (TokenData::Number(number), Class::Number)
            | (TokenData::Dimension { number, .. }, Class::AnyDimension) => holds(number.value()),
            (TokenData::Number(number), _) => {
                self.takes(Quantity::Length) && number.value() == 0.0 && holds(0.0)
            }
            (TokenData::Percentage(number), _) => {
                self.takes(Quantity::Percentage) && holds(number.value())
            }
            (TokenData::Dimension { number, unit: name }, _) => {
                let value = number.value();
                match unit(&lowercase(name)).filter(|&(quantity, _)| self.takes(quantity)) {
                    Some((_, Some(size))) => holds(value * size),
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

    /// Whether the function at `opener` is a calculation of this type, and how many tokens were
    /// read to tell. Its range is not checked, since its result is clamped.
    pub fn matches_function(self, linked: &Linked<'_>, opener: u32) -> (bool, usize) {
        let (wanted, percentage) = match self.class {
            _ if self.is_token => return (false, 0),
            Class::AnyDimension => return (false, 0),
            Class::Integer | Class::Number => (math::Type::NUMBER, Quantity::Percentage),
            Class::Of(quantity) => (quantity.into(), Quantity::Percentage),
            Class::Mixed(quantity) => (quantity.into(), quantity),
        };
        let mut cursor = Cursor::new(Values::new(linked, opener..linked.after_block(opener)));
        (math::type_of(&mut cursor, percentage) == Some(wanted), (cursor.at - opener) as usize)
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
