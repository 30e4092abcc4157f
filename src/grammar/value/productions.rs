//! Named productions, and the step that joins them into one grammar.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use super::node::{Id, Node, Shape};
use super::{Grammar, MAX_STEPS, definition};
use crate::grammar::table;

const BUILT_IN: &str = include_str!("../../../tables/value-types.txt");

/// Named productions for grammars to refer to. They may refer to one another and to themselves.
///
/// ```
/// let mut productions = simdcss::grammar::Productions::new();
/// productions.define("<line-width>", "<length [0,∞]> | thin | medium | thick")?;
/// productions.define("<'border-top-width'>", "<line-width>")?;
/// assert!(productions.compile("<'border-top-width'>{1,4}").is_ok());
///
/// let error = productions.compile("<line-width> || <line-style>").unwrap_err();
/// assert_eq!(error.to_string(), "<line-style> is not defined, at byte 16 of the grammar");
/// # Ok::<(), simdcss::grammar::GrammarError>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Productions {
    syntaxes: BTreeMap<String, String>,
}

impl Productions {
    /// None but the built-in types.
    pub fn new() -> Productions {
        Productions::default()
    }

    /// Defines `name`, with or without its `<` and `>`. It replaces an earlier or built-in one.
    ///
    /// # Errors
    ///
    /// If `syntax` is malformed. The names in it need not be defined yet.
    pub fn define(&mut self, name: &str, syntax: &str) -> Result<(), GrammarError> {
        let name = name.trim_start_matches('<').trim_end_matches('>');
        definition::read(&mut Graph::new(self), Some(name), syntax)?;
        self.syntaxes.insert(name.into(), syntax.into());
        Ok(())
    }

    /// Compiles `syntax`, with every production that it needs.
    ///
    /// # Errors
    ///
    /// If it is malformed, or needs a name that is not defined.
    pub fn compile(&self, syntax: &str) -> Result<Grammar, GrammarError> {
        let mut graph = Graph::new(self);
        let body = definition::read(&mut graph, None, syntax)?;
        let root = graph.add("", Shape::Sequence([body].into()));
        while let Some(Reference { name, node, within, offset }) = graph.pending.pop() {
            let syntax = self.syntax(name).ok_or_else(|| {
                GrammarError::new(within, offset, format!("<{name}> is not defined"))
            })?;
            let mut body = definition::read(&mut graph, Some(name), syntax)?;
            // `<'property'>` stands for one item of a property that is a list with commas.
            if let Shape::Repeat { item, comma: Some(_), .. } = graph.nodes[body as usize].shape
                && name.starts_with('\'')
            {
                body = item;
            }
            graph.nodes[node as usize].shape = Shape::Sequence([body].into());
        }
        Ok(Grammar { nodes: graph.nodes, root, max_steps: MAX_STEPS })
    }

    fn syntax(&self, name: &str) -> Option<&str> {
        self.syntaxes.get(name).map(String::as_str).or_else(|| {
            let mut built_in = table::entries(BUILT_IN).filter_map(table::production);
            built_in.find_map(|(defined, syntax)| (defined == name).then_some(syntax))
        })
    }
}

/// A grammar that is being compiled.
pub struct Graph<'s> {
    productions: &'s Productions,
    nodes: Vec<Node>,
    named: BTreeMap<&'s str, Id>,
    pending: Vec<Reference<'s>>,
}

/// A production that has a node but no body yet, and where it was first named.
struct Reference<'s> {
    name: &'s str,
    node: Id,
    within: Option<&'s str>,
    offset: usize,
}

impl<'s> Graph<'s> {
    fn new(productions: &'s Productions) -> Graph<'s> {
        Graph { productions, nodes: Vec::new(), named: BTreeMap::new(), pending: Vec::new() }
    }

    pub fn add(&mut self, name: &str, shape: Shape) -> Id {
        self.nodes.push(Node { shape, name: name.into() });
        self.nodes.len() as Id - 1
    }

    pub fn is_defined_by_caller(&self, name: &str) -> bool {
        self.productions.syntaxes.contains_key(name)
    }

    /// The one node of the production `name`.
    pub fn reference(&mut self, name: &'s str, within: Option<&'s str>, offset: usize) -> Id {
        if let Some(&node) = self.named.get(name) {
            return node;
        }
        let node = self.add(&format!("<{name}>"), Shape::Sequence(Vec::new()));
        self.named.insert(name, node);
        self.pending.push(Reference { name, node, within, offset });
        node
    }
}

/// Where and why the text of a grammar is malformed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    production: Option<String>,
    offset: usize,
    message: String,
}

impl GrammarError {
    pub(super) fn new(production: Option<&str>, offset: usize, message: String) -> GrammarError {
        GrammarError { production: production.map(String::from), offset, message }
    }

    /// The production that is at fault, without `<` and `>`, unless it is the grammar itself.
    pub fn production(&self) -> Option<&str> {
        self.production.as_deref()
    }

    /// The byte of that text at which the fault is.
    pub fn offset(&self) -> usize {
        self.offset
    }
}

impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, at byte {} of ", self.message, self.offset)?;
        match &self.production {
            Some(name) => write!(f, "<{name}>"),
            None => f.write_str("the grammar"),
        }
    }
}

impl core::error::Error for GrammarError {}
