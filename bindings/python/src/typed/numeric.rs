//! The class of numbers and calculations.

use pyo3::prelude::*;
use simdcss::typed::{self, ValueError};
use yoke::Yokeable;

use super::context::{Keywords, value_context};
use super::failure::{or_none, raise};
use super::value::Value;
use crate::document::Held;
use crate::node::describe;

/// Reads a number, a percentage, a dimension or a math function, or gives `None` if it is not one.
///
/// With `strict`, it raises a `TypedValueError` that says why in place of giving `None`.
#[pyfunction]
#[pyo3(signature = (value, /, *, strict = false))]
pub fn parse_numeric(value: Value, strict: bool) -> PyResult<Option<Numeric>> {
    let read: Result<_, ValueError> =
        value.0.try_map_project(|list, _| typed::parse_numeric(list.values()).map(Written));
    or_none(read.map(Numeric), strict)
}

/// A number, with or without a unit, or a calculation that gives one. `str(it)` is its CSS.
#[pyclass(module = "simdcss", frozen)]
pub struct Numeric(Held<Written<'static>>);

#[derive(Yokeable)]
struct Written<'a>(typed::Numeric<'a>);

impl Numeric {
    fn get(&self) -> typed::Numeric<'_> {
        self.0.get().0
    }
}

#[pymethods]
impl Numeric {
    /// What it measures: `length`, `angle`, `time`, `frequency`, `resolution`, `flex`, `decibel`,
    /// `semitones`, `percentage` or `number`.
    #[getter]
    fn kind(&self) -> &'static str {
        self.get().kind().name()
    }

    /// Its number as it is written: 2 for `2em`, and 50 for `50%`. A calculation has none.
    #[getter]
    fn value(&self) -> Option<f64> {
        self.get().value()
    }

    /// Its unit in lower case. A number, a percentage and a calculation have none.
    #[getter]
    fn unit(&self) -> Option<&'static str> {
        Some(self.get().unit()?.name())
    }

    /// Whether it is a percentage, or a calculation with one in it.
    #[getter]
    fn has_percentage(&self) -> bool {
        self.get().has_percentage()
    }

    /// Its size in pixels, degrees, seconds, hertz or dots for each pixel. `percent` is what 100%
    /// stands for; `ValueContext` lists the other keywords.
    ///
    /// If it needs one that is not given, it raises a `TypedValueError` with that `name`.
    #[pyo3(signature = (**context))]
    fn resolve(&self, context: Option<&Keywords<'_>>) -> PyResult<f64> {
        self.get().resolve(&value_context(context)?).map_err(raise)
    }

    fn __str__(&self) -> String {
        self.get().to_string()
    }

    fn __repr__(object: &Bound<'_, Numeric>) -> PyResult<String> {
        describe(object, &object.get().__str__())
    }
}
