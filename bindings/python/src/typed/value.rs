//! The argument of the functions that read a value: text, or a part of a tree.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyString;

use crate::document::{Document, Held, Source};
use crate::node::Node;
use crate::nodes::Nodes;
use crate::options::Options;
use crate::tree::{Goal, List};

/// Component values, with the document that they are in.
pub struct Value(pub Held<List<'static>>);

impl Value {
    /// The component values of the `str` `text`.
    pub fn parse(text: &Bound<'_, PyString>) -> PyResult<Value> {
        let (source, options) = (Source::Text(text.extract()?), Options::default());
        let document = Document::parse(text.py(), source, Goal::ComponentValues, options)?;
        Ok(Value(Nodes::of(document).held))
    }

    pub fn get(&self) -> simdcss::Values<'_> {
        self.0.get().values()
    }
}

impl FromPyObject<'_, '_> for Value {
    type Error = PyErr;

    fn extract(value: Borrowed<'_, '_, PyAny>) -> PyResult<Value> {
        if let Ok(text) = value.cast::<PyString>() {
            return Value::parse(&text);
        }
        if let Ok(nodes) = value.cast::<Nodes>()
            && nodes.get().get().block().is_none()
        {
            return Ok(Value(nodes.get().held.clone()));
        }
        if let Ok(node) = value.cast::<Node>() {
            return match node.get().get() {
                // The library has no list for a lone value, so its text is read again.
                simdcss::Node::Value(it) => Value::parse(&PyString::new(value.py(), it.source())),
                _ => Ok(Value(node.get().values().held)),
            };
        }
        Err(PyTypeError::new_err(format!(
            "expected a str, a node or a list of component values, but got {}",
            value.get_type().name()?
        )))
    }
}
