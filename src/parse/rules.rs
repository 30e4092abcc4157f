//! The second pass: finds rules and declarations (sections 5.5.1 to 5.5.6). It takes a linked tape
//! and gives the entries of a tree.
//!
//! The specification reads an item as a declaration, and if that fails, again as a rule. Here the
//! first stop after the item's start decides: it is a rule only if that stop is `{`.

use core::ops::Range;

use super::explain;
use super::stops::Stops;
use crate::arena::{Arena, List, Region};
use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::Values;
use crate::tree::layout::{DECLARATION, Entry, Linked};

/// What an input is read as.
#[derive(Clone, Copy, PartialEq)]
pub enum Goal {
    Stylesheet,
    BlockContents,
    /// Only the first rule.
    Rule,
    /// Only the first declaration.
    Declaration,
}

/// What the second pass found.
pub struct Found<'a> {
    pub entries: &'a [Entry],
    /// The entries that are `unicode-range` declarations.
    pub ranges: &'a [u32],
    /// The first token that was not read.
    pub rest: u32,
}

pub fn find<'a>(
    arena: &'a Arena,
    input: Values<'a>,
    goal: Goal,
    sink: &mut Sink<'a>,
) -> Result<Found<'a>, Error> {
    let Values { linked, start, end } = input;
    let stops = Stops::new(*linked, start..end);
    let (mut entries, ranges) = (arena.list(Region::Nodes), arena.list(Region::Other));
    entries.reserve(stops.at_most().min((end - start) as usize / 2 + 1))?;
    let mut finder = Finder { linked, end, stops, entries, ranges, sink };
    let rest = match goal {
        Goal::Stylesheet | Goal::Rule => finder.top_level(start, goal)?,
        Goal::BlockContents => finder.block_contents(start)?,
        Goal::Declaration => finder.lone_declaration(start)?,
    };
    Ok(Found { entries: finder.entries.into_slice(), ranges: finder.ranges.into_slice(), rest })
}

struct Finder<'a, 's> {
    linked: &'a Linked<'a>,
    end: u32,
    stops: Stops<'a>,
    entries: List<'a, Entry>,
    ranges: List<'a, u32>,
    sink: &'s mut Sink<'a>,
}

/// While a rule is open, its `next` is the rule around it, or this.
const OUTERMOST: u32 = u32::MAX;

impl Finder<'_, '_> {
    #[inline(always)]
    fn tag(&self, index: u32) -> Tag {
        self.linked.tape.tag(index)
    }

    #[inline(always)]
    fn skip_trivia(&self, index: u32) -> u32 {
        self.linked.tape.skip_trivia(index).min(self.end)
    }

    /// Section 5.5.1.
    #[inline(always)]
    fn top_level(&mut self, mut at: u32, goal: Goal) -> Result<u32, Error> {
        loop {
            at = self.skip_trivia(at);
            if at == self.end {
                return Ok(at);
            }
            if matches!(self.tag(at), Tag::Cdo | Tag::Cdc) && goal == Goal::Stylesheet {
                at += 1;
                continue;
            }
            at = self.top_level_rule(at)?;
            if goal == Goal::Rule {
                return Ok(at);
            }
        }
    }

    /// Sections 5.5.2 and 5.5.3, not nested. Gives the token after the rule.
    #[inline(always)]
    fn top_level_rule(&mut self, first: u32) -> Result<u32, Error> {
        let is_at_rule = self.tag(first) == Tag::AtKeyword;
        let (stop, tag) = loop {
            match self.stops.next() {
                (_, Tag::CloseCurly) => {}
                (_, Tag::Semicolon) if !is_at_rule => {}
                stop => break stop,
            }
        };
        if tag != Tag::OpenCurly {
            if is_at_rule {
                self.statement(first, stop)?;
            } else {
                self.report(Code::MissingBlock, first..stop)?;
            }
            return Ok(self.end.min(stop + 1));
        }

        let (index, ranges) = (self.entries.len(), self.ranges.len());
        self.entries.push(Entry { first, stop, next: OUTERMOST })?;
        let closer = self.block_contents(stop + 1)?;
        self.entries[index].next = self.entries.len() as u32;
        if self.colon_after_name(first).is_some() && self.is_custom(first) {
            self.entries.truncate(index);
            self.ranges.truncate(ranges);
            self.report(Code::CustomPropertyRule, first..stop)?;
        }
        Ok(self.end.min(closer + 1))
    }

    /// Section 5.5.5, with all the blocks inside. Gives the `}` that ends it, or the input's end.
    #[inline(always)]
    fn block_contents(&mut self, mut at: u32) -> Result<u32, Error> {
        let mut open = OUTERMOST;
        loop {
            let first = self.skip_trivia(at);
            let (mut stop, mut tag) = self.stops.next();
            if first < stop {
                let colon = self.colon_after_name(first);
                if tag == Tag::OpenCurly {
                    if !colon.is_some_and(|colon| self.is_in_value(first, colon, stop)) {
                        open = self.open(first, stop, open)?;
                        at = stop + 1;
                        continue;
                    }
                    while tag == Tag::OpenCurly {
                        self.stops.skip_block(stop);
                        (stop, tag) = self.stops.next();
                    }
                }
                if colon.is_some() {
                    self.declaration(first, stop)?;
                } else if self.tag(first) == Tag::AtKeyword {
                    self.statement(first, stop)?;
                } else {
                    self.report(Code::InvalidDeclaration, first..stop)?;
                }
            }
            match tag {
                Tag::Semicolon => {}
                Tag::OpenCurly => open = self.open(first, stop, open)?,
                _ if open == OUTERMOST => return Ok(stop),
                _ => {
                    let next = self.entries.len() as u32;
                    open = core::mem::replace(&mut self.entries[open as usize].next, next);
                }
            }
            at = self.end.min(stop + 1);
        }
    }

    /// Section 5.5.6, not nested. Gives the `;` that ends it, or the input's end.
    fn lone_declaration(&mut self, at: u32) -> Result<u32, Error> {
        let first = self.skip_trivia(at);
        let stop = self.linked.find_value(first..self.end, Tag::Semicolon);
        let block = self.linked.find_value(first..stop, Tag::OpenCurly);
        let is_valid = |colon: u32| {
            let is_whole = || self.after_whole_value(colon, block) == Some(stop);
            block == stop || self.is_custom(first) || is_whole()
        };
        if first < stop && self.colon_after_name(first).is_some_and(is_valid) {
            self.declaration(first, stop)?;
        } else if first < self.end {
            self.report(Code::InvalidDeclaration, first..stop)?;
        }
        Ok(stop)
    }

    /// The colon, if the tokens from `first` on are a name and a colon.
    #[inline(always)]
    fn colon_after_name(&self, first: u32) -> Option<u32> {
        if self.tag(first) != Tag::Ident {
            return None;
        }
        let colon = self.linked.tape.skip_trivia(first + 1);
        (self.tag(colon) == Tag::Colon && colon < self.end).then_some(colon)
    }

    #[inline(always)]
    fn is_custom(&self, name: u32) -> bool {
        self.linked.token(name).name(0, 0).starts_with("--")
    }

    /// Whether `block`, the first `{` after `name` and `colon`, is in the value of a declaration.
    #[inline(always)]
    fn is_in_value(&self, name: u32, colon: u32, block: u32) -> bool {
        let ends = |next: u32| {
            next == self.end || matches!(self.tag(next), Tag::Semicolon | Tag::CloseCurly)
        };
        self.is_custom(name) || self.after_whole_value(colon, block).is_some_and(ends)
    }

    /// If `block` is all that follows `colon` so far, the next token after it and any `!important`.
    #[inline(always)]
    fn after_whole_value(&self, colon: u32, block: u32) -> Option<u32> {
        if self.skip_trivia(colon + 1) != block {
            return None;
        }
        let next = self.skip_trivia(self.linked.after_block(block));
        if next == self.end || !self.linked.token(next).is_delim('!') {
            return Some(next);
        }
        let word = self.skip_trivia(next + 1);
        let is_important = word < self.end && self.linked.token(word).is_ident("important");
        is_important.then(|| self.skip_trivia(word + 1))
    }

    /// Adds a rule whose block is now open inside `around`, and gives its index.
    #[inline(always)]
    fn open(&mut self, first: u32, stop: u32, around: u32) -> Result<u32, Error> {
        self.entries.push(Entry { first, stop, next: around })?;
        Ok(self.entries.len() as u32 - 1)
    }

    /// Adds an at-rule without a block.
    #[inline(always)]
    fn statement(&mut self, first: u32, stop: u32) -> Result<(), Error> {
        let next = self.entries.len() as u32 + 1;
        self.entries.push(Entry { first, stop, next })
    }

    #[inline(always)]
    fn declaration(&mut self, first: u32, stop: u32) -> Result<(), Error> {
        let mut next = DECLARATION;
        let tape = &self.linked.tape;
        let initial = tape.source().as_bytes()[tape.start(first)];
        if matches!(initial, b'u' | b'U' | b'\\')
            && self.linked.token(first).is_ident("unicode-range")
        {
            self.ranges.push(self.entries.len() as u32)?;
            next += self.ranges.len() as u32;
        }
        self.entries.push(Entry { first, stop, next })
    }

    #[inline(always)]
    fn report(&mut self, code: Code, tokens: Range<u32>) -> Result<(), Error> {
        let diagnostic: Diagnostic<'_> = explain::dropped(code, Values::new(self.linked, tokens));
        self.sink.report(diagnostic)
    }
}
