//! The iterator that makes an object for each node as it is reached.

use pyo3::prelude::*;
use pyo3::types::PyList;
use yoke::Yokeable;

use crate::document::Held;
use crate::members::Members;
use crate::node::{Handle, Node};
use crate::node_type::TypeSet;

/// Members, and the one that they gave last.
#[derive(Yokeable)]
pub struct Cursor<'a> {
    rest: Members<'a>,
    last: Option<simdcss::Node<'a>>,
}

impl<'a> From<Members<'a>> for Cursor<'a> {
    fn from(rest: Members<'a>) -> Cursor<'a> {
        Cursor { rest, last: None }
    }
}

/// An iterator that makes each node as it is reached.
#[pyclass(module = "simdcss")]
pub struct NodeIterator(pub Held<Cursor<'static>>);

impl NodeIterator {
    pub fn next_node(&mut self) -> Option<Node> {
        self.advance()?;
        self.hold_last()
    }

    /// An object for each node whose type is in `only` and not in `skip`.
    pub fn find_all<'py>(
        self,
        py: Python<'py>,
        only: Option<TypeSet>,
        skip: Option<TypeSet>,
    ) -> PyResult<Bound<'py, PyList>> {
        let types = TypeSet::chosen(only, skip);
        self.filter(py, |node| Ok(types.has(node)))
    }

    /// An object for each node that is `wanted`. It makes none for the others.
    pub fn filter<'py>(
        mut self,
        py: Python<'py>,
        wanted: impl Fn(simdcss::Node<'_>) -> PyResult<bool>,
    ) -> PyResult<Bound<'py, PyList>> {
        let found = PyList::empty(py);
        while let Some(node) = self.advance() {
            if wanted(node)?
                && let Some(node) = self.hold_last()
            {
                found.append(node.into_object(py)?)?;
            }
        }
        Ok(found)
    }

    fn advance(&mut self) -> Option<simdcss::Node<'_>> {
        self.0.with_mut(|cursor| cursor.last = cursor.rest.next());
        self.0.get().last
    }

    fn hold_last(&self) -> Option<Node> {
        let held = self.0.try_map_project_cloned(|cursor, _| cursor.last.map(Handle).ok_or(()));
        held.ok().map(Node::new)
    }
}

#[pymethods]
impl NodeIterator {
    fn __iter__(object: Py<NodeIterator>) -> Py<NodeIterator> {
        object
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        self.next_node().map(|node| node.into_object(py)).transpose()
    }
}
