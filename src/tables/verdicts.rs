//! What validation makes of each rule and declaration.
//!
//! Validation gives a tree without the invalid ones, but those need rows too. So the rows come from
//! the tree as it was parsed, and validation runs first only to leave a list of its verdicts.

use alloc::vec::Vec;

use crate::grammar::{Context, Rejection, Validator, Validity, Verdict};
use crate::{Arena, Block, Declaration, Diagnostics, Error, Parsed, Parser, Rule};

/// The offset of each item that the validator was asked about, in source order, and its answer.
#[derive(Default)]
pub struct Verdicts(Vec<(usize, Verdict)>);

impl Verdicts {
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Validates `parsed`, and gives its diagnostics together with those of `validator`.
    pub fn record<'a>(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        validator: &mut Validator,
        parsed: Parsed<'a, Block<'a>>,
        is_attribute: bool,
    ) -> Result<Diagnostics<'a>, Error> {
        let mut recorder = Recorder { validator, verdicts: &mut self.0 };
        // This also makes the validator forget the namespaces of the sheet before.
        let top = recorder.stylesheet();
        let context = if is_attribute { Context::STYLE_ATTRIBUTE } else { top };
        Ok(parser.validate_block(arena, parsed, &mut recorder, context)?.diagnostics())
    }

    pub fn reader(&self) -> VerdictReader<'_> {
        VerdictReader(&self.0)
    }
}

/// Looks up verdicts in source order.
pub struct VerdictReader<'v>(&'v [(usize, Verdict)]);

impl VerdictReader<'_> {
    /// The `validity` of the item at the offset `start`. Nothing inside an invalid rule is judged.
    #[inline]
    pub fn at(&mut self, start: usize) -> &'static str {
        while self.0.first().is_some_and(|&(offset, _)| offset < start) {
            self.0 = &self.0[1..];
        }
        match self.0.first().filter(|&&(offset, _)| offset == start) {
            Some((_, Verdict::Valid)) => "valid",
            Some((_, Verdict::Invalid)) => "invalid",
            Some((_, Verdict::Unchecked)) | None => "unchecked",
        }
    }
}

/// Passes each question on to the validator, and notes the answer.
struct Recorder<'r> {
    validator: &'r mut Validator,
    verdicts: &'r mut Vec<(usize, Verdict)>,
}

impl Recorder<'_> {
    /// `inside` is the validator's answer: the context in `rule`, if it keeps that.
    fn note(&mut self, rule: Rule<'_>, inside: &Result<Context, Rejection>) {
        let start = rule.span().start;
        let verdict = match inside {
            // It is a vendor's at-rule, or a rule in one.
            Ok(context) if context.is_unchecked() => Verdict::Unchecked,
            Ok(_) => Verdict::Valid,
            // A leading `@charset` is dropped because it has done its work, and is no mistake.
            Err(_) if start == 0 && is_charset_declaration(rule) => Verdict::Valid,
            Err(_) => Verdict::Invalid,
        };
        self.verdicts.push((start, verdict));
    }
}

/// Whether `rule` is exactly `@charset "…";`. A browser ignores any other spelling (section 3.2).
fn is_charset_declaration(rule: Rule<'_>) -> bool {
    let label = rule.source().strip_prefix("@charset \"").and_then(|it| it.strip_suffix("\";"));
    label.is_some_and(|label| !label.contains('"'))
}

impl<'a> Validity<'a> for Recorder<'_> {
    type Context = Context;

    fn stylesheet(&mut self) -> Context {
        self.validator.stylesheet()
    }

    fn rule(&mut self, context: &mut Context, rule: Rule<'a>) -> Result<Context, Rejection> {
        let inside = self.validator.rule(context, rule);
        self.note(rule, &inside);
        inside
    }

    fn rule_with(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        context: &mut Context,
        rule: Rule<'a>,
    ) -> Result<Context, Rejection> {
        let inside = self.validator.rule_with(parser, arena, context, rule);
        self.note(rule, &inside);
        inside
    }

    fn declaration(
        &mut self,
        context: &mut Context,
        declaration: Declaration<'a>,
    ) -> Result<(), Rejection> {
        let verdict = self.validator.verdict(*context, declaration)?;
        self.verdicts.push((declaration.name_token().span().start, verdict));
        match verdict {
            // It is judged once more, for the words of its diagnostic.
            Verdict::Invalid => self.validator.declaration(context, declaration),
            Verdict::Valid | Verdict::Unchecked => Ok(()),
        }
    }
}
