//! The two levels of validation, and the validators that each thread keeps for them.

use std::cell::Cell;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::grammar::Validator;

/// The keyword `validate`.
#[derive(Clone, Copy)]
pub enum Level {
    Rules,
    All,
}

impl FromPyObject<'_, '_> for Level {
    type Error = PyErr;

    fn extract(level: Borrowed<'_, '_, PyAny>) -> PyResult<Level> {
        match level.extract() {
            Ok("rules") => Ok(Level::Rules),
            Ok("all") => Ok(Level::All),
            _ => Err(PyValueError::new_err(format!(
                "validate must be 'rules', 'all' or None, not {:?}",
                &*level
            ))),
        }
    }
}

impl Level {
    /// A new validator of this level.
    pub fn validator(self) -> Validator {
        match self {
            Level::Rules => Validator::new(),
            Level::All => Validator::all(),
        }
    }

    /// Lends this thread's validator, which keeps the grammars that it has compiled.
    pub fn with_validator<T>(self, max_steps: usize, work: impl FnOnce(&mut Validator) -> T) -> T {
        thread_local! {
            static KEPT: [Cell<Option<Validator>>; 2] = const { [Cell::new(None), Cell::new(None)] };
        }
        KEPT.with(|kept| {
            let kept = &kept[self as usize];
            let mut validator =
                kept.take().unwrap_or_else(|| self.validator()).max_steps(max_steps);
            let result = work(&mut validator);
            kept.set(Some(validator));
            result
        })
    }
}
