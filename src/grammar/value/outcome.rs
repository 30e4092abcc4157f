//! What a search gives: a match that can be taken apart, or where it got furthest.

use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::{self, FusedIterator};
use core::ops::Range;

use super::contents::Contents;
use super::furthest::{END, Furthest};
use super::node::{GrammarNode, NodeId, Shape};
use super::search::Capture;
use super::term::Term;
use crate::tree::Values;

/// How an input matches a [`Grammar`](super::Grammar): a tree of [`Part`]s.
///
/// Where there are several ways, earlier alternatives and longer repetitions are preferred.
#[derive(Clone)]
pub struct Match<'a> {
    nodes: &'a [GrammarNode],
    values: Values<'a>,
    captures: Vec<Capture>,
}

impl<'a> Match<'a> {
    pub(super) fn new(
        nodes: &'a [GrammarNode],
        values: Values<'a>,
        captures: Vec<Capture>,
    ) -> Self {
        Match { nodes, values, captures }
    }

    /// Its outermost parts, in source order.
    pub fn parts(&self) -> impl FusedIterator<Item = Part<'_, 'a>> + Clone {
        self.siblings(0..self.captures.len())
    }

    /// The parts called `name` at any depth, in source order.
    pub fn all(&self, name: &str) -> impl FusedIterator<Item = Part<'_, 'a>> + Clone {
        self.named(0..self.captures.len(), name)
    }

    /// The first of [`all`](Self::all).
    pub fn get(&self, name: &str) -> Option<Part<'_, 'a>> {
        self.all(name).next()
    }

    /// For a rule with a block, the production that its grammar gives that block.
    pub fn contents(&self) -> Option<Contents> {
        match self.nodes[self.captures.last()?.node as usize].shape {
            Shape::Term(Term::Block(contents)) => Some(contents),
            _ => None,
        }
    }

    fn siblings(&self, mut rest: Range<usize>) -> impl FusedIterator<Item = Part<'_, 'a>> + Clone {
        let next = move || {
            let index = rest.clone().next()?;
            rest.start += self.captures[index].size;
            Some(Part { whole: self, index })
        };
        iter::from_fn(next).fuse()
    }

    fn named<'m, 'n>(
        &'m self,
        captures: Range<usize>,
        name: &'n str,
    ) -> impl FusedIterator<Item = Part<'m, 'a>> + Clone + use<'m, 'n, 'a> {
        captures.map(|index| Part { whole: self, index }).filter(move |part| part.name() == name)
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.parts()).finish()
    }
}

/// A type, keyword, literal, function or block of the grammar, and the values that it matched.
/// Groups and multipliers make no parts, and neither does what matched nothing.
#[derive(Clone, Copy)]
pub struct Part<'m, 'a> {
    whole: &'m Match<'a>,
    index: usize,
}

impl<'m, 'a> Part<'m, 'a> {
    /// What the grammar calls it, without a range: `<length>`, `<'width'>`, `auto`, `/`, `rgb()`.
    /// A simple block is `()`, `[]` or `{}`.
    pub fn name(self) -> &'a str {
        &self.whole.nodes[self.whole.captures[self.index].node as usize].name
    }

    /// The values that it matched.
    pub fn values(self) -> Values<'a> {
        let Capture { start, end, .. } = self.whole.captures[self.index];
        Values::new(self.whole.values.linked, start..end).trim()
    }

    /// The parts directly inside it, in source order.
    pub fn parts(self) -> impl FusedIterator<Item = Part<'m, 'a>> + Clone {
        self.whole.siblings(self.inside())
    }

    /// The parts called `name` at any depth inside it, in source order.
    pub fn all(self, name: &str) -> impl FusedIterator<Item = Part<'m, 'a>> + Clone {
        self.whole.named(self.inside(), name)
    }

    /// The first of [`all`](Self::all).
    pub fn get(self, name: &str) -> Option<Part<'m, 'a>> {
        self.all(name).next()
    }

    fn inside(self) -> Range<usize> {
        self.index + 1..self.index + self.whole.captures[self.index].size
    }
}

impl fmt::Debug for Part<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Part({:?}, {:?})", self.name(), self.values().source())
    }
}

/// The furthest place that a [`Grammar`](super::Grammar) could reach in its input, and what it
/// expected there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mismatch {
    span: Range<usize>,
    expected: Vec<String>,
}

impl Mismatch {
    pub(super) fn new(nodes: &[GrammarNode], values: Values<'_>, furthest: &Furthest) -> Mismatch {
        let mut ids = furthest.expected(nodes, |node| !node.name.is_empty());
        ids.sort_unstable();
        let name = |id: NodeId| if id == END { "the end" } else { &nodes[id as usize].name };
        let mut seen = BTreeSet::new();
        let names = ids.into_iter().map(name).filter(|it| !it.is_empty() && seen.insert(*it));
        let mut expected: Vec<_> = names.map(String::from).collect();
        if expected.len() > 1 {
            // It is no token, so it helps only where nothing else could have come.
            expected.retain(|name| name != "<no-whitespace>");
        }
        Mismatch { span: furthest.span(values), expected }
    }

    /// The bytes of the token there. They are none at the end of the input.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Each thing that could have come: the [name](Part::name) of a part, or `the end` for the end
    /// of the input or of a function or block.
    pub fn expected(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.expected.iter().map(String::as_str)
    }

    /// What was expected, in words.
    pub(crate) fn expectation(&self) -> String {
        const SHOWN: usize = 8;
        let (mut words, count) = (String::from("expected "), self.expected.len());
        for (index, name) in self.expected().take(SHOWN).enumerate() {
            let separator = if index == 0 {
                ""
            } else if index + 1 < count {
                ", "
            } else {
                " or "
            };
            let quote =
                if name == "the end" || name.len() > 1 && name.starts_with('<') { "" } else { "`" };
            words.extend([separator, quote, name, quote]);
        }
        if count == 0 || count > SHOWN {
            words.push_str(if count == 0 { "something else" } else { " or others" });
        }
        words
    }
}

impl fmt::Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.expectation(), self.span.start)
    }
}

impl core::error::Error for Mismatch {}
