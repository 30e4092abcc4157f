//! A walk over everything in a tree. Entries and tokens are both stored in the order of the walk,
//! so it needs no stack.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::layout::Tree;
use super::{Block, ComponentValue, Declaration, Rule, Values};
use crate::scan::Tag;

/// Anything that a [`Walk`] meets.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Node<'a> {
    /// A rule. Its prelude follows, and then its block.
    Rule(Rule<'a>),
    /// A declaration. Its value follows.
    Declaration(Declaration<'a>),
    /// A component value. If it is a function or a block, what it holds follows.
    Value(ComponentValue<'a>),
}

impl<'a> Node<'a> {
    /// Its bytes in the source.
    pub fn span(self) -> Range<usize> {
        match self {
            Node::Rule(rule) => rule.span(),
            Node::Declaration(declaration) => declaration.span(),
            Node::Value(value) => value.span(),
        }
    }

    /// The node as it is written.
    pub fn source(self) -> &'a str {
        match self {
            Node::Rule(rule) => rule.source(),
            Node::Declaration(declaration) => declaration.source(),
            Node::Value(value) => value.source(),
        }
    }
}

/// Visits each node before its children, in source order, and leaves out comments. It allocates
/// nothing and does not recurse.
///
/// ```
/// use simdcss::{Node, Rule};
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "a { top: 0 } @media print { a { left: 0 } }")?;
/// let (mut walk, mut names) = (sheet.walk(), Vec::new());
/// while let Some(node) = walk.next() {
///     match node {
///         Node::Rule(Rule::At(_)) => walk.skip_children(),
///         Node::Declaration(declaration) => names.push(declaration.name()),
///         _ => {}
///     }
/// }
/// assert_eq!(names, ["top"]);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone)]
pub struct Walk<'a> {
    tree: Option<&'a Tree<'a>>,
    entries: Range<u32>,
    /// What is left of the current prelude or value. It may start inside a block.
    tokens: Values<'a>,
    last: Last,
}

/// Where the node given last is: just before the `entries`, or just before the `tokens`.
#[derive(Clone, Copy)]
enum Last {
    Nothing,
    Entry,
    Token,
}

impl<'a> Walk<'a> {
    #[inline]
    pub(super) fn of_block(block: Block<'a>) -> Walk<'a> {
        let tokens = Values::new(block.tree.linked, 0..0);
        Walk { tree: Some(block.tree), entries: block.entries(), tokens, last: Last::Nothing }
    }

    #[inline]
    pub(super) fn of_values(tokens: Values<'a>) -> Walk<'a> {
        Walk { tree: None, entries: 0..0, tokens, last: Last::Nothing }
    }

    /// Passes over everything inside the node that `next` gave last.
    #[inline]
    pub fn skip_children(&mut self) {
        match (core::mem::replace(&mut self.last, Last::Nothing), self.tree) {
            (Last::Token, _) => {
                self.tokens.start = self.tokens.linked.after_value(self.tokens.start - 1);
            }
            (Last::Entry, Some(tree)) => {
                let index = self.entries.start - 1;
                self.entries.start = tree.entry(index).sibling(index);
                self.tokens.start = self.tokens.end;
            }
            _ => {}
        }
    }
}

impl<'a> Iterator for Walk<'a> {
    type Item = Node<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Node<'a>> {
        let linked = self.tokens.linked;
        while self.tokens.start < self.tokens.end {
            let token = linked.token(self.tokens.start);
            self.tokens.start += 1;
            self.last = Last::Token;
            if token.is_ordinary() {
                return Some(Node::Value(ComponentValue::Token(token)));
            }
            // A closer is part of its block, unless it closes nothing.
            let tag = token.tag();
            if !tag.is_in(Tag::COMMENTS | Tag::CLOSERS)
                || (tag.is_closer() && linked.is_stray(token.index))
            {
                return Some(Node::Value(ComponentValue::at(linked, token.index)));
            }
        }
        self.last = Last::Nothing;
        let (tree, index) = (self.tree?, self.entries.next()?);
        self.last = Last::Entry;
        Some(if tree.entry(index).is_declaration() {
            let declaration = Declaration { tree, index };
            self.tokens = declaration.values();
            Node::Declaration(declaration)
        } else {
            let rule = Rule::at(tree, index);
            self.tokens = rule.prelude();
            Node::Rule(rule)
        })
    }
}

impl FusedIterator for Walk<'_> {}

impl fmt::Debug for Walk<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Walk").finish_non_exhaustive()
    }
}
