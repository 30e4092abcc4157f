//! Decides whether a value without a meaning gives `None` or an exception.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::typed::{ValueError, ValueErrorKind};

use crate::error::LimitError;

pyo3::create_exception!(
    simdcss,
    TypedValueError,
    PyValueError,
    "A value has no meaning, or none yet. `kind` says why, and `name` what it lacks, if anything."
);

/// The exception for `error`.
pub fn raise(error: ValueError) -> PyErr {
    if is_limit(&error) {
        return LimitError::new_err(error.to_string());
    }
    Python::attach(|py| {
        let exception = TypedValueError::new_err(error.to_string());
        let object = exception.value(py);
        let described = object
            .setattr("kind", error.kind().name())
            .and_then(|()| object.setattr("name", error.name()));
        described.err().unwrap_or(exception)
    })
}

/// What was read, or `None` if it could not be. A limit always raises, and if `strict`, so does
/// any other failure.
pub fn or_none<T>(result: Result<T, ValueError>, strict: bool) -> PyResult<Option<T>> {
    match result {
        Err(error) if strict || is_limit(&error) => Err(raise(error)),
        result => Ok(result.ok()),
    }
}

fn is_limit(error: &ValueError) -> bool {
    matches!(error.kind(), ValueErrorKind::TooDeep | ValueErrorKind::TooLarge)
}
