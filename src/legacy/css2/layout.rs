//! How a tree is stored. The parser writes these types, and the handles read them.

use core::ops::Range;

use crate::legacy::Token;
use crate::legacy::tape::Tape;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Root,
    Charset,
    Import,
    Media,
    Page,
    FontFace,
    RuleSet,
    Selector,
    SimpleSelector,
    Qualifier,
    Declaration,
    Term,
}

/// A stretch of tokens that one production derives. Names and values are read from those tokens.
#[derive(Clone, Copy)]
pub struct Entry {
    pub role: Role,
    /// The combinator before a simple selector, the operator before a term, or the `!` of an
    /// important declaration.
    pub mark: Option<u8>,
    pub first: u32,
    /// The token after its last, which is not whitespace.
    pub end: u32,
    /// The entry after all that it contains.
    pub next: u32,
}

pub struct Tree<'a> {
    pub tape: &'a Tape<'a>,
    /// The root first. Each entry comes just before what it contains.
    pub entries: &'a [Entry],
}

/// What every handle holds.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub tree: &'a Tree<'a>,
    pub index: u32,
}

impl<'a> Node<'a> {
    pub fn entry(self) -> Entry {
        self.tree.entries[self.index as usize]
    }

    pub fn extent(self) -> Range<u32> {
        self.entry().first..self.entry().end
    }

    /// The nodes directly inside it.
    pub fn children(self) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        let within =
            move |index: u32| (index < self.entry().next).then_some(Node { index, ..self });
        core::iter::successors(within(self.index + 1), move |child| within(child.entry().next))
    }

    pub fn children_of(self, role: Role) -> impl Iterator<Item = Node<'a>> + Clone + use<'a> {
        self.children().filter(move |child| child.entry().role == role)
    }

    /// Its tokens, without whitespace and comments.
    pub fn words(self) -> impl Iterator<Item = Token<'a>> + Clone + use<'a> {
        let tokens = self.extent().map(move |index| Token { tape: self.tree.tape, index });
        tokens.filter(|token| !token.tag().is_trivia())
    }

    /// One of its words, which the grammar requires it to have.
    pub fn word(self, place: usize) -> Token<'a> {
        self.words().nth(place).expect("the production has this many tokens")
    }
}
