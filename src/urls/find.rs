//! Finds the references in a tree.
//!
//! Every reference is a url token or a string, and those are rare. So they are found in bulk, by
//! their tags, and only a declaration or prelude that has one is then read token by token.

use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use super::{Url, UrlKind};
use crate::scan::Tag;
use crate::token::{OfKinds, Text, TokenKind};
use crate::tree::layout::Tree;

/// Names from `tables/urls.txt`, each with the kind of URL that it holds, or `None` if it holds none.
type Roles = [(&'static str, Option<UrlKind>)];

include!(concat!(env!("OUT_DIR"), "/urls.rs"));

/// What `roles` say of `name`, or `None` if they do not list it.
fn role(roles: &Roles, name: Text<'_>) -> Option<Option<UrlKind>> {
    roles.iter().find(|(known, _)| name.eq_ignore_ascii_case(known)).map(|&(_, kind)| kind)
}

/// Whether a function of this kind wraps one URL, which comes first in it.
fn takes_one_string(kind: UrlKind) -> bool {
    matches!(kind, UrlKind::Url | UrlKind::Src)
}

/// The iterator of [`Stylesheet::urls`](crate::Stylesheet::urls).
#[derive(Clone)]
pub struct Urls<'a> {
    tree: &'a Tree<'a>,
    /// The url tokens and strings of the text, whether they are in the tree or not.
    candidates: OfKinds<'a>,
    /// The entries after the one that is being read.
    entries: Range<u32>,
    /// What is left to read of that entry's value or prelude.
    tokens: Range<u32>,
    /// Whether that entry is an `@import`, whose URL has that kind in any form.
    is_import: bool,
    /// The functions around `tokens.start` whose strings are URLs, the innermost last.
    takers: Vec<StringTaker>,
}

/// A function or an `@import` whose strings are URLs.
#[derive(Clone, Copy)]
struct StringTaker {
    kind: UrlKind,
    /// The first token of the next value that is directly inside it.
    next: u32,
    /// The token at which its strings stop being URLs.
    end: u32,
}

impl<'a> Urls<'a> {
    pub(super) fn new(tree: &'a Tree<'a>, entries: Range<u32>, tokens: Range<u32>) -> Urls<'a> {
        let kinds = [TokenKind::Url, TokenKind::String];
        let candidates = OfKinds::new(&tree.linked.tape, tokens, &kinds);
        Urls { tree, candidates, entries, tokens: 0..0, is_import: false, takers: Vec::new() }
    }

    /// Whether the token at `index` is a string after a colon or a delim, as in `content: "a"` and
    /// `[type="b"]`. Most strings are, and no grammar has a URL there.
    #[inline]
    fn is_plain_string(&self, index: u32) -> bool {
        let tape = &self.tree.linked.tape;
        let before = tape.trim_trivia(0, index).saturating_sub(1);
        TokenKind::of(tape.tag(index)) == TokenKind::String
            && matches!(tape.tag(before), Tag::Colon | Tag::Delim)
    }

    /// Starts to read the entry whose value or prelude holds the token at `index`, if there is one.
    fn enter(&mut self, index: u32) {
        // Doubling first keeps the search short when the entry is near, and all searches linear.
        let rest = &self.tree.entries[self.entries.start as usize..self.entries.end as usize];
        let mut reach = 1;
        while reach < rest.len() && rest[reach].first <= index {
            reach *= 2;
        }
        let passed = rest[..reach.min(rest.len())].partition_point(|entry| entry.first <= index);
        self.entries.start += passed as u32;
        let Some(entry) = rest[..passed].last().filter(|entry| index < entry.stop) else { return };

        let linked = self.tree.linked;
        let name = linked.token(entry.first);
        (self.tokens, self.is_import) = (entry.first + 1..entry.stop, false);
        self.takers.clear();
        if entry.is_declaration() {
            return;
        }
        let is_at_rule = name.tag() == Tag::AtKeyword;
        match if is_at_rule { role(AT_RULES, name.name(1, 0)) } else { Some(None) } {
            // An at-rule that is not listed is read like a declaration.
            None => {}
            // A selector, a condition or a name.
            Some(None) => self.tokens.start = entry.stop,
            // An `@import`: only its first value is read, and only as far as the URL.
            Some(Some(kind)) => {
                let first = linked.tape.skip_trivia(entry.first + 1);
                let is_wrapped = linked.tape.tag(first) == Tag::Function
                    && role(FUNCTIONS, linked.token(first).name(0, 1))
                        .flatten()
                        .is_some_and(takes_one_string);
                let last = if is_wrapped { linked.tape.skip_trivia(first + 1) } else { first };
                (self.tokens, self.is_import) = (first..last + 1, true);
                self.takers.push(StringTaker { kind, next: first, end: first + 1 });
            }
        }
    }

    /// Reads the token at `index`, and gives its kind if it is a reference.
    fn read(&mut self, index: u32) -> Option<UrlKind> {
        let linked = self.tree.linked;
        while self.takers.last().is_some_and(|taker| taker.end <= index) {
            self.takers.pop();
        }
        let parent = self.takers.last_mut().filter(|taker| taker.next <= index).map(|taker| {
            taker.next = linked.after_value(index);
            taker.kind
        });
        let token = linked.token(index);
        match token.kind() {
            TokenKind::Url => return Some(UrlKind::Url),
            TokenKind::String => return parent.filter(|_| !self.is_plain_string(index)),
            TokenKind::Function => {}
            _ => return None,
        }
        match role(FUNCTIONS, token.name(0, 1))? {
            None => self.tokens.start = linked.after_block(index),
            Some(kind) => {
                let next = linked.tape.skip_trivia(index + 1);
                let end = if takes_one_string(kind) { next + 1 } else { linked.closer(index) };
                self.takers.push(StringTaker { kind, next, end });
            }
        }
        None
    }
}

impl<'a> Iterator for Urls<'a> {
    type Item = Url<'a>;

    fn next(&mut self) -> Option<Url<'a>> {
        loop {
            while let Some(token) = self.tokens.next() {
                if let Some(kind) = self.read(token) {
                    let kind = if self.is_import { UrlKind::Import } else { kind };
                    let entry = self.entries.start - 1;
                    return Some(Url { tree: self.tree, entry, token, kind });
                }
            }
            let index = self.candidates.next()?.index;
            if index >= self.tokens.end && !self.is_plain_string(index) {
                self.enter(index);
            }
        }
    }
}

impl FusedIterator for Urls<'_> {}

impl fmt::Debug for Urls<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
