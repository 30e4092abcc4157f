//! What the class of colours holds. A context can hold colours too, so the class's methods, which
//! take one, are apart in `color_methods`.

use std::fmt;

use pyo3::prelude::*;
use simdcss::typed::{self, AbsoluteColor, ValueContext, ValueError};
use yoke::Yokeable;

use super::failure::or_none;
use super::value::Value;
use crate::document::Held;

/// Reads a colour in any notation of CSS Color 4 and 5, or gives `None` if it is not one.
///
/// With `strict`, it raises a `TypedValueError` that says why in place of giving `None`.
#[pyfunction]
#[pyo3(signature = (value, /, *, strict = false))]
pub fn parse_color(value: Value, strict: bool) -> PyResult<Option<Color>> {
    or_none(Color::read(value), strict)
}

/// A colour. `str(it)` serializes it, and two are equal if those texts are.
///
/// It stays symbolic while it depends on a context, as `currentcolor`, the system colours and
/// `light-dark()` do. The methods that need one take it as keywords: see `ValueContext`.
#[pyclass(module = "simdcss", frozen)]
pub struct Color(Form);

enum Form {
    Written(Held<Written<'static>>),
    /// The result of `resolve` or `to_space`.
    Computed(AbsoluteColor),
}

#[derive(Yokeable)]
struct Written<'a>(typed::Color<'a>);

impl Color {
    pub(super) fn read(value: Value) -> Result<Color, ValueError> {
        let held =
            value.0.try_map_project(|list, _| typed::parse_color(list.values()).map(Written));
        held.map(Form::Written).map(Color)
    }

    pub(super) fn computed(color: AbsoluteColor) -> Color {
        Color(Form::Computed(color))
    }

    pub(super) fn resolved(&self, context: &ValueContext) -> Result<AbsoluteColor, ValueError> {
        match &self.0 {
            Form::Written(held) => held.get().0.resolve(context),
            Form::Computed(color) => Ok(*color),
        }
    }

    pub(super) fn written(&self) -> Option<typed::Color<'_>> {
        match &self.0 {
            Form::Written(held) => Some(held.get().0),
            Form::Computed(_) => None,
        }
    }

    pub(super) fn absolute(&self) -> Option<AbsoluteColor> {
        match &self.0 {
            Form::Written(held) => held.get().0.absolute(),
            Form::Computed(color) => Some(*color),
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Form::Written(held) => held.get().0.fmt(out),
            Form::Computed(color) => color.fmt(out),
        }
    }
}
