//! The texts of the standard grammars: `tables/webref.txt` with its corrections, as the build
//! script has merged them.
//!
//! They are in the order of their names, such as `'color'`, `@font-face/src` and `rgb()`. A quote
//! comes before every other character, so the index of a property is its number.

use crate::grammar::names::{KEYWORDS, Keyword};
use crate::scan::Tag;
use crate::token::{Text, Token};

include!(concat!(env!("OUT_DIR"), "/standard.rs"));

pub const COUNT: usize = SYNTAXES.len();

pub fn index_of(name: &str) -> Option<u16> {
    SYNTAXES.binary_search_by_key(&name, |&(name, _)| name).ok().map(|index| index as u16)
}

pub fn syntax(index: u16) -> &'static str {
    SYNTAXES[usize::from(index)].1
}

/// The index of the grammar of `function`, if that is a substitution function such as `var()`.
#[inline]
pub fn substitution_grammar(function: Token<'_>) -> Option<u16> {
    match KEYWORDS.find_token(function).map(Keyword::at) {
        Some(name) => substitutes(name).then_some(SUBSTITUTION_FUNCTION),
        None => function.name(0, 1).starts_with("--").then_some(DASHED_FUNCTION),
    }
}

/// Whether the function of this `name` is a substitution function.
#[inline(always)]
pub fn substitutes(name: Keyword) -> bool {
    SUBSTITUTING.contains(&name)
}

/// Whether `token` starts exactly `var(--name)`, which is three tokens.
#[inline(always)]
pub fn is_plain_var(token: Token<'_>) -> bool {
    const TAGS: [u8; 3] = [Tag::Function.byte(), Tag::Ident.byte(), Tag::CloseParen.byte()];
    let (tape, start) = (token.tape, token.index);
    tape.tags()[start as usize..].first_chunk() == Some(&TAGS)
        && matches!(
            tape.source().as_bytes()[tape.span(start..start + 2)],
            [b'v', b'a', b'r', b'(', b'-', b'-', _, ..]
        )
}

/// Whether `token` opens a substitution function.
#[inline(always)]
pub fn is_substitution(token: Token<'_>) -> bool {
    let is_var = || token.tape.source().as_bytes()[token.span().start..].starts_with(b"var(");
    token.tag() == Tag::Function && (is_var() || substitution_grammar(token).is_some())
}

/// The descriptors of one at-rule.
#[derive(Clone, Copy, Debug)]
pub struct Descriptors {
    start: u16,
    end: u16,
    /// The length of `@rule/`.
    prefix_len: u8,
}

impl Descriptors {
    pub const NONE: Descriptors = Descriptors { start: 0, end: 0, prefix_len: 0 };

    /// Those of the rule `at_keyword`, which is written with its `@`.
    pub fn of(at_keyword: &str) -> Descriptors {
        let rule = |name: &'static str| name.split_once('/').map(|(rule, _)| rule);
        let is_own = |index: &usize| rule(SYNTAXES[*index].0) == Some(at_keyword);
        // Another rule's name may begin with this one, and `-` comes before `/`.
        let first = SYNTAXES.partition_point(|&(name, _)| name < at_keyword);
        let near = (first..COUNT).take_while(|&index| SYNTAXES[index].0.starts_with(at_keyword));
        let start = near.clone().find(is_own).unwrap_or(0) as u16;
        let end = start + near.filter(is_own).count() as u16;
        Descriptors { start, end, prefix_len: (at_keyword.len() + 1) as u8 }
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// The index and the name of each. The name `*` stands for any.
    pub fn iter(self) -> impl Iterator<Item = (u16, &'static str)> {
        let name = move |index: u16| &SYNTAXES[usize::from(index)].0[self.prefix_len.into()..];
        (self.start..self.end).map(move |index| (index, name(index)))
    }

    pub fn find(self, name: Text<'_>) -> Option<u16> {
        let name = name.to_cow();
        (self.start..self.end).find(|&index| {
            let own = &SYNTAXES[usize::from(index)].0.as_bytes()[self.prefix_len.into()..];
            own.eq_ignore_ascii_case(name.as_bytes()) || own == b"*"
        })
    }
}
