//! The contents of a rule's block, and the iterators over rules and declarations.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::layout::Tree;
use super::{AtRule, Declaration, QualifiedRule, Rule, Values, Walk, located};
use crate::scan::Tape;
use crate::token::Token;

/// Declarations and rules in source order: what is inside a rule's braces, a `style` attribute or
/// a whole stylesheet.
#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub(crate) tree: &'a Tree<'a>,
    first_entry: u32,
    end_entry: u32,
    start: u32,
    end: u32,
}

located!(Block, "Its bytes in the source, without the braces.");

impl<'a> Block<'a> {
    #[inline(always)]
    pub(crate) fn new(tree: &'a Tree<'a>, entries: Range<u32>, tokens: Range<u32>) -> Block<'a> {
        let Range { start, end } = tokens;
        Block { tree, first_entry: entries.start, end_entry: entries.end, start, end }
    }

    pub(crate) fn tape(self) -> &'a Tape<'a> {
        &self.tree.linked.tape
    }

    #[inline(always)]
    pub(crate) fn extent(self) -> Range<u32> {
        self.start..self.end
    }

    #[inline(always)]
    pub(crate) fn entries(self) -> Range<u32> {
        self.first_entry..self.end_entry
    }

    /// Its declarations and rules.
    #[inline]
    pub fn items(self) -> Items<'a> {
        Items { rest: self, comments: false }
    }

    /// Its declarations alone, also those that follow a nested rule.
    #[inline]
    pub fn declarations(self) -> impl FusedIterator<Item = Declaration<'a>> + Clone + use<'a> {
        self.items().filter_map(|item| match item {
            Item::Declaration(declaration) => Some(declaration),
            _ => None,
        })
    }

    /// Its rules alone.
    #[inline]
    pub fn rules(self) -> Rules<'a> {
        Rules(self.items())
    }

    /// Whether it has no declaration and no rule.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.entries().is_empty()
    }

    /// All of it as component values, with whatever error recovery dropped.
    #[inline]
    pub fn values(self) -> Values<'a> {
        Values::new(self.tree.linked, self.extent())
    }

    /// Every rule, declaration and component value in it, at any depth.
    #[inline]
    pub fn walk(self) -> Walk<'a> {
        Walk::of_block(self)
    }
}

impl<'a> IntoIterator for Block<'a> {
    type Item = Item<'a>;
    type IntoIter = Items<'a>;

    #[inline]
    fn into_iter(self) -> Items<'a> {
        self.items()
    }
}

/// One member of a [`Block`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Item<'a> {
    /// `name: value`
    Declaration(Declaration<'a>),
    /// A rule of either kind.
    Rule(Rule<'a>),
    /// A comment between the others. Only [`Items::with_comments`] gives these.
    Comment(Token<'a>),
}

impl<'a> Item<'a> {
    /// Its bytes in the source.
    pub fn span(self) -> Range<usize> {
        match self {
            Item::Declaration(declaration) => declaration.span(),
            Item::Rule(rule) => rule.span(),
            Item::Comment(comment) => comment.span(),
        }
    }

    /// The item as it is written.
    pub fn source(self) -> &'a str {
        match self {
            Item::Declaration(declaration) => declaration.source(),
            Item::Rule(rule) => rule.source(),
            Item::Comment(comment) => comment.source(),
        }
    }
}

impl<'a> From<QualifiedRule<'a>> for Rule<'a> {
    fn from(rule: QualifiedRule<'a>) -> Rule<'a> {
        Rule::Qualified(rule)
    }
}

impl<'a> From<AtRule<'a>> for Rule<'a> {
    fn from(rule: AtRule<'a>) -> Rule<'a> {
        Rule::At(rule)
    }
}

/// The iterator of [`Block::items`].
#[derive(Clone)]
pub struct Items<'a> {
    /// Its `start` advances only when comments are wanted.
    rest: Block<'a>,
    comments: bool,
}

impl<'a> Items<'a> {
    /// Gives the comments between the items too. Call it before the first `next`.
    #[must_use]
    pub fn with_comments(self) -> Items<'a> {
        Items { comments: true, ..self }
    }

    /// The next comment before the next entry. If there is none, moves past that entry's tokens.
    fn next_comment(&mut self) -> Option<Token<'a>> {
        let (rest, tree) = (self.rest, self.rest.tree);
        let entry = rest.entries().next().map(|index| tree.entry(index));
        let mut gap = rest.start..entry.map_or(rest.end, |entry| entry.first);
        let comment = gap.find(|&index| rest.tape().tag(index).is_comment());
        self.rest.start = match (comment, entry) {
            (None, Some(entry)) => tree.after(entry),
            _ => gap.start,
        };
        comment.map(|index| tree.linked.token(index))
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Item<'a>> {
        if self.comments
            && let Some(comment) = self.next_comment()
        {
            return Some(Item::Comment(comment));
        }
        let (tree, index) = (self.rest.tree, self.rest.entries().next()?);
        let entry = tree.entry(index);
        self.rest.first_entry = entry.sibling(index);
        Some(if entry.is_declaration() {
            Item::Declaration(Declaration { tree, index })
        } else {
            Item::Rule(Rule::at(tree, index))
        })
    }
}

impl FusedIterator for Items<'_> {}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// The rules of a stylesheet or a block.
#[derive(Clone)]
pub struct Rules<'a>(Items<'a>);

impl<'a> Iterator for Rules<'a> {
    type Item = Rule<'a>;

    #[inline]
    fn next(&mut self) -> Option<Rule<'a>> {
        self.0.find_map(|item| match item {
            Item::Rule(rule) => Some(rule),
            _ => None,
        })
    }
}

impl FusedIterator for Rules<'_> {}

impl fmt::Debug for Rules<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
