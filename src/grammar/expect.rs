//! A cursor for parsing component values by hand, into the types of an engine.

use core::fmt;
use core::ops::Range;

use super::names::{Keyword, Unit};
use crate::token::{Number, Text, Token, TokenData};
use crate::tree::{ComponentValue, Values};

/// Reads a list of component values from left to right, and passes over whitespace and comments.
///
/// Each `expect` method moves on only if it succeeds. To take back several steps, use
/// [`attempt`](Self::attempt), or keep a clone.
///
/// ```
/// use simdcss::grammar::{Keyword, Unit};
///
/// let arena = simdcss::Arena::new();
/// let values = simdcss::Parser::new().parse_component_values(&arena, "AUTO 2em red")?.value();
/// let mut cursor = values.cursor();
/// assert_eq!(cursor.expect_keyword()?, Keyword::Auto);
/// assert!(cursor.expect_number().is_err());
/// assert_eq!(cursor.expect_dimension()?.1, Unit::Em);
/// assert_eq!(cursor.expect_end().unwrap_err().to_string(), "expected the end at byte 9");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct ValueCursor<'a> {
    /// It never starts with whitespace or a comment.
    rest: Values<'a>,
}

impl<'a> Values<'a> {
    /// A cursor at the first value. It needs the feature `grammar`.
    #[inline]
    pub fn cursor(self) -> ValueCursor<'a> {
        let start = self.tape().skip_trivia(self.start).min(self.end);
        ValueCursor { rest: Values::new(self.linked, start..self.end) }
    }
}

impl<'a> ValueCursor<'a> {
    /// The next value, unless the list has ended.
    #[inline]
    pub fn peek(&self) -> Option<ComponentValue<'a>> {
        (!self.is_at_end()).then(|| ComponentValue::at(self.rest.linked, self.rest.start))
    }

    /// Whether no value is left.
    #[inline]
    pub fn is_at_end(&self) -> bool {
        self.rest.start == self.rest.end
    }

    /// The values that it has not yet passed.
    #[inline]
    pub fn rest(&self) -> Values<'a> {
        self.rest
    }

    /// An error at the next value, for when none of the things in `expected` is there.
    pub fn unexpected(&self, expected: &'static str) -> UnexpectedValue {
        UnexpectedValue {
            span: self.peek().map_or(self.rest.span(), ComponentValue::span),
            expected,
        }
    }

    /// Runs `parse`, and rewinds to where it was if that fails.
    #[inline]
    pub fn attempt<T, E>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let before = self.rest;
        parse(self).inspect_err(|_| self.rest = before)
    }

    /// Takes the next value if `convert` makes something of it. `expected` is for the error.
    #[inline]
    pub fn expect<T>(
        &mut self,
        expected: &'static str,
        convert: impl FnOnce(ComponentValue<'a>) -> Option<T>,
    ) -> Result<T, UnexpectedValue> {
        let found = self.peek().and_then(convert).ok_or_else(|| self.unexpected(expected))?;
        let Values { linked, start, end } = self.rest;
        *self = Values::new(linked, linked.after_value(start)..end).cursor();
        Ok(found)
    }

    /// The same for a value that is one token.
    #[inline]
    pub fn expect_token<T>(
        &mut self,
        expected: &'static str,
        convert: impl FnOnce(Token<'a>) -> Option<T>,
    ) -> Result<T, UnexpectedValue> {
        self.expect(expected, |value| convert(value.as_token()?))
    }

    /// Takes an ident that is a standard keyword.
    #[inline]
    pub fn expect_keyword(&mut self) -> Result<Keyword, UnexpectedValue> {
        self.expect_token("a keyword", Token::keyword)
    }

    /// Takes any ident.
    #[inline]
    pub fn expect_ident(&mut self) -> Result<Text<'a>, UnexpectedValue> {
        self.expect_token("a name", |token| match token.data() {
            TokenData::Ident(name) => Some(name),
            _ => None,
        })
    }

    /// Takes a number without a unit.
    #[inline]
    pub fn expect_number(&mut self) -> Result<Number<'a>, UnexpectedValue> {
        self.expect_token("a number", |token| match token.data() {
            TokenData::Number(number) => Some(number),
            _ => None,
        })
    }

    /// Takes a percentage, and gives the number before its `%`.
    #[inline]
    pub fn expect_percentage(&mut self) -> Result<Number<'a>, UnexpectedValue> {
        self.expect_token("a percentage", |token| match token.data() {
            TokenData::Percentage(number) => Some(number),
            _ => None,
        })
    }

    /// Takes a number with a standard unit.
    #[inline]
    pub fn expect_dimension(&mut self) -> Result<(Number<'a>, Unit), UnexpectedValue> {
        self.expect_token("a number with a unit", |token| match token.data() {
            TokenData::Dimension { number, .. } => Some((number, token.unit()?)),
            _ => None,
        })
    }

    /// Takes a function with a standard name, and gives a cursor over its arguments.
    #[inline]
    pub fn expect_function(&mut self) -> Result<(Keyword, ValueCursor<'a>), UnexpectedValue> {
        self.expect("a function", |value| match value {
            ComponentValue::Function(it) => Some((it.keyword()?, it.values().cursor())),
            _ => None,
        })
    }

    /// Takes a comma.
    #[inline]
    pub fn expect_comma(&mut self) -> Result<(), UnexpectedValue> {
        self.expect_token("`,`", |token| (token.data() == TokenData::Comma).then_some(()))
    }

    /// Fails if any value is left.
    #[inline]
    pub fn expect_end(&self) -> Result<(), UnexpectedValue> {
        if self.is_at_end() { Ok(()) } else { Err(self.unexpected("the end")) }
    }
}

/// Where a [`ValueCursor`] did not find what it should, and what that was.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnexpectedValue {
    span: Range<usize>,
    expected: &'static str,
}

impl UnexpectedValue {
    /// The bytes of the value at fault. They are none if the list ends too early.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// What should have come, such as `a number`.
    pub fn expected(&self) -> &'static str {
        self.expected
    }
}

impl fmt::Display for UnexpectedValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "expected {} at byte {}", self.expected, self.span.start)
    }
}

impl core::error::Error for UnexpectedValue {}
