//! The classes of the tree. An object is a handle, made when it is asked for.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyString;
use simdcss::{ComponentValue, OwnedNode, Rule};

use crate::document::Document;
use crate::nodes::{NodeIterator, Nodes, Part};
use crate::token::Token;

/// A rule, a declaration or a component value. It keeps its stylesheet alive.
#[pyclass(module = "simdcss", frozen, subclass, eq, hash)]
#[derive(Clone)]
pub struct Node {
    pub document: Document,
    held: OwnedNode,
}

/// The library's handle in `$object`, whose class says which `$pattern` it matches.
macro_rules! handle {
    ($object:ident, $pattern:pat => $handle:expr) => {
        match $object.as_super().get().get() {
            $pattern => $handle,
            _ => unreachable!("a node has the class of its kind"),
        }
    };
}
pub(crate) use handle;

impl Node {
    pub fn new(document: &Document, node: simdcss::Node<'_>) -> Node {
        Node { document: document.clone(), held: document.hold(node) }
    }

    pub fn get(&self) -> simdcss::Node<'_> {
        self.held.get()
    }

    /// An object of the subclass for its kind.
    pub fn into_object(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        macro_rules! object {
            ($class:ident) => {
                Py::new(py, PyClassInitializer::from(self).add_subclass($class))?.into_py_any(py)
            };
        }
        match self.get() {
            simdcss::Node::Rule(Rule::Qualified(_)) => object!(QualifiedRule),
            simdcss::Node::Rule(Rule::At(_)) => object!(AtRule),
            simdcss::Node::Declaration(_) => object!(Declaration),
            simdcss::Node::Value(ComponentValue::Token(_)) => object!(Token),
            simdcss::Node::Value(ComponentValue::Function(_)) => object!(Function),
            simdcss::Node::Value(ComponentValue::Block(_)) => object!(SimpleBlock),
            _ => unreachable!("the library has no other node"),
        }
    }

    /// No two nodes of one type start at the same place.
    fn key(&self) -> (usize, usize, &'static str) {
        (self.document.identity(), self.get().span().start, self.r#type())
    }

    fn part(&self, part: fn(Node) -> Part) -> Nodes {
        Nodes::new(part(self.clone()))
    }
}

impl PartialEq for Node {
    fn eq(&self, other: &Node) -> bool {
        self.key() == other.key()
    }
}

impl Hash for Node {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

#[pymethods]
impl Node {
    /// Its `type` in the command's JSON, such as `declaration` or `ident`.
    #[getter]
    fn r#type(&self) -> &'static str {
        match self.get() {
            simdcss::Node::Rule(Rule::Qualified(_)) => "qualified-rule",
            simdcss::Node::Rule(Rule::At(_)) => "at-rule",
            simdcss::Node::Declaration(_) => "declaration",
            simdcss::Node::Value(ComponentValue::Token(token)) => token.kind().name(),
            simdcss::Node::Value(ComponentValue::Function(_)) => "function",
            simdcss::Node::Value(ComponentValue::Block(_)) => "block",
            _ => unreachable!("the library has no other node"),
        }
    }

    /// The node as it is written.
    #[getter]
    fn source(&self) -> &str {
        self.get().source()
    }

    /// Its start and end as indices of `Stylesheet.source`: code points, not bytes.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.document.span(self.get().span())
    }

    /// The line where it starts, from 1.
    #[getter]
    fn line(&self) -> usize {
        self.document.position(self.get().span().start).line
    }

    /// The column where it starts, in code points from 1.
    #[getter]
    fn column(&self) -> usize {
        self.document.position(self.get().span().start).column
    }

    /// Every node inside it, at any depth, each before its children.
    fn walk(&self) -> NodeIterator {
        NodeIterator::new(Part::Values(self.clone()), Part::walk)
    }

    fn __repr__(object: &Bound<'_, Node>) -> PyResult<String> {
        describe(object, object.get().source())
    }
}

/// The class of `object` and the start of its `source`, with control characters escaped.
pub fn describe(object: &Bound<'_, PyAny>, source: &str) -> PyResult<String> {
    const SHOWN: usize = 60;
    let end = source.char_indices().nth(SHOWN).map_or(source.len(), |(end, _)| end);
    let quoted = PyString::new(object.py(), &source[..end]).repr()?;
    let more = if end < source.len() { "..." } else { "" };
    Ok(format!("<{} {quoted}{more}>", object.get_type().name()?))
}

/// `prelude { block }`. In a stylesheet it is a style rule, whose prelude is its selector.
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct QualifiedRule;

#[pymethods]
impl QualifiedRule {
    /// The component values before its `{`.
    #[getter]
    fn prelude(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Values)
    }

    /// Its declarations and rules, in source order.
    #[getter]
    fn block(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Block)
    }
}

/// `@name prelude;` or `@name prelude { block }`
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct AtRule;

#[pymethods]
impl AtRule {
    /// Its name, without the `@`.
    #[getter]
    fn name<'a>(object: &'a Bound<'_, Self>) -> Cow<'a, str> {
        handle!(object, simdcss::Node::Rule(Rule::At(rule)) => rule).name().to_cow()
    }

    /// The component values between its name and its `{` or `;`.
    #[getter]
    fn prelude(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Values)
    }

    /// Its declarations and rules in source order, or `None` if it has no braces.
    #[getter]
    fn block(object: &Bound<'_, Self>) -> Option<Nodes> {
        let block = handle!(object, simdcss::Node::Rule(rule) => rule).block();
        block.map(|_| object.as_super().get().part(Part::Block))
    }
}

/// `name: values`, perhaps with `!important`.
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct Declaration;

#[pymethods]
impl Declaration {
    /// Its name, with escapes decoded and in the case that it is written in.
    #[getter]
    fn name<'a>(object: &'a Bound<'_, Self>) -> Cow<'a, str> {
        handle!(object, simdcss::Node::Declaration(it) => it).name().to_cow()
    }

    /// Its component values, without `!important` and the whitespace around them.
    #[getter]
    fn values(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Values)
    }

    /// Whether it ends with `!important`.
    #[getter]
    fn important(object: &Bound<'_, Self>) -> bool {
        handle!(object, simdcss::Node::Declaration(it) => it).is_important()
    }

    /// The original text of a custom property's value, and otherwise `None`.
    #[getter]
    fn text<'a>(object: &'a Bound<'_, Self>) -> Option<Cow<'a, str>> {
        handle!(object, simdcss::Node::Declaration(it) => it).original_text().map(|it| it.to_cow())
    }
}

/// `name( values )`
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct Function;

#[pymethods]
impl Function {
    /// Its name.
    #[getter]
    fn name<'a>(object: &'a Bound<'_, Self>) -> Cow<'a, str> {
        handle!(object, simdcss::Node::Value(ComponentValue::Function(it)) => it).name().to_cow()
    }

    /// The component values between its parentheses.
    #[getter]
    fn values(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Values)
    }
}

/// A pair of brackets in a prelude or a value.
#[pyclass(module = "simdcss", frozen, extends = Node)]
pub struct SimpleBlock;

#[pymethods]
impl SimpleBlock {
    /// `(`, `[` or `{`
    #[getter]
    fn open(object: &Bound<'_, Self>) -> char {
        handle!(object, simdcss::Node::Value(ComponentValue::Block(it)) => it).bracket().open()
    }

    /// The component values between its brackets.
    #[getter]
    fn values(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().part(Part::Values)
    }
}
