//! Names in lower case, and sets of names.

use std::borrow::Cow;

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFrozenSet, PySet, PyString};
use simdcss::grammar::Property;
use simdcss::{Declaration, Text};

/// `name` as CSS compares it: with ASCII letters in lower case, unless it starts with `--`.
///
/// Python's `lower()` would also turn the Kelvin sign into `k`, which no browser does.
pub fn lower(name: Text<'_>) -> Cow<'_, str> {
    let mut name = name.to_cow();
    if !name.starts_with("--") && name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        name.to_mut().make_ascii_lowercase();
    }
    name
}

/// The `lower_name` of `declaration`. That of a standard property is made and hashed only once.
pub fn lower_property<'py>(py: Python<'py>, declaration: Declaration<'_>) -> Bound<'py, PyString> {
    static STANDARD: [PyOnceLock<Py<PyString>>; Property::ALL.len()] =
        [const { PyOnceLock::new() }; _];
    let Some(property) = declaration.property() else {
        return PyString::new(py, &lower(declaration.name()));
    };
    let make = || PyString::intern(py, property.name()).unbind();
    STANDARD[property as usize].get_or_init(py, make).bind(py).clone()
}

/// A `set` or `frozenset` of names. Anything else is refused, since `in` on a `str` finds its parts.
pub struct NameSet<'py>(Bound<'py, PyAny>);

impl<'py> FromPyObject<'_, 'py> for NameSet<'py> {
    type Error = PyErr;

    fn extract(names: Borrowed<'_, 'py, PyAny>) -> PyResult<NameSet<'py>> {
        if names.is_instance_of::<PyFrozenSet>() || names.is_instance_of::<PySet>() {
            return Ok(NameSet(names.to_owned()));
        }
        let class = names.get_type().name()?;
        Err(PyTypeError::new_err(format!("expected a set of names, but got {class}")))
    }
}

impl<'py> NameSet<'py> {
    pub fn has(&self, name: &Bound<'py, PyString>) -> PyResult<bool> {
        self.0.contains(name)
    }
}
