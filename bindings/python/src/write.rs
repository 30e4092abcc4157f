//! The functions that write CSS.

use std::iter;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use simdcss::{Arena, Block, Error, Fragment, Parser, Serializer};

use crate::document::Document;
use crate::error::exception;
use crate::gil::detach_if_long;
use crate::input::Text;
use crate::node::Node;
use crate::nodes::Nodes;
use crate::stylesheet::Stylesheet;

/// A `Stylesheet`, a `Node` or `Nodes`.
#[derive(Clone, Copy)]
enum Part<'a> {
    Node(&'a Node),
    List(&'a Nodes),
}

impl<'a> Part<'a> {
    fn of(object: &'a Bound<'_, PyAny>) -> Option<Part<'a>> {
        if let Ok(node) = object.cast::<Node>() {
            return Some(Part::Node(node.get()));
        }
        Some(Part::List(match object.cast_exact::<Nodes>() {
            Ok(nodes) => nodes.get(),
            Err(_) => object.cast_exact::<Stylesheet>().ok()?.get().rules.get(),
        }))
    }

    fn fragment(self) -> Fragment<'a> {
        match self {
            Part::Node(node) => node.get().into(),
            Part::List(nodes) => nodes.get().fragment(),
        }
    }

    /// The bytes of its source.
    fn len(self) -> usize {
        match self {
            Part::Node(node) => node.get().span().len(),
            Part::List(nodes) => nodes.get().values().span().len(),
        }
    }

    fn document(self) -> &'a Document {
        match self {
            Part::Node(node) => node.document(),
            Part::List(nodes) => nodes.document(),
        }
    }

    /// Its source without what its validated tree lacks, as the command prints it. `serializer` is
    /// a lossless one. Validation drops only whole rules and declarations.
    fn kept_source(self, serializer: Serializer) -> PyResult<String> {
        match self {
            Part::Node(node) if matches!(node.get(), simdcss::Node::Rule(_)) => {
                join(serializer, &[self])
            }
            Part::Node(_) => Ok(serializer.to_string(self.fragment())),
            Part::List(nodes) => match nodes.get().block() {
                Some(block) => {
                    kept_block(block, self.document().parser(), serializer).map_err(exception)
                }
                None => Ok(serializer.to_string(self.fragment())),
            },
        }
    }
}

fn kept_block(block: Block<'_>, parser: Parser, serializer: Serializer) -> Result<String, Error> {
    // A serializer takes tokens and not text, so what is kept is read again. It can be longer than
    // the source, since an item may need a terminator.
    let (kept, arena) = (block.kept_source()?, Arena::new());
    Ok(serializer.to_string(parser.max_size(usize::MAX).parse_stylesheet(&arena, &kept)?))
}

fn join(serializer: Serializer, parts: &[Part<'_>]) -> PyResult<String> {
    let text = serializer.join(parts.iter().map(|part| part.fragment()));
    text.map_err(|error| PyValueError::new_err(error.to_string()))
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
/// By default that is its source, or if it was parsed with `validate`, the source of what was kept.
/// With `normalize` it is written from the tree, without comments and whatever was dropped. With
/// `ascii_only` all else is escaped.
///
/// The text of an iterable reads back as its nodes and no others: what each leaves open is closed.
/// If there is no such text, as for a token beside a declaration, that is a `ValueError`.
#[pyfunction]
#[pyo3(signature = (node, /, *, normalize = false, ascii_only = false))]
pub fn serialize(node: &Bound<'_, PyAny>, normalize: bool, ascii_only: bool) -> PyResult<String> {
    let serializer = if normalize { Serializer::normalized() } else { Serializer::lossless() };
    let (py, serializer) = (node.py(), serializer.ascii_only(ascii_only));
    if let Some(part) = Part::of(node) {
        return detach_if_long(py, part.len(), || match part.document().is_validated() {
            true if !normalize => part.kept_source(serializer),
            _ => Ok(serializer.to_string(part.fragment())),
        });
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
    let parts = (members.iter())
        .map(|it| Part::of(it).ok_or_else(|| wrong_type("only nodes in the iterable", it)))
        .collect::<PyResult<Vec<_>>>()?;
    detach_if_long(py, parts.iter().map(|part| part.len()).sum(), || join(serializer, &parts))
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
