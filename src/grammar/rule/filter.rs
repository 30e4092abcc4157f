//! Copies the entries that a [`Validity`] accepts into a new tree over the same tape.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::hook::{Reason, Rejection, Validity};
use super::reread;
use crate::arena::{Arena, List, Region};
use crate::diagnostic::{Code, Diagnostic, Sink};
use crate::error::Error;
use crate::grammar::cursor::inside;
use crate::parse::{Parsed, Parser, ranges};
use crate::scan::Tag;
use crate::tree::layout::{DECLARATION, Entry, Tree};
use crate::tree::{
    AtRule, Block, Declaration, Item, Items, QualifiedRule, Rule, Stylesheet, Values,
};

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
        let Parsed { value: block, diagnostics } = parsed;
        let mut filter = Filter {
            parser: self,
            arena,
            validity,
            level: Level { items: block.items(), context, entry: 0 },
            outer: Vec::new(),
            entries: arena.list(Region::Other),
            sink: Sink::new(arena, self.max_diagnostics),
            messages_left: self.max_diagnostics,
            source: block.tape().source(),
        };
        filter.sink.extend(diagnostics)?;
        filter.entries.reserve(block.entries().len())?;
        filter.run(block)?;

        // The errors in `unicode-range` values are already known.
        let unheard = &mut Sink::new(arena, 0);
        let ranges = ranges::read(self, arena, block.values(), &mut filter.entries, unheard)?;
        let entries = filter.entries.into_slice();
        let tree = arena.alloc(Tree { entries, ranges, ..*block.tree })?;
        let value = Block::new(tree, 0..entries.len() as u32, block.extent());
        Ok(Parsed { value, diagnostics: filter.sink.finish() })
    }
}

/// A block that is being filtered.
struct Level<'a, C> {
    items: Items<'a>,
    context: C,
    /// Its rule among the new entries.
    entry: usize,
}

struct Filter<'a, 'v, V: Validity<'a>> {
    parser: &'v Parser,
    arena: &'a Arena,
    validity: &'v mut V,
    level: Level<'a, V::Context>,
    outer: Vec<Level<'a, V::Context>>,
    entries: List<'a, Entry>,
    sink: Sink<'a>,
    /// Messages are copied into the arena only while their diagnostics can be kept.
    messages_left: usize,
    source: &'a str,
}

impl<'a, V: Validity<'a>> Filter<'a, '_, V> {
    fn run(&mut self, whole: Block<'a>) -> Result<(), Error> {
        loop {
            match self.level.items.next() {
                Some(Item::Declaration(declaration)) => self.declaration(declaration)?,
                Some(Item::Rule(rule)) => {
                    if let Err(rejection) = self.enter(rule)? {
                        self.report(rejection, head(whole.tree, entry_of(rule)))?;
                    }
                }
                _ => match self.outer.pop() {
                    Some(outer) => self.leave(whole.tree, outer)?,
                    None => return Ok(()),
                },
            }
        }
    }

    /// Begins `rule` if it is accepted.
    fn enter(&mut self, rule: Rule<'a>) -> Result<Result<(), Rejection>, Error> {
        let context = match self.validity.rule(&mut self.level.context, rule) {
            Ok(context) => context,
            Err(Rejection(Reason::Limit(error))) => return Err(error),
            Err(rejection) => return Ok(Err(rejection)),
        };
        let block = match rule {
            Rule::Qualified(rule) => rule.block(),
            Rule::At(rule) => rule.block().unwrap_or(Block::new(rule.tree, 0..0, 0..0)),
        };
        let inner = Level { items: block.items(), context, entry: self.entries.len() };
        self.outer.push(core::mem::replace(&mut self.level, inner));
        self.entries.push(entry_of(rule)).map(Ok)
    }

    fn leave(&mut self, tree: &Tree<'a>, outer: Level<'a, V::Context>) -> Result<(), Error> {
        let Level { context, entry, .. } = core::mem::replace(&mut self.level, outer);
        self.entries[entry].next = self.entries.len() as u32;
        if let Err(rejection) = self.validity.end_rule(&mut self.level.context, context) {
            self.report(rejection, head(tree, self.entries[entry]))?;
            self.entries.truncate(entry);
        }
        Ok(())
    }

    fn declaration(&mut self, declaration: Declaration<'a>) -> Result<(), Error> {
        let Declaration { tree, index } = declaration;
        let entry = tree.entry(index);
        let Err(rejection) = self.validity.declaration(&mut self.level.context, declaration) else {
            return self.entries.push(Entry { next: DECLARATION, ..entry });
        };
        let is_limit = matches!(rejection.0, Reason::Limit(_));
        if !is_limit && self.enter_as_rule(declaration)? {
            return Ok(());
        }
        self.report(rejection, tree.linked.token(entry.first).span())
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
        let mut sink = Sink::new(self.arena, self.parser.max_diagnostics);
        let found = reread::entries(linked, first, stop, &mut sink)?;
        let entries = self.arena.filled(Region::Other, found.len(), found[0])?;
        entries.copy_from_slice(&found);
        let ranges =
            ranges::read(self.parser, self.arena, inside(linked, stop), entries, &mut sink)?;
        let tree = self.arena.alloc(Tree { entries, ranges, ..*tree })?;
        if self.enter(Rule::at(tree, 0))?.is_err() {
            return Ok(false);
        }
        self.sink.extend(sink.finish())?;
        let important = Values::new(linked, linked.after_block(stop)..end).trim();
        if !important.is_empty() {
            self.sink.report(Diagnostic::new(Code::InvalidDeclaration, important.span()))?;
        }
        Ok(true)
    }

    #[cold]
    fn report(&mut self, rejection: Rejection, head: Range<usize>) -> Result<(), Error> {
        let (code, span, message) = match rejection.0 {
            Reason::Silent => return Ok(()),
            Reason::Limit(error) => return Err(error),
            Reason::Reported { code, span, message } => (code, span, message),
        };
        let span = span.filter(|span| self.source.get(span.clone()).is_some());
        let diagnostic = Diagnostic::new(code, span.unwrap_or(head));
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

fn entry_of(rule: Rule<'_>) -> Entry {
    let (Rule::Qualified(QualifiedRule { tree, index }) | Rule::At(AtRule { tree, index })) = rule;
    tree.entry(index)
}

/// The bytes of an at-rule's name or a qualified rule's prelude, or else of its `{`.
fn head(tree: &Tree<'_>, Entry { first, stop, .. }: Entry) -> Range<usize> {
    let is_one_token = first == stop || tree.linked.tape.tag(first) == Tag::AtKeyword;
    match is_one_token {
        true => tree.linked.token(first).span(),
        false => Values::new(tree.linked, first..stop).trim().span(),
    }
}
