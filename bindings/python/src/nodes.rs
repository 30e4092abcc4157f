//! Lazy lists of nodes, and the iterator over them.

use std::iter;
use std::sync::OnceLock;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PySlice;
use self_cell::self_cell;
use simdcss::{Block, ComponentValue, Fragment, Item, Values};

use crate::document::Document;
use crate::node::{Node, describe};

type Members<'a> = Box<dyn Iterator<Item = simdcss::Node<'a>> + Send + Sync + 'a>;

/// Where a list is.
#[derive(Clone)]
pub enum Part {
    /// The top-level rules.
    Rules(Document),
    /// The declarations and rules of a `style` attribute.
    Contents(Document),
    /// All tokens.
    Tokens(Document),
    /// A rule's prelude, or the values in a declaration, a function or a simple block.
    Values(Node),
    /// The contents of a rule's braces.
    Block(Node),
}

impl Part {
    fn document(&self) -> &Document {
        match self {
            Part::Rules(document) | Part::Contents(document) | Part::Tokens(document) => document,
            Part::Values(parent) | Part::Block(parent) => &parent.document,
        }
    }

    /// The list, if it is one of declarations and rules.
    fn block(&self) -> Option<Block<'_>> {
        match self {
            Part::Rules(document) | Part::Contents(document) => Some(document.sheet().contents()),
            Part::Block(parent) => block_of(parent),
            Part::Tokens(_) | Part::Values(_) => None,
        }
    }

    /// The list as component values. Only a part that its parent does not have gives `None`.
    fn values(&self) -> Option<Values<'_>> {
        match self {
            Part::Tokens(document) => Some(document.sheet().contents().values()),
            Part::Values(parent) => match parent.get() {
                simdcss::Node::Rule(rule) => Some(rule.prelude()),
                simdcss::Node::Declaration(declaration) => Some(declaration.values()),
                simdcss::Node::Value(ComponentValue::Function(function)) => Some(function.values()),
                simdcss::Node::Value(ComponentValue::Block(block)) => Some(block.values()),
                _ => None,
            },
            Part::Rules(_) | Part::Contents(_) | Part::Block(_) => self.block().map(Block::values),
        }
    }

    fn members(&self) -> Members<'_> {
        let value = simdcss::Node::Value;
        match (self, self.block(), self.values()) {
            (_, Some(block), _) => Box::new(block.items().filter_map(|item| match item {
                Item::Rule(rule) => Some(simdcss::Node::Rule(rule)),
                Item::Declaration(declaration) => Some(simdcss::Node::Declaration(declaration)),
                _ => None,
            })),
            (Part::Tokens(_), _, Some(all)) => {
                Box::new(all.tokens().iter().map(ComponentValue::Token).map(value))
            }
            (_, _, Some(values)) => Box::new(values.iter().map(value)),
            _ => Box::new(iter::empty()),
        }
    }

    /// Its members and all that is inside them, and after a prelude, the same of its rule's block.
    pub fn walk(&self) -> Members<'_> {
        let (values, block) = match self {
            Part::Values(parent) => (self.values(), block_of(parent)),
            _ => (None, self.block()),
        };
        Box::new(values.map(Values::walk).into_iter().chain(block.map(Block::walk)).flatten())
    }

    /// The declarations in it, at any depth.
    pub fn declarations(&self) -> Members<'_> {
        Box::new(self.walk().filter(|node| matches!(node, simdcss::Node::Declaration(_))))
    }
}

fn block_of(parent: &Node) -> Option<Block<'_>> {
    match parent.get() {
        simdcss::Node::Rule(rule) => rule.block(),
        _ => None,
    }
}

/// A read-only sequence of nodes.
#[pyclass(module = "simdcss", frozen, sequence, generic)]
pub struct Nodes {
    part: Part,
    /// Filled by the first use of an index or the length.
    members: OnceLock<Vec<Node>>,
}

impl Nodes {
    pub fn new(part: Part) -> Nodes {
        Nodes { part, members: OnceLock::new() }
    }

    pub fn fragment(&self) -> Fragment<'_> {
        match (&self.part, self.part.block()) {
            (Part::Rules(document), _) => document.sheet().into(),
            (_, Some(block)) => block.into(),
            _ => self.values().into(),
        }
    }

    fn values(&self) -> Values<'_> {
        self.part.values().expect("a list is made only of a part that exists")
    }

    fn members(&self) -> &[Node] {
        let hold = |node| Node::new(self.part.document(), node);
        self.members.get_or_init(|| self.part.members().map(hold).collect())
    }

    fn member(&self, py: Python<'_>, index: isize) -> PyResult<Py<PyAny>> {
        let index = usize::try_from(index).ok();
        let node = match &self.part {
            // There can be a token for each byte, and they need no index.
            Part::Tokens(document) => index
                .and_then(|index| self.values().tokens().get(index))
                .map(|it| Node::new(document, simdcss::Node::Value(ComponentValue::Token(it)))),
            _ => index.and_then(|index| self.members().get(index)).cloned(),
        };
        node.ok_or_else(|| PyIndexError::new_err("node index out of range"))?.into_object(py)
    }
}

#[pymethods]
impl Nodes {
    /// All of the list as it is written, with its comments.
    #[getter]
    fn source(&self) -> &str {
        self.values().source()
    }

    /// Its start and end as indices of `Stylesheet.source`: code points, not bytes.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.part.document().span(self.values().span())
    }

    fn __len__(&self) -> usize {
        match self.part {
            Part::Tokens(_) => self.values().tokens().len(),
            _ => self.members().len(),
        }
    }

    fn __getitem__(&self, key: &Bound<'_, PyAny>) -> PyResult<Py<PyAny>> {
        let (py, len) = (key.py(), self.__len__().cast_signed());
        let Ok(slice) = key.cast::<PySlice>() else {
            let index: isize = key.extract()?;
            return self.member(py, if index < 0 { index + len } else { index });
        };
        let slice = slice.indices(len)?;
        let indices =
            (0..slice.slicelength.cast_signed()).map(|nth| slice.start + nth * slice.step);
        indices.map(|index| self.member(py, index)).collect::<PyResult<Vec<_>>>()?.into_py_any(py)
    }

    fn __iter__(&self) -> NodeIterator {
        NodeIterator::new(self.part.clone(), Part::members)
    }

    fn __repr__(object: &Bound<'_, Nodes>) -> PyResult<String> {
        describe(object, object.get().source())
    }
}

self_cell!(
    struct Cursor {
        owner: Part,
        #[not_covariant]
        dependent: Members,
    }
);

/// An iterator that makes each node as it is reached.
#[pyclass(module = "simdcss")]
pub struct NodeIterator(Cursor);

impl NodeIterator {
    pub fn new(part: Part, start: impl for<'a> FnOnce(&'a Part) -> Members<'a>) -> NodeIterator {
        NodeIterator(Cursor::new(part, start))
    }
}

#[pymethods]
impl NodeIterator {
    fn __iter__(object: Py<NodeIterator>) -> Py<NodeIterator> {
        object
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        let next = self.0.with_dependent_mut(|part, members| {
            members.next().map(|node| Node::new(part.document(), node))
        });
        next.map(|node| node.into_object(py)).transpose()
    }
}
