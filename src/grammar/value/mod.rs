//! Grammars in the value definition syntax of CSS Values 4, with the additions of section 7. They
//! take component values and give a match (sections 5.4.1 and 5.4.2).
//!
//! `definition` compiles the text into a `graph` of `node`s. `search` walks that graph over the
//! input, and asks the `subject` whether each leaf, a `term`, matches. It is the definition of a
//! match. `standard` holds the grammars of the standards, and runs them through an `automaton`
//! first. `gaps` matches a value before its variables are known.

// Each module imports only from those before it.
mod contents;
mod error;
mod published;

pub(crate) mod math;
mod numeric;
mod prose;
mod starts;
mod term;

mod node;

mod graph;

mod types;

mod definition;

mod furthest;
mod subject;

mod search;

mod explain;
mod outcome;

mod automaton;

mod gaps;

mod productions;

mod standard;

#[cfg(feature = "typed")]
mod runs;

use alloc::vec::Vec;
use core::fmt;

pub(super) use automaton::TokenClass;
pub use contents::Contents;
pub use error::GrammarError;
pub(crate) use node::NodeId;
use node::{GrammarNode, Shape};
pub use outcome::{Match, Mismatch, Part};
pub use productions::Productions;
pub(crate) use published::{Descriptors, is_plain_var, is_substitution, substitution_grammar};
pub(crate) use standard::StandardGrammars;
pub(super) use subject::{Matchable, Workspace};
use subject::{Operands, Subject};
use term::Term;

use crate::error::Error;
use crate::tree::{Rule, Values};

/// The default of [`Grammar::max_steps`].
pub(super) const MAX_STEPS: usize = 1_000_000;

/// A compiled grammar for a value or a rule.
///
/// ```
/// use simdcss::{Arena, Parser, grammar::Grammar};
///
/// let shadow = Grammar::new("<color>? && <length>{2,4} && inset?")?;
/// let arena = Arena::new();
/// let values = |css| Parser::new().parse_component_values(&arena, css).map(|it| it.value());
///
/// let found = shadow.parse(values("inset 0 calc(1px + 1em) red")?)?.unwrap();
/// let lengths: Vec<_> = found.all("<length>").map(|part| part.values().source()).collect();
/// assert_eq!(lengths, ["0", "calc(1px + 1em)"]);
///
/// let mismatch = shadow.parse(values("1px red")?)?.unwrap_err();
/// assert_eq!(mismatch.to_string(), "expected <length> at byte 4");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Grammar {
    nodes: Vec<GrammarNode>,
    root: NodeId,
    max_steps: usize,
}

/// The outer `Err` of each match says that it needed more than [`max_steps`](Self::max_steps).
impl Grammar {
    /// Compiles `syntax` with the built-in types, and the standard properties such as `<'border'>`.
    /// [`Productions`] adds others.
    pub fn new(syntax: &str) -> Result<Grammar, GrammarError> {
        Productions::new().compile(syntax)
    }

    /// Refuses a match that takes more than `steps`, which bounds its time, and its heap to 64
    /// bytes a step. The default is 1,000,000, which leaves room for a list of 2,000 items.
    #[must_use]
    pub fn max_steps(self, steps: usize) -> Grammar {
        Grammar { max_steps: steps, ..self }
    }

    /// Matches all of `values` (section 5.4.1).
    pub fn parse<'a>(&'a self, values: Values<'a>) -> Result<Result<Match<'a>, Mismatch>, Error> {
        self.search(values.into(), &mut Workspace::default(), self.max_steps)
    }

    /// Matches each part of `values` between commas by itself (section 5.4.2).
    pub fn parse_list<'a>(
        &'a self,
        values: Values<'a>,
    ) -> Result<Vec<Result<Match<'a>, Mismatch>>, Error> {
        if values.trim().is_empty() {
            return Ok(Vec::new());
        }
        values.split_commas().map(|part| self.parse(part)).collect()
    }

    /// Matches a whole rule against a grammar such as `@font-face { <declaration-list> }`.
    /// [`Match::contents`] then says what its block may hold.
    pub fn parse_rule<'a>(&'a self, rule: Rule<'a>) -> Result<Result<Match<'a>, Mismatch>, Error> {
        self.search(rule.into(), &mut Workspace::default(), self.max_steps)
    }

    /// A calculation in a standard grammar takes operands such as `anchor()` on trust, and they are
    /// matched afterwards. If one fails, another alternative may still take the calculation:
    /// `<'width'> | <'top'>` takes `calc(anchor(top))` only as the second. So the search starts again
    /// without trust in those that failed. All the searches share one budget of steps.
    pub(super) fn search<'a>(
        &'a self,
        input: Matchable<'a>,
        workspace: &mut Workspace,
        max_steps: usize,
    ) -> Result<Result<Match<'a>, Mismatch>, Error> {
        let (nodes, values) = (&self.nodes, input.values);
        let mut steps = 0;
        let mut run = |root, input, workspace: &mut Workspace, refuted: &Operands| {
            let mut subject = Subject::new(input, workspace);
            subject.refuted = Some(refuted);
            subject.steps = steps;
            let outcome = search::run(nodes, root, &mut subject, max_steps);
            steps = subject.steps;
            outcome
        };
        let mut refuted = Operands::new();
        // It says more than that a whole calculation does not fit.
        let mut first_mismatch = None;
        loop {
            workspace.operands.clear();
            let captures = match run(self.root, input, workspace, &refuted)? {
                Ok(captures) => captures,
                Err(furthest) => {
                    let of_whole = || Mismatch::new(nodes, values, &furthest);
                    return Ok(Err(first_mismatch.unwrap_or_else(of_whole)));
                }
            };
            let refuted_before = refuted.len();
            while let Some((at, node)) = workspace.operands.pop_first() {
                let operand = Values::new(values.linked, at..values.linked.after_value(at));
                if let Err(furthest) = run(node, operand.into(), workspace, &refuted)? {
                    first_mismatch.get_or_insert_with(|| Mismatch::new(nodes, operand, &furthest));
                    refuted.insert((at, node));
                }
            }
            if refuted.len() == refuted_before {
                return Ok(Ok(Match::new(nodes, values, captures)));
            }
        }
    }

    /// The names of the at-keywords in it.
    pub(super) fn at_keywords(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter_map(|node| match &node.shape {
            Shape::Term(Term::AtKeyword(name)) => Some(&**name),
            _ => None,
        })
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("max_steps", &self.max_steps).finish_non_exhaustive()
    }
}
