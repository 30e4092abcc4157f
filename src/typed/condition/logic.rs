//! `not`, `and` and `or` over tests of any kind, with the three-valued logic of Media Queries 4,
//! section 3.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use crate::tree::{Bracket, ComponentValue, Values};
use crate::typed::error::{Detail, INVALID, MAX_DEPTH, Result, ValueErrorKind, require};
use crate::typed::reader::{skip_if, words};

/// A condition over tests of the type `T`. Parentheses that only group leave no node.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Condition<'a, T> {
    /// `not a`
    Not(Box<Condition<'a, T>>),
    /// `a and b and …`
    And(Vec<Condition<'a, T>>),
    /// `a or b or …`
    Or(Vec<Condition<'a, T>>),
    /// One test that the standards define.
    Test(T),
    /// Parentheses or a function that hold anything else, such as an unknown feature or a value that
    /// does not suit its feature. The specifications call it `<general-enclosed>`.
    Unknown(ComponentValue<'a>),
}

/// True, false, or `None` for unknown. An error says that it is one of these, but that the caller
/// has not supplied enough to tell which.
pub type Truth = Result<Option<bool>>;

/// Reads a test from a pair of parentheses or a function.
pub type ReadTest<'r, 'a, T> = &'r dyn Fn(ComponentValue<'a>) -> Result<T>;

impl<'a, T> Condition<'a, T> {
    /// Reads all of `values`, which are inside `depth` pairs of parentheses.
    pub(super) fn parse(
        values: Values<'a>,
        read_test: ReadTest<'_, 'a, T>,
        depth: usize,
    ) -> Result<Self> {
        let mut rest = words(values);
        let is_negated = skip_if(&mut rest, |it| is_word(it, "not"));
        let first = Condition::operand(rest.next(), read_test, depth)?;
        let Some(operator) = rest.next() else {
            return Ok(if is_negated { Condition::Not(Box::new(first)) } else { first });
        };
        let word = if is_word(operator, "and") { "and" } else { "or" };
        require(!is_negated && is_word(operator, word))?;
        let mut operands = vec![first, Condition::operand(rest.next(), read_test, depth)?];
        while let Some(operator) = rest.next() {
            require(is_word(operator, word))?;
            operands.push(Condition::operand(rest.next(), read_test, depth)?);
        }
        Ok(if word == "and" { Condition::And(operands) } else { Condition::Or(operands) })
    }

    fn operand(
        value: Option<ComponentValue<'a>>,
        read_test: ReadTest<'_, 'a, T>,
        depth: usize,
    ) -> Result<Self> {
        let value = value.ok_or(INVALID)?;
        let nested = match value {
            _ if depth == MAX_DEPTH => return Err(Detail::TooDeep.into()),
            ComponentValue::Function(_) => None,
            ComponentValue::Block(block) if block.bracket() == Bracket::Paren => {
                if_readable(Condition::parse(block.values(), read_test, depth + 1))?
            }
            _ => return Err(INVALID),
        };
        match nested {
            Some(condition) => Ok(condition),
            None => {
                Ok(if_readable(read_test(value))?
                    .map_or(Condition::Unknown(value), Condition::Test))
            }
        }
    }

    /// Its truth, where `judge` gives that of each test, or of each unknown term as an `Err`.
    pub(super) fn evaluate(
        &self,
        judge: &mut dyn FnMut(core::result::Result<&T, ComponentValue<'a>>) -> Truth,
    ) -> Truth {
        match self {
            Condition::Not(inner) => Ok(inner.evaluate(judge)?.map(|it| !it)),
            Condition::And(all) => combine(all.iter().map(|it| it.evaluate(judge)), false),
            Condition::Or(all) => combine(all.iter().map(|it| it.evaluate(judge)), true),
            Condition::Test(test) => judge(Ok(test)),
            Condition::Unknown(value) => judge(Err(*value)),
        }
    }

    /// Whether any of its unknown terms is `wanted`.
    pub(super) fn has_unknown(&self, wanted: fn(ComponentValue<'a>) -> bool) -> bool {
        match self {
            Condition::Not(inner) => inner.has_unknown(wanted),
            Condition::And(all) | Condition::Or(all) => all.iter().any(|it| it.has_unknown(wanted)),
            Condition::Test(_) => false,
            Condition::Unknown(value) => wanted(*value),
        }
    }
}

/// `and` if `decisive` is false, and `or` if it is true. One decisive operand settles the result, so
/// that an error in another does not matter.
pub fn combine(operands: impl Iterator<Item = Truth>, decisive: bool) -> Truth {
    let mut result = Ok(Some(!decisive));
    for operand in operands {
        match operand {
            Ok(Some(truth)) if truth == decisive => return operand,
            Ok(Some(_)) => {}
            _ if result.is_ok() => result = operand,
            _ => {}
        }
    }
    result
}

/// Turns a failure to read into `None`, unless a limit caused it.
pub fn if_readable<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error)
            if matches!(error.kind(), ValueErrorKind::TooDeep | ValueErrorKind::TooLarge) =>
        {
            Err(error)
        }
        result => Ok(result.ok()),
    }
}

pub fn is_word(value: ComponentValue<'_>, word: &str) -> bool {
    value.as_token().is_some_and(|token| token.is_ident(word))
}
