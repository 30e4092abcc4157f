//! Tells which diagnostics are about a dialect's own syntax.
//!
//! The validator knows its dialects, since they decide what it keeps. The parser and the searches
//! for mistakes and dead CSS do not, so what they say against a dialect is taken back here. And a
//! diagnostic that stays may be about a dialect that is off, which is worth telling.

use alloc::vec::Vec;
use core::ops::Range;

use crate::diagnostic::{Cause, Code, Diagnostic};
use crate::grammar::dialect::{Dialect, Meaning, Vocabulary, WordKind};
use crate::scan::Tag;
use crate::tree::{Block, Rule, Values};

/// Diagnostics must be given to it in source order.
pub struct Excuses<'a, 'v> {
    own: Reader<'a, &'v mut Vocabulary>,
    /// One for each dialect that is off, once a diagnostic has needed them.
    others: Option<Vec<(Dialect, Reader<'a, Vocabulary>)>>,
}

impl<'a, 'v> Excuses<'a, 'v> {
    pub fn new(block: Block<'a>, vocabulary: &'v mut Vocabulary) -> Self {
        vocabulary.begin_stylesheet();
        Excuses { own: Reader::new(block, vocabulary), others: None }
    }

    /// Whether the vocabulary accepts what `diagnostic` is about.
    pub fn accepts(&mut self, diagnostic: Diagnostic<'_>) -> bool {
        !self.own.vocabulary.is_empty() && self.own.takes_back(diagnostic)
    }

    /// The first dialect that is off, and would accept what `diagnostic` is about.
    pub fn dialect_for(&mut self, diagnostic: Diagnostic<'_>) -> Option<Dialect> {
        if diagnostic.cause() == Some(Cause::IeHack) {
            return None;
        }
        let Reader { block, vocabulary: own, .. } = &self.own;
        let others = self.others.get_or_insert_with(|| {
            let off = Dialect::ALL.iter().filter(|&&dialect| !own.has(dialect));
            off.map(|&dialect| (dialect, Reader::new(*block, Vocabulary::of(dialect)))).collect()
        });
        others.iter_mut().find_map(|(dialect, reader)| {
            (reader.takes_back(diagnostic) || reader.would_keep(diagnostic)).then_some(*dialect)
        })
    }
}

/// Reads a stylesheet with one vocabulary.
struct Reader<'a, V> {
    block: Block<'a>,
    vocabulary: V,
    /// The bytes of the outermost rules that may hold patterns such as `--color-*`, once needed.
    with_patterns: Option<Vec<Range<usize>>>,
    /// The last entry that was searched for a stand-in, and whether it has one. A long prelude can
    /// have many diagnostics, and is searched only once.
    searched: Option<(u32, bool)>,
}

impl<'a, V: core::borrow::BorrowMut<Vocabulary>> Reader<'a, V> {
    fn new(block: Block<'a>, vocabulary: V) -> Self {
        Reader { block, vocabulary, with_patterns: None, searched: None }
    }

    /// Whether `diagnostic` is from a pass that knows no dialects, and is about one.
    fn takes_back(&mut self, diagnostic: Diagnostic<'_>) -> bool {
        let span = diagnostic.span();
        let text = &self.block.tape().source()[span.clone()];
        match diagnostic.code() {
            Code::InvalidDeclaration => is_pattern(text) && self.may_hold_patterns(span.start),
            Code::NonAsciiDelim | Code::InvalidSelector => {
                self.vocabulary.borrow().has_habit(Meaning::WritesRawClasses)
                    && is_in_arbitrary_value(self.block.tape().source(), span.start)
            }
            Code::NeverValidValue => self.has_stand_in(span.start),
            Code::UnmatchableMediaQuery => {
                let word = crate::token::Text::name(text, false);
                self.vocabulary.borrow().find(WordKind::QueryWord, word).is_some()
                    || self.has_stand_in(span.start)
            }
            _ => false,
        }
    }

    /// Whether a validator with this vocabulary would keep what `diagnostic` says is dropped.
    fn would_keep(&mut self, diagnostic: Diagnostic<'_>) -> bool {
        let (tape, at) = (self.block.tape(), diagnostic.span().start);
        if at >= tape.source().len() {
            return false;
        }
        let token = self.block.tree.linked.token(tape.token_at(at));
        let vocabulary = self.vocabulary.borrow();
        match (diagnostic.code(), token.tag()) {
            (Code::UnknownAtRule, Tag::AtKeyword) => {
                vocabulary.find(WordKind::AtRule, token.name(1, 0)).is_some()
            }
            (Code::RejectedDeclaration, Tag::Ident)
                if diagnostic.cause() == Some(Cause::UnknownProperty) =>
            {
                vocabulary.find(WordKind::Property, token.name(0, 0)).is_some()
            }
            (Code::RejectedDeclaration, _) => {
                diagnostic.cause() == Some(Cause::InvalidValue) && self.has_stand_in(at)
            }
            (Code::InvalidRule, _) => self.has_stand_in(at),
            // The fault of `::ng-deep a` is found only after the name, and that of `a >>> b` at
            // the second `>`. So the few tokens before it count too.
            (Code::InvalidSelector | Code::IgnoredSelector, _) => {
                (token.index.saturating_sub(2)..=token.index).any(|index| {
                    let is_colon = |back| index >= back && tape.tag(index - back) == Tag::Colon;
                    let name = self.block.tree.linked.token(index);
                    let is_pseudo = is_colon(1) && matches!(name.tag(), Tag::Ident | Tag::Function);
                    let is_at_fault =
                        index == token.index || is_colon(2) && name.tag() == Tag::Ident;
                    is_pseudo && is_at_fault && vocabulary.pseudo(name, is_colon(2)).is_some()
                        || vocabulary.combinator(&tape.source()[name.span().start..]).is_some()
                })
            }
            _ => false,
        }
    }

    /// Whether the declaration or the prelude that holds the byte `at` has a stand-in.
    fn has_stand_in(&mut self, at: usize) -> bool {
        let (tree, entries) = (self.block.tree, self.block.entries());
        let all = &tree.entries[entries.start as usize..entries.end as usize];
        let before = all.partition_point(|entry| tree.linked.tape.start(entry.first) <= at);
        let Some(entry) = all[..before].last() else { return false };
        match self.searched {
            Some((first, answer)) if first == entry.first => answer,
            _ => {
                let values =
                    Values::new(tree.linked, entry.first + 1..entry.stop.max(entry.first + 1));
                let answer = self.vocabulary.borrow_mut().has_stand_in(values);
                self.searched = Some((entry.first, answer));
                answer
            }
        }
    }

    /// Whether the byte `at` is in a rule such as `@theme`.
    fn may_hold_patterns(&mut self, at: usize) -> bool {
        let (tree, vocabulary) = (self.block.tree, self.vocabulary.borrow());
        let spans = self.with_patterns.get_or_insert_with(|| {
            let (mut spans, mut rest) = (Vec::new(), self.block.entries());
            while let Some(index) = rest.next() {
                if !tree.entry(index).is_declaration()
                    && let Rule::At(rule) = Rule::at(tree, index)
                    && vocabulary.at_rule(rule) == Some(Meaning::HoldsPatterns)
                {
                    spans.push(rule.span());
                    rest.start = tree.entry(index).next;
                }
            }
            spans
        });
        spans[..spans.partition_point(|it| it.start <= at)].last().is_some_and(|it| at < it.end)
    }
}

/// Whether `text` is a declaration of a custom property but for its name, which is no identifier:
/// `--color-*: initial`, `--spacing-1/2: 2px`.
fn is_pattern(text: &str) -> bool {
    let name = text.split_once(':').map(|(name, _)| name.trim_end());
    name.is_some_and(|name| name.starts_with("--") && !name.contains(char::is_whitespace))
}

/// Whether the character at the byte `at` of `source` is beyond ASCII, and between the escaped
/// brackets of a class such as `.content-\[\"→\"\]`.
fn is_in_arbitrary_value(source: &str, at: usize) -> bool {
    const LONGEST: usize = 128;
    let (before, rest) = source.as_bytes().split_at(at);
    let word = before.iter().rev().take(LONGEST).take_while(|byte| !byte.is_ascii_whitespace());
    let mut pairs = word.clone().zip(word.skip(1));
    rest.first().is_some_and(|byte| !byte.is_ascii())
        && pairs.find(|(byte, _)| matches!(byte, b'[' | b']')) == Some((&b'[', &b'\\'))
}
