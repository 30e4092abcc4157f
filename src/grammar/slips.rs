//! Names the slip behind a value that does not match, where it is one that authors often make. It
//! only chooses words: that the value is wrong is known by then.

use alloc::format;
use alloc::string::String;

use super::names::{KEYWORDS, Keyword, Unit, nearest, quoted};
use super::value::{is_substitution, math};
use crate::scan::Tag;
use crate::token::{Token, TokenData};
use crate::tree::Values;

/// The first slip in the component value that starts at the token `at` of `values`. The fallback of
/// a `var()` is not looked at.
#[cold]
pub fn in_value(values: Values<'_>, at: u32) -> Option<String> {
    let linked = values.linked;
    let end = values.extent().contains(&at).then(|| linked.after_value(at))?;
    let is_calculation = is_math_function(linked.token(at));
    let mut index = at;
    while index < end {
        let token = linked.token(index);
        if let Some(words) = of_token(values, token, is_calculation) {
            return Some(words);
        }
        // Another function may rightly hold what would be a slip out here, as `anchor(--a)` does.
        let is_other = token.tag() == Tag::Function && index > at && !is_math_function(token);
        let is_passed = is_other || is_substitution(token);
        index = if is_passed { linked.after_block(index) } else { index + 1 };
    }
    None
}

fn is_math_function(token: Token<'_>) -> bool {
    let name = (token.tag() == Tag::Function).then(|| KEYWORDS.find_token(token)).flatten();
    name.map(Keyword::at).and_then(math::signature).is_some()
}

/// The slip of `token`, which may be one that `is_in_calculation`.
fn of_token(values: Values<'_>, token: Token<'_>, is_in_calculation: bool) -> Option<String> {
    let tape = values.tape();
    let tag_before = |index: u32| (index > values.start).then(|| tape.tag(index - 1));
    let follows_function = tag_before(token.index) == Some(Tag::CloseParen);
    let follows_operand = matches!(
        tag_before(tape.trim_trivia(values.start, token.index)),
        Some(Tag::CloseParen | Tag::Number | Tag::Percentage | Tag::Dimension)
    );
    let is_spaced = |index: u32| tape.tag(index) == Tag::Whitespace;
    let needs_spaces = || Some("`+` and `-` need a space on both sides in a calculation".into());
    match token.data() {
        // In `1px-2px` the unit is `px-2px`.
        TokenData::Dimension { unit, .. } if is_in_calculation && unit.to_cow().contains('-') => {
            needs_spaces()
        }
        TokenData::Dimension { unit, .. } if token.unit().is_none() => {
            Some(format!("{} is no unit", quoted("", &unit.to_cow())))
        }
        TokenData::Number(_) | TokenData::Percentage(_) | TokenData::Dimension { .. }
            if is_in_calculation && token.source().starts_with(['+', '-']) && follows_operand =>
        {
            needs_spaces()
        }
        TokenData::Delim('+' | '-')
            if is_in_calculation && !(is_spaced(token.index - 1) && is_spaced(token.index + 1)) =>
        {
            needs_spaces()
        }
        TokenData::Ident(name) if name.starts_with("--") => {
            Some(format!("a custom property is read with {}", quoted("", &format!("var({name})"))))
        }
        TokenData::Ident(name) if follows_function => {
            let unit = Unit::named(&name.to_cow())?;
            Some(format!("a unit cannot be joined to a function; write `calc(var(…) * 1{unit})`"))
        }
        TokenData::Delim('%') if follows_function => {
            Some("a `%` cannot be joined to a function; write `calc(var(…) * 1%)`".into())
        }
        _ if token.tag() == Tag::Function => {
            let negated = Keyword::named(token.name(0, 1).to_cow().strip_prefix('-')?)?;
            if is_in_calculation && follows_operand {
                return needs_spaces();
            }
            Some(format!("a `-` cannot negate a function; write `calc(-1 * {negated}(…))`"))
        }
        _ => None,
    }
}

/// What can be said of the token `at` of `values` without knowing what was expected there: that it is
/// a calculation, or a name or a function that no standard has.
#[cold]
pub fn of_any_place(values: Values<'_>, at: u32) -> Option<String> {
    let token = values.extent().contains(&at).then(|| values.linked.token(at))?;
    let (name, noun, parentheses) = match token.tag() {
        _ if is_math_function(token) => {
            return Some("this calculation is malformed or has another type".into());
        }
        Tag::Ident => (token.name(0, 0).to_cow(), "keyword", ""),
        Tag::Function => (token.name(0, 1).to_cow(), "function", "()"),
        _ => return None,
    };
    if Keyword::named(&name).is_some() {
        return None;
    }
    let mut words = format!("no {noun} is called {}", quoted("", &name));
    if let Some(meant) = nearest(&name, Keyword::ALL.iter().map(|it| it.name())) {
        words.extend(["; did you mean `", meant, parentheses, "`?"]);
    }
    Some(words)
}
