//! The functions that write CSS.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use simdcss::{Fragment, Serializer};

use crate::input::Text;
use crate::node::Node;
use crate::nodes::Nodes;
use crate::stylesheet::Stylesheet;

/// What the serializer takes for `object`, if that is a `Stylesheet`, a `Node` or `Nodes`.
fn fragment<'a>(object: &'a Bound<'_, PyAny>) -> Option<Fragment<'a>> {
    if let Ok(node) = object.cast::<Node>() {
        Some(node.get().get().into())
    } else if let Ok(nodes) = object.cast::<Nodes>() {
        Some(nodes.get().get().fragment())
    } else {
        Some(object.cast::<Stylesheet>().ok()?.get().rules.get().get().fragment())
    }
}

/// Writes a stylesheet, a node or a list of nodes as CSS.
///
/// By default that is its source. With `normalize` it is written from the tree, without comments
/// and whatever error recovery dropped. With `ascii_only` all else is escaped.
#[pyfunction]
#[pyo3(signature = (node, /, *, normalize = false, ascii_only = false))]
pub fn serialize(node: &Bound<'_, PyAny>, normalize: bool, ascii_only: bool) -> PyResult<String> {
    let Some(fragment) = fragment(node) else {
        let class = node.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "expected a Stylesheet, a Node or Nodes, but got {class}"
        )));
    };
    let serializer = if normalize { Serializer::normalized() } else { Serializer::lossless() };
    Ok(node.py().detach(|| serializer.ascii_only(ascii_only).to_string(fragment)))
}

/// `name` as an identifier. No identifier is empty, so the empty name gives nothing.
#[pyfunction]
#[pyo3(signature = (name, /, *, ascii_only = false))]
pub fn escape_identifier(name: Text, ascii_only: bool) -> String {
    simdcss::escape_identifier(&name).ascii_only(ascii_only).to_string()
}

/// `text` as a string, with its quotes.
#[pyfunction]
#[pyo3(signature = (text, /, *, ascii_only = false))]
pub fn escape_string(text: Text, ascii_only: bool) -> String {
    simdcss::escape_string(&text).ascii_only(ascii_only).to_string()
}

/// `url` as a url token, with its `url(` and `)`.
#[pyfunction]
#[pyo3(signature = (url, /, *, ascii_only = false))]
pub fn escape_url(url: Text, ascii_only: bool) -> String {
    simdcss::escape_url(&url).ascii_only(ascii_only).to_string()
}
