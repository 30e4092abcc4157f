//! The `type` of a node, and the sets of types that `find_all` takes.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyFrozenSet, PyString};
use simdcss::{ComponentValue, Node, Rule, TokenKind};

use crate::names::NameSet;

#[derive(Clone, Copy)]
pub enum NodeType {
    QualifiedRule,
    AtRule,
    Declaration,
    Block,
    /// A whole function has the type of its first token.
    Token(TokenKind),
}

/// Every [`NodeType::index`] is less. The library has fewer than 32 kinds of token.
const INDICES: usize = u64::BITS as usize;

impl NodeType {
    pub fn of(node: Node<'_>) -> NodeType {
        match node {
            Node::Rule(Rule::Qualified(_)) => NodeType::QualifiedRule,
            Node::Rule(Rule::At(_)) => NodeType::AtRule,
            Node::Declaration(_) => NodeType::Declaration,
            Node::Value(ComponentValue::Token(token)) => NodeType::Token(token.kind()),
            Node::Value(ComponentValue::Function(_)) => NodeType::Token(TokenKind::Function),
            Node::Value(ComponentValue::Block(_)) => NodeType::Block,
            _ => unreachable!("the library has no other node"),
        }
    }

    fn all() -> impl Iterator<Item = NodeType> {
        use TokenKind::*;
        #[rustfmt::skip]
        let tokens = [
            Ident, Function, AtKeyword, Hash, String, BadString, Url, BadUrl, Delim, Number,
            Percentage, Dimension, UnicodeRange, Whitespace, Comment, Cdo, Cdc, Colon, Semicolon,
            Comma, OpenSquare, CloseSquare, OpenParen, CloseParen, OpenCurly, CloseCurly,
        ];
        let others =
            [NodeType::QualifiedRule, NodeType::AtRule, NodeType::Declaration, NodeType::Block];
        others.into_iter().chain(tokens.map(NodeType::Token))
    }

    fn named(name: &str) -> PyResult<NodeType> {
        NodeType::all().find(|it| it.name() == name).ok_or_else(|| {
            let names = NodeType::all().map(NodeType::name).collect::<Vec<_>>().join(" ");
            PyValueError::new_err(format!("no node has the type {name:?}; the types are: {names}"))
        })
    }

    fn name(self) -> &'static str {
        match self {
            NodeType::QualifiedRule => "qualified-rule",
            NodeType::AtRule => "at-rule",
            NodeType::Declaration => "declaration",
            NodeType::Block => "block",
            NodeType::Token(kind) => kind.name(),
        }
    }

    fn index(self) -> usize {
        match self {
            NodeType::QualifiedRule => 0,
            NodeType::AtRule => 1,
            NodeType::Declaration => 2,
            NodeType::Block => 3,
            NodeType::Token(kind) => 4 + kind as usize,
        }
    }

    /// Its name as a `str`. Each is made once, so that comparing and hashing it are quick.
    pub fn to_str(self, py: Python<'_>) -> &Bound<'_, PyString> {
        static NAMES: [PyOnceLock<Py<PyString>>; INDICES] = [const { PyOnceLock::new() }; INDICES];
        NAMES[self.index()].get_or_init(py, || PyString::intern(py, self.name()).unbind()).bind(py)
    }
}

/// A set of types, with a bit for each. A name that is no type is refused: a filter that looks for
/// a misspelt one would find nothing, and let everything through.
#[derive(Clone, Copy)]
pub struct TypeSet(u64);

impl TypeSet {
    /// The types that are in `only` and not in `skip`.
    pub fn chosen(only: Option<TypeSet>, skip: Option<TypeSet>) -> TypeSet {
        TypeSet(only.map_or(u64::MAX, |it| it.0) & !skip.map_or(0, |it| it.0))
    }

    pub fn has(self, node: Node<'_>) -> bool {
        (self.0 >> NodeType::of(node).index()) & 1 == 1
    }

    fn read(names: &Bound<'_, PyAny>) -> PyResult<TypeSet> {
        let bit = |name: PyResult<Bound<'_, PyAny>>| -> PyResult<u64> {
            Ok(1 << NodeType::named(name?.extract()?)?.index())
        };
        names.try_iter()?.try_fold(TypeSet(0), |set, name| Ok(TypeSet(set.0 | bit(name)?)))
    }
}

impl FromPyObject<'_, '_> for TypeSet {
    type Error = PyErr;

    fn extract(names: Borrowed<'_, '_, PyAny>) -> PyResult<TypeSet> {
        // Reading a set takes longer than searching a declaration, and a program passes the same
        // few again and again. So the bits of each frozenset are kept, up to this many.
        const MOST_KEPT: usize = 64;
        static KEPT: PyOnceLock<Py<PyDict>> = PyOnceLock::new();
        if !names.is_exact_instance_of::<PyFrozenSet>() {
            names.extract::<NameSet<'_>>()?;
            return TypeSet::read(&names);
        }
        let py = names.py();
        let kept = KEPT.get_or_init(py, || PyDict::new(py).unbind()).bind(py);
        if let Some(bits) = kept.get_item(names)? {
            return Ok(TypeSet(bits.extract()?));
        }
        let set = TypeSet::read(&names)?;
        if kept.len() == MOST_KEPT {
            kept.clear();
        }
        kept.set_item(names, set.0)?;
        Ok(set)
    }
}
