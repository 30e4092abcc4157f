//! The validity of standard CSS, and "parse a CSS stylesheet" (section 8).

use core::fmt;

use super::declarations::{DeclarationJudge, Verdict};
use super::hook::RestOfBlock;
use super::rules::RuleJudge;
use super::{Context, Rejection, Validity, valid_run};
use crate::arena::Arena;
use crate::error::Error;
use crate::grammar::Grammar;
use crate::grammar::dialect::{Dialect, Vocabulary, WordKind};
use crate::grammar::value::StandardGrammars;
use crate::parse::Parser;
use crate::tree::{Declaration, Rule, Stylesheet};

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

/// The [`Validity`] of standard CSS. Keep one for all the sheets that a thread validates: it
/// compiles each grammar when it first needs it.
///
/// ```
/// use simdcss::grammar::Validator;
///
/// let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
/// let sheet = parser.parse_stylesheet(&arena, "a { color: 12px; top: 0 }")?;
/// assert!(!parser.validate(&arena, sheet, &mut Validator::new())?.diagnostics().has_errors());
///
/// let valid = parser.validate(&arena, sheet, &mut Validator::all())?;
/// let problem = valid.diagnostics().next().unwrap();
/// assert_eq!(problem.message(), "`color` expects a color here; the declaration is dropped");
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone)]
pub struct Validator {
    pub(super) grammars: StandardGrammars,
    rules: RuleJudge,
    pub(super) declarations: DeclarationJudge,
}

impl Default for Validator {
    fn default() -> Validator {
        Validator::new()
    }
}

impl Validator {
    /// Checks selectors, and the shape, prelude, place and contents of each standard at-rule.
    ///
    /// It knows no properties. A value is checked only against a grammar that is given to
    /// [`property`](Self::property).
    pub fn new() -> Validator {
        let (rules, declarations) = (RuleJudge::new(), DeclarationJudge::default());
        Validator { grammars: StandardGrammars::new(), rules, declarations }
    }

    /// Also checks the names and values of properties and descriptors, and
    /// [pseudos](crate::grammar::SelectorParser::standard_pseudos). What it cannot know it keeps:
    /// see [`Verdict::Unchecked`]. That includes an at-rule with a vendor's prefix.
    pub fn all() -> Validator {
        let mut validator = Validator::new();
        validator.rules.keeps_prefixed = true;
        validator.declarations.knows_standard = true;
        let selectors = &mut validator.grammars.workspace.selectors;
        *selectors = core::mem::take(selectors).standard_pseudos();
        validator
    }

    /// Drops the declarations of the property `name` that do not match `grammar`, which replaces
    /// any standard one. The CSS-wide keywords stay valid, and so does a value with a well-formed
    /// substitution function such as `var()`.
    #[must_use]
    pub fn property(mut self, name: &str, grammar: Grammar) -> Validator {
        self.declarations.add_property(name, grammar);
        self
    }

    /// Accepts one more form of at-rule wherever `@media` may stand, such as
    /// `@theme <ident>? { <declaration-list> }`. Nothing in its block is checked beyond the block's
    /// production.
    #[must_use]
    pub fn at_rule(mut self, grammar: Grammar) -> Validator {
        self.rules.at_rules.add_given(grammar);
        self
    }

    /// Keeps every at-rule of this `name`, which is without its `@`, in any form and any place.
    /// This serves the at-rules of build tools, such as `@tailwind`. Nothing in its block is checked,
    /// and an `@import` may still follow it.
    #[must_use]
    pub fn allow_at_rule(mut self, name: &str) -> Validator {
        self.change_vocabulary(|vocabulary| vocabulary.allow(WordKind::AtRule, name));
        self
    }

    /// Keeps the declarations of this `name`, such as `composes`, with any value.
    #[must_use]
    pub fn allow_property(mut self, name: &str) -> Validator {
        self.change_vocabulary(|vocabulary| vocabulary.allow(WordKind::Property, name));
        self
    }

    /// Accepts the pseudo-class and the pseudo-element of this `name`, which is without colons,
    /// anywhere in a selector. It may have arguments, and anything may follow it.
    #[must_use]
    pub fn allow_pseudo(mut self, name: &str) -> Validator {
        self.change_vocabulary(|vocabulary| {
            vocabulary.allow(WordKind::PseudoClass, name);
            vocabulary.allow(WordKind::PseudoElement, name);
        });
        self
    }

    /// Keeps each value and prelude that has a function of this `name`, which is without its
    /// parentheses. This serves a function that a build tool replaces, such as `theme()`.
    #[must_use]
    pub fn allow_function(mut self, name: &str) -> Validator {
        self.change_vocabulary(|vocabulary| vocabulary.allow(WordKind::Function, name));
        self
    }

    /// Also keeps what `dialect` accepts. A declaration that only the dialect explains is
    /// [`Verdict::Unchecked`].
    ///
    /// ```
    /// use simdcss::grammar::{Dialect, Validator};
    ///
    /// let (arena, parser) = (simdcss::Arena::new(), simdcss::Parser::new());
    /// let sheet = parser.parse_stylesheet(&arena, ".a :global(.b) { composes: c; colour: red }")?;
    /// let valid = parser.validate(&arena, sheet, &mut Validator::all().dialect(Dialect::Modules))?;
    /// let dropped: Vec<_> = valid.diagnostics().map(|it| &sheet.source()[it.span()]).collect();
    /// assert_eq!(dropped, ["colour"]);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Validator {
        self.change_vocabulary(|vocabulary| vocabulary.add(dialect));
        self
    }

    pub(in crate::grammar) fn vocabulary(&self) -> &Vocabulary {
        &self.grammars.vocabulary
    }

    /// The parser of selectors has a copy of the vocabulary, so `change` is made to both.
    pub(in crate::grammar) fn change_vocabulary(&mut self, change: impl Fn(&mut Vocabulary)) {
        change(&mut self.grammars.vocabulary);
        change(&mut self.grammars.workspace.selectors.vocabulary);
    }

    pub(in crate::grammar) fn knows_standard(&self) -> bool {
        self.declarations.knows_standard
    }

    /// Accepts only these pseudo names, as [`SelectorParser::known_pseudos`] does.
    ///
    /// [`SelectorParser::known_pseudos`]: crate::grammar::SelectorParser::known_pseudos
    #[must_use]
    pub fn known_pseudos(mut self, names: impl IntoIterator<Item: AsRef<str>>) -> Validator {
        let selectors = &mut self.grammars.workspace.selectors;
        *selectors = core::mem::take(selectors).known_pseudos(names);
        self
    }

    /// Sets [`Grammar::max_steps`] for all its grammars, also for those that it is given.
    #[must_use]
    pub fn max_steps(mut self, steps: usize) -> Validator {
        self.grammars.max_steps = steps;
        self
    }

    /// Begins a `style` attribute, as [`stylesheet`](Validity::stylesheet) begins a stylesheet. It
    /// forgets the names that the last input defined, and gives [`Context::STYLE_ATTRIBUTE`].
    pub fn style_attribute(&mut self) -> Context {
        self.stylesheet();
        Context::STYLE_ATTRIBUTE
    }

    /// Judges one declaration that stands in `context`, without making a message.
    ///
    /// ```
    /// use simdcss::grammar::{Context, Validator, Verdict};
    ///
    /// let (arena, mut validator) = (simdcss::Arena::new(), Validator::all());
    /// let css = "top: 0; top: red; top: var(--a)";
    /// let block = simdcss::Parser::new().parse_block_contents(&arena, css)?.value();
    /// let verdicts = block.declarations().map(|it| validator.verdict(Context::STYLE_ATTRIBUTE, it));
    /// assert!(verdicts.eq([Verdict::Valid, Verdict::Invalid, Verdict::Unchecked].map(Ok)));
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the value needs more than [`max_steps`](Self::max_steps).
    pub fn verdict(
        &mut self,
        context: Context,
        declaration: Declaration<'_>,
    ) -> Result<Verdict, Error> {
        self.declarations.verdict(&mut self.grammars, context, declaration)
    }
}

impl<'a> Validity<'a> for Validator {
    type Context = Context;

    fn stylesheet(&mut self) -> Context {
        self.grammars.workspace.selectors.set_prefixes([""; 0]);
        self.grammars.vocabulary.begin_stylesheet();
        Context::STYLESHEET
    }

    fn rule(&mut self, context: &mut Context, rule: Rule<'a>) -> Result<Context, Rejection> {
        self.rules.judge(&mut self.grammars, None, context, rule)
    }

    fn rule_with(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        context: &mut Context,
        rule: Rule<'a>,
    ) -> Result<Context, Rejection> {
        self.rules.judge(&mut self.grammars, Some((parser, arena)), context, rule)
    }

    fn declaration(
        &mut self,
        context: &mut Context,
        declaration: Declaration<'a>,
    ) -> Result<(), Rejection> {
        self.declarations.judge(&mut self.grammars, context, declaration).map(drop)
    }

    fn keep_leading(&mut self, context: &mut Context, rest: RestOfBlock<'a>) -> u32 {
        valid_run::keep_leading(&mut self.grammars, &self.declarations, None, context, rest)
    }
}

impl fmt::Debug for Validator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Validator")
            .field("all", &self.declarations.knows_standard)
            .field("properties", &self.declarations.given.keys())
            .finish_non_exhaustive()
    }
}
