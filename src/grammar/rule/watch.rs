//! A validator that also warns of dead CSS among what it keeps. It drops exactly what the validator
//! alone would drop.

use super::at_rules::BlockKind;
use super::hook::RestOfBlock;
use super::{Context, Rejection, Validator, Validity, Verdict, valid_run};
use crate::arena::Arena;
use crate::diagnostic::{Cause, Diagnostic, Diagnostics, Sink};
use crate::error::Error;
use crate::grammar::dead::{DeadValues, Finding, selectors};
use crate::parse::Parser;
use crate::tree::{Declaration, Rule};

pub struct Watch<'a, 'v> {
    validator: &'v mut Validator,
    dead: &'v mut DeadValues,
    warnings: Warnings<'a>,
}

struct Warnings<'a> {
    arena: &'a Arena,
    sink: Sink<'a>,
    /// Messages are copied into the arena only while their diagnostics can be kept.
    messages_left: usize,
}

/// What a [`Watch`] knows about a block.
#[derive(Clone, Copy)]
pub struct WatchedBlock {
    context: Context,
    /// Whether `&` would stand for nothing but pseudo-elements here.
    is_in_pseudo_element: bool,
}

impl From<Context> for WatchedBlock {
    fn from(context: Context) -> WatchedBlock {
        WatchedBlock { context, is_in_pseudo_element: false }
    }
}

impl<'a, 'v> Watch<'a, 'v> {
    pub fn new(
        parser: &Parser,
        arena: &'a Arena,
        validator: &'v mut Validator,
        dead: &'v mut DeadValues,
    ) -> Self {
        let (sink, messages_left) = (parser.sink(arena), parser.max_diagnostics);
        Watch { validator, dead, warnings: Warnings { arena, sink, messages_left } }
    }

    /// Its warnings, together with the `others` of the same stylesheet.
    pub fn finish(mut self, others: Diagnostics<'a>) -> Result<Diagnostics<'a>, Error> {
        if self.warnings.sink.is_empty() {
            return Ok(others);
        }
        self.warnings.sink.extend(others)?;
        Ok(self.warnings.sink.finish())
    }

    /// Looks at a `rule` that was kept in the block `around`, and has the context `inside`.
    fn kept_rule(
        &mut self,
        around: &WatchedBlock,
        rule: Rule<'a>,
        inside: Context,
    ) -> Result<WatchedBlock, Rejection> {
        let mut block = WatchedBlock::from(inside);
        if inside.kind != BlockKind::Style {
            return Ok(block);
        }
        let (parser, prelude) = (&self.validator.grammars.workspace.selectors, rule.prelude());
        if matches!(rule, Rule::At(_)) || parser.vocabulary.style_rule(prelude).is_some() {
            // A group rule such as `@media` leaves `&` as it is.
            return Ok(WatchedBlock { context: inside, ..*around });
        }
        selectors::findings(parser, prelude).try_for_each(|it| self.warnings.add(it))?;
        let orphan = around
            .is_in_pseudo_element
            .then(|| selectors::nested_in_pseudo_element(parser, prelude));
        match orphan.flatten() {
            Some(finding) => self.warnings.add(finding)?,
            None => {
                block.is_in_pseudo_element =
                    selectors::selects_only_pseudo_elements(parser, prelude)
            }
        }
        Ok(block)
    }
}

impl Warnings<'_> {
    #[cold]
    fn add(&mut self, Finding { code, span, words, is_ie_hack }: Finding) -> Result<(), Error> {
        let diagnostic = Diagnostic::new(code, span).caused_by(is_ie_hack.then_some(Cause::IeHack));
        if self.messages_left == 0 || self.sink.is_allowed(diagnostic) {
            return self.sink.report(diagnostic);
        }
        self.messages_left -= 1;
        self.sink.report(diagnostic.saying(self.arena.str(&words)?))
    }
}

impl<'a> Validity<'a> for Watch<'a, '_> {
    type Context = WatchedBlock;

    fn stylesheet(&mut self) -> WatchedBlock {
        self.validator.stylesheet().into()
    }

    fn rule(
        &mut self,
        block: &mut WatchedBlock,
        rule: Rule<'a>,
    ) -> Result<WatchedBlock, Rejection> {
        let inside = self.validator.rule(&mut block.context, rule)?;
        self.kept_rule(block, rule, inside)
    }

    fn rule_with(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        block: &mut WatchedBlock,
        rule: Rule<'a>,
    ) -> Result<WatchedBlock, Rejection> {
        let inside = self.validator.rule_with(parser, arena, &mut block.context, rule)?;
        self.kept_rule(block, rule, inside)
    }

    fn declaration(
        &mut self,
        block: &mut WatchedBlock,
        declaration: Declaration<'a>,
    ) -> Result<(), Rejection> {
        let Validator { grammars, declarations: judge, .. } = &mut *self.validator;
        let verdict = judge.judge(grammars, &block.context, declaration)?;
        if block.context.holds_properties()
            && !judge.is_given(declaration)
            && let Some(finding) =
                self.dead.find(grammars, declaration, verdict == Verdict::Valid)?
        {
            self.warnings.add(finding)?;
        }
        Ok(())
    }

    fn keep_leading(&mut self, block: &mut WatchedBlock, rest: RestOfBlock<'a>) -> u32 {
        if block.is_in_pseudo_element {
            return 0;
        }
        let Validator { grammars, declarations, .. } = &mut *self.validator;
        valid_run::keep_leading(grammars, declarations, Some(self.dead), &mut block.context, rest)
    }
}
