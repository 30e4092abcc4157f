//! Numbers, percentages, dimensions and math functions (CSS Values 4, sections 5 to 7 and 10). It
//! takes one component value, and gives what it measures and its size in the canonical unit.

mod calculation;
mod functions;
mod types;
mod units;

use core::fmt;

pub(super) use calculation::Operands;
pub use types::NumericKind;

use super::context::{EMPTY, Size, ValueContext};
use super::error::{INVALID, Result, check_size, other_function};
use super::reader::{OneValue, Reader};
use crate::grammar::value::math;
use crate::grammar::{Keyword, Unit};
use crate::token::{Token, TokenData};
use crate::tree::{ComponentValue, Function};

/// Reads a number, a percentage, a dimension or a math function. It allocates nothing.
///
/// ```
/// use simdcss::typed::{NumericKind, ValueContext, parse_numeric};
///
/// let arena = simdcss::Arena::new();
/// let values = simdcss::Parser::new().parse_component_values(&arena, "calc(50% - 2em)")?.value();
/// let width = parse_numeric(values)?;
/// assert_eq!(width.kind(), NumericKind::Length);
/// assert_eq!(width.resolve(&ValueContext::new().em(16.0).percent(1000.0))?, 468.0);
///
/// let error = width.resolve(&ValueContext::new().percent(1000.0)).unwrap_err();
/// assert_eq!(error.name(), Some("em"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it is anything else, has `var()` in it, or passes a limit.
#[inline(always)]
pub fn parse_numeric<'a>(value: impl OneValue<'a>) -> Result<Numeric<'a>> {
    match value.one_value()? {
        ComponentValue::Token(token) => {
            let plain = Plain::read(token)?;
            Ok(Numeric { kind: plain.kind(), form: Form::Plain(plain) })
        }
        ComponentValue::Function(function) => parse_math_function(function),
        ComponentValue::Block(_) => Err(INVALID),
    }
}

fn parse_math_function(function: Function<'_>) -> Result<Numeric<'_>> {
    use Keyword::{Anchor, AnchorSize, CalcSize};
    let gives_number =
        |name| math::signature(name).is_some() || matches!(name, Anchor | AnchorSize | CalcSize);
    if !name_of(function).is_some_and(gives_number) {
        return Err(other_function(function));
    }
    check_size(function.values())?;
    let result = Reader::new(&EMPTY).calculate(function, Operands::NONE);
    let result = result.map_err(|error| error.unless_substituted(function.values()))?;
    let form = Form::Calculation { function, has_percentage: result.has_percentage };
    Ok(Numeric { kind: result.kind, form })
}

/// A number, with or without a unit, or a calculation that gives one.
#[derive(Clone, Copy, Debug)]
pub struct Numeric<'a> {
    kind: NumericKind,
    form: Form<'a>,
}

#[derive(Clone, Copy, Debug)]
enum Form<'a> {
    Plain(Plain),
    Calculation { function: Function<'a>, has_percentage: bool },
}

/// What one token says.
#[derive(Clone, Copy, Debug)]
enum Plain {
    Number(f64),
    Percentage(f64),
    Dimension(f64, Unit),
}

impl Plain {
    #[inline(always)]
    fn read(token: Token<'_>) -> Result<Plain> {
        match token.data() {
            TokenData::Number(number) => Ok(Plain::Number(number.value())),
            TokenData::Percentage(number) => Ok(Plain::Percentage(number.value())),
            TokenData::Dimension { number, unit } => Unit::of_text(unit)
                .map(|unit| Plain::Dimension(number.value(), unit))
                .ok_or(INVALID),
            _ => Err(INVALID),
        }
    }

    #[inline]
    fn kind(self) -> NumericKind {
        match self {
            Plain::Number(_) => NumericKind::Number,
            Plain::Percentage(_) => NumericKind::Percentage,
            Plain::Dimension(_, unit) => NumericKind::of(unit.quantity()),
        }
    }

    /// Its size in the canonical unit, where 100% is `percent`.
    #[inline]
    fn evaluate(self, reader: &mut Reader<'_>, percent: Option<f64>) -> f64 {
        match self {
            Plain::Number(value) => value,
            Plain::Percentage(value) => {
                value * reader.need(Size::Percent.name(), percent, 100.0) / 100.0
            }
            Plain::Dimension(value, unit) => reader.convert(value, unit),
        }
    }
}

impl Numeric<'_> {
    /// What it measures. A sum of lengths and percentages is a length, and a bare `0` a number.
    #[inline]
    pub fn kind(self) -> NumericKind {
        self.kind
    }

    /// Whether it is a percentage, or a calculation with one in it.
    pub fn has_percentage(self) -> bool {
        match self.form {
            Form::Plain(plain) => matches!(plain, Plain::Percentage(_)),
            Form::Calculation { has_percentage, .. } => has_percentage,
        }
    }

    /// Its number as it is written: 2 for `2em`, and 50 for `50%`. A calculation has none.
    #[inline]
    pub fn value(self) -> Option<f64> {
        match self.form {
            Form::Plain(
                Plain::Number(value) | Plain::Percentage(value) | Plain::Dimension(value, _),
            ) => Some(value),
            Form::Calculation { .. } => None,
        }
    }

    /// Its unit as it is written. A number, a percentage and a calculation have none.
    #[inline]
    pub fn unit(self) -> Option<Unit> {
        match self.form {
            Form::Plain(Plain::Dimension(_, unit)) => Some(unit),
            _ => None,
        }
    }

    /// Its size in the canonical unit of its [kind](NumericKind). The result is always finite: NaN
    /// becomes 0, and an infinity the largest `f64`. It is not clamped to a property's range.
    ///
    /// # Errors
    ///
    /// If `context` lacks something that it depends on.
    #[inline]
    pub fn resolve(self, context: &ValueContext) -> Result<f64> {
        let (mut reader, percent) = (Reader::new(context), context.size(Size::Percent));
        let value = match self.form {
            Form::Plain(plain) => finite(plain.evaluate(&mut reader, percent)),
            Form::Calculation { function, .. } => {
                reader.calculate(function, Operands { percent, ..Operands::NONE })?.value
            }
        };
        reader.finish(value)
    }
}

/// A plain value in its shortest form, and a calculation as it is written.
impl fmt::Display for Numeric<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.form {
            Form::Plain(Plain::Number(value)) => write!(f, "{value}"),
            Form::Plain(Plain::Percentage(value)) => write!(f, "{value}%"),
            Form::Plain(Plain::Dimension(value, unit)) => write!(f, "{value}{unit}"),
            Form::Calculation { function, .. } => f.write_str(function.source()),
        }
    }
}

/// What comes out of a whole calculation in place of NaN and the infinities (section 10.9.2).
#[inline]
fn finite(value: f64) -> f64 {
    // Adding zero turns -0 into 0.
    if value.is_nan() { 0.0 } else { value.clamp(f64::MIN, f64::MAX) + 0.0 }
}

impl Reader<'_> {
    /// The kind and the size of a token or a math function in which a percentage stays a percentage,
    /// as in a colour. `named` are the keywords that stand for numbers in a calculation.
    #[inline]
    pub(super) fn numeric(
        &mut self,
        value: ComponentValue<'_>,
        named: &[(Keyword, f64)],
    ) -> Result<(NumericKind, f64)> {
        let percent = Some(100.0);
        match value {
            ComponentValue::Token(token) => {
                let plain = Plain::read(token)?;
                Ok((plain.kind(), finite(plain.evaluate(self, percent))))
            }
            ComponentValue::Function(function) => {
                let result = self.calculate(function, Operands { percent, named })?;
                if result.converts_percentage {
                    Err(INVALID)
                } else {
                    Ok((result.kind, result.value))
                }
            }
            ComponentValue::Block(_) => Err(INVALID),
        }
    }
}

/// Whether `value` is a call of a math function, valid or not.
pub(super) fn is_math_function(value: ComponentValue<'_>) -> bool {
    let ComponentValue::Function(function) = value else { return false };
    name_of(function).and_then(math::signature).is_some()
}

/// The name of `function`. Chromium still takes `-webkit-calc()` for `calc()`.
fn name_of(function: Function<'_>) -> Option<Keyword> {
    let is_old_calc = function.name().eq_ignore_ascii_case("-webkit-calc");
    if is_old_calc { Some(Keyword::Calc) } else { function.keyword() }
}
