//! The names that Python sees: the `type` of a node, names in lower case, and sets of either.

use std::borrow::Cow;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFrozenSet, PySet, PyString};
use simdcss::{ComponentValue, Node, Rule, Text, TokenKind};

/// The `type` of `node`. Each is made once, so that comparing and hashing it are quick.
pub fn type_of<'py>(py: Python<'py>, node: Node<'_>) -> &'py Bound<'py, PyString> {
    match node {
        Node::Rule(Rule::Qualified(_)) => intern!(py, "qualified-rule"),
        Node::Rule(Rule::At(_)) => intern!(py, "at-rule"),
        Node::Declaration(_) => intern!(py, "declaration"),
        Node::Value(ComponentValue::Token(token)) => token_type(py, token.kind()),
        Node::Value(ComponentValue::Function(_)) => intern!(py, "function"),
        Node::Value(ComponentValue::Block(_)) => intern!(py, "block"),
        _ => unreachable!("the library has no other node"),
    }
}

fn token_type(py: Python<'_>, kind: TokenKind) -> &Bound<'_, PyString> {
    // The library keeps sets of kinds in 32 bits, so there are no more than that.
    static TYPES: [PyOnceLock<Py<PyString>>; 32] = [const { PyOnceLock::new() }; 32];
    let make = || PyString::intern(py, kind.name()).unbind();
    TYPES[kind as usize].get_or_init(py, make).bind(py)
}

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
