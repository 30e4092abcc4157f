//! Judges a rule by its prelude and its place, and gives the context inside it.

use alloc::format;

use super::Context;
use super::at_rules::{AtRules, BlockKind, QUALIFIED, RuleDefinition, RuleGrammar, Stage};
use super::hook::Rejection;
use super::registration::{self, Tools};
use crate::diagnostic::Code;
use crate::grammar::Contents;
use crate::grammar::cursor::lowercase;
use crate::grammar::dialect::{Meaning, Vocabulary};
use crate::grammar::names::{has_vendor_prefix, nearest, quoted};
use crate::grammar::selector::InvalidSelector;
use crate::grammar::value::StandardGrammars;
use crate::token::TokenData;
use crate::tree::{Item, Rule, Values};

#[derive(Clone)]
pub struct RuleJudge {
    pub at_rules: AtRules,
    /// Whether an unknown at-rule with a vendor's prefix is kept unchecked.
    pub keeps_prefixed: bool,
}

impl RuleJudge {
    pub fn new() -> RuleJudge {
        RuleJudge { at_rules: AtRules::standard(), keeps_prefixed: false }
    }

    pub fn judge(
        &mut self,
        grammars: &mut StandardGrammars,
        tools: Tools<'_>,
        context: &mut Context,
        rule: Rule<'_>,
    ) -> Result<Context, Rejection> {
        if let Rule::At(rule) = rule
            && let Some(meaning) = grammars.vocabulary.at_rule(rule)
        {
            return Ok(match meaning {
                _ if context.kind == BlockKind::Unchecked => Context::UNCHECKED,
                Meaning::HoldsStyle => Context::STYLE_RULE,
                Meaning::HoldsGroup => context.inside_group(),
                _ => Context::UNCHECKED,
            });
        }
        if !context.contents.allows(Item::Rule(rule)) {
            return Err(Rejection::new(Code::MisplacedRule));
        }
        let (Rule::Qualified(style_rule), true) = (rule, context.kind.holds_style_rules()) else {
            return self.defined_rule(grammars, tools, context, rule);
        };
        let prelude = style_rule.prelude();
        let checked = grammars.workspace.selectors.check(prelude, context.selector_limits());
        checked.map_err(|invalid| invalid_selector(invalid, prelude))?;
        let meaning = grammars.vocabulary.style_rule(prelude);
        if meaning == Some(Meaning::HoldsAnything) {
            return Ok(Context::UNCHECKED);
        }
        context.begin_body();
        Ok(if meaning.is_some() { context.inside_group() } else { Context::STYLE_RULE })
    }

    /// Judges an at-rule or a keyframe by the definitions of its name.
    fn defined_rule(
        &mut self,
        grammars: &mut StandardGrammars,
        tools: Tools<'_>,
        context: &mut Context,
        rule: Rule<'_>,
    ) -> Result<Context, Rejection> {
        let name = match rule {
            _ if context.kind == BlockKind::Unchecked => return Ok(Context::UNCHECKED),
            Rule::At(at_rule) => lowercase(at_rule.name()),
            Rule::Qualified(_) => QUALIFIED.into(),
        };
        let Some(definitions) = self.at_rules.named(&name) else {
            return self.unknown(rule, &name);
        };
        let place = context.kind.bit();
        for definition in definitions.iter_mut().filter(|it| it.places & place != 0) {
            let Some(contents) = fit(definition, grammars, rule)? else { continue };
            let is_standard = matches!(definition.grammar, RuleGrammar::Standard { .. });
            match (&*name, rule.block()) {
                ("property", Some(block))
                    if is_standard && !grammars.vocabulary.has_stand_in(block.values()) =>
                {
                    registration::check_property(grammars, tools, block)?
                }
                ("function", _) if is_standard => {
                    registration::check_parameters(grammars, rule.prelude())?
                }
                _ => {}
            }
            context.advance(definition.stage)?;
            if definition.stage == Stage::Namespaces
                && let Some(first) = rule.prelude().trim().tokens().get(0)
                && let TokenData::Ident(prefix) = first.data()
            {
                grammars.workspace.selectors.add_prefix(prefix.to_cow().into());
            }
            return Ok(context.inside(definition, contents));
        }
        // A tool will rewrite such a prelude, so only the place and the block can be judged.
        if grammars.vocabulary.has_stand_in(rule.prelude()) {
            for definition in definitions.iter().filter(|it| it.places & place != 0) {
                if let RuleGrammar::Standard { contents, .. } = definition.grammar
                    && contents.is_some() == rule.block().is_some()
                {
                    context.advance(definition.stage)?;
                    return Ok(context.inside(definition, contents));
                }
            }
        }
        Err(why_none_fits(definitions, grammars, context.kind, rule, &name).unwrap_or_else(|it| it))
    }

    /// Judges an at-rule that has no definition. `name` is in lower case.
    fn unknown(&self, rule: Rule<'_>, name: &str) -> Result<Context, Rejection> {
        Err(match (rule, name) {
            (Rule::At(rule), _) if self.keeps_prefixed && has_vendor_prefix(rule.name()) => {
                return Ok(Context::UNCHECKED);
            }
            (_, "charset") if rule.span().start == 0 => Rejection::silent(),
            (_, "charset") => Rejection::new(Code::MisplacedRule).saying(
                "`@charset` means something only as the very first bytes, so it is dropped",
            ),
            _ => {
                let mut words =
                    quoted("@", name) + " is no standard at-rule, so the rule is dropped";
                // `@apply` is no slip, and some sheets have thousands.
                if !Vocabulary::is_foreign_at_rule(name)
                    && let Some(meant) =
                        nearest(name, self.at_rules.names().filter(|it| !it.starts_with('-')))
                {
                    words.extend(["; did you mean `@", meant, "`?"]);
                }
                Rejection::new(Code::UnknownAtRule).saying(words)
            }
        })
    }
}

#[cold]
fn invalid_selector(invalid: InvalidSelector, prelude: Values<'_>) -> Rejection {
    let advice = invalid.advice(prelude).unwrap_or_default();
    let words = [invalid.message(), "; the rule is dropped", &advice].concat();
    Rejection::new(Code::InvalidSelector).saying(words).at(invalid.span())
}

/// If `rule` matches the grammar of `definition`, the production of its block, if it has one.
fn fit(
    definition: &mut RuleDefinition,
    grammars: &mut StandardGrammars,
    rule: Rule<'_>,
) -> Result<Option<Option<Contents>>, Rejection> {
    Ok(match &mut definition.grammar {
        RuleGrammar::Standard { syntax, root, contents } => {
            let root = *root.get_or_insert_with(|| grammars.root_of(syntax));
            grammars.matches(root, rule.into())?.then_some(*contents)
        }
        RuleGrammar::Given(grammar) => {
            let found = grammar.search(rule.into(), &mut grammars.workspace, grammars.max_steps)?;
            found.ok().map(|found| found.contents())
        }
    })
}

/// The rejection of a `rule` that fits none of the `definitions` that may stand in its `place`.
#[cold]
fn why_none_fits(
    definitions: &mut [RuleDefinition],
    grammars: &mut StandardGrammars,
    place: BlockKind,
    rule: Rule<'_>,
    name: &str,
) -> Result<Rejection, Rejection> {
    let (code, subject) = match name {
        QUALIFIED => (Code::InvalidSelector, "a keyframe".into()),
        _ => (Code::InvalidRule, quoted("@", name)),
    };
    let is_allowed = |definition: &RuleDefinition| definition.places & place.bit() != 0;
    // One form of a name may be allowed where another is not.
    let mut is_misplaced = !definitions.iter().any(is_allowed);
    for definition in definitions.iter_mut().filter(|it| !is_allowed(it)) {
        let is_statement = definition.stage == Stage::Layers;
        is_misplaced |= is_statement && fit(definition, grammars, rule)?.is_some();
    }
    if is_misplaced {
        let subject = match (name, rule.block()) {
            (QUALIFIED, _) => "this rule",
            ("layer", None) => "a `@layer` statement",
            _ => &subject,
        };
        let words = format!("{subject} cannot stand {}, so it is dropped", place_words(place));
        return Ok(Rejection::new(Code::MisplacedRule).saying(words));
    }

    // The definition that gets furthest is most likely the one that was meant.
    let mut furthest = None::<(usize, Rejection)>;
    for definition in definitions.iter().filter(|it| is_allowed(it)) {
        let (span, words) = match &definition.grammar {
            RuleGrammar::Standard { root: None, .. } => continue,
            RuleGrammar::Standard { root: Some(root), .. } => {
                grammars.explain(*root, rule.into(), subject.clone(), "rule")
            }
            RuleGrammar::Given(grammar) => {
                let found =
                    grammar.search(rule.into(), &mut grammars.workspace, grammars.max_steps)?;
                let Err(mismatch) = found else { continue };
                (mismatch.span(), mismatch.expectation() + "; the rule is dropped")
            }
        };
        if furthest.as_ref().is_none_or(|(start, _)| *start < span.start) {
            furthest = Some((span.start, Rejection::new(code).saying(words).at(span)));
        }
    }
    Ok(furthest.map_or(Rejection::new(code), |(_, rejection)| rejection))
}

fn place_words(place: BlockKind) -> &'static str {
    match place {
        BlockKind::Sheet => "at the top level",
        BlockKind::Style | BlockKind::NestedScope => "in a style rule",
        BlockKind::Scope => "in `@scope`",
        BlockKind::Keyframes => "in `@keyframes`",
        BlockKind::Page => "in `@page`",
        BlockKind::FontFeatures => "in `@font-feature-values`",
        BlockKind::Function => "in `@function`",
        BlockKind::Group
        | BlockKind::Properties
        | BlockKind::Descriptors
        | BlockKind::Unchecked => "in this block",
    }
}
