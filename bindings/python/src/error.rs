//! The library's errors as exceptions.

use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use simdcss::{Error, ErrorKind};

pyo3::create_exception!(
    simdcss,
    LimitError,
    PyValueError,
    "The stylesheet is past a limit, such as `max_size`, `max_depth` or `max_steps`."
);

pyo3::create_exception!(
    simdcss,
    EditError,
    PyValueError,
    "An edit would change or lose text around it, overlaps another, or is of another parse's node."
);

pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error.kind() {
        ErrorKind::TooLarge | ErrorKind::TooDeep | ErrorKind::TooComplex => {
            LimitError::new_err(message)
        }
        ErrorKind::InvalidEdit | ErrorKind::OverlappingEdits | ErrorKind::Unencodable => {
            EditError::new_err(message)
        }
        ErrorKind::OutOfMemory => PyMemoryError::new_err(message),
        ErrorKind::UnknownKernel => PyRuntimeError::new_err(format!("SIMDCSS_KERNEL: {message}")),
        _ => PyRuntimeError::new_err(message),
    }
}
