//! The leaves of a grammar, and how each matches at one place of the input.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::Contents;
use super::numeric::{self, Numeric};
use crate::an_plus_b::AnPlusB;
use crate::grammar::SelectorParser;
use crate::grammar::cursor::first_bad_token;
use crate::grammar::selector::Limits;
use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::Values;

#[derive(Clone)]
pub enum Term {
    Keyword(Box<str>),
    AtKeyword(Box<str>),
    Delim(char),
    /// Exactly this number, with this unit, `%` or nothing after it.
    Number(f64, Box<str>),
    /// A token whose tag is in this set.
    Token(u32),
    /// A comma that is left out where it would separate nothing.
    Comma,
    /// The `;` of a rule, which the end of the input or of a block can replace.
    Semicolon,
    IdentExcept(Vec<Box<str>>),
    DashedIdent {
        may_be_bare: bool,
    },
    HexColor,
    NonEmptyString,
    Numeric(Numeric),
    AnPlusB {
        tokens: u8,
    },
    /// One component value of an `<any-value>` or a `<declaration-value>`.
    SoundValue {
        may_end_declaration: bool,
    },
    /// Any component value that does not end a prelude.
    PreludeValue,
    NoWhitespace,
    /// Everything up to a `{}` block or the end of the list.
    Selectors(Limits),
    /// A `{}` block of rules and declarations.
    Block(Contents),
}

impl Term {
    pub fn punctuation(char: char) -> Term {
        match char {
            ',' => Term::Token(Tag::Comma.bit()),
            ':' => Term::Token(Tag::Colon.bit()),
            ';' => Term::Semicolon,
            _ => Term::Delim(char),
        }
    }
}

/// The input of a match. A place in it is a token that is no whitespace and no comment.
pub struct Subject<'a, 's> {
    pub values: Values<'a>,
    lacks_semicolon: bool,
    selectors: &'s mut SelectorParser,
    /// The work so far. Whatever reads a run of tokens adds their number.
    pub steps: usize,
}

impl<'a, 's> Subject<'a, 's> {
    pub fn new(
        values: Values<'a>,
        lacks_semicolon: bool,
        selectors: &'s mut SelectorParser,
    ) -> Self {
        Subject { values, lacks_semicolon, selectors, steps: 0 }
    }

    /// The first place from the token `index` on.
    pub fn place(&mut self, index: u32) -> u32 {
        let place = self.values.tape().skip_trivia(index).min(self.values.end);
        self.steps += (place - index) as usize;
        place
    }

    /// The place after the component value `at`.
    pub fn after(&mut self, at: u32) -> u32 {
        self.place(self.values.linked.after_value(at))
    }

    /// The token `at`, unless the input or the block that it is in ends there.
    pub fn token(&self, at: u32) -> Option<Token<'a>> {
        let Values { linked, end, .. } = self.values;
        let is_end = at >= end || linked.tape.tag(at).is_closer() && !linked.is_stray(at);
        (!is_end).then(|| linked.token(at))
    }

    /// The tags of the whitespace and comments before `at`, as a set, and the tag before those.
    fn before(&mut self, at: u32) -> (u32, Option<Tag>) {
        let (tape, start) = (self.values.tape(), self.values.start);
        let gap = tape.trim_trivia(start, at)..at;
        self.steps += gap.len();
        let previous = (gap.start > start).then(|| tape.tag(gap.start - 1));
        (gap.fold(0, |set, index| set | tape.tag(index).bit()), previous)
    }

    /// The tokens from `start` to `end`, which something is about to read.
    fn run(&mut self, start: u32, end: u32) -> Values<'a> {
        self.steps += (end - start) as usize;
        Values::new(self.values.linked, start..end)
    }

    /// The place after `term`, if it matches `at`.
    pub fn matches(&mut self, term: &Term, at: u32) -> Option<u32> {
        match *term {
            Term::Comma => self.comma(at),
            Term::Semicolon if self.lacks_semicolon && at == self.values.end => Some(at),
            Term::NoWhitespace => (!Tag::Whitespace.is_in(self.before(at).0)).then_some(at),
            Term::AnPlusB { tokens } => {
                let end =
                    (0..tokens).try_fold(at, |at, _| self.token(at).map(|_| self.after(at)))?;
                AnPlusB::parse(Values::new(self.values.linked, at..end)).map(|_| end)
            }
            Term::Selectors(limits) => {
                let mut end = at;
                while self.token(end).is_some_and(|token| token.tag() != Tag::OpenCurly) {
                    end = self.values.linked.after_value(end);
                }
                let list = self.run(at, end);
                self.selectors.check(list, limits).ok().map(|()| end)
            }
            _ => self.is_one(term, self.token(at)?).then(|| self.after(at)),
        }
    }

    /// CSS Values 4, section 2.1: no comma comes first, last or next to another.
    fn comma(&mut self, at: u32) -> Option<u32> {
        let is_first = self.before(at).1.is_none_or(|tag| tag == Tag::Comma || tag.is_opener());
        match self.token(at) {
            Some(token) if !is_first => {
                let next = (token.tag() == Tag::Comma).then(|| self.after(at))?;
                self.token(next).map(|_| next)
            }
            _ => Some(at),
        }
    }

    /// Whether `term` matches the one component value that starts with `token`.
    fn is_one(&mut self, term: &Term, token: Token<'a>) -> bool {
        let (tag, at, linked) = (token.tag(), token.index, self.values.linked);
        match term {
            Term::Keyword(keyword) => token.is_ident(keyword),
            Term::AtKeyword(name) => {
                tag == Tag::AtKeyword && token.name(1, 0).eq_ignore_ascii_case(name)
            }
            Term::Delim(char) => token.is_delim(*char),
            Term::Number(value, unit) => numeric::is_literal(token, *value, unit),
            Term::Token(tags) => tag.is_in(*tags),
            Term::Semicolon => tag == Tag::Semicolon,
            Term::IdentExcept(names) => {
                tag == Tag::Ident && !names.iter().any(|it| token.is_ident(it))
            }
            Term::DashedIdent { may_be_bare } => {
                matches!(token.data(), TokenData::Ident(name) if name.starts_with("--") && (*may_be_bare || name != "--"))
            }
            Term::HexColor => matches!(token.data(), TokenData::Hash { value, .. }
                if value.chars().all(|it| it.is_ascii_hexdigit()) && matches!(value.chars().count(), 3 | 4 | 6 | 8)),
            Term::Numeric(numeric) if tag == Tag::Function => {
                let (is_match, read) = numeric.matches_function(linked, at);
                self.steps += read;
                is_match
            }
            Term::Numeric(numeric) => numeric.matches_token(token),
            Term::SoundValue { may_end_declaration } => {
                (*may_end_declaration || tag != Tag::Semicolon && !token.is_delim('!'))
                    && first_bad_token(self.run(at, linked.after_value(at))).is_none()
            }
            Term::NonEmptyString => matches!(token.data(), TokenData::String(it) if !it.is_empty()),
            Term::PreludeValue => !matches!(tag, Tag::Semicolon | Tag::OpenCurly),
            Term::Block(_) => tag == Tag::OpenCurly,
            Term::Comma | Term::NoWhitespace | Term::AnPlusB { .. } | Term::Selectors(_) => false,
        }
    }
}
