//! Matches values against the standard grammars. Each is compiled when it is first needed, into one
//! graph in which they share their productions.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::automaton::Automaton;
use super::definition::Author;
use super::explain::Expectation;
use super::gaps::GapSearch;
use super::graph::Graph;
use super::node::NodeId;
use super::starts::Starts;
use super::subject::{Matchable, Subject, Workspace};
use super::{MAX_STEPS, productions, published, search};
use crate::error::Error;
use crate::grammar::dialect::Vocabulary;
use crate::grammar::names::Property;
use crate::tree::Values;

/// Stands for the root of a grammar that is not compiled yet.
const UNCOMPILED: NodeId = NodeId::MAX;

/// The automaton counts no steps. So that the budget still means something for a prelude, one with
/// fewer steps than this for each token is left to the general matcher, which refuses it if need
/// be.
const STEPS_PER_TOKEN: usize = 8;

#[derive(Clone)]
pub struct StandardGrammars {
    pub(super) graph: Graph,
    /// For each of the published grammars, its root.
    roots: Vec<NodeId>,
    other_roots: BTreeMap<Box<str>, NodeId>,
    pub(super) automaton: Automaton,
    /// What the search with gaps has worked out about the nodes.
    takes: Vec<Option<Starts>>,
    pub workspace: Workspace,
    /// What is accepted beside these grammars.
    pub vocabulary: Vocabulary,
    pub max_steps: usize,
}

impl StandardGrammars {
    pub fn new() -> StandardGrammars {
        StandardGrammars {
            graph: Graph::default(),
            roots: vec![UNCOMPILED; published::COUNT],
            other_roots: BTreeMap::new(),
            automaton: Automaton::default(),
            takes: Vec::new(),
            workspace: Workspace::default(),
            vocabulary: Vocabulary::default(),
            max_steps: MAX_STEPS,
        }
    }

    /// The root of `syntax`, which is compiled only the first time. It names standard productions.
    pub fn root_of(&mut self, syntax: &str) -> NodeId {
        self.other_roots.get(syntax).copied().unwrap_or_else(|| {
            let root = self.compile(syntax);
            self.other_roots.insert(syntax.into(), root);
            root
        })
    }

    fn compile(&mut self, syntax: &str) -> NodeId {
        productions::link(&mut self.graph, Author::Standard, syntax, |_| None)
            .unwrap_or_else(|error| unreachable!("the tests compile all the tables: {error}"))
    }

    /// The root of the published grammar `index`. That of a property takes the CSS-wide keywords
    /// too.
    #[inline(always)]
    pub fn root(&mut self, index: u16) -> NodeId {
        match self.roots[usize::from(index)] {
            UNCOMPILED => self.compile_published(index),
            root => root,
        }
    }

    #[cold]
    fn compile_published(&mut self, index: u16) -> NodeId {
        let syntax = published::syntax(index);
        self.roots[usize::from(index)] = match usize::from(index) < Property::ALL.len() {
            true => self.compile(&[syntax, " | <css-wide-keyword>"].concat()),
            false => self.compile(syntax),
        };
        self.roots[usize::from(index)]
    }

    /// Whether `values` match the published grammar `index`, if what is known so far is enough to
    /// tell.
    #[inline(always)]
    pub fn matches_at_once(&self, index: u16, values: Values<'_>) -> Option<bool> {
        let root = Some(self.roots[usize::from(index)]).filter(|&root| root != UNCOMPILED)?;
        self.automaton.run_known(root, values)
    }

    /// Whether what is known so far shows that `values` do not match the grammar `root`.
    #[inline(never)]
    pub fn is_known_mismatch(&self, root: NodeId, values: Values<'_>) -> bool {
        self.automaton.run_known(root, values) == Some(false)
    }

    /// The token at which `values` fail to match the grammar `root`, if they do so whatever their
    /// substitution functions give.
    pub fn dead_end_with_gaps(&mut self, root: NodeId, values: Values<'_>) -> Option<u32> {
        GapSearch::dead_end(&self.graph.nodes, &mut self.takes, root, values, &mut self.workspace)
    }

    /// Whether `input` matches the grammar `root`.
    pub fn matches(&mut self, root: NodeId, input: Matchable<'_>) -> Result<bool, Error> {
        Ok(self.first_mismatch(root, input)?.is_none())
    }

    /// Where and why `input` does not match the grammar `root`, which it must not. The words begin
    /// with `subject`, and say that the `item` is dropped.
    #[cold]
    pub fn explain(
        &mut self,
        root: NodeId,
        input: Matchable<'_>,
        subject: String,
        item: &str,
    ) -> (Range<usize>, String) {
        // What is expected at a dead end of the automaton depends on the grammar alone, so the
        // general matcher is asked only once.
        let dead_end = self.automaton.dead_end(root, input.values);
        if let Some((at, dead_end)) = dead_end
            && let Some(expectation) = self.automaton.expectation(dead_end)
        {
            return expectation.explain(input.values, at, subject, item);
        }
        let whole = root;
        let (root, input) =
            self.first_mismatch(root, input).ok().flatten().unwrap_or((root, input));
        let (nodes, values) = (&self.graph.nodes, input.values);
        let outcome =
            search::run(nodes, root, &mut Subject::new(input, &mut self.workspace), self.max_steps);
        // The automaton can settle a value that is too long to explain.
        let Ok(Err(furthest)) = outcome else {
            let at = dead_end.map_or(values.start, |(at, _)| at);
            return Expectation::vague().explain(values, at, subject, item);
        };
        let expectation = Expectation::new(nodes, values, &furthest);
        if root != whole && furthest.at == values.start {
            return expectation.in_calculation().explain(values, furthest.at, subject, item);
        }
        let explanation = expectation.explain(values, furthest.at, subject, item);
        // Finding the mismatch again may have made the automaton start afresh, with other states.
        if let Some((_, dead_end)) =
            self.automaton.dead_end(root, values).filter(|it| it.0 == furthest.at)
        {
            self.automaton.set_expectation(dead_end, expectation);
        }
        explanation
    }

    /// What does not match its grammar, if anything: `input`, or an operand of a calculation in it.
    fn first_mismatch<'a>(
        &mut self,
        mut root: NodeId,
        mut input: Matchable<'a>,
    ) -> Result<Option<(NodeId, Matchable<'a>)>, Error> {
        let (nodes, linked) = (&self.graph.nodes, input.values.linked);
        if !self.workspace.operands.is_empty() {
            self.workspace.operands.clear();
        }
        loop {
            let mut subject = Subject::new(input, &mut self.workspace);
            let is_affordable = input.prelude_len <= self.max_steps / STEPS_PER_TOKEN;
            let is_match = match is_affordable
                .then(|| self.automaton.run(nodes, root, &mut subject))
                .flatten()
            {
                Some(answer) => answer,
                None => {
                    subject.steps = 0;
                    search::run(nodes, root, &mut subject, self.max_steps)?.is_ok()
                }
            };
            if !is_match {
                return Ok(Some((root, input)));
            }
            let Some((at, node)) = self.workspace.operands.pop_first() else { return Ok(None) };
            (root, input) = (node, Values::new(linked, at..linked.after_value(at)).into());
        }
    }
}
