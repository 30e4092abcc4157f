//! The math functions of CSS Values 4 (sections 10.1 to 10.7), and those of CSS Values 5 that
//! browsers have: `progress()`, `sibling-index()` and `sibling-count()`.

use super::calculation::{Calculation, Term};
use super::types::{NumericKind, Type};
use crate::grammar::Keyword;
use crate::tree::Values;
use crate::typed::context::Size;
use crate::typed::error::{Detail, INVALID, Result, require};
use crate::typed::reader::{arguments, keyword, skip_if, words};

impl Calculation<'_, '_, '_> {
    /// Evaluates the function `name`, which has `inside` between its parentheses.
    pub fn call(&mut self, name: Keyword, inside: Values<'_>) -> Result<Term> {
        use Keyword::{
            Abs, Acos, Anchor, AnchorSize, Asin, Atan, Atan2, Calc, CalcSize, Clamp, Cos, Exp,
            Hypot, Log, Max, Min, Mod, Pow, Progress, Random, Rem, Round, SiblingCount,
            SiblingIndex, Sign, Sin, Sqrt, Tan,
        };
        match name {
            Calc => self.sum(inside),
            Min => self.fold(inside, minimum),
            Max => self.fold(inside, maximum),
            Hypot => self.fold(inside, hypot).map(|it| Term { value: it.value.abs(), ..it }),
            Clamp => self.clamp(inside),
            Round => self.round(inside),
            Mod | Rem | Atan2 | Pow | Log => self.call_with_two(name, inside),
            Sin | Cos | Tan | Asin | Acos | Atan | Sqrt | Exp | Abs | Sign => {
                let argument = self.sum(inside)?;
                self.call_with_one(name, argument)
            }
            Progress => self.progress(inside),
            SiblingIndex | SiblingCount => {
                require(words(inside).next().is_none())?;
                let size =
                    if name == SiblingIndex { Size::SiblingIndex } else { Size::SiblingCount };
                Ok(Term::number(self.reader.size(size)))
            }
            Random | Anchor | AnchorSize | CalcSize => Err(Detail::Unsupported(name.name()).into()),
            _ => Err(INVALID),
        }
    }

    fn call_with_one(&mut self, name: Keyword, Term { value, of }: Term) -> Result<Term> {
        use Keyword::{Abs, Acos, Asin, Atan, Cos, Sign, Sin, Sqrt, Tan};
        let angle = Type::of(NumericKind::Angle);
        let radians = match name {
            Abs => return Ok(Term { value: value.abs(), of }),
            Sign => return Ok(Term::number(if value == 0.0 { value } else { value.signum() })),
            Sin | Cos | Tan if of == angle => match at_right_angle(name, value) {
                Some(exact) => return Ok(Term::number(exact)),
                None => value.to_radians(),
            },
            _ => self.common_type(of, Type::NUMBER).map(|_| value)?,
        };
        let degrees = |radians: f64| Term { value: radians.to_degrees(), of: angle };
        Ok(match name {
            Sin => Term::number(libm::sin(radians)),
            Cos => Term::number(libm::cos(radians)),
            Tan => Term::number(libm::tan(radians)),
            Asin => degrees(libm::asin(value)),
            Acos => degrees(libm::acos(value)),
            Atan => degrees(libm::atan(value)),
            Sqrt => Term::number(libm::sqrt(value)),
            _ => Term::number(libm::exp(value)),
        })
    }

    fn call_with_two(&mut self, name: Keyword, inside: Values<'_>) -> Result<Term> {
        use Keyword::{Atan2, Log, Mod, Pow, Rem};
        let (given, mut of) = self.of_one_type(arguments(inside))?;
        if matches!(name, Pow | Log) {
            of = self.common_type(of, Type::NUMBER)?;
        }
        let value = match (name, given) {
            (Log, [Some(a), None]) => libm::log(a),
            (Log, [Some(a), Some(base)]) => libm::log(a) / libm::log(base),
            // In C, `pow(1, NaN)` is 1.
            (Pow, [Some(a), Some(b)]) if a.is_nan() || b.is_nan() => f64::NAN,
            (Pow, [Some(a), Some(b)]) => libm::pow(a, b),
            (Rem, [Some(a), Some(b)]) => libm::fmod(a, b),
            (Mod, [Some(a), Some(b)]) => modulo(a, b),
            (Atan2, [Some(a), Some(b)]) => {
                of = Type::of(NumericKind::Angle);
                libm::atan2(a, b).to_degrees()
            }
            _ => return Err(INVALID),
        };
        Ok(Term { value, of })
    }

    /// Evaluates at least one and at most `N` sums, which must be of one type.
    fn of_one_type<'a, const N: usize>(
        &mut self,
        sums: impl Iterator<Item = Values<'a>>,
    ) -> Result<([Option<f64>; N], Type)> {
        let (mut values, mut of) = ([None; N], None);
        for (index, sum) in sums.enumerate() {
            let term = self.sum(sum)?;
            *values.get_mut(index).ok_or(INVALID)? = Some(term.value);
            of = Some(self.common_type(of.unwrap_or(term.of), term.of)?);
        }
        Ok((values, of.ok_or(INVALID)?))
    }

    /// Combines any number of arguments of one type.
    fn fold(&mut self, inside: Values<'_>, combine: fn(f64, f64) -> f64) -> Result<Term> {
        let mut arguments = arguments(inside);
        let mut result = self.sum(arguments.next().ok_or(INVALID)?)?;
        for argument in arguments {
            let Term { value, of } = self.sum(argument)?;
            result =
                Term { value: combine(result.value, value), of: self.common_type(result.of, of)? };
        }
        Ok(result)
    }

    fn clamp(&mut self, inside: Values<'_>) -> Result<Term> {
        let mut arguments = arguments(inside);
        let [Some(low), Some(middle), Some(high), None] = [(); 4].map(|()| arguments.next()) else {
            return Err(INVALID);
        };
        let mut result = self.sum(middle)?;
        // The lower bound comes last, so it wins if the two cross.
        for (bound, limit) in [(high, minimum as fn(f64, f64) -> f64), (low, maximum)] {
            if only_keyword(bound) != Some(Keyword::None) {
                let Term { value, of } = self.sum(bound)?;
                result = Term {
                    value: limit(result.value, value),
                    of: self.common_type(result.of, of)?,
                };
            }
        }
        Ok(result)
    }

    fn round(&mut self, inside: Values<'_>) -> Result<Term> {
        use Keyword::{Down, LineWidth, Nearest, ToZero, Up};
        let strategy = arguments(inside).next().and_then(only_keyword);
        let strategy = strategy.filter(|it| matches!(it, Nearest | Up | Down | ToZero | LineWidth));
        let sums = arguments(inside).skip(usize::from(strategy.is_some()));
        let ([Some(value), step], mut of) = self.of_one_type(sums)? else { return Err(INVALID) };
        if strategy == Some(LineWidth) {
            of = self.common_type(of, Type::of(NumericKind::Length))?;
            let resolution = self.reader.size(Size::Resolution);
            return Ok(Term { value: round_line_width(value, step, resolution), of });
        } else if step.is_none() {
            of = self.common_type(of, Type::NUMBER)?;
        }
        Ok(Term { value: round(strategy.unwrap_or(Nearest), value, step.unwrap_or(1.0)), of })
    }

    fn progress(&mut self, inside: Values<'_>) -> Result<Term> {
        let mut rest = words(inside);
        let clamps = !skip_if(&mut rest, |it| keyword(it) == Some(Keyword::NoClamp));
        let ([Some(value), Some(start), Some(end)], _) =
            self.of_one_type(arguments(rest.rest()))?
        else {
            return Err(INVALID);
        };
        let progress = if value == start { 0.0 } else { (value - start) / (end - start) };
        Ok(Term::number(match clamps {
            true if start == end => 0.0,
            true => progress.clamp(0.0, 1.0),
            false => progress,
        }))
    }
}

/// `sin()`, `cos()` or `tan()` of a multiple of 90° other than zero, whose sign must be kept. By way of
/// radians it would be off by a rounding error, and `tan(90deg)` would be finite.
fn at_right_angle(name: Keyword, degrees: f64) -> Option<f64> {
    let turned = modulo(degrees, 360.0);
    let quarter = [0.0, 90.0, 180.0, 270.0].iter().position(|&it| it == turned)?;
    let results = match name {
        Keyword::Sin => [0.0, 1.0, 0.0, -1.0],
        Keyword::Cos => [1.0, 0.0, -1.0, 0.0],
        _ => [0.0, f64::INFINITY, 0.0, f64::NEG_INFINITY],
    };
    (degrees != 0.0).then_some(results[quarter])
}

fn only_keyword(values: Values<'_>) -> Option<Keyword> {
    let mut rest = words(values);
    keyword(rest.next()?).filter(|_| rest.next().is_none())
}

// Unlike `f64::min` and `f64::max`, these two pass NaN on, and take -0 to be less than 0.

fn minimum(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { core::cmp::min_by(a, b, f64::total_cmp) }
}

fn maximum(a: f64, b: f64) -> f64 {
    -minimum(-a, -b)
}

fn hypot(a: f64, b: f64) -> f64 {
    if a.is_nan() || b.is_nan() { f64::NAN } else { libm::hypot(a, b) }
}

/// The remainder that has the sign of `divisor`.
fn modulo(value: f64, divisor: f64) -> f64 {
    let remainder = libm::fmod(value, divisor);
    let has_other_sign = value.is_sign_negative() != divisor.is_sign_negative();
    match has_other_sign {
        true if divisor.is_infinite() => f64::NAN,
        true if remainder != 0.0 => remainder + divisor,
        _ => remainder.copysign(divisor),
    }
}

/// The multiple of `step` that `strategy` picks of the two around `value` (section 10.3).
fn round(strategy: Keyword, value: f64, step: f64) -> f64 {
    let step = step.abs();
    if step == 0.0 || step.is_nan() || value.is_infinite() && step.is_infinite() {
        return f64::NAN;
    }
    let remainder = libm::fmod(value, step);
    if remainder == 0.0 || !value.is_finite() {
        return value;
    }
    // With an infinite step these are a zero and an infinity, as the specification wants.
    let toward_zero = (value - remainder).copysign(value);
    let away = toward_zero + step.copysign(value);
    let (lower, upper) = if value > 0.0 { (toward_zero, away) } else { (away, toward_zero) };
    match strategy {
        Keyword::Up => upper,
        Keyword::Down => lower,
        Keyword::ToZero => toward_zero,
        _ if value - lower < upper - value => lower,
        _ => upper,
    }
}

/// Rounds to the nearest step and then down to whole device pixels, but never to zero.
fn round_line_width(value: f64, step: Option<f64>, resolution: f64) -> f64 {
    if value == 0.0 {
        return value;
    }
    let stepped =
        step.map_or(value, |step| maximum(round(Keyword::Nearest, value, step).abs(), step.abs()));
    (maximum(libm::floor(stepped.abs() * resolution), 1.0) / resolution).copysign(value)
}
