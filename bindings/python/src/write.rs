//! The functions that write CSS.

use std::iter;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use simdcss::{Fragment, Serializer};

use crate::gil::detach_if_long;
use crate::input::Text;
use crate::node::Node;
use crate::nodes::Nodes;
use crate::stylesheet::Stylesheet;

/// What the serializer takes for `object`, and the length of its source, if it is a `Stylesheet`, a
/// `Node` or `Nodes`.
fn fragment<'a>(object: &'a Bound<'_, PyAny>) -> Option<(Fragment<'a>, usize)> {
    if let Ok(node) = object.cast::<Node>() {
        let node = node.get().get();
        return Some((node.into(), node.span().len()));
    }
    let list = match object.cast_exact::<Nodes>() {
        Ok(nodes) => nodes.get().get(),
        Err(_) => object.cast_exact::<Stylesheet>().ok()?.get().rules.get().get(),
    };
    Some((list.fragment(), list.values().span().len()))
}

/// The error for `object`, which stands where the serializer takes what is `expected`.
fn wrong_type(expected: &str, object: &Bound<'_, PyAny>) -> PyErr {
    match object.get_type().name() {
        Ok(class) => PyTypeError::new_err(format!("expected {expected}, but got {class}")),
        Err(error) => error,
    }
}

/// Writes a stylesheet, a node, `Nodes`, or any iterable of those as CSS.
///
/// By default that is its source. With `normalize` it is written from the tree, without comments
/// and whatever error recovery dropped. With `ascii_only` all else is escaped.
///
/// The text of an iterable reads back as its nodes and no others: what each leaves open is closed.
/// If there is no such text, as for a token beside a declaration, that is a `ValueError`.
#[pyfunction]
#[pyo3(signature = (node, /, *, normalize = false, ascii_only = false))]
pub fn serialize(node: &Bound<'_, PyAny>, normalize: bool, ascii_only: bool) -> PyResult<String> {
    let serializer = if normalize { Serializer::normalized() } else { Serializer::lossless() };
    let (py, serializer) = (node.py(), serializer.ascii_only(ascii_only));
    if let Some((fragment, len)) = fragment(node) {
        return Ok(detach_if_long(py, len, || serializer.to_string(fragment)));
    }
    let is_css = node.is_instance_of::<PyString>() || node.is_instance_of::<PyBytes>();
    let members = match node.try_iter() {
        // `from_fn` hides the iterator's `size_hint`, which is a slow call into Python.
        Ok(mut members) if !is_css => {
            iter::from_fn(|| members.next()).collect::<PyResult<Vec<_>>>()?
        }
        Err(error) if !error.is_instance_of::<PyTypeError>(py) => return Err(error),
        _ => return Err(wrong_type("a Stylesheet, a Node, Nodes or an iterable of them", node)),
    };
    let fragments = (members.iter())
        .map(|it| fragment(it).ok_or_else(|| wrong_type("only nodes in the iterable", it)))
        .collect::<PyResult<Vec<_>>>()?;
    let len = fragments.iter().map(|&(_, len)| len).sum();
    let text = detach_if_long(py, len, || serializer.join(fragments.iter().map(|it| it.0)));
    text.map_err(|error| PyValueError::new_err(error.to_string()))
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
