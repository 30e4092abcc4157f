//! Replaces `var()`.

use bumpalo::Bump;
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyMapping, PyString};
use simdcss::Arena;

use super::failure::or_none;
use super::value::Value;
use crate::nodes::Nodes;

/// Replaces each `var()` in `value`, and gives new component values, whose `source` is their text.
///
/// `variables` is a mapping, or a function that gives `None` for a name that has no value. Names
/// have their `--`, and a value is text or a part of a tree, which may have `var()` too.
///
/// It gives `None` if the value is malformed, or has no fallback for a variable that is missing or
/// on a cycle. With `strict`, it raises a `TypedValueError` that names the variable instead.
#[pyfunction]
#[pyo3(signature = (value, variables, /, *, strict = false))]
pub fn substitute(
    value: Value,
    variables: &Bound<'_, PyAny>,
    strict: bool,
) -> PyResult<Option<Nodes>> {
    let py = variables.py();
    let mapping = variables.cast::<PyMapping>().ok();
    if mapping.is_none() && !variables.is_callable() {
        let class = variables.get_type().name()?;
        let message =
            format!("expected a mapping or a function for the variables, but got {class}");
        return Err(PyTypeError::new_err(message));
    }
    let ask = |name: &str| -> PyResult<Option<Value>> {
        match mapping.map(|it| it.get_item(name)) {
            Some(Err(error)) if error.is_instance_of::<PyKeyError>(py) => Ok(None),
            Some(found) => found?.extract(),
            None => variables.call1((name,))?.extract(),
        }
    };

    // The library cannot carry an exception. After one, no other variable is asked for.
    let (arena, texts, mut exception) = (Arena::new(), Bump::new(), None);
    let result = simdcss::typed::substitute(&arena, value.get(), |name| {
        if exception.is_some() {
            return None;
        }
        let found = ask(name).map_err(|error| exception = Some(error)).ok()??;
        Some(&*texts.alloc_str(found.get().source()))
    });
    if let Some(exception) = exception {
        return Err(exception);
    }
    let Some(values) = or_none(result, strict)? else { return Ok(None) };
    Ok(Some(Nodes::new(Value::parse(&PyString::new(py, values.source()))?.0)))
}
