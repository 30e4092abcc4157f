//! What Python can ask of a colour.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::typed::{self, AbsoluteColor, ColorSpace};

use super::color::Color;
use super::context::{Keywords, value_context};
use super::failure::raise;
use crate::node::describe;

impl Color {
    fn in_context(&self, context: Option<&Keywords<'_>>) -> PyResult<AbsoluteColor> {
        self.resolved(&value_context(context)?).map_err(raise)
    }
}

#[pymethods]
impl Color {
    /// How it is written: `hex`, `named`, `currentcolor`, `system`, or the name of its function in
    /// lower case. The result of `resolve` or `to_space` has none.
    #[getter]
    fn notation(&self) -> Option<&'static str> {
        self.written().map(typed::Color::notation)
    }

    /// Its name in lower case, if it is a named colour, a system colour or `currentcolor`.
    #[getter]
    fn keyword(&self) -> Option<&'static str> {
        Some(self.written()?.keyword()?.name())
    }

    /// Whether it needs no context.
    #[getter]
    fn is_absolute(&self) -> bool {
        self.absolute().is_some()
    }

    /// The space in which it was written or mixed, such as `oklch`. A symbolic colour has none.
    #[getter]
    fn space(&self) -> Option<&'static str> {
        Some(self.absolute()?.space().name())
    }

    /// Its three components in that space, each `None` for `none`. A symbolic colour has none.
    #[getter]
    fn components(&self) -> Option<(Option<f64>, Option<f64>, Option<f64>)> {
        Some(self.absolute()?.components().into())
    }

    /// Its alpha from 0 to 1, or `None` for `none` and for a symbolic colour.
    #[getter]
    fn alpha(&self) -> Option<f64> {
        self.absolute()?.alpha()
    }

    /// The absolute colour that it is in this context.
    #[pyo3(signature = (**context))]
    fn resolve(&self, context: Option<&Keywords<'_>>) -> PyResult<Color> {
        self.in_context(context).map(Color::computed)
    }

    /// Red, green, blue and alpha on a scale of 0 to 1, not clipped to the gamut.
    #[pyo3(signature = (**context))]
    fn to_srgb(&self, context: Option<&Keywords<'_>>) -> PyResult<(f64, f64, f64, f64)> {
        Ok(self.in_context(context)?.to_srgb().into())
    }

    /// The same from 0 to 255, with each channel clipped.
    #[pyo3(signature = (**context))]
    fn to_rgba8(&self, context: Option<&Keywords<'_>>) -> PyResult<(u8, u8, u8, u8)> {
        Ok(self.in_context(context)?.to_rgba8().into())
    }

    /// The same colour in the space that CSS calls `space`, such as `display-p3`.
    #[pyo3(signature = (space, /, **context))]
    fn to_space(&self, space: &str, context: Option<&Keywords<'_>>) -> PyResult<Color> {
        let unknown = || PyValueError::new_err(format!("no colour space is called {space:?}"));
        let space = ColorSpace::named(space).ok_or_else(unknown)?;
        Ok(Color::computed(self.in_context(context)?.to_space(space)))
    }

    fn __str__(&self) -> String {
        self.to_string()
    }

    fn __eq__(&self, other: &Color) -> bool {
        self.__str__() == other.__str__()
    }

    fn __hash__(object: &Bound<'_, Color>) -> PyResult<isize> {
        object.str()?.hash()
    }

    fn __repr__(object: &Bound<'_, Color>) -> PyResult<String> {
        describe(object, &object.get().__str__())
    }
}
