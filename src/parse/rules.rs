//! The second pass: finds rules and declarations (sections 5.5.1 to 5.5.6). It takes a linked tape
//! and gives the entries of a tree.
//!
//! The specification reads an item as a declaration, and if that fails, again as a rule. Here the
//! first stop after the item's start decides: it is a rule only if that stop is `{`. This
//! file can take any item, and `usual` takes the usual ones faster.

use core::ops::Range;

use super::explain;
use super::stops::{self, Stops};
use super::usual::{self, OpenRule, RuleProgress};
use crate::arena::{Arena, Region};
use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::error::{Error, ErrorDetail};
use crate::scan::Tag;
use crate::scan::kernel::{Job, Simd};
use crate::scan::picks::Room;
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
pub struct FoundEntries<'a> {
    pub entries: &'a mut [Entry],
    /// The first token that was not read.
    pub rest: u32,
}

/// The second pass over `input`.
pub struct Find<'a, 's> {
    pub arena: &'a Arena,
    pub input: Values<'a>,
    pub goal: Goal,
    pub sink: &'s mut Sink<'a>,
}

impl<'a> Job for Find<'a, '_> {
    type Output = Result<FoundEntries<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Find { arena, input: input @ Values { linked, start, end }, goal, sink } = self;
        let room = &mut Room::new();
        let (stops, tokens) = (Stops::new(input, room), (end - start) as usize);
        let deepest = linked.deepest.min(tokens.max(16));
        // An entry takes two bytes of its own, as in `{@a}`, unless its block is never closed.
        let most = stops.at_most().min(input.span().len() / 2 + deepest + 1);
        // The index of an entry must stay clear of the mark of a declaration.
        if most + 2 >= DECLARATION as usize {
            return Err(ErrorDetail::OutOfMemory { limit: None }.into());
        }
        let entries = arena.filled(
            Region::Nodes,
            most.next_multiple_of(8) + 2,
            Entry { first: 0, stop: 0, next: 0 },
        )?;
        let open = arena.filled(
            Region::Other,
            deepest + 2,
            OpenRule { entry: most as u32 + 1, stops: usual::ANY },
        )?;
        let now = RuleProgress { at: start, entries, len: 0, open, depth: 0 };

        let mut finder = Finder { linked, end, now, sink };
        match goal {
            Goal::Declaration => finder.lone_declaration()?,
            _ => finder.items(simd, goal, stops)?,
        }
        let RuleProgress { entries, len, at, .. } = finder.now;
        Ok(FoundEntries { entries: &mut entries[..len as usize], rest: at })
    }
}

/// The entries of the nested rule from the token `first` whose `{` is `stop`, and of all inside it.
/// Validation needs this when it rejects a declaration `name: { … }`, which is then a rule.
///
/// [`Find`] first makes room for every stop, also for those inside further such values. Where these
/// nest and each is rejected in turn, that would be quadratic. So this makes room step by step.
#[cfg(feature = "grammar")]
pub fn nested_rule<'a>(
    linked: &'a Linked<'a>,
    first: u32,
    stop: u32,
    sink: &mut Sink<'a>,
) -> Result<alloc::vec::Vec<Entry>, Error> {
    let (rule, level) = (Entry { first, stop, next: 0 }, OpenRule { entry: 0, stops: usual::ANY });
    let (mut entries, mut open) = (alloc::vec![rule], alloc::vec![level; 2]);
    let (end, mut at, mut depth) = (linked.after_block(stop), stop + 1, 1);
    while depth > 0 {
        // A step adds at most one entry and one level.
        let len = entries.len() as u32;
        entries.push(rule);
        open.resize(depth as usize + 2, level);
        let now = RuleProgress { at, entries: &mut entries, len, open: &mut open, depth };
        let mut finder = Finder { linked, end, now, sink };
        finder.item_in_block(finder.skip_trivia(at))?;
        let len = finder.now.len;
        (at, depth) = (finder.now.at, finder.now.depth);
        entries.truncate(len as usize);
    }
    Ok(entries)
}

struct Finder<'a, 'p, 's> {
    linked: &'a Linked<'a>,
    end: u32,
    now: RuleProgress<'p>,
    sink: &'s mut Sink<'a>,
}

impl Finder<'_, '_, '_> {
    #[inline(always)]
    fn tag(&self, index: u32) -> Tag {
        self.linked.tape.tag(index)
    }

    #[inline(always)]
    fn skip_trivia(&self, index: u32) -> u32 {
        self.linked.tape.skip_trivia(index).min(self.end)
    }

    #[inline(always)]
    fn stop_from(&self, index: u32) -> (u32, Tag) {
        stops::first(Values::new(self.linked, index..self.end))
    }

    #[inline(always)]
    fn items<S: Simd>(
        &mut self,
        simd: S,
        goal: Goal,
        mut stops: Stops<'_, '_>,
    ) -> Result<(), Error> {
        let usual = match goal {
            Goal::Stylesheet => usual::OPEN,
            Goal::BlockContents => usual::OPEN | usual::SEMICOLON,
            _ => 0,
        };
        // While in a rule that is read only for its errors, the number of entries before it.
        let mut dropping = None;
        let mut has_begun = false;
        loop {
            self.now.open[0].stops = if dropping.is_some() { 0 } else { usual };
            let (bytes, indices) = stops.listed(simd, self.now.at);
            if !bytes.is_empty() {
                let taken = self.now.take_usual(&self.linked.tape, bytes, indices);
                let took_all = taken == bytes.len();
                stops.pass(taken);
                if took_all {
                    continue;
                }
            }
            let first = self.skip_trivia(self.now.at);
            if self.now.depth > 0 || goal == Goal::BlockContents {
                if !self.item_in_block(first)? {
                    return Ok(());
                }
            } else if let Some(len) = dropping.take() {
                self.now.len = len;
            } else if first == self.end || (goal == Goal::Rule && has_begun) {
                return Ok(());
            } else if matches!(self.tag(first), Tag::Cdo | Tag::Cdc) && goal == Goal::Stylesheet {
                self.now.at = first + 1;
            } else {
                let len = self.now.len;
                dropping = (!self.top_level_rule(first)?).then_some(len);
            }
            has_begun = true;
        }
    }

    /// Sections 5.5.2 and 5.5.3, not nested, up to the block. Says whether the rule is to be kept.
    #[inline(always)]
    fn top_level_rule(&mut self, first: u32) -> Result<bool, Error> {
        let is_at_rule = self.tag(first) == Tag::AtKeyword;
        let (mut stop, mut tag) = self.stop_from(first);
        while tag == Tag::CloseCurly || (tag == Tag::Semicolon && !is_at_rule) {
            (stop, tag) = self.stop_from(stop + 1);
        }
        self.now.at = self.end.min(stop + 1);
        if tag == Tag::OpenCurly {
            self.now.enter(first, stop);
            if self.colon_after_name(first).is_some() && self.is_custom(first) {
                return self.report(Code::CustomPropertyRule, first..stop).map(|()| false);
            }
        } else if is_at_rule {
            self.statement(first, stop);
        } else {
            self.report(Code::MissingBlock, first..stop)?;
        }
        Ok(true)
    }

    /// One step of section 5.5.5. Says whether there are more, which the outermost level's end stops.
    #[inline(always)]
    fn item_in_block(&mut self, first: u32) -> Result<bool, Error> {
        let (mut stop, mut tag) = self.stop_from(first);
        let colon = if first < stop { self.colon_after_name(first) } else { None };
        if tag == Tag::OpenCurly && colon.is_some_and(|colon| self.is_in_value(first, colon, stop))
        {
            while tag == Tag::OpenCurly {
                (stop, tag) = self.stop_from(self.linked.after_block(stop));
            }
        }
        self.now.at = self.end.min(stop + 1);

        if tag == Tag::OpenCurly {
            self.now.enter(first, stop);
        } else if colon.is_some() {
            self.now.push(Entry { first, stop, next: DECLARATION });
        } else if first < stop && self.tag(first) == Tag::AtKeyword {
            self.statement(first, stop);
        } else if first < stop {
            self.report(Code::InvalidDeclaration, first..stop)?;
        }
        if matches!(tag, Tag::CloseCurly | Tag::End) {
            if self.now.depth == 0 {
                return Ok(false);
            }
            self.now.leave();
        }
        Ok(true)
    }

    /// Section 5.5.6, not nested.
    fn lone_declaration(&mut self) -> Result<(), Error> {
        let first = self.skip_trivia(self.now.at);
        let stop = self.linked.find_value(first..self.end, Tag::Semicolon);
        let block = self.linked.find_value(first..stop, Tag::OpenCurly);
        let is_valid = |colon: u32| {
            let is_whole = || self.after_whole_value(colon, block) == Some(stop);
            block == stop || self.is_custom(first) || is_whole()
        };
        if first < stop && self.colon_after_name(first).is_some_and(is_valid) {
            self.now.push(Entry { first, stop, next: DECLARATION });
        } else if first < self.end {
            self.report(Code::InvalidDeclaration, first..stop)?;
        }
        Ok(())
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

    /// Adds an at-rule without a block.
    #[inline(always)]
    fn statement(&mut self, first: u32, stop: u32) {
        self.now.push(Entry { first, stop, next: self.now.len + 1 });
    }

    #[inline(always)]
    fn report(&mut self, code: Code, tokens: Range<u32>) -> Result<(), Error> {
        let diagnostic: Diagnostic<'_> = explain::dropped(code, Values::new(self.linked, tokens));
        self.sink.report(diagnostic)
    }
}
