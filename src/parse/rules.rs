//! The second plain pass: finds rules and declarations (sections 5.5.1 to 5.5.6). It takes a linked
//! tape and gives the entries of a tree.
//!
//! The specification reads an item as a declaration, and if that fails, again as a rule. Here the
//! first stop after the item's start decides: it is a rule only if that stop is `{`. This pass takes
//! any input, and is the definition that `bulk` is tested against.

use core::ops::{DerefMut, Range};

use super::explain;
use crate::arena::{Arena, Region};
use crate::diagnostic::{Code, Sink};
use crate::error::{Error, ErrorDetail};
use crate::filling::Filling;
use crate::scan::Tag;
use crate::scan::kernel::WIDTH;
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

/// Room for the entries of an input of `bytes`, which has no more than this many `stops`, and this
/// many `{` that are `unclosed`.
#[inline(always)]
pub fn room_for_entries<'a>(
    arena: &'a Arena,
    stops: usize,
    bytes: usize,
    unclosed: usize,
) -> Result<Filling<'a, Entry>, Error> {
    // Each entry ends at a stop of its own, or with the input. It also takes two bytes of its own,
    // as in `{@a}`, unless its block is never closed.
    let most = stops.min((bytes / 2).saturating_add(unclosed)) + 1;
    // The index of an entry must stay clear of the mark of a declaration.
    if most >= DECLARATION as usize {
        return Err(ErrorDetail::OutOfMemory { limit: None }.into());
    }
    arena.filling(Region::Nodes, most)
}

/// The same for an `input` whose brackets are already matched.
pub fn room_for_entries_of<'a>(
    arena: &'a Arena,
    input: Values<'_>,
) -> Result<Filling<'a, Entry>, Error> {
    let (Values { linked, start, end }, bytes) = (input, input.span().len());
    let stops = &linked.stops[start as usize / WIDTH..=end as usize / WIDTH];
    let stops = stops.iter().map(|word| word.count_ones() as usize).sum();
    let is_unclosed = |&index: &u32| {
        linked.tape.tag(index) == Tag::OpenCurly
            && linked.tape.tag(linked.closer(index)) == Tag::End
    };
    // Usually the stops are the tighter bound anyway, and the tokens need no look.
    let unclosed = if stops > bytes / 2 { (start..end).filter(is_unclosed).count() } else { 0 };
    room_for_entries(arena, stops, bytes, unclosed)
}

/// Adds the entries of `input` to `entries`, and gives the first token that was not read.
pub fn find(
    input: Values<'_>,
    goal: Goal,
    entries: &mut Filling<'_, Entry>,
    sink: &mut Sink<'_>,
) -> Result<u32, Error> {
    let mut finder = Finder::new(input, entries, sink);
    match goal {
        Goal::Declaration => finder.lone_declaration()?,
        Goal::BlockContents => while finder.item_in_block()? {},
        Goal::Stylesheet | Goal::Rule => loop {
            let first = finder.skip_trivia(finder.at);
            if first == finder.end {
                break;
            } else if goal == Goal::Stylesheet && matches!(finder.tag(first), Tag::Cdo | Tag::Cdc) {
                finder.at = first + 1;
                continue;
            }
            // A rule that is dropped is still read, for its errors.
            let (len, is_kept) = (finder.entries.len(), finder.top_level_rule(first)?);
            finder.rest_of_rule()?;
            if !is_kept {
                finder.entries.truncate(len);
            }
            if goal == Goal::Rule {
                break;
            }
        },
    }
    Ok(finder.at)
}

/// The entries of the nested rule from the token `first` whose `{` is `stop`, and of all inside it.
/// Validation needs this when it rejects a declaration `name: { … }`, which is then a rule.
///
/// [`room_for_entries`] counts every stop, also those inside further such values. Where these nest
/// and each is rejected in turn, that would be quadratic. So this list grows as it must.
#[cfg(feature = "grammar")]
pub fn nested_rule<'a>(
    linked: &'a Linked<'a>,
    first: u32,
    stop: u32,
    sink: &mut Sink<'a>,
) -> Result<alloc::vec::Vec<Entry>, Error> {
    let mut entries = alloc::vec::Vec::new();
    let inside = Values::new(linked, stop + 1..linked.after_block(stop));
    let mut finder = Finder::new(inside, &mut entries, sink);
    finder.enter(first, stop);
    finder.rest_of_rule()?;
    Ok(entries)
}

/// [`Finder::open`] outside of any rule.
const NO_RULE: u32 = u32::MAX;

struct Finder<'f, 'a, E> {
    linked: &'f Linked<'f>,
    /// The first token of the next item, or of the whitespace before it.
    at: u32,
    end: u32,
    entries: &'f mut E,
    /// The entry of the innermost rule whose block is open. Until that block ends, the entry's `next`
    /// names the rule around it, so the open rules need no stack of their own.
    open: u32,
    sink: &'f mut Sink<'a>,
}

impl<'f, 'a, E: DerefMut<Target = [Entry]> + Extend<Entry>> Finder<'f, 'a, E> {
    fn new(input: Values<'f>, entries: &'f mut E, sink: &'f mut Sink<'a>) -> Self {
        let Values { linked, start, end } = input;
        Finder { linked, at: start, end, entries, open: NO_RULE, sink }
    }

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
        self.linked.first_stop(index..self.end)
    }

    /// Reads on until no rule is open.
    fn rest_of_rule(&mut self) -> Result<(), Error> {
        while self.open != NO_RULE {
            self.item_in_block()?;
        }
        Ok(())
    }

    /// Sections 5.5.2 and 5.5.3, not nested, up to the block. Says whether the rule is to be kept.
    #[inline(always)]
    fn top_level_rule(&mut self, first: u32) -> Result<bool, Error> {
        let is_at_rule = self.tag(first) == Tag::AtKeyword;
        let (mut stop, mut tag) = self.stop_from(first);
        while tag == Tag::CloseCurly || (tag == Tag::Semicolon && !is_at_rule) {
            (stop, tag) = self.stop_from(stop + 1);
        }
        self.at = self.end.min(stop + 1);
        if tag == Tag::OpenCurly {
            self.enter(first, stop);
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
    fn item_in_block(&mut self) -> Result<bool, Error> {
        let first = self.skip_trivia(self.at);
        let (mut stop, mut tag) = self.stop_from(first);
        let colon = if first < stop { self.colon_after_name(first) } else { None };
        if tag == Tag::OpenCurly && colon.is_some_and(|colon| self.is_in_value(first, colon, stop))
        {
            while tag == Tag::OpenCurly {
                (stop, tag) = self.stop_from(self.linked.after_block(stop));
            }
        }
        self.at = self.end.min(stop + 1);

        if tag == Tag::OpenCurly {
            self.enter(first, stop);
        } else if colon.is_some() {
            self.push(Entry { first, stop, next: DECLARATION });
        } else if first < stop && self.tag(first) == Tag::AtKeyword {
            self.statement(first, stop);
        } else if first < stop {
            self.report(Code::InvalidDeclaration, first..stop)?;
        }
        if matches!(tag, Tag::CloseCurly | Tag::End) {
            if self.open == NO_RULE {
                return Ok(false);
            }
            self.leave();
        }
        Ok(true)
    }

    /// Section 5.5.6, not nested.
    fn lone_declaration(&mut self) -> Result<(), Error> {
        let first = self.skip_trivia(self.at);
        let stop = self.linked.find_value(first..self.end, Tag::Semicolon);
        let block = self.linked.find_value(first..stop, Tag::OpenCurly);
        let is_valid = |colon: u32| {
            let is_whole = || self.after_whole_value(colon, block) == Some(stop);
            block == stop || self.is_custom(first) || is_whole()
        };
        if first < stop && self.colon_after_name(first).is_some_and(is_valid) {
            self.push(Entry { first, stop, next: DECLARATION });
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
        self.push(Entry { first, stop, next: self.entries.len() as u32 + 1 });
    }

    #[inline(always)]
    fn push(&mut self, entry: Entry) {
        self.entries.extend([entry]);
    }

    /// Adds a rule, and goes into its block.
    #[inline(always)]
    fn enter(&mut self, first: u32, stop: u32) {
        let around = core::mem::replace(&mut self.open, self.entries.len() as u32);
        self.push(Entry { first, stop, next: around });
    }

    /// Ends the innermost open rule.
    #[inline(always)]
    fn leave(&mut self) {
        let len = self.entries.len() as u32;
        self.open = core::mem::replace(&mut self.entries[self.open as usize].next, len);
    }

    #[inline(always)]
    fn report(&mut self, code: Code, tokens: Range<u32>) -> Result<(), Error> {
        self.sink.report(explain::dropped(code, Values::new(self.linked, tokens)))
    }
}
