//! The contents of a rule's block, and the iterators over rules and declarations.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::layout::Tree;
use super::{AtRule, Declaration, Node, QualifiedRule, Rule, Values, Walk, dropped, located};
use crate::scan::{Tag, Tape};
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

    /// Whether it is the top level of a stylesheet. Any other block of that tree follows its rule's entry.
    #[inline]
    pub(crate) fn is_stylesheet(self) -> bool {
        self.tree.read_as.is_stylesheet && self.first_entry == 0
    }

    /// Its declarations and rules.
    #[inline]
    pub fn items(self) -> Items<'a> {
        Items { rest: self, comments: false, dropped: false, is_top_level: self.is_stylesheet() }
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

    /// The nodes that hold the byte at `offset`. See [`Stylesheet::nodes_at`](super::Stylesheet::nodes_at).
    pub fn nodes_at(self, offset: usize) -> impl FusedIterator<Item = Node<'a>> + Clone + use<'a> {
        let mut walk = self.walk();
        let next = move || loop {
            let node = walk.next()?;
            let span = node.span();
            if offset < span.end {
                return (span.start <= offset).then_some(node);
            }
            walk.skip_children();
        };
        core::iter::from_fn(next).fuse()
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
    /// A declaration or a rule that error recovery or validation dropped, such as `*zoom: 1`, without
    /// any `;` that ends it. Only [`Items::with_dropped`] gives these.
    ///
    /// To a serializer it is a list of values, and no item. It cannot be edited.
    Dropped(Values<'a>),
}

impl<'a> Item<'a> {
    /// Its bytes in the source.
    pub fn span(self) -> Range<usize> {
        match self {
            Item::Declaration(declaration) => declaration.span(),
            Item::Rule(rule) => rule.span(),
            Item::Comment(comment) => comment.span(),
            Item::Dropped(values) => values.span(),
        }
    }

    /// The item as it is written.
    pub fn source(self) -> &'a str {
        match self {
            Item::Declaration(declaration) => declaration.source(),
            Item::Rule(rule) => rule.source(),
            Item::Comment(comment) => comment.source(),
            Item::Dropped(values) => values.source(),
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
    /// Its `start` advances only when what is between the entries is wanted.
    rest: Block<'a>,
    comments: bool,
    dropped: bool,
    is_top_level: bool,
}

impl<'a> Items<'a> {
    /// Gives the comments between the items too. Call it before the first `next`.
    #[must_use]
    pub fn with_comments(self) -> Items<'a> {
        Items { comments: true, ..self }
    }

    /// Gives what error recovery or validation dropped too, in its place. A comment inside such an item
    /// is part of it. Call this before the first `next`.
    ///
    /// ```
    /// let arena = simdcss::Arena::new();
    /// let style = simdcss::Parser::new().parse_block_contents(&arena, "top: 0; *zoom: 1; left: 0")?;
    /// let items = style.value().items().with_dropped();
    /// assert!(items.map(|item| item.source()).eq(["top: 0", "*zoom: 1", "left: 0"]));
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    #[must_use]
    pub fn with_dropped(self) -> Items<'a> {
        Items { dropped: true, ..self }
    }

    /// The next wanted item before the next entry. If there is none, moves past that entry's tokens.
    fn next_in_gap(&mut self) -> Option<Item<'a>> {
        let (rest, tree, linked) = (self.rest, self.rest.tree, self.rest.tree.linked);
        let entry = rest.entries().next().map(|index| tree.entry(index));
        let end = entry.map_or(rest.end, |entry| entry.first);
        for index in rest.start..end {
            if self.comments && linked.tape.tag(index).is_comment() {
                self.rest.start = index + 1;
                return Some(Item::Comment(linked.token(index)));
            }
            if self.dropped && dropped::starts_at(linked, index, self.is_top_level) {
                let after = dropped::end_of(Values::new(linked, index..end), self.is_top_level);
                self.rest.start = after;
                // A `;` is left off, unless it is all of the item or is inside an unclosed bracket.
                let has_semicolon = linked.tape.tag(after - 1) == Tag::Semicolon
                    && after - 1 > index
                    && !linked.ends_open(index..after);
                let item = Values::new(linked, index..after - u32::from(has_semicolon));
                return Some(Item::Dropped(item.trim()));
            }
        }
        self.rest.start = entry.map_or(end, |entry| tree.after(entry));
        None
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = Item<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Item<'a>> {
        if (self.comments | self.dropped)
            && let Some(item) = self.next_in_gap()
        {
            return Some(item);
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
