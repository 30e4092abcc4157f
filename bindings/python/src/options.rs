//! The keyword arguments that every reading function takes. `simdcss.Options` has their types.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use simdcss::corpus::Reader;
use simdcss::grammar::Dialect;
use simdcss::{Decoder, Encoding, Idents, Kernel, Parser, Policy};

use crate::error::exception;

pub struct Options {
    pub parser: Parser,
    /// The budget of each match in validation.
    pub max_steps: usize,
    pub allowed: Allowed,
    protocol: Option<Encoding>,
    environment: Option<Encoding>,
    max_size: Option<usize>,
}

/// What is accepted beside CSS. The names are without `@`, colons and parentheses.
#[derive(Clone, Default, PartialEq)]
pub struct Allowed {
    pub dialects: Vec<Dialect>,
    pub at_rules: Vec<String>,
    pub properties: Vec<String>,
    pub pseudos: Vec<String>,
    pub functions: Vec<String>,
}

impl Default for Options {
    fn default() -> Options {
        let (protocol, environment, max_size) = (None, None, None);
        let (parser, max_steps, allowed) = (Parser::new(), 1_000_000, Allowed::default());
        Options { parser, max_steps, allowed, protocol, environment, max_size }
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
            "dialect" => {
                let known = Vec::from_iter(Dialect::ALL.iter().map(|it| it.name())).join(", ");
                self.allowed.dialects = each_string(value, Dialect::named)
                    .ok_or_else(|| wrong(&format!("one or several of {known}")))?;
            }
            "allow_at_rule" => {
                self.allowed.at_rules =
                    each_string(value, |it| name(it.strip_prefix('@').unwrap_or(it)))
                        .ok_or_else(|| wrong("names of at-rules, such as ['tailwind', 'apply']"))?;
            }
            "allow_property" => {
                self.allowed.properties = each_string(value, name)
                    .ok_or_else(|| wrong("names of properties, such as ['composes']"))?;
            }
            "allow_pseudo" => {
                let bare = |it: &str| name(it.trim_start_matches(':').trim_end_matches("()"));
                self.allowed.pseudos = each_string(value, bare)
                    .ok_or_else(|| wrong("names of pseudos, such as ['::deep']"))?;
            }
            "allow_function" => {
                self.allowed.functions =
                    each_string(value, |it| name(it.trim_end_matches("()")))
                        .ok_or_else(|| wrong("names of functions, such as ['theme']"))?;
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

/// What `read` makes of the one string or the several that `value` holds.
fn each_string<T>(value: &Bound<'_, PyAny>, read: impl Fn(&str) -> Option<T>) -> Option<Vec<T>> {
    let read = |given: &Bound<'_, PyAny>| read(given.extract().ok()?);
    if value.is_instance_of::<PyString>() {
        return Some(vec![read(value)?]);
    }
    value.extract::<Vec<Bound<'_, PyAny>>>().ok()?.iter().map(read).collect()
}

/// `text`, if it can be one name.
fn name(text: &str) -> Option<String> {
    let is_name = !text.contains(|it: char| it.is_whitespace() || matches!(it, '@' | ','));
    (is_name && !text.is_empty()).then(|| text.into())
}
