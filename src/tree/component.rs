//! One component value: a token, a function or a simple block.

use core::ops::Range;

use super::layout::Linked;
use super::{Values, located};
use crate::scan::{Tag, Tape};
use crate::token::{Text, Token};

/// One value in a prelude or a declaration.
#[derive(Clone, Copy, Debug)]
pub enum ComponentValue<'a> {
    /// Any token that opens nothing. A closing bracket is one only if it matches none.
    Token(Token<'a>),
    /// `name( … )`
    Function(Function<'a>),
    /// `( … )`, `[ … ]` or `{ … }`
    Block(SimpleBlock<'a>),
}

impl<'a> ComponentValue<'a> {
    #[inline(always)]
    pub(crate) fn at(linked: &'a Linked<'a>, index: u32) -> ComponentValue<'a> {
        match linked.tape.tag(index) {
            tag if !tag.is_opener() => ComponentValue::Token(linked.token(index)),
            Tag::Function => ComponentValue::Function(Function { linked, opener: index }),
            _ => ComponentValue::Block(SimpleBlock { linked, opener: index }),
        }
    }

    /// The token, if it is one.
    #[inline]
    pub fn as_token(self) -> Option<Token<'a>> {
        match self {
            ComponentValue::Token(token) => Some(token),
            _ => None,
        }
    }

    /// Its bytes in the source.
    #[inline]
    pub fn span(self) -> Range<usize> {
        match self {
            ComponentValue::Token(token) => token.span(),
            ComponentValue::Function(function) => function.span(),
            ComponentValue::Block(block) => block.span(),
        }
    }

    /// The value as it is written.
    #[inline]
    pub fn source(self) -> &'a str {
        match self {
            ComponentValue::Token(token) => token.source(),
            ComponentValue::Function(function) => function.source(),
            ComponentValue::Block(block) => block.source(),
        }
    }
}

/// A function, such as `rgb(0 0 0)`.
#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub(crate) linked: &'a Linked<'a>,
    pub(crate) opener: u32,
}

located!(Function, "Its bytes in the source, from its name through its `)`.");

impl<'a> Function<'a> {
    fn tape(self) -> &'a Tape<'a> {
        &self.linked.tape
    }

    fn extent(self) -> Range<u32> {
        self.opener..self.linked.after_block(self.opener)
    }

    /// Its name.
    #[inline]
    pub fn name(self) -> Text<'a> {
        self.linked.token(self.opener).name(0, 1)
    }

    /// The token of its name and `(`.
    #[inline]
    pub fn opening(self) -> Token<'a> {
        self.linked.token(self.opener)
    }

    /// The token of its `)`, unless the input ends first.
    #[inline]
    pub fn closing(self) -> Option<Token<'a>> {
        closing(self.linked, self.opener)
    }

    /// What is between its parentheses.
    #[inline]
    pub fn values(self) -> Values<'a> {
        Values::new(self.linked, self.opener + 1..self.linked.closer(self.opener))
    }
}

/// A pair of brackets in a prelude or a value.
#[derive(Clone, Copy)]
pub struct SimpleBlock<'a> {
    pub(crate) linked: &'a Linked<'a>,
    pub(crate) opener: u32,
}

located!(SimpleBlock, "Its bytes in the source, with its brackets.");

impl<'a> SimpleBlock<'a> {
    fn tape(self) -> &'a Tape<'a> {
        &self.linked.tape
    }

    fn extent(self) -> Range<u32> {
        self.opener..self.linked.after_block(self.opener)
    }

    /// Which brackets it has.
    #[inline]
    pub fn bracket(self) -> Bracket {
        match self.linked.tape.tag(self.opener) {
            Tag::OpenSquare => Bracket::Square,
            Tag::OpenCurly => Bracket::Curly,
            _ => Bracket::Paren,
        }
    }

    /// The token of its opening bracket.
    #[inline]
    pub fn opening(self) -> Token<'a> {
        self.linked.token(self.opener)
    }

    /// The token of its closing bracket, unless the input ends first.
    #[inline]
    pub fn closing(self) -> Option<Token<'a>> {
        closing(self.linked, self.opener)
    }

    /// What is between its brackets.
    #[inline]
    pub fn values(self) -> Values<'a> {
        Values::new(self.linked, self.opener + 1..self.linked.closer(self.opener))
    }
}

fn closing<'a>(linked: &'a Linked<'a>, opener: u32) -> Option<Token<'a>> {
    Some(linked.token(linked.closer(opener))).filter(|token| token.tag() != Tag::End)
}

/// The brackets of a [`SimpleBlock`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Bracket {
    /// `(` and `)`
    Paren,
    /// `[` and `]`
    Square,
    /// `{` and `}`
    Curly,
}

impl Bracket {
    /// The opening one.
    pub fn open(self) -> char {
        ['(', '[', '{'][self as usize]
    }

    /// The closing one.
    pub fn close(self) -> char {
        [')', ']', '}'][self as usize]
    }
}
