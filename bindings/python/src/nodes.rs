//! Lazy lists of nodes.

use std::iter;
use std::sync::{Arc, OnceLock};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyList, PySlice};
use simdcss::{ComponentValue, Values};
use yoke::Yokeable;

use crate::document::{Document, Held};
use crate::iterator::NodeIterator;
use crate::members::Members;
use crate::names::{NameSet, lower_property};
use crate::node::{Handle, Node, describe};
use crate::node_type::TypeSet;
use crate::tree::{List, Root};
use crate::url::Url;

/// A read-only sequence of nodes.
#[pyclass(module = "simdcss", frozen, sequence, generic)]
pub struct Nodes {
    pub held: Held<List<'static>>,
    /// Filled by the first use of an index or the length.
    members: OnceLock<Vec<Node>>,
}

/// The parts of a list between its commas.
#[derive(Yokeable)]
struct Parts<'a>(Vec<Values<'a>>);

impl Nodes {
    pub fn new(held: Held<List<'static>>) -> Nodes {
        Nodes { held, members: OnceLock::new() }
    }

    /// All of `document`, which was parsed as a list.
    pub fn of(document: Arc<Document>) -> Nodes {
        Nodes::new(Held::attach_to_cart(document, |document| match document.root() {
            Root::List(list) => list,
            _ => unreachable!("its goal was a list"),
        }))
    }

    pub fn get(&self) -> List<'_> {
        *self.held.get()
    }

    pub fn document(&self) -> &Arc<Document> {
        self.held.backing_cart()
    }

    /// An iterator over the members that `start` gives for the list.
    pub fn iterate(&self, start: impl for<'a> FnOnce(List<'a>) -> Members<'a>) -> NodeIterator {
        NodeIterator(self.held.map_project_cloned(|list, _| start(*list).into()))
    }

    fn members(&self) -> &[Node] {
        self.members.get_or_init(|| {
            let mut members = self.__iter__();
            iter::from_fn(|| members.next_node()).collect()
        })
    }

    fn member(&self, py: Python<'_>, index: isize) -> PyResult<Py<PyAny>> {
        let node = usize::try_from(index).ok().and_then(|index| match self.get() {
            // There can be a token for each byte, and they need no index.
            List::Tokens(_) => self.token(index),
            _ => self.members().get(index).cloned(),
        });
        node.ok_or_else(|| PyIndexError::new_err("node index out of range"))?.into_object(py)
    }

    fn token(&self, index: usize) -> Option<Node> {
        let held = self.held.try_map_project_cloned(|list, _| {
            let token = list.values().tokens().get(index).ok_or(())?;
            Ok::<_, ()>(Handle(simdcss::Node::Value(ComponentValue::Token(token))))
        });
        held.ok().map(Node::new)
    }

    fn require_values(&self, method: &str) -> PyResult<()> {
        match self.get() {
            List::Values(_) => Ok(()),
            _ => Err(PyTypeError::new_err(format!(
                "{method}() is for component values, such as a prelude or a declaration's values"
            ))),
        }
    }
}

#[pymethods]
impl Nodes {
    /// All of the list as it is written, with its comments.
    #[getter]
    fn source(&self) -> &str {
        self.get().values().source()
    }

    /// Its start and end as indices of `Stylesheet.source`: code points, not bytes.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.document().span(self.get().values().span())
    }

    /// Its members, with or without the comments and the whitespace among them.
    ///
    /// A list of rules and declarations never has whitespace.
    #[pyo3(signature = (*, comments = false, whitespace = true))]
    fn iter(&self, comments: bool, whitespace: bool) -> NodeIterator {
        self.iterate(|list| Members::chosen(list, comments, whitespace))
    }

    /// Its members and every node inside them, each before its children.
    pub fn walk(&self) -> NodeIterator {
        self.iterate(Members::walk)
    }

    /// The nodes of `walk()` whose type is in the set `only` and not in the set `skip`. It makes no
    /// object for the others.
    #[pyo3(signature = (*, only = None, skip = None))]
    fn find_all<'py>(
        &self,
        py: Python<'py>,
        only: Option<TypeSet>,
        skip: Option<TypeSet>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.walk().find_all(py, only, skip)
    }

    /// The declarations among its members whose `lower_name` is in the set `names`. It makes no
    /// object for the others, and does not look into nested rules.
    #[pyo3(signature = (names, /))]
    fn find_declarations<'py>(
        &self,
        py: Python<'py>,
        names: NameSet<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.__iter__().filter(py, |node| match node {
            simdcss::Node::Declaration(it) => names.has(&lower_property(py, it)),
            _ => Ok(false),
        })
    }

    /// Every URL that these rules and declarations refer to, at any depth.
    pub fn urls(&self) -> PyResult<Vec<Url>> {
        let found = self.held.try_map_project_cloned(|list, _| match list.block() {
            Some(block) => Ok(block.urls().into()),
            None => Err(PyTypeError::new_err("urls() is for rules and declarations, not values")),
        });
        found.map(Url::each)
    }

    /// These component values without the whitespace and comments at either end.
    fn trim(&self) -> PyResult<Nodes> {
        self.require_values("trim")?;
        Ok(Nodes::new(self.held.map_project_cloned(|list, _| List::Values(list.values().trim()))))
    }

    /// The parts of these component values between the commas that are in no function or block.
    pub fn split_commas(&self) -> PyResult<Vec<Nodes>> {
        self.require_values("split_commas")?;
        let parts: Held<Parts<'static>> =
            self.held.map_project_cloned(|list, _| Parts(list.values().split_commas().collect()));
        let part = |nth| Nodes::new(parts.map_project_cloned(|all, _| List::Values(all.0[nth])));
        Ok((0..parts.get().0.len()).map(|nth: usize| part(nth)).collect())
    }

    fn __len__(&self) -> usize {
        match self.get() {
            List::Tokens(values) => values.tokens().len(),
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
        self.iterate(Members::of)
    }

    fn __repr__(object: &Bound<'_, Nodes>) -> PyResult<String> {
        describe(object, object.get().source())
    }
}
