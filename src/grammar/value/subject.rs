//! The input of a match, and how each term matches at one place of it.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::ops::Range;

use super::math::{self, Notation, OpenCall};
use super::node::NodeId;
use super::numeric::{self, Numeric};
use super::published::is_substitution;
use super::term::Term;
use crate::an_plus_b::AnPlusB;
use crate::grammar::cursor::{Cursor, first_bad_token};
use crate::grammar::selector::SelectorParser;
use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::{AtRule, QualifiedRule, Rule, Values};

/// A list of component values, or a whole rule as such a list.
#[derive(Clone, Copy)]
pub struct Matchable<'a> {
    pub values: Values<'a>,
    /// Whether it is a rule that the end of the input or of a block ends in place of a `;`.
    lacks_semicolon: bool,
    /// If it is a rule, how many tokens come before its block or `;`.
    pub prelude_len: usize,
}

impl<'a> From<Values<'a>> for Matchable<'a> {
    #[inline(always)]
    fn from(values: Values<'a>) -> Matchable<'a> {
        Matchable { values, lacks_semicolon: false, prelude_len: 0 }
    }
}

impl<'a> From<Rule<'a>> for Matchable<'a> {
    #[inline]
    fn from(rule: Rule<'a>) -> Matchable<'a> {
        let (Rule::Qualified(QualifiedRule { tree, index }) | Rule::At(AtRule { tree, index })) =
            rule;
        let entry = tree.entry(index);
        let values = Values::new(tree.linked, entry.first..tree.after(entry));
        let lacks_semicolon = values.end == entry.stop;
        Matchable { values, lacks_semicolon, prelude_len: (entry.first..entry.stop).len() }
    }
}

/// What terms need beside their input. It is kept from one match to the next, to reuse its memory.
#[derive(Clone, Default)]
pub struct Workspace {
    pub selectors: SelectorParser,
    calls: Vec<OpenCall>,
    /// The operands such as `anchor()` that calculations have taken on trust, each with the node
    /// that it must still match. Matching them on the spot would recurse on the depth of the input.
    pub(super) operands: Operands,
}

/// The first token of each operand, with a node.
pub type Operands = BTreeSet<(u32, NodeId)>;

/// The input of a match. A place in it is a token that is no whitespace and no comment.
pub struct Subject<'a, 's> {
    pub values: Values<'a>,
    lacks_semicolon: bool,
    workspace: &'s mut Workspace,
    /// The work so far. Whatever reads a run of tokens adds their number.
    pub steps: usize,
    /// The operands that are known not to match their node, and so are no longer taken on trust.
    pub refuted: Option<&'s Operands>,
}

impl<'a, 's> Subject<'a, 's> {
    #[inline(always)]
    pub fn new(input: Matchable<'a>, workspace: &'s mut Workspace) -> Self {
        let Matchable { values, lacks_semicolon, .. } = input;
        Subject { values, lacks_semicolon, workspace, steps: 0, refuted: None }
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

    /// The first component value from `at` on that starts with `tag`, or else the end of the list.
    fn first_from(&self, mut at: u32, tag: Tag) -> u32 {
        while self.token(at).is_some_and(|token| token.tag() != tag) {
            at = self.values.linked.after_value(at);
        }
        at
    }

    /// The place after `term`, if it matches `at`.
    pub fn matches(&mut self, term: &Term, at: u32) -> Option<u32> {
        match *term {
            Term::Comma => self.comma(at),
            Term::ListComma if self.before(at).1 == Some(Tag::Comma) => Some(at),
            Term::ValueRule(rule) => rule.holds_for(self.run(at, self.values.end)).then_some(at),
            Term::Semicolon if self.lacks_semicolon && at == self.values.end => Some(at),
            Term::NoWhitespace => (!Tag::Whitespace.is_in(self.before(at).0)).then_some(at),
            Term::AnPlusB { tokens } => {
                let end =
                    (0..tokens).try_fold(at, |at, _| self.token(at).map(|_| self.after(at)))?;
                AnPlusB::parse(Values::new(self.values.linked, at..end)).map(|_| end)
            }
            Term::Selectors(limits) => {
                let end = self.first_from(at, Tag::OpenCurly);
                let list = self.run(at, end);
                self.workspace.selectors.check(list, limits).ok().map(|()| end)
            }
            Term::Sum(ref numeric) => {
                let end = self.first_from(at, Tag::Comma);
                self.is_calculation(numeric, Notation::Sum, at..end).then_some(end)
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
            Term::ListComma => tag == Tag::Comma,
            Term::Semicolon => tag == Tag::Semicolon,
            Term::IdentExcept(names) => {
                tag == Tag::Ident && !names.iter().any(|it| token.is_ident(it))
            }
            Term::DashedIdent { may_be_bare } => {
                matches!(token.data(), TokenData::Ident(name) if name.starts_with("--") && (*may_be_bare || name != "--"))
            }
            Term::Numeric(numeric) if tag == Tag::Function => {
                self.is_calculation(numeric, Notation::Function, at..linked.after_block(at))
            }
            Term::Numeric(numeric) => numeric.matches_token(token),
            Term::TokenRule(rule) => rule.holds_for(token),
            Term::SoundValue { may_end_declaration } => {
                (*may_end_declaration || tag != Tag::Semicolon && !token.is_delim('!'))
                    && first_bad_token(self.run(at, linked.after_value(at))).is_none()
            }
            Term::FinalValue => {
                self.is_one(&Term::SoundValue { may_end_declaration: false }, token)
                    && !self.run(at, linked.after_value(at)).tokens().iter().any(is_substitution)
            }
            Term::ValueExcept { tags, names } => {
                !tag.is_in(*tags) && !names.iter().any(|name| is_called(token, name))
            }
            Term::Block(_) => tag == Tag::OpenCurly,
            Term::Comma
            | Term::NoWhitespace
            | Term::ValueRule(_)
            | Term::AnPlusB { .. }
            | Term::Sum(_)
            | Term::Selectors(_) => false,
        }
    }

    /// Whether the `tokens` are a calculation of the type `numeric`.
    fn is_calculation(
        &mut self,
        numeric: &Numeric,
        notation: Notation,
        tokens: Range<u32>,
    ) -> bool {
        let Some((wanted, percentage)) = numeric.calculation() else { return false };
        let (linked, mut trusted) = (self.values.linked, Vec::new());
        let other = |index: u32| {
            // `calc(var(--a))` is common, and no operand: this saves it the allocation.
            let (its_type, node) =
                numeric.operand.filter(|_| !is_called(linked.token(index), "var()"))?;
            if self.refuted.is_some_and(|refuted| refuted.contains(&(index, node))) {
                return None;
            }
            trusted.push((index, node));
            Some(its_type)
        };
        let mut cursor = Cursor::new(Values::new(linked, tokens.clone()));
        let found = math::type_of::<false>(
            &mut cursor,
            notation,
            percentage,
            &mut self.workspace.calls,
            other,
        );
        self.steps += (cursor.at - tokens.start) as usize;
        if found == Some(wanted) {
            self.workspace.operands.extend(trusted);
        }
        found == Some(wanted)
    }
}

/// Whether `token` is the ident, the `function()` or the delim that is written as `name`.
fn is_called(token: Token<'_>, name: &str) -> bool {
    match (token.tag(), name.strip_suffix("()")) {
        (Tag::Function, Some(name)) => token.name(0, 1).eq_ignore_ascii_case(name),
        (Tag::Delim, _) => token.source() == name,
        _ => token.is_ident(name),
    }
}
