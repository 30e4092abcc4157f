//! Named productions, and the step that joins them into one graph.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::definition::{self, Author};
use super::error::GrammarError;
use super::graph::{Graph, Names};
use super::node::{NodeId, Shape};
use super::{Grammar, MAX_STEPS, published};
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
    has_standard_types: bool,
}

impl Productions {
    /// None but the built-in types, and the standard properties such as `<'border'>`.
    pub fn new() -> Productions {
        Productions::default()
    }

    /// Also every other type and function of the standards, such as `<line-style>` or `<rotate()>`.
    ///
    /// A standard grammar matches what validation accepts for it. So the names inside it keep their
    /// standard meaning, whatever is [defined](Self::define) here.
    ///
    /// ```
    /// let grammar = simdcss::grammar::Productions::standard().compile("<'border'> / <shadow>")?;
    ///
    /// let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
    /// let values = parser.parse_component_values(&arena, "1px solid red / 0 0 2px")?.value();
    /// assert_eq!(grammar.parse(values)??.get("<line-style>").unwrap().values().source(), "solid");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn standard() -> Productions {
        Productions { has_standard_types: true, ..Productions::default() }
    }

    /// Defines `name`, with or without its `<` and `>`. It replaces an earlier or built-in one.
    ///
    /// # Errors
    ///
    /// If `syntax` is malformed. The names in it need not be defined yet.
    pub fn define(&mut self, name: &str, syntax: &str) -> Result<(), GrammarError> {
        let name = name.trim_start_matches('<').trim_end_matches('>');
        let author = Author::Caller(&self.syntaxes);
        definition::read(&mut Graph::default(), author, Some(name), syntax)?;
        self.syntaxes.insert(name.into(), syntax.into());
        Ok(())
    }

    /// Compiles `syntax`, with every production that it needs.
    ///
    /// # Errors
    ///
    /// If it is malformed, or needs a name that is not defined.
    pub fn compile(&self, syntax: &str) -> Result<Grammar, GrammarError> {
        let (mut graph, author) = (Graph::default(), Author::Caller(&self.syntaxes));
        let root = link(&mut graph, author, syntax, |name| self.find(name))?;
        Ok(Grammar { nodes: graph.nodes, root, max_steps: MAX_STEPS })
    }

    /// What the caller's `name` stands for.
    fn find(&self, name: &str) -> Option<(Author<'_>, &str)> {
        if let Some(syntax) = self.syntaxes.get(name) {
            return Some((Author::Caller(&self.syntaxes), syntax));
        }
        if let Some(syntax) = built_in(name) {
            return Some((Author::BuiltIn(&self.syntaxes), syntax));
        }
        let is_property = name.starts_with('\'');
        standard(name).filter(|_| is_property || self.has_standard_types)
    }
}

fn standard(name: &str) -> Option<(Author<'static>, &'static str)> {
    Some((Author::Standard, published::syntax(published::index_of(name)?)))
}

fn built_in(name: &str) -> Option<&'static str> {
    let mut entries = table::entries(BUILT_IN).filter_map(table::production);
    match entries.find(|&(defined, _)| defined == name)?.1 {
        " (as published)" => published::index_of(name).map(published::syntax),
        syntax => Some(syntax),
    }
}

/// Adds `syntax` to `graph`, with each production that it needs and the graph lacks, and gives its
/// root. `find` gives the text of a production that a caller has named.
pub fn link<'s>(
    graph: &mut Graph,
    author: Author<'_>,
    syntax: &str,
    find: impl Fn(&str) -> Option<(Author<'s>, &'s str)>,
) -> Result<NodeId, GrammarError> {
    let first_new = graph.nodes.len();
    let body = definition::read(graph, author, None, syntax)?;
    let root = graph.add("", Shape::Sequence([body].into()));
    while let Some(reference) = graph.undefined.pop() {
        let name = &*reference.name;
        let found = match reference.names {
            Names::Callers => find(name),
            Names::Standard => standard(name),
        };
        let (author, syntax) = found.ok_or_else(|| {
            let message = format!("<{name}> is not defined");
            GrammarError::new(reference.within.as_deref(), reference.offset, message)
        })?;
        let mut body = definition::read(graph, author, Some(name), syntax)?;
        // `<'property'>` stands for one item of a property that is a list with commas.
        if let Shape::Repeat { item, comma: Some(_), .. } = graph.nodes[body as usize].shape
            && name.starts_with('\'')
        {
            body = item;
        }
        graph.nodes[reference.node as usize].shape = Shape::Sequence([body].into());
    }
    graph.find_starts(first_new);
    Ok(root)
}
