//! The rules of standard CSS, and "parse a CSS stylesheet" (section 8).

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use core::fmt;

use super::at_rules::{AtRules, Definition, Place, Stage};
use super::{Rejection, Validity, registration};
use crate::arena::Arena;
use crate::diagnostic::Code;
use crate::error::Error;
use crate::grammar::cursor::{first_bad_token, lowercase};
use crate::grammar::selector::Limits;
use crate::grammar::value::{MAX_STEPS, WIDE_KEYWORDS};
use crate::grammar::{Contents, Grammar, Mismatch, SelectorParser};
use crate::parse::Parser;
use crate::token::TokenData;
use crate::tree::{Declaration, Item, Rule, Stylesheet, Values};

/// Parses a stylesheet and drops every rule that is not valid, with the defaults of [`Parser`] and
/// [`Validator`]. For many sheets, keep one validator and call [`Parser::validate`].
///
/// ```
/// let arena = simdcss::Arena::new();
/// let css = "@charset \"utf-8\"; a {} @import 'late.css'; a..b {} @unknown;";
/// let sheet = simdcss::grammar::parse_css_stylesheet(&arena, css)?;
/// assert_eq!(sheet.rules().count(), 1);
///
/// let codes: Vec<_> = sheet.diagnostics().map(|problem| problem.code().name()).collect();
/// assert_eq!(codes, ["misplaced-rule", "invalid-selector", "unknown-at-rule"]);
/// # Ok::<(), simdcss::Error>(())
/// ```
///
/// # Errors
///
/// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong.
pub fn parse_css_stylesheet<'a>(arena: &'a Arena, css: &'a str) -> Result<Stylesheet<'a>, Error> {
    let parser = Parser::new();
    parser.validate(arena, parser.parse_stylesheet(arena, css)?, &mut Validator::new())
}

/// The [`Validity`] of standard CSS: selectors, and the shape, prelude, place and contents of each
/// standard at-rule.
///
/// It knows no properties. A value is checked only against a grammar that is given to
/// [`property`](Self::property).
#[derive(Clone)]
pub struct Validator {
    at_rules: AtRules,
    properties: BTreeMap<String, Grammar>,
    selectors: SelectorParser,
    max_steps: usize,
}

/// What a [`Validator`] knows about a block.
#[derive(Clone, Copy, Debug)]
pub struct Context {
    place: Place,
    contents: Contents,
    stage: Stage,
}

impl Context {
    /// The context of a `style` attribute, for [`Parser::validate_block`].
    pub const STYLE_ATTRIBUTE: Context = Context::new(Place::Style, Contents::DeclarationList);

    const fn new(place: Place, contents: Contents) -> Context {
        Context { place, contents, stage: Stage::Body }
    }

    /// The context in a rule of `definition` that stands here, whose grammar gives it `contents`.
    fn inside(self, definition: &Definition, contents: Option<Contents>) -> Context {
        let contents = contents.unwrap_or(Contents::BlockContents);
        match (definition.holds, self.place) {
            (None, Place::Sheet | Place::Group) => Context::new(Place::Group, contents),
            (None, Place::Scope) => Context::new(Place::Scope, contents),
            (None, _) => self,
            (Some(place), _) => Context::new(place, contents),
        }
    }

    /// Moves on to the `stage` of a valid rule, unless it is too late for that rule.
    fn advance(&mut self, stage: Stage) -> Result<(), Rejection> {
        let too_late = |words| Err(Rejection::new(Code::MisplacedRule).saying(words));
        self.stage = match stage {
            _ if stage >= self.stage => stage,
            Stage::Imports => {
                return too_late(
                    "`@import` must come before all rules but `@layer` statements, so it is dropped",
                );
            }
            Stage::Namespaces => {
                return too_late(
                    "`@namespace` must come before all rules but `@layer` statements and `@import`, \
                     so it is dropped",
                );
            }
            Stage::Layers | Stage::Body => Stage::Body,
        };
        Ok(())
    }
}

impl Default for Validator {
    fn default() -> Validator {
        Validator::new()
    }
}

impl Validator {
    /// Compiles the standard at-rules. Keep it for all the sheets that one thread validates.
    pub fn new() -> Validator {
        let (properties, selectors) = (BTreeMap::new(), SelectorParser::new());
        Validator { at_rules: AtRules::standard(), properties, selectors, max_steps: MAX_STEPS }
    }

    /// Drops the declarations of the property `name` that do not match `grammar`. The CSS-wide
    /// keywords stay valid, and so does a value with `var()`, `env()`, `attr()` or `if()` in it.
    #[must_use]
    pub fn property(mut self, name: &str, grammar: Grammar) -> Validator {
        let name = if name.starts_with("--") { name.into() } else { name.to_ascii_lowercase() };
        self.properties.insert(name, grammar);
        self
    }

    /// Accepts one more form of at-rule wherever `@media` may stand, such as
    /// `@-webkit-keyframes <custom-ident> { <qualified-rule-list> }`. Nothing in its block is checked
    /// beyond the block's production.
    #[must_use]
    pub fn at_rule(mut self, grammar: Grammar) -> Validator {
        let places = [Place::Sheet, Place::Group, Place::Scope, Place::Style].into();
        let holds = Some(Place::Unchecked);
        self.at_rules.add(Definition { grammar, places, holds, stage: Stage::Body });
        self
    }

    /// Accepts only these pseudo names, as [`SelectorParser::known_pseudos`] does.
    #[must_use]
    pub fn known_pseudos(self, names: impl IntoIterator<Item: AsRef<str>>) -> Validator {
        Validator { selectors: self.selectors.known_pseudos(names), ..self }
    }

    /// Sets [`Grammar::max_steps`] for all its grammars, also for those that it is given.
    #[must_use]
    pub fn max_steps(self, steps: usize) -> Validator {
        Validator { max_steps: steps, ..self }
    }

    fn style_rule(&mut self, context: &mut Context, rule: Rule<'_>) -> Result<Context, Rejection> {
        let is_nested = matches!(context.place, Place::Style | Place::Scope);
        let limits = if is_nested { Limits::RELATIVE } else { Limits::NONE };
        self.selectors.check(rule.prelude(), limits).map_err(|invalid| {
            let words = format!("{}; the rule is dropped", invalid.message());
            Rejection::new(Code::InvalidSelector).saying(words).at(invalid.span())
        })?;
        context.advance(Stage::Body)?;
        Ok(Context::new(Place::Style, Contents::BlockContents))
    }

    /// Judges a rule by the definitions of `name`.
    fn defined_rule(
        &mut self,
        context: &mut Context,
        rule: Rule<'_>,
        name: &str,
    ) -> Result<Context, Rejection> {
        let definitions = self.at_rules.named(name).ok_or_else(|| unknown(rule, name))?;
        let mut furthest: Option<Mismatch> = None;
        for definition in definitions.filter(|it| it.places.contains(&context.place)) {
            match definition.grammar.match_rule(rule, &mut self.selectors, self.max_steps)? {
                Ok(found) => {
                    let block = rule.block().filter(|_| name == "property");
                    if let Some(words) = block.and_then(registration::lack) {
                        return Err(Rejection::new(Code::InvalidRule).saying(words));
                    }
                    context.advance(definition.stage)?;
                    if let Some(prefix) = found.get("<namespace-prefix>") {
                        let ident = prefix.values().linked.token(prefix.values().start);
                        self.selectors.add_prefix(ident.name(0, 0).to_cow().into());
                    }
                    return Ok(context.inside(definition, found.contents()));
                }
                Err(new)
                    if furthest
                        .as_ref()
                        .is_some_and(|old| old.span().start >= new.span().start) => {}
                Err(new) => furthest = Some(new),
            }
        }
        let code = if name.is_empty() { Code::InvalidSelector } else { Code::InvalidRule };
        Err(furthest
            .map_or(Rejection::new(Code::MisplacedRule), |it| mismatched(code, &it, "rule")))
    }

    fn property_value(&mut self, declaration: Declaration<'_>) -> Result<(), Rejection> {
        let (name, values) = (declaration.name(), declaration.values());
        let name = if declaration.is_custom_property() { name.to_cow() } else { lowercase(name) };
        let Some(grammar) = self.properties.get(&*name).filter(|_| !suits_any_property(values))
        else {
            return Ok(());
        };
        match grammar.match_values(values, &mut self.selectors, self.max_steps)? {
            Ok(_) => Ok(()),
            Err(mismatch) => Err(mismatched(Code::RejectedDeclaration, &mismatch, "declaration")),
        }
    }
}

impl Validity<'_> for Validator {
    type Context = Context;

    fn stylesheet(&mut self) -> Context {
        self.selectors.set_prefixes([""; 0]);
        Context { stage: Stage::Layers, ..Context::new(Place::Sheet, Contents::RuleList) }
    }

    fn rule(&mut self, context: &mut Context, rule: Rule<'_>) -> Result<Context, Rejection> {
        match (rule, context.place) {
            _ if !context.contents.allows(Item::Rule(rule)) => {
                Err(Rejection::new(Code::MisplacedRule))
            }
            (_, Place::Unchecked) => Ok(Context::new(Place::Unchecked, Contents::BlockContents)),
            (Rule::At(at_rule), _) => self.defined_rule(context, rule, &lowercase(at_rule.name())),
            (_, Place::Sheet | Place::Group | Place::Scope | Place::Style) => {
                self.style_rule(context, rule)
            }
            _ => self.defined_rule(context, rule, ""),
        }
    }

    fn declaration(
        &mut self,
        context: &mut Context,
        declaration: Declaration<'_>,
    ) -> Result<(), Rejection> {
        let words = match context.place {
            _ if !context.contents.allows(Item::Declaration(declaration)) => {
                "this block holds only rules, so the declaration is dropped"
            }
            Place::Properties | Place::Descriptors | Place::FontFeatures | Place::Function
                if declaration.is_important() =>
            {
                "`!important` is not allowed in this block, so the declaration is dropped"
            }
            Place::Style | Place::Scope | Place::Properties if !self.properties.is_empty() => {
                return self.property_value(declaration);
            }
            _ => return Ok(()),
        };
        Err(Rejection::new(Code::RejectedDeclaration).saying(words))
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator")
            .field("properties", &self.properties.keys())
            .finish_non_exhaustive()
    }
}

fn unknown(rule: Rule<'_>, name: &str) -> Rejection {
    match name {
        "charset" if rule.span().start == 0 => Rejection::silent(),
        "charset" => Rejection::new(Code::MisplacedRule)
            .saying("`@charset` means something only as the very first bytes, so it is dropped"),
        _ => Rejection::new(Code::UnknownAtRule),
    }
}

fn mismatched(code: Code, mismatch: &Mismatch, what: &str) -> Rejection {
    let words = format!("{}; the {what} is dropped", mismatch.expectation());
    Rejection::new(code).saying(words).at(mismatch.span())
}

/// Whether `values` are a CSS-wide keyword, or cannot be checked until something is substituted.
fn suits_any_property(values: Values<'_>) -> bool {
    let tokens = values.tokens();
    let is_substituted = tokens.iter().any(|token| {
        matches!(token.data(), TokenData::Function(name)
            if matches!(&*lowercase(name), "var" | "env" | "attr" | "if") || name.starts_with("--"))
    });
    let only = tokens.get(0).filter(|_| tokens.len() == 1);
    only.is_some_and(|token| WIDE_KEYWORDS.iter().any(|keyword| token.is_ident(keyword)))
        || is_substituted && first_bad_token(values).is_none()
}
