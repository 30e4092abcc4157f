//! The class of tokens.

use std::borrow::Cow;

use pyo3::prelude::*;
use simdcss::{ComponentValue, Number, TokenData};

use crate::names::lower;
use crate::node::{Node, handle};

/// One token. An attribute that its `type` does not have is `None`.
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct Token;

#[pymethods]
impl Token {
    /// The decoded text of an ident, function, at-keyword, hash, string, url, delim or comment.
    #[getter]
    fn value<'a>(object: &'a Bound<'_, Self>) -> Option<Cow<'a, str>> {
        match data(object) {
            TokenData::Ident(value)
            | TokenData::Function(value)
            | TokenData::AtKeyword(value)
            | TokenData::Hash { value, .. }
            | TokenData::String(value)
            | TokenData::Url(value)
            | TokenData::Comment(value) => Some(value.to_cow()),
            TokenData::Delim(char) => Some(char.to_string().into()),
            _ => None,
        }
    }

    /// The name of an ident, function or at-keyword with ASCII letters in lower case, unless it
    /// starts with `--`.
    #[getter]
    fn lower_value<'a>(object: &'a Bound<'_, Self>) -> Option<Cow<'a, str>> {
        match data(object) {
            TokenData::Ident(name) | TokenData::Function(name) | TokenData::AtKeyword(name) => {
                Some(lower(name))
            }
            _ => None,
        }
    }

    /// Whether a hash can be an ID selector.
    #[getter]
    fn id(object: &Bound<'_, Self>) -> Option<bool> {
        match data(object) {
            TokenData::Hash { id, .. } => Some(id),
            _ => None,
        }
    }

    /// The nearest finite float to a number, percentage or dimension.
    #[getter]
    fn number(object: &Bound<'_, Self>) -> Option<f64> {
        numeric(object).map(Number::value)
    }

    /// That number as it is written.
    #[getter]
    fn raw<'a>(object: &'a Bound<'_, Self>) -> Option<&'a str> {
        numeric(object).map(Number::source)
    }

    /// Whether that number is written as an integer. Then `int(token.raw)` is its exact value.
    #[getter]
    fn integer(object: &Bound<'_, Self>) -> Option<bool> {
        numeric(object).map(Number::is_integer)
    }

    /// The unit of a dimension.
    #[getter]
    fn unit<'a>(object: &'a Bound<'_, Self>) -> Option<Cow<'a, str>> {
        match data(object) {
            TokenData::Dimension { unit, .. } => Some(unit.to_cow()),
            _ => None,
        }
    }

    /// That unit with ASCII letters in lower case.
    #[getter]
    fn lower_unit<'a>(object: &'a Bound<'_, Self>) -> Option<Cow<'a, str>> {
        match data(object) {
            TokenData::Dimension { unit, .. } => Some(lower(unit)),
            _ => None,
        }
    }

    /// The first and the last code point of a unicode-range.
    #[getter]
    fn range(object: &Bound<'_, Self>) -> Option<(u32, u32)> {
        match data(object) {
            TokenData::UnicodeRange { start, end } => Some((start, end)),
            _ => None,
        }
    }
}

fn data<'a>(object: &'a Bound<'_, Token>) -> TokenData<'a> {
    handle!(object, simdcss::Node::Value(ComponentValue::Token(token)) => token).data()
}

fn numeric<'a>(object: &'a Bound<'_, Token>) -> Option<Number<'a>> {
    match data(object) {
        TokenData::Number(number)
        | TokenData::Percentage(number)
        | TokenData::Dimension { number, .. } => Some(number),
        _ => None,
    }
}
