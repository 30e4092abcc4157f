//! Grammars in the value definition syntax of CSS Values 4, with the additions of section 7. They
//! take component values and give a match (sections 5.4.1 and 5.4.2).
//!
//! `definition` compiles the text into the graph of `node`. `search` walks that graph over the
//! input, and asks `term` about each leaf.

mod definition;
mod math;
mod node;
mod numeric;
mod outcome;
mod productions;
mod search;
mod term;
mod types;

use alloc::vec::Vec;
use core::fmt;

use node::{Id, Node, Shape};
pub use outcome::{Match, Mismatch, Part};
pub use productions::{GrammarError, Productions};
use term::{Subject, Term};
pub use types::Contents;
pub(super) use types::WIDE_KEYWORDS;

use super::SelectorParser;
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::{AtRule, QualifiedRule, Rule, Values};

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
    nodes: Vec<Node>,
    root: Id,
    max_steps: usize,
}

/// The outer `Err` of each match says that it needed more than [`max_steps`](Self::max_steps).
impl Grammar {
    /// Compiles `syntax` with the built-in types. [`Productions`] adds others.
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
        self.match_values(values, &mut SelectorParser::new(), self.max_steps)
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
        self.match_rule(rule, &mut SelectorParser::new(), self.max_steps)
    }

    pub(super) fn match_values<'a>(
        &'a self,
        values: Values<'a>,
        selectors: &mut SelectorParser,
        max_steps: usize,
    ) -> Result<Result<Match<'a>, Mismatch>, Error> {
        search::run(self, Subject::new(values, false, selectors), max_steps)
    }

    pub(super) fn match_rule<'a>(
        &'a self,
        rule: Rule<'a>,
        selectors: &mut SelectorParser,
        max_steps: usize,
    ) -> Result<Result<Match<'a>, Mismatch>, Error> {
        let (Rule::Qualified(QualifiedRule { tree, index }) | Rule::At(AtRule { tree, index })) =
            rule;
        let entry = tree.entry(index);
        let values = Values::new(tree.linked, entry.first..tree.after(entry));
        let lacks_semicolon = rule.block().is_none() && !tree.stops_at(entry, Tag::Semicolon);
        search::run(self, Subject::new(values, lacks_semicolon, selectors), max_steps)
    }

    /// The names of the at-keywords in it.
    pub(super) fn at_keywords(&self) -> impl Iterator<Item = &str> {
        self.nodes.iter().filter_map(|node| match &node.shape {
            Shape::Term(Term::AtKeyword(name)) => Some(&**name),
            _ => None,
        })
    }

    fn node(&self, id: Id) -> &Node {
        &self.nodes[id as usize]
    }
}

impl fmt::Debug for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Grammar").field("max_steps", &self.max_steps).finish_non_exhaustive()
    }
}
