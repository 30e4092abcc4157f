//! The class of standard properties, and the splitting of shorthands.

use std::cell::RefCell;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::typed::{Splitter, ValueErrorKind};
use simdcss::{Declaration, Values, grammar};

use super::failure::raise;
use super::value::Value;

/// The name and the text of each longhand, or `None` for an invalid value.
type Longhands = Option<Vec<(String, String)>>;

/// What `Declaration.longhands` gives.
pub fn longhands_of(declaration: Declaration<'_>) -> PyResult<Longhands> {
    let values = declaration.values();
    match declaration.property() {
        Some(property) => split(property, values),
        None if declaration.is_custom_property() => {
            Ok(Some(vec![(declaration.name().to_cow().into(), values.source().into())]))
        }
        None => Ok(None),
    }
}

fn split(property: grammar::Property, values: Values<'_>) -> PyResult<Longhands> {
    thread_local! {
        /// It is kept for the grammars that it has compiled.
        static SPLITTER: RefCell<Splitter> = RefCell::default();
    }
    match SPLITTER.with_borrow_mut(|splitter| splitter.split(property, values)) {
        Ok(all) => {
            Ok(Some(all.iter().map(|it| (it.property().name().into(), it.text().into())).collect()))
        }
        Err(error) if error.kind() == ValueErrorKind::Invalid => Ok(None),
        Err(error) => Err(raise(error)),
    }
}

/// The standard property of this name, in any ASCII case. Any other name raises `ValueError`.
#[pyclass(module = "simdcss", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub struct Property(pub grammar::Property);

#[pymethods]
impl Property {
    #[new]
    #[pyo3(signature = (name, /))]
    fn new(name: &str) -> PyResult<Property> {
        let unknown = || PyValueError::new_err(format!("no standard property is called {name:?}"));
        grammar::Property::named(name).map(Property).ok_or_else(unknown)
    }

    /// Every standard property.
    #[staticmethod]
    fn all() -> Vec<Property> {
        grammar::Property::ALL.iter().copied().map(Property).collect()
    }

    /// Its name in lower case.
    #[getter]
    fn name(&self) -> &'static str {
        self.0.name()
    }

    /// The property that it is an old name for, or else itself.
    #[getter]
    fn unaliased(&self) -> Property {
        Property(self.0.unaliased())
    }

    /// Whether an element takes its parent's value when no rule gives it one. A shorthand is
    /// inherited if all its longhands are.
    #[getter]
    fn is_inherited(&self) -> bool {
        self.0.is_inherited()
    }

    /// Its initial value as CSS text. A shorthand and `font-family` have none.
    #[getter]
    fn initial_value(&self) -> Option<&'static str> {
        self.0.initial_value()
    }

    /// Whether it has `longhands`.
    #[getter]
    fn is_shorthand(&self) -> bool {
        self.0.is_shorthand()
    }

    /// The name of every longhand that it sets or resets. A longhand has none.
    #[getter]
    fn longhands(&self) -> Vec<&'static str> {
        self.0.longhands().iter().map(|it| it.name()).collect()
    }

    /// What `Declaration.longhands` would give for this property and `value`, such as the result of
    /// `substitute`. So it is `None` if the value is invalid.
    #[pyo3(signature = (value, /))]
    fn split(&self, value: Value) -> PyResult<Longhands> {
        split(self.0, value.get())
    }

    fn __getnewargs__(&self) -> (&'static str,) {
        (self.name(),)
    }

    fn __str__(&self) -> &'static str {
        self.name()
    }

    fn __repr__(&self) -> String {
        format!("Property('{}')", self.name())
    }
}
