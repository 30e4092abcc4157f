//! The two levels of validation, and the validators and checkers that each thread keeps for them.

use std::cell::Cell;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use simdcss::grammar::{Checker, Validator};

use crate::options::{Allowed, Options};

/// The keyword `validate`.
#[derive(Clone, Copy, PartialEq)]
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

/// The level and the options that a kept validator or checker was made for.
type Recipe = (Option<Level>, Allowed, usize);

impl Level {
    /// A new validator of this level.
    pub fn validator(self, options: &Options) -> Validator {
        let validator = match self {
            Level::Rules => Validator::new(),
            Level::All => Validator::all(),
        };
        let Allowed { dialects, at_rules, properties, pseudos, functions } = &options.allowed;
        let validator = validator.max_steps(options.max_steps);
        let validator = dialects.iter().copied().fold(validator, Validator::dialect);
        let validator = at_rules.iter().fold(validator, |it, name| it.allow_at_rule(name));
        let validator = properties.iter().fold(validator, |it, name| it.allow_property(name));
        let validator = pseudos.iter().fold(validator, |it, name| it.allow_pseudo(name));
        functions.iter().fold(validator, |it, name| it.allow_function(name))
    }

    /// Lends the validator of this level that this thread used last, unless that had other options.
    pub fn with_validator<T>(self, options: &Options, work: impl FnOnce(&mut Validator) -> T) -> T {
        thread_local! {
            static KEPT: [Kept<Validator>; 2] = const { [Cell::new(None), Cell::new(None)] };
        }
        let make = || self.validator(options);
        KEPT.with(|kept| lend(&kept[self as usize], Some(self), options, make, work))
    }
}

/// The same for a checker.
pub fn with_checker<T>(
    level: Option<Level>,
    options: &Options,
    work: impl FnOnce(&mut Checker) -> T,
) -> T {
    thread_local! {
        static KEPT: Kept<Checker> = const { Cell::new(None) };
    }
    let make = || {
        let checker =
            level.map_or_else(Checker::new, |it| Checker::validating(it.validator(options)));
        let checker = options.allowed.dialects.iter().copied().fold(checker, Checker::dialect);
        checker.naming_dialects(|dialect| format!("`dialect=\"{dialect}\"`"))
    };
    KEPT.with(|kept| lend(kept, level, options, make, work))
}

/// A tool that is worth keeping for the grammars that it has compiled.
type Kept<Tool> = Cell<Option<(Tool, Recipe)>>;

fn lend<Tool, T>(
    kept: &Kept<Tool>,
    level: Option<Level>,
    options: &Options,
    make: impl FnOnce() -> Tool,
    work: impl FnOnce(&mut Tool) -> T,
) -> T {
    let wanted = (level, options.allowed.clone(), options.max_steps);
    let mut tool = kept.take().filter(|it| it.1 == wanted).map_or_else(make, |(tool, _)| tool);
    let result = work(&mut tool);
    kept.set(Some((tool, wanted)));
    result
}
