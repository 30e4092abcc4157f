//! The keyword arguments that every reading function takes. `simdcss.Options` has their types.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use simdcss::corpus::Reader;
use simdcss::{Decoder, Encoding, Idents, Kernel, Parser, Policy};

use crate::error::exception;

pub struct Options {
    pub parser: Parser,
    /// The budget of each match in validation.
    pub max_steps: usize,
    /// The at-rules that validation keeps unchecked, without their `@`.
    pub allowed_at_rules: Vec<String>,
    protocol: Option<Encoding>,
    environment: Option<Encoding>,
    max_size: Option<usize>,
}

impl Default for Options {
    fn default() -> Options {
        let (protocol, environment, max_size) = (None, None, None);
        let (parser, max_steps, allowed_at_rules) = (Parser::new(), 1_000_000, Vec::new());
        Options { parser, max_steps, allowed_at_rules, protocol, environment, max_size }
    }
}

impl Options {
    pub fn new(keywords: Option<&Bound<'_, PyDict>>) -> PyResult<Options> {
        // A wrong kernel is a wrong call, and must not become the reason of every row in a batch.
        Kernel::selected().map_err(exception)?;
        let mut options = Options::default();
        for (key, value) in keywords.into_iter().flatten() {
            options.set(key.extract()?, &value)?;
        }
        Ok(options)
    }

    fn set(&mut self, key: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let wrong =
            |wanted: &str| PyValueError::new_err(format!("{key} must be {wanted}, not {value:?}"));
        let count = || value.extract::<usize>().map_err(|_| wrong("an int of 0 or more"));
        let encoding = || match value.extract().ok().and_then(Encoding::for_label) {
            None if !value.is_none() => {
                Err(wrong("a label of the Encoding Standard, such as utf-8, latin1 or shift_jis"))
            }
            found => Ok(found),
        };
        match key {
            "encoding" => self.protocol = encoding()?,
            "environment_encoding" => self.environment = encoding()?,
            "idents" => {
                self.parser = self.parser.idents(match value.extract() {
                    Ok("spec") => Idents::Spec,
                    Ok("any") => Idents::Any,
                    _ => return Err(wrong("'spec' or 'any'")),
                });
            }
            "max_size" => {
                let bytes = count()?;
                (self.parser, self.max_size) = (self.parser.max_size(bytes), Some(bytes));
            }
            "max_depth" => self.parser = self.parser.max_depth(count()?),
            "max_diagnostics" => self.parser = self.parser.max_diagnostics(count()?),
            "max_steps" => self.max_steps = count()?,
            "allow_at_rule" => {
                self.allowed_at_rules = at_rule_names(value)
                    .ok_or_else(|| wrong("names of at-rules, such as ['tailwind', 'apply']"))?;
            }
            _ => return Err(PyTypeError::new_err(format!("unexpected keyword argument '{key}'"))),
        }
        Ok(())
    }

    /// The same, but it drops the diagnostics that `allow` names, and makes errors of those in `deny`.
    pub fn with_policy(self, allow: &[String], deny: &[String]) -> PyResult<Options> {
        let unknown = |name: &str| {
            let names = Policy::names().collect::<Vec<_>>().join(", ");
            PyValueError::new_err(format!("{name:?} is no code or cause; the names are {names}"))
        };
        let mut policy = Policy::new();
        for name in allow {
            policy = policy.allow(name).ok_or_else(|| unknown(name))?;
        }
        for name in deny {
            policy = policy.deny(name).ok_or_else(|| unknown(name))?;
        }
        Ok(Options { parser: self.parser.policy(policy), ..self })
    }

    /// The decoder for bytes that came with the encoding `known`, if any.
    pub fn decoder(&self, known: Option<Encoding>) -> Decoder {
        Decoder::new().protocol(known.or(self.protocol)).environment(self.environment)
    }

    pub fn reader(&self) -> Reader {
        let reader = Reader::new().encoding(self.protocol);
        match self.max_size {
            Some(bytes) => reader.max_size(bytes),
            None => reader,
        }
    }
}

/// The one name or the several that `value` holds, each without the `@` that it may have.
fn at_rule_names(value: &Bound<'_, PyAny>) -> Option<Vec<String>> {
    let bare = |given: &Bound<'_, PyAny>| {
        let given: &str = given.extract().ok()?;
        let name = given.strip_prefix('@').unwrap_or(given);
        let is_name = !name.contains(|it: char| it.is_whitespace() || matches!(it, '@' | ','));
        (is_name && !name.is_empty()).then(|| name.into())
    };
    if value.is_instance_of::<PyString>() {
        return Some(vec![bare(value)?]);
    }
    value.extract::<Vec<Bound<'_, PyAny>>>().ok()?.iter().map(bare).collect()
}
