//! The conditions of `@supports` (CSS Conditional 3 to 5). A validator stands in for the browser:
//! what it finds valid is supported.

use alloc::format;
use alloc::string::String;

use super::logic::Condition;
use crate::arena::Arena;
use crate::diagnostic::Code;
use crate::grammar::cursor::first_bad_token;
use crate::grammar::names::has_vendor_prefix;
use crate::grammar::{Context, Validator, Verdict};
use crate::parse::Parser;
use crate::scan::Tag;
use crate::tree::{ComponentValue, Values};
use crate::typed::error::{INVALID, Result, check_size, has_substitution, require};
use crate::typed::reader::{arguments, words};

/// Reads the prelude of `@supports`.
///
/// ```
/// use simdcss::grammar::Validator;
/// use simdcss::typed::parse_supports;
///
/// let (arena, mut validator) = (simdcss::Arena::new(), Validator::all());
/// let sheet = simdcss::parse_stylesheet(&arena, "@supports (display: grid) and (not (top: red)) {}")?;
/// assert!(parse_supports(sheet.rules().next().unwrap().prelude())?.matches(&mut validator)?);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If it is malformed, which makes the rule invalid, or passes a limit.
pub fn parse_supports(values: Values<'_>) -> Result<Condition<'_, SupportsTest<'_>>> {
    check_size(values)?;
    require(first_bad_token(values).is_none())?;
    Condition::parse(values, &SupportsTest::parse, 0)
}

/// One test of `@supports`, with what is between its parentheses.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum SupportsTest<'a> {
    /// `(name: value)`, for [`Parser::parse_declaration`].
    Declaration(Values<'a>),
    /// `selector(a > b)`
    Selector(Values<'a>),
    /// `font-tech(variations)`
    FontTech(Values<'a>),
    /// `font-format(woff2)`
    FontFormat(Values<'a>),
    /// `at-rule(@layer)`
    AtRule(Values<'a>),
}

impl<'a> Condition<'a, SupportsTest<'a>> {
    /// Whether it holds for a browser that supports what `validator` finds valid. That should be
    /// [`Validator::all`], or one made from it. What has a vendor's prefix that no standard defines
    /// is not supported.
    ///
    /// # Errors
    ///
    /// If a test passes a limit of the validator.
    pub fn matches(&self, validator: &mut Validator) -> Result<bool> {
        self.matches_with(|test| test.is_supported(validator))
    }

    /// Whether it holds if `is_supported` answers each test. An unknown term is false.
    ///
    /// # Errors
    ///
    /// Those of `is_supported`, if the answer depends on that test.
    pub fn matches_with(
        &self,
        mut is_supported: impl FnMut(SupportsTest<'a>) -> Result<bool>,
    ) -> Result<bool> {
        let truth =
            self.evaluate(&mut |test| test.map_or(Ok(false), |&it| is_supported(it)).map(Some));
        Ok(truth? == Some(true))
    }
}

impl<'a> SupportsTest<'a> {
    fn parse(value: ComponentValue<'a>) -> Result<SupportsTest<'a>> {
        match value {
            ComponentValue::Block(block) => {
                require(first_two_tags(block.values()) == [Some(Tag::Ident), Some(Tag::Colon)])?;
                Ok(SupportsTest::Declaration(block.values().trim()))
            }
            ComponentValue::Function(function) => {
                let (name, inside) = (function.name(), function.values().trim());
                let is_one =
                    |tag| inside.extent().len() == 1 && first_two_tags(inside)[0] == Some(tag);
                let tests = [
                    ("selector", true, SupportsTest::Selector(inside)),
                    ("font-tech", is_one(Tag::Ident), SupportsTest::FontTech(inside)),
                    ("font-format", is_one(Tag::Ident), SupportsTest::FontFormat(inside)),
                    ("at-rule", is_one(Tag::AtKeyword), SupportsTest::AtRule(inside)),
                ];
                let found = tests
                    .into_iter()
                    .find(|&(known, fits, _)| fits && name.eq_ignore_ascii_case(known));
                found.map(|(.., test)| test).ok_or(INVALID)
            }
            ComponentValue::Token(_) => Err(INVALID),
        }
    }

    /// Whether `validator` finds it valid, as [`Condition::matches`] asks it.
    ///
    /// # Errors
    ///
    /// If it passes a limit of the validator.
    pub fn is_supported(self, validator: &mut Validator) -> Result<bool> {
        // But for a declaration, each is put into a small stylesheet.
        let in_font = |function: &str, name: Values| {
            format!("@font-face{{font-family:a;src:url(a) {function}({})}}", name.source())
        };
        match self {
            SupportsTest::Declaration(values) => supports_declaration(values, validator),
            SupportsTest::Selector(values) => match selector_as_rule(values) {
                Some(rule) => Ok(first_problem(&rule, validator)?.is_none()),
                None => Ok(false),
            },
            SupportsTest::FontTech(name) => {
                Ok(first_problem(&in_font("tech", name), validator)?.is_none())
            }
            SupportsTest::FontFormat(name) => {
                Ok(first_problem(&in_font("format", name), validator)?.is_none())
            }
            SupportsTest::AtRule(name) => {
                let problem = first_problem(&format!("{};", name.source()), validator)?;
                // Without its prelude and block, a rule that is known is nearly always invalid.
                let is_prefixed = has_vendor_prefix(name.linked.token(name.start).name(1, 0));
                Ok(problem.map_or(!is_prefixed, |code| code != Code::UnknownAtRule))
            }
        }
    }
}

fn first_two_tags(values: Values<'_>) -> [Option<Tag>; 2] {
    let mut rest = words(values);
    [(); 2].map(|()| Some(rest.next()?.as_token()?.tag()))
}

fn supports_declaration(values: Values<'_>, validator: &mut Validator) -> Result<bool> {
    if values.iter().filter_map(ComponentValue::as_token).any(|it| it.tag() == Tag::Semicolon) {
        return Ok(false);
    }
    let arena = Arena::new();
    let Some(declaration) = Parser::new().parse_declaration(&arena, values)?.value() else {
        return Ok(false);
    };
    let is_known = declaration.property().is_some() || declaration.is_custom_property();
    Ok(match validator.verdict(Context::STYLE_ATTRIBUTE, declaration)? {
        Verdict::Valid => true,
        Verdict::Unchecked => is_known && has_substitution(declaration.values()),
        _ => false,
    })
}

/// A style rule that is valid only if `selector()` is true for `selector`, unless it is plainly
/// false: for a list, and for a pseudo with a vendor's prefix.
fn selector_as_rule(selector: Values<'_>) -> Option<String> {
    let (mut rule, mut follows_colon) = (String::new(), false);
    for token in selector.tokens().iter() {
        let is_pseudo = follows_colon && matches!(token.tag(), Tag::Ident | Tag::Function);
        let is_function = token.tag() == Tag::Function;
        let pseudo = is_pseudo.then(|| token.name(0, usize::from(is_function)));
        if pseudo.is_some_and(has_vendor_prefix)
            || matches!(token.tag(), Tag::OpenCurly | Tag::AtKeyword | Tag::Cdo | Tag::Cdc)
        {
            return None;
        }
        // Here `:is()` and `:where()` forgive nothing, just as `:not()` never does.
        let forgives =
            |name: crate::Text| ["is", "where"].iter().any(|it| name.eq_ignore_ascii_case(it));
        rule += if is_function && pseudo.is_some_and(forgives) { "not(" } else { token.source() };
        follows_colon = token.tag() == Tag::Colon || follows_colon && token.tag().is_comment();
    }
    (arguments(selector).count() == 1).then(|| rule + "{}")
}

/// The code of the first thing that is wrong with the stylesheet `css`.
fn first_problem(css: &str, validator: &mut Validator) -> Result<Option<Code>> {
    let (arena, parser) = (Arena::new(), Parser::new());
    let sheet = parser.validate(&arena, parser.parse_stylesheet(&arena, css)?, validator)?;
    Ok(sheet.diagnostics().next().map(|problem| problem.code()))
}
