//! Copies the entries that a [`Validity`] accepts into a new tree over the same tape.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::ops::Range;

use super::hook::{Reason, Rejection, RestOfBlock, Validity};
use crate::arena::{Arena, List, Region};
use crate::diagnostic::{Code, Diagnostic, Diagnostics, Sink};
use crate::error::Error;
use crate::grammar::cursor::inside;
use crate::parse::{Parsed, Parser, ranges, rules};
use crate::scan::Tag;
use crate::tree::layout::{DECLARATION, Entry, ReadAs, Tree};
use crate::tree::{Block, Declaration, Rule, Stylesheet, Values};

/// Each of these gives `Err` only if a limit is passed.
impl Parser {
    /// The stylesheet without what `validity` rejects, and with a diagnostic for each of those.
    /// Its source and spans stay the same, so they still cover what was dropped.
    pub fn validate<'a>(
        &self,
        arena: &'a Arena,
        sheet: Stylesheet<'a>,
        validity: &mut impl Validity<'a>,
    ) -> Result<Stylesheet<'a>, Error> {
        let context = validity.stylesheet();
        let parsed = Parsed { value: sheet.contents(), diagnostics: sheet.diagnostics() };
        let Parsed { value: contents, diagnostics } =
            self.validate_block(arena, parsed, validity, context)?;
        Ok(Stylesheet { contents, diagnostics: arena.alloc(diagnostics)?, ..sheet })
    }

    /// The same for a block's contents, such as a `style` attribute, which stand in `context`.
    pub fn validate_block<'a, V: Validity<'a>>(
        &self,
        arena: &'a Arena,
        parsed: Parsed<'a, Block<'a>>,
        validity: &mut V,
        context: V::Context,
    ) -> Result<Parsed<'a, Block<'a>>, Error> {
        self.filter(arena, parsed, validity, context, true)
    }

    /// Only the diagnostics of [`validate_block`](Self::validate_block).
    pub(crate) fn rejections<'a, V: Validity<'a>>(
        &self,
        arena: &'a Arena,
        parsed: Parsed<'a, Block<'a>>,
        validity: &mut V,
        context: V::Context,
    ) -> Result<Diagnostics<'a>, Error> {
        Ok(self.filter(arena, parsed, validity, context, false)?.diagnostics)
    }

    /// Unless it `needs_tree`, the block that it gives lacks most of what was kept.
    fn filter<'a, V: Validity<'a>>(
        &self,
        arena: &'a Arena,
        parsed: Parsed<'a, Block<'a>>,
        validity: &mut V,
        context: V::Context,
        needs_tree: bool,
    ) -> Result<Parsed<'a, Block<'a>>, Error> {
        let Parsed { value: block, diagnostics } = parsed;
        let Range { start: next, end } = block.entries();
        let mut filter = Filter {
            parser: self,
            arena,
            validity,
            level: OpenBlock {
                rest: RestOfBlock { tree: block.tree, next, end },
                context,
                entry: 0,
            },
            outer: Vec::new(),
            entries: arena.list(Region::Other),
            sink: self.sink(arena),
            messages_left: self.max_diagnostics,
            source: block.tape().source(),
            has_reread: false,
            needs_tree,
        };
        filter.sink.extend(diagnostics)?;
        if needs_tree {
            filter.entries.reserve(block.entries().len())?;
        }
        filter.run()?;

        // Each `unicode-range` entry still knows its place among the values that were read before,
        // unless it is from a rule that was read again.
        let mut ranges = block.tree.ranges;
        if filter.has_reread {
            let declarations = filter.entries.iter_mut().filter(|entry| entry.is_declaration());
            declarations.for_each(|entry| entry.next = DECLARATION);
            // The errors in those values are already known.
            let unheard = &mut self.max_diagnostics(0).sink(arena);
            ranges = ranges::read(self, arena, block.values(), &mut filter.entries, unheard)?;
        }
        let entries = filter.entries.into_slice();
        let read_as = ReadAs { is_validated: true, ..block.tree.read_as };
        let tree = arena.alloc(Tree { entries, ranges, read_as, ..*block.tree })?;
        let value = Block::new(tree, 0..entries.len() as u32, block.extent());
        Ok(Parsed { value, diagnostics: filter.sink.finish() })
    }
}

/// A block that is being filtered.
struct OpenBlock<'a, C> {
    rest: RestOfBlock<'a>,
    context: C,
    /// Its rule among the new entries.
    entry: usize,
}

struct Filter<'a, 'v, V: Validity<'a>> {
    parser: &'v Parser,
    arena: &'a Arena,
    validity: &'v mut V,
    level: OpenBlock<'a, V::Context>,
    outer: Vec<OpenBlock<'a, V::Context>>,
    entries: List<'a, Entry>,
    sink: Sink<'a>,
    /// Messages are copied into the arena only while their diagnostics can be kept.
    messages_left: usize,
    source: &'a str,
    has_reread: bool,
    needs_tree: bool,
}

impl<'a, V: Validity<'a>> Filter<'a, '_, V> {
    fn run(&mut self) -> Result<(), Error> {
        loop {
            let kept = self.validity.keep_leading(&mut self.level.context, self.level.rest);
            self.copy(kept)?;
            let RestOfBlock { tree, next: index, end } = self.level.rest;
            if index >= end {
                let Some(outer) = self.outer.pop() else { return Ok(()) };
                self.leave(outer)?;
                continue;
            }
            let entry = tree.entry(index);
            self.level.rest.next = entry.sibling(index);
            if entry.is_declaration() {
                let declaration = Declaration { tree, index };
                match self.validity.declaration(&mut self.level.context, declaration) {
                    Ok(()) => self.entries.push(entry)?,
                    Err(rejection) => self.reject(declaration, rejection)?,
                }
            } else {
                match self.offer(tree, index) {
                    Ok(context) => self.enter(tree, index, context)?,
                    Err(rejection) => self.report(rejection, head(tree, entry))?,
                }
            }
        }
    }

    /// Keeps the next `count` entries, which hold whole rules.
    #[inline(always)]
    fn copy(&mut self, count: u32) -> Result<(), Error> {
        let RestOfBlock { tree, next, .. } = self.level.rest;
        let shift = (self.entries.len() as u32).wrapping_sub(next);
        self.level.rest.next += count;
        if !self.needs_tree {
            return Ok(());
        }
        tree.entries[next as usize..][..count as usize].iter().try_for_each(|&entry| {
            let moved = entry.next.wrapping_add(shift);
            let next = select_unpredictable(entry.is_declaration(), entry.next, moved);
            self.entries.push(Entry { next, ..entry })
        })
    }

    /// Asks about the rule at `index` of `tree`, and gives the context inside it.
    #[inline(always)]
    fn offer(&mut self, tree: &'a Tree<'a>, index: u32) -> Result<V::Context, Rejection> {
        self.validity.rule_with(
            self.parser,
            self.arena,
            &mut self.level.context,
            Rule::at(tree, index),
        )
    }

    /// Begins that rule, which was accepted.
    #[inline(always)]
    fn enter(&mut self, tree: &'a Tree<'a>, index: u32, context: V::Context) -> Result<(), Error> {
        let (rule, entry) = (tree.entry(index), self.entries.len());
        let inner = OpenBlock {
            rest: RestOfBlock { tree, next: index + 1, end: rule.next },
            context,
            entry,
        };
        self.outer.push(core::mem::replace(&mut self.level, inner));
        self.entries.push(rule)
    }

    #[inline(always)]
    fn leave(&mut self, outer: OpenBlock<'a, V::Context>) -> Result<(), Error> {
        let OpenBlock { rest, context, entry } = core::mem::replace(&mut self.level, outer);
        self.entries[entry].next = self.entries.len() as u32;
        if let Err(rejection) = self.validity.end_rule(&mut self.level.context, context) {
            self.report(rejection, head(rest.tree, self.entries[entry]))?;
            self.entries.truncate(entry);
        }
        Ok(())
    }

    #[cold]
    fn reject(&mut self, declaration: Declaration<'a>, rejection: Rejection) -> Result<(), Error> {
        let Declaration { tree, index } = declaration;
        let is_limit = matches!(rejection.0, Reason::Limit(_));
        if !is_limit && self.enter_as_rule(declaration)? {
            return Ok(());
        }
        self.report(rejection, tree.linked.token(tree.entry(index).first).span())
    }

    /// Section 5.5.5: what is no valid declaration is read again as a rule. Only `name: { … }` can
    /// be both, since a custom property is never a rule.
    fn enter_as_rule(&mut self, declaration: Declaration<'a>) -> Result<bool, Error> {
        let Declaration { tree, index } = declaration;
        let (linked, Entry { first, stop: end, .. }) = (tree.linked, tree.entry(index));
        let stop = linked.find_value(first..end, Tag::OpenCurly);
        if stop == end || declaration.is_custom_property() {
            return Ok(false);
        }
        // The errors in the block count only if it turns out to be a rule's.
        let mut sink = self.parser.sink(self.arena);
        let found = rules::nested_rule(linked, first, stop, &mut sink)?;
        let entries = self.arena.filled(Region::Other, found.len(), found[0])?;
        entries.copy_from_slice(&found);
        let ranges =
            ranges::read(self.parser, self.arena, inside(linked, stop), entries, &mut sink)?;
        let tree = self.arena.alloc(Tree { entries, ranges, ..*tree })?;
        match self.offer(tree, 0) {
            Ok(context) => self.enter(tree, 0, context)?,
            Err(Rejection(Reason::Limit(error))) => return Err(error),
            Err(_) => return Ok(false),
        }
        self.has_reread = true;
        self.sink.extend(sink.finish())?;
        let important = Values::new(linked, linked.after_block(stop)..end).trim();
        if !important.is_empty() {
            self.sink.report(Diagnostic::new(Code::InvalidDeclaration, important.span()))?;
        }
        Ok(true)
    }

    #[cold]
    fn report(&mut self, rejection: Rejection, head: Range<usize>) -> Result<(), Error> {
        let (code, cause, span, message) = match rejection.0 {
            Reason::Silent => return Ok(()),
            Reason::Limit(error) => return Err(error),
            Reason::Reported { code, cause, span, message } => (code, cause, span, message),
        };
        let span = span.filter(|span| self.source.get(span.clone()).is_some());
        let diagnostic = Diagnostic::new(code, span.unwrap_or(head)).caused_by(cause);
        if self.sink.is_allowed(diagnostic) {
            // Its message must not use up `messages_left`.
            return Ok(());
        }
        self.sink.report(match message {
            Some(Cow::Borrowed(words)) => diagnostic.saying(words),
            Some(Cow::Owned(words)) if self.messages_left > 0 => {
                self.messages_left -= 1;
                diagnostic.saying(self.arena.str(&words)?)
            }
            _ => diagnostic,
        })
    }
}

/// The bytes of an at-rule's name or a qualified rule's prelude, or else of its `{`.
fn head(tree: &Tree<'_>, Entry { first, stop, .. }: Entry) -> Range<usize> {
    let is_one_token = first == stop || tree.linked.tape.tag(first) == Tag::AtKeyword;
    match is_one_token {
        true => tree.linked.token(first).span(),
        false => Values::new(tree.linked, first..stop).trim().span(),
    }
}
