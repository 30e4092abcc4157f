//! The two levels of validation, and the validators that each thread keeps for them.

use std::cell::Cell;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::grammar::Validator;

use crate::options::Options;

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

/// A validator, which keeps the grammars that it has compiled, and the at-rules that it allows.
type Kept = (Validator, Vec<String>);

impl Level {
    /// A new validator of this level.
    pub fn validator(self, options: &Options) -> Validator {
        let validator = match self {
            Level::Rules => Validator::new(),
            Level::All => Validator::all(),
        };
        let allowed = options.allowed_at_rules.iter();
        allowed.fold(validator.max_steps(options.max_steps), |it, name| it.allow_at_rule(name))
    }

    /// Lends the validator that this thread used last, or a new one if that allows other at-rules.
    pub fn with_validator<T>(self, options: &Options, work: impl FnOnce(&mut Validator) -> T) -> T {
        thread_local! {
            static KEPT: [Cell<Option<Kept>>; 2] = const { [Cell::new(None), Cell::new(None)] };
        }
        KEPT.with(|kept| {
            let (kept, wanted) = (&kept[self as usize], &options.allowed_at_rules);
            let (mut validator, allowed) = match kept.take().filter(|it| it.1 == *wanted) {
                Some((validator, allowed)) => (validator.max_steps(options.max_steps), allowed),
                None => (self.validator(options), wanted.clone()),
            };
            let result = work(&mut validator);
            kept.set(Some((validator, allowed)));
            result
        })
    }
}
