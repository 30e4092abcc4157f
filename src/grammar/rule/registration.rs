//! The rules that give a custom property a type: `@property` (CSS Properties and Values API 1) and
//! the parameters of `@function` (CSS Functions and Mixins 1). A value that they give must be of
//! that type.

use super::Rejection;
use super::declarations::{has_unknown_prefix, is_wide_keyword};
use super::substitution::{self, Substitutions};
use crate::arena::Arena;
use crate::diagnostic::Code;
use crate::error::{Error, ErrorDetail};
use crate::grammar::cursor::{first_bad_token, inside, lowercase};
use crate::grammar::names::{Unit, UnitSize};
use crate::grammar::value::StandardGrammars;
use crate::parse::Parser;
use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::{Block, Values};

/// The parser and the arena of the caller, if it has named them.
pub type Tools<'t> = Option<(&'t Parser, &'t Arena)>;

fn invalid(words: &'static str) -> Rejection {
    Rejection::new(Code::InvalidRule).saying(words)
}

/// Checks that the `block` of an `@property` rule has the descriptors that it cannot do without.
pub fn check_property(
    grammars: &mut StandardGrammars,
    tools: Tools<'_>,
    block: Block<'_>,
) -> Result<(), Rejection> {
    let Some((parser, arena)) = tools else {
        return check_property(grammars, Some((&Parser::new(), &Arena::new())), block);
    };
    let (mut syntax, mut has_inherits, mut initial_value) = (None, false, None);
    for declaration in block.declarations().filter(|it| !it.is_important()) {
        let (name, values) = (lowercase(declaration.name()), declaration.values());
        match (&*name, only_token(values).map(|token| (token, token.data()))) {
            // A malformed declaration is ignored, so an earlier one still counts.
            ("initial-value", _) if is_well_formed(grammars, values)? => {
                initial_value = Some(values)
            }
            ("inherits", Some((token, _))) => {
                has_inherits |= token.is_ident("true") || token.is_ident("false")
            }
            ("syntax", Some((_, TokenData::String(text)))) => {
                let text = match text.as_str() {
                    Some(text) => text,
                    None => arena.str(&text.to_cow())?,
                };
                let parsed = parser.parse_component_values(arena, text)?.value();
                let root = grammars.root_of("<syntax>");
                // The string is read by its characters: a comment means nothing there, and the name
                // of a type has one case.
                let has_comment = parsed.tokens().iter().any(|token| token.tag().is_comment());
                let mut types = text.split('<').skip(1).filter_map(|rest| rest.split('>').next());
                let has_capital = types.any(|name| name.bytes().any(|it| it.is_ascii_uppercase()));
                if !has_comment && !has_capital && grammars.matches(root, parsed.into())? {
                    syntax = Some(parsed.trim());
                }
            }
            _ => {}
        }
    }

    let syntax = syntax
        .ok_or(invalid("`@property` needs a valid `syntax` string, so the rule is dropped"))?;
    if !has_inherits {
        return Err(invalid(
            "`@property` needs `inherits: true` or `false`, so the rule is dropped",
        ));
    }
    let value = match initial_value {
        None if is_universal(syntax) => return Ok(()),
        None => {
            return Err(invalid(
                "`@property` needs an `initial-value` unless its syntax is \"*\", so the rule is dropped",
            ));
        }
        Some(value) => value,
    };
    let has_substitution =
        matches!(substitution::find(grammars, value)?, Substitutions::WellFormed);
    let words = if is_wide_keyword(value) {
        "the `initial-value` of `@property` cannot be a keyword such as `inherit`, so the rule is \
         dropped"
    } else if !has_substitution && !fits(grammars, syntax, value)? {
        "the `initial-value` of `@property` does not match its `syntax`, so the rule is dropped"
    } else if has_substitution || !is_universal(syntax) && is_relative(grammars, value)? {
        "the `initial-value` of `@property` must be computationally independent, with no `var()` \
         and no unit such as `em`, so the rule is dropped"
    } else {
        return Ok(());
    };
    Err(invalid(words).at(value.span()))
}

/// Checks the default of each parameter in the `prelude` of a `@function` rule, which has matched
/// its grammar.
pub fn check_parameters(
    grammars: &mut StandardGrammars,
    prelude: Values<'_>,
) -> Result<(), Rejection> {
    let linked = prelude.linked;
    for parameter in inside(linked, prelude.trim().start).split_commas().map(Values::trim) {
        let colon = linked.find_value(parameter.extent(), Tag::Colon);
        let mut syntax = Values::new(linked, parameter.end.min(parameter.start + 1)..colon).trim();
        if linked.tape.tag(syntax.start) == Tag::Function {
            syntax = inside(linked, syntax.start).trim();
        }
        let default = Values::new(linked, parameter.end.min(colon + 1)..parameter.end).trim();
        let is_valid = match substitution::find(grammars, default)? {
            Substitutions::None if colon < parameter.end && !syntax.is_empty() => {
                is_wide_keyword(default) || fits(grammars, syntax, default)?
            }
            Substitutions::None | Substitutions::WellFormed => true,
            Substitutions::BadToken(_) | Substitutions::Malformed(..) => false,
        };
        if !is_valid || first_bad_token(parameter).is_some() {
            let words = "this default is malformed or not of its type, so the rule is dropped";
            return Err(invalid(words).at(default.span()));
        }
    }
    Ok(())
}

fn only_token(values: Values<'_>) -> Option<Token<'_>> {
    let tokens = values.trim().tokens();
    tokens.get(0).filter(|_| tokens.len() == 1)
}

fn is_universal(syntax: Values<'_>) -> bool {
    only_token(syntax).is_some_and(|token| token.is_delim('*'))
}

fn is_well_formed(grammars: &mut StandardGrammars, value: Values<'_>) -> Result<bool, Error> {
    let found = substitution::find(grammars, value)?;
    Ok(matches!(found, Substitutions::None | Substitutions::WellFormed))
}

/// Whether `value` has a length that depends on the element, such as `1em`. Chromium does not look
/// for those inside images and colors, so they do not count here.
fn is_relative(grammars: &mut StandardGrammars, value: Values<'_>) -> Result<bool, Error> {
    let depends = |unit: Unit| matches!(unit.size(), UnitSize::Font | UnitSize::Container);
    if !value.tokens().iter().any(|token| token.unit().is_some_and(depends)) {
        return Ok(false);
    }
    let exempt = grammars.root_of("[ <image> | <color> ]+#");
    Ok(!grammars.matches(exempt, value.into())?)
}

/// Whether `value` matches `syntax`, a valid `<syntax>` such as `<length>+ | auto`. As in a
/// declaration, a value with a vendor's prefix gets the benefit of the doubt.
fn fits(
    grammars: &mut StandardGrammars,
    syntax: Values<'_>,
    value: Values<'_>,
) -> Result<bool, Error> {
    let mut tokens = syntax.tokens().iter().filter(|token| !token.tag().is_trivia());
    let mut steps = 0;
    while let Some(first) = tokens.next() {
        let type_name = first.is_delim('<').then(|| tokens.next()).flatten();
        // What is left of this alternative is perhaps a `>`, and perhaps a multiplier.
        let last = tokens.by_ref().take_while(|token| !token.is_delim('|')).last();
        let multiplier = last.map(Token::source).filter(|&it| it != ">").unwrap_or_default();
        let is_match = match type_name {
            Some(name) => {
                let root = match &*lowercase(name.name(0, 0)) {
                    // Chromium reads it as it reads `transform`.
                    "transform-list" => grammars.root_of("<transform-list> | none"),
                    name => grammars.root_of(&["<", name, ">", multiplier].concat()),
                };
                grammars.matches(root, value.into())?
            }
            None => first.is_delim('*') || repeats_keyword(first, multiplier, value),
        };
        if is_match {
            return Ok(true);
        }
        // Each alternative reads the value again, and the stylesheet chooses how many there are.
        steps += value.extent().len();
        if steps > grammars.max_steps {
            let (limit, offset) = (grammars.max_steps, value.span().start);
            return Err(ErrorDetail::TooComplex { limit, offset }.into());
        }
    }
    Ok(has_unknown_prefix(value))
}

/// Whether `value` is the ident `keyword` in the same case, as often as `multiplier` allows.
fn repeats_keyword(keyword: Token<'_>, multiplier: &str, value: Values<'_>) -> bool {
    let stride = if multiplier == "#" { 2 } else { 1 };
    let mut count = 0;
    let is_regular = value.iter().skip_whitespace().all(|item| {
        let expected = if count % stride == 0 { keyword.data() } else { TokenData::Comma };
        count += 1;
        item.as_token().is_some_and(|token| token.data() == expected)
    });
    is_regular && count > 0 && (count - 1) % stride == 0 && (count == 1 || !multiplier.is_empty())
}
