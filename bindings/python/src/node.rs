//! The classes of the tree. An object is a handle, made when it is asked for.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString};
use simdcss::grammar::Verdict;
use simdcss::{ComponentValue, Rule};
use yoke::Yokeable;

use crate::document::{Document, Held};
use crate::error::exception;
use crate::iterator::NodeIterator;
use crate::members::{Members, children};
use crate::names::{lower, lower_property};
use crate::node_type::{NodeType, TypeSet};
use crate::nodes::Nodes;
use crate::selector::{self, Selector};
use crate::token::Token;
use crate::tree::{List, Root};
use crate::typed::{Property, longhands_of};
use crate::url::Url;

/// The library's node, as a type that can be [`Held`].
#[derive(Clone, Copy, Yokeable)]
pub struct Handle<'a>(pub simdcss::Node<'a>);

/// A rule, a declaration or a component value. It keeps its stylesheet alive.
#[pyclass(module = "simdcss", frozen, subclass, eq, hash)]
#[derive(Clone)]
pub struct Node(Held<Handle<'static>>);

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
    pub fn new(held: Held<Handle<'static>>) -> Node {
        Node(held)
    }

    /// The one node that `document` was parsed as, if it has that.
    pub fn of(document: Arc<Document>) -> Option<Node> {
        let held = Held::try_attach_to_cart(document, |document| match document.root() {
            Root::Node(node) => Ok(Handle(node)),
            Root::List(_) | Root::Nothing => Err(()),
        });
        held.ok().map(Node)
    }

    pub fn document(&self) -> &Arc<Document> {
        self.0.backing_cart()
    }

    pub fn get(&self) -> simdcss::Node<'_> {
        self.0.get().0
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

    /// Two nodes of a document that start at the same place differ in whether they are a value, as
    /// a rule and the first token of its prelude do.
    fn key(&self) -> (*const Document, usize, bool) {
        let is_value = matches!(self.get(), simdcss::Node::Value(_));
        (Arc::as_ptr(self.document()), self.get().span().start, is_value)
    }

    /// Its prelude or its values.
    pub fn values(&self) -> Nodes {
        Nodes::new(self.0.map_project_cloned(|node, _| {
            List::Values(children(node.0).0.expect("only a token has no values"))
        }))
    }

    fn block(&self) -> Option<Nodes> {
        let held =
            self.0.try_map_project_cloned(|node, _| children(node.0).1.map(List::Block).ok_or(()));
        held.ok().map(Nodes::new)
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
    fn r#type<'py>(&self, py: Python<'py>) -> Bound<'py, PyString> {
        NodeType::of(self.get()).to_str(py).clone()
    }

    /// The node as it is written.
    #[getter]
    fn source(&self) -> &str {
        self.get().source()
    }

    /// Its start and end as indices of `Stylesheet.source`: code points, not bytes.
    #[getter]
    fn span(&self) -> (usize, usize) {
        self.document().span(self.get().span())
    }

    /// The line where it starts, from 1.
    #[getter]
    fn line(&self) -> usize {
        self.document().position(self.get().span().start).line
    }

    /// The column where it starts, in code points from 1.
    #[getter]
    fn column(&self) -> usize {
        self.document().position(self.get().span().start).column
    }

    /// Every node inside it, at any depth, each before its children.
    fn walk(&self) -> NodeIterator {
        NodeIterator(self.0.map_project_cloned(|node, _| Members::inside(node.0).into()))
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
        object.as_super().get().values()
    }

    /// Its declarations and rules, in source order.
    #[getter]
    fn block(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().block().expect("a qualified rule has a block")
    }

    /// Its selectors. There are none if they or those of a rule around it are not valid, and none for
    /// a keyframe. Any pseudo name and any namespace prefix is accepted.
    #[getter]
    fn selectors(object: &Bound<'_, Self>) -> Vec<Selector> {
        selector::of_rule(object.as_super().get())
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

    /// Its name with ASCII letters in lower case.
    #[getter]
    fn lower_name<'a>(object: &'a Bound<'_, Self>) -> Cow<'a, str> {
        lower(handle!(object, simdcss::Node::Rule(Rule::At(rule)) => rule).name())
    }

    /// The component values between its name and its `{` or `;`.
    #[getter]
    fn prelude(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().values()
    }

    /// Its declarations and rules in source order, or `None` if it has no braces.
    #[getter]
    fn block(object: &Bound<'_, Self>) -> Option<Nodes> {
        object.as_super().get().block()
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

    /// Its name with ASCII letters in lower case. A custom property keeps its case, which matters.
    #[getter]
    fn lower_name<'py>(object: &Bound<'py, Self>) -> Bound<'py, PyString> {
        lower_property(object.py(), handle!(object, simdcss::Node::Declaration(it) => it))
    }

    /// Its component values, without `!important` and the whitespace around them.
    #[getter]
    fn values(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().values()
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

    /// What `validate="all"` makes of it where it stands: `valid`, `invalid`, or `unchecked` if it
    /// is kept but nobody can tell yet, as with `var()` or a vendor's prefix.
    #[getter]
    fn verdict(object: &Bound<'_, Self>) -> PyResult<&'static str> {
        let declaration = handle!(object, simdcss::Node::Declaration(it) => it);
        Ok(match object.as_super().get().document().verdict(declaration).map_err(exception)? {
            Verdict::Valid => "valid",
            Verdict::Invalid => "invalid",
            _ => "unchecked",
        })
    }

    /// Its standard property. A custom or unknown one has none.
    #[getter]
    fn property(object: &Bound<'_, Self>) -> Option<Property> {
        handle!(object, simdcss::Node::Declaration(it) => it).property().map(Property)
    }

    /// The name and the text of every longhand that it sets or resets. A longhand or a custom
    /// property gives itself, and an invalid value or an unknown property gives `None`.
    ///
    /// What cannot be split yet raises a `TypedValueError`, whose `kind` is `needs-substitution`
    /// for `var()`, `system-font`, or `unsupported` for a vendor's own word.
    fn longhands(object: &Bound<'_, Self>) -> PyResult<Option<Vec<(String, String)>>> {
        longhands_of(handle!(object, simdcss::Node::Declaration(it) => it))
    }

    /// Every URL in its value.
    fn urls(object: &Bound<'_, Self>) -> Vec<Url> {
        Url::each(object.as_super().get().0.map_project_cloned(|node, _| match node.0 {
            simdcss::Node::Declaration(declaration) => declaration.urls().into(),
            _ => unreachable!("a node has the class of its kind"),
        }))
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

    /// Its name with ASCII letters in lower case, unless it starts with `--`.
    #[getter]
    fn lower_name<'a>(object: &'a Bound<'_, Self>) -> Cow<'a, str> {
        lower(handle!(object, simdcss::Node::Value(ComponentValue::Function(it)) => it).name())
    }

    /// The component values between its parentheses.
    #[getter]
    fn values(object: &Bound<'_, Self>) -> Nodes {
        object.as_super().get().values()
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
        object.as_super().get().values()
    }
}
