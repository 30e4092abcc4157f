//! The iterator that makes an object for each node as it is reached.

use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PySet};
use yoke::Yokeable;

use crate::document::Held;
use crate::members::Members;
use crate::names::type_of;
use crate::node::{Handle, Node};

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

/// A set of `type` names: the keyword `only` or `skip` of a walk.
pub struct Types(Py<PyFrozenSet>);

impl FromPyObject<'_, '_> for Types {
    type Error = PyErr;

    fn extract(types: Borrowed<'_, '_, PyAny>) -> PyResult<Types> {
        if let Ok(frozen) = types.cast_exact::<PyFrozenSet>() {
            Ok(Types(frozen.to_owned().unbind()))
        } else if types.is_instance_of::<PySet>() || types.is_instance_of::<PyFrozenSet>() {
            let names = types.try_iter()?.collect::<PyResult<Vec<_>>>()?;
            Ok(Types(PyFrozenSet::new(types.py(), names)?.unbind()))
        } else {
            Err(PyTypeError::new_err(format!(
                "expected a set of types, such as {{'url', 'function'}}, but got {}",
                types.get_type().name()?
            )))
        }
    }
}

impl Types {
    fn has(&self, py: Python<'_>, node: simdcss::Node<'_>) -> PyResult<bool> {
        self.0.bind(py).contains(type_of(py, node))
    }
}

/// An iterator that makes each node as it is reached.
#[pyclass(module = "simdcss")]
pub struct NodeIterator {
    cursor: Held<Cursor<'static>>,
    only: Option<Types>,
    skip: Option<Types>,
}

impl NodeIterator {
    pub fn new(cursor: Held<Cursor<'static>>) -> NodeIterator {
        NodeIterator { cursor, only: None, skip: None }
    }

    /// Gives just the nodes whose type is in `only` and not in `skip`.
    pub fn of_types(self, only: Option<Types>, skip: Option<Types>) -> NodeIterator {
        NodeIterator { only, skip, ..self }
    }

    /// The next node of any type.
    pub fn next_node(&mut self) -> Option<Node> {
        self.advance();
        self.hold_last()
    }

    fn advance(&mut self) {
        self.cursor.with_mut(|cursor| cursor.last = cursor.rest.next());
    }

    fn hold_last(&self) -> Option<Node> {
        let held =
            self.cursor.try_map_project_cloned(|cursor, _| cursor.last.map(Handle).ok_or(()));
        held.ok().map(Node::new)
    }

    fn wants(&self, py: Python<'_>, node: simdcss::Node<'_>) -> PyResult<bool> {
        Ok(self.only.as_ref().map_or(Ok(true), |types| types.has(py, node))?
            && !self.skip.as_ref().map_or(Ok(false), |types| types.has(py, node))?)
    }
}

#[pymethods]
impl NodeIterator {
    fn __iter__(object: Py<NodeIterator>) -> Py<NodeIterator> {
        object
    }

    fn __next__(&mut self, py: Python<'_>) -> PyResult<Option<Py<PyAny>>> {
        loop {
            self.advance();
            match self.cursor.get().last {
                Some(node) if !self.wants(py, node)? => {}
                _ => return self.hold_last().map(|node| node.into_object(py)).transpose(),
            }
        }
    }
}
