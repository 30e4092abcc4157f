//! Evaluates the sums and products in a math function, and checks their types as it goes (CSS
//! Values 4, sections 10.8 and 10.9).
//!
//! Which kind a percentage stands for depends on the property, and that is not known here. So it is
//! inferred: in `50% + 1px` the sum is valid only if percentages are lengths. From then on they
//! are lengths in the whole calculation.

use core::f64::consts::{E, PI};

use super::types::{NumericKind, PERCENTAGE_BASES, Type};
use super::{Plain, finite, name_of};
use crate::grammar::Keyword;
use crate::scan::Tag;
use crate::tree::{Bracket, ComponentValue, Function, Values};
use crate::typed::error::{INVALID, Result, require};
use crate::typed::reader::Reader;

/// What percentages and keywords stand for in one calculation.
#[derive(Clone, Copy)]
pub struct Operands<'o> {
    /// What 100% stands for, if that is known.
    pub percent: Option<f64>,
    /// Keywords that stand for numbers, as `r` does in a relative colour.
    pub named: &'o [(Keyword, f64)],
}

impl Operands<'_> {
    pub const NONE: Operands<'static> = Operands { percent: None, named: &[] };
}

/// The result of a whole calculation.
pub struct Calculated {
    pub kind: NumericKind,
    pub value: f64,
    pub has_percentage: bool,
    /// Whether it is valid only where percentages stand for another kind, such as lengths.
    pub converts_percentage: bool,
}

/// A part of a calculation, in canonical units.
#[derive(Clone, Copy)]
pub struct Term {
    pub value: f64,
    pub of: Type,
}

impl Term {
    pub fn number(value: f64) -> Term {
        Term { value, of: Type::NUMBER }
    }
}

pub struct Calculation<'r, 'c, 'o> {
    pub reader: &'r mut Reader<'c>,
    operands: Operands<'o>,
    has_percentage: bool,
    /// What percentages have been found to stand for.
    percentages_are: Option<NumericKind>,
}

impl Reader<'_> {
    /// Evaluates the math function `function`.
    pub(in crate::typed) fn calculate(
        &mut self,
        function: Function<'_>,
        operands: Operands<'_>,
    ) -> Result<Calculated> {
        let mut calculation =
            Calculation { reader: self, operands, has_percentage: false, percentages_are: None };
        let result = calculation.operand(ComponentValue::Function(function))?;
        let kind = calculation.infer(|settle| settle(result.of).kind())?;
        Ok(Calculated {
            kind,
            value: finite(result.value),
            has_percentage: calculation.has_percentage,
            converts_percentage: calculation.percentages_are.is_some(),
        })
    }
}

impl Calculation<'_, '_, '_> {
    /// Gives what `check` makes of some types, once it has passed each through its argument. That
    /// replaces percentages by what they stand for. If this is still open and `check` fails with
    /// percentages as they are, each kind is tried, and the first that fits is kept.
    fn infer<T>(&mut self, check: impl Fn(&dyn Fn(Type) -> Type) -> Option<T>) -> Result<T> {
        if let Some(base) = self.percentages_are {
            return check(&|it| it.with_percentages_as(base)).ok_or(INVALID);
        } else if let Some(result) = check(&|it| it) {
            return Ok(result);
        }
        for base in PERCENTAGE_BASES {
            if let Some(result) = check(&|it| it.with_percentages_as(base)) {
                self.percentages_are = Some(base);
                return Ok(result);
            }
        }
        Err(INVALID)
    }

    /// The one type of two terms that are added or compared.
    pub fn common_type(&mut self, left: Type, right: Type) -> Result<Type> {
        self.infer(|settle| Some(settle(left)).filter(|&left| left == settle(right)))
    }

    /// Evaluates all of `values` as a `<calc-sum>`.
    pub fn sum(&mut self, values: Values<'_>) -> Result<Term> {
        let is_space =
            |it: ComponentValue| it.as_token().is_some_and(|it| it.tag() == Tag::Whitespace);
        let mut rest = values.iter();
        // The terms that have ended, and the factors so far of the one that has not.
        let mut total: Option<Term> = None;
        let mut product = self.operand(rest.find(|&it| !is_space(it)).ok_or(INVALID)?)?;
        let mut follows_space = false;
        while let Some(operator) = rest.next() {
            if is_space(operator) {
                follows_space = true;
                continue;
            }
            let is_between_spaces = follows_space && rest.clone().next().is_some_and(is_space);
            let operator = operator.as_token().ok_or(INVALID)?;
            let next = self.operand(rest.find(|&it| !is_space(it)).ok_or(INVALID)?)?;
            product = if operator.is_delim('*') {
                Term { value: product.value * next.value, of: product.of.times(next.of, 1) }
            } else if operator.is_delim('/') {
                Term { value: product.value / next.value, of: product.of.times(next.of, -1) }
            } else {
                let is_minus = operator.is_delim('-');
                require(is_between_spaces && (is_minus || operator.is_delim('+')))?;
                total = Some(self.add(total, product)?);
                Term { value: if is_minus { -next.value } else { next.value }, ..next }
            };
            follows_space = false;
        }
        self.add(total, product)
    }

    fn add(&mut self, total: Option<Term>, term: Term) -> Result<Term> {
        let Some(total) = total else { return Ok(term) };
        Ok(Term { value: total.value + term.value, of: self.common_type(total.of, term.of)? })
    }

    fn operand(&mut self, value: ComponentValue<'_>) -> Result<Term> {
        match value {
            ComponentValue::Token(token) if token.tag() == Tag::Ident => token
                .keyword()
                .and_then(|name| self.constant(name))
                .map(Term::number)
                .ok_or(INVALID),
            ComponentValue::Token(token) => {
                let plain = Plain::read(token)?;
                self.has_percentage |= matches!(plain, Plain::Percentage(_));
                let value = plain.evaluate(self.reader, self.operands.percent);
                Ok(Term { value, of: Type::of(plain.kind()) })
            }
            ComponentValue::Function(function) => {
                self.reader.descend()?;
                let term = self.call(name_of(function).ok_or(INVALID)?, function.values())?;
                self.reader.ascend();
                Ok(term)
            }
            ComponentValue::Block(block) => {
                require(block.bracket() == Bracket::Paren)?;
                self.reader.descend()?;
                let term = self.sum(block.values())?;
                self.reader.ascend();
                Ok(term)
            }
        }
    }

    fn constant(&self, name: Keyword) -> Option<f64> {
        Some(match name {
            Keyword::E => E,
            Keyword::Pi => PI,
            Keyword::Infinity => f64::INFINITY,
            Keyword::NegativeInfinity => f64::NEG_INFINITY,
            Keyword::Nan => f64::NAN,
            _ => self.operands.named.iter().find(|&&(known, _)| known == name)?.1,
        })
    }
}
