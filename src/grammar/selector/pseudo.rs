//! What the standards say about each pseudo-class and pseudo-element: where it may stand, and what
//! its parentheses hold.

use alloc::collections::BTreeMap;
use alloc::string::String;

use super::Limits;
use super::piece::Fault;
use crate::an_plus_b::AnPlusB;
use crate::grammar::cursor::{Cursor, first_bad_token};
use crate::scan::Tag;
use crate::token::{Text, Token, TokenKind};
use crate::tree::Values;

/// The name in an ident or a function token.
#[inline(always)]
pub fn name(token: Token<'_>) -> Text<'_> {
    token.name(0, usize::from(token.tag() == Tag::Function))
}

/// Whether this is a pseudo-element of CSS2, which may be written with one colon.
#[inline(always)]
pub fn is_legacy_element(name: &str) -> bool {
    matches!(name, "before" | "after" | "first-line" | "first-letter")
}

/// Whether this pseudo-class is about the document tree, in which no pseudo-element has a place.
/// `:only-child` is left out because view transitions use it.
pub fn is_structural(name: &str) -> bool {
    name.starts_with("nth-")
        || matches!(name, "root" | "empty" | "scope" | "has" | "host" | "host-context")
        || matches!(name, "first-child" | "last-child")
        || matches!(name, "first-of-type" | "last-of-type" | "only-of-type")
}

/// What is between the parentheses.
#[derive(Clone, Copy, PartialEq)]
pub enum Arguments {
    Selectors(Limits),
    /// An+B, and perhaps `of` and selectors.
    NthOf,
    Nth,
    Ident,
    Idents,
    Languages,
    /// A view transition's name or `*`, and its classes.
    Transition,
    /// `<any-value>`, for a name that is not standard.
    Any,
}

/// Whether a name is written with parentheses.
#[derive(Clone, Copy)]
pub enum Form {
    Plain,
    Function(Arguments),
    Either(Arguments),
}

#[inline(always)]
pub fn class_form(name: &str) -> Form {
    let selectors = |limits: Limits| Form::Function(Arguments::Selectors(limits));
    match name {
        "not" => selectors(Limits::NONE),
        "is" => selectors(Limits::FORGIVING),
        "where" => selectors(Limits::FORGIVING.and(Limits::WEIGHTLESS)),
        "has" => selectors(Limits::RELATIVE.and(Limits::NO_HAS)),
        "host" => Form::Either(Arguments::Selectors(Limits::ONE_COMPOUND)),
        "host-context" => selectors(Limits::ONE_COMPOUND),
        "nth-child" | "nth-last-child" => Form::Function(Arguments::NthOf),
        "nth-of-type" | "nth-last-of-type" => Form::Function(Arguments::Nth),
        "dir" | "state" => Form::Function(Arguments::Ident),
        "lang" => Form::Function(Arguments::Languages),
        "hover" | "active" | "focus" | "focus-visible" | "focus-within" | "link" | "visited"
        | "any-link" | "target" | "scope" | "defined" | "enabled" | "disabled" | "read-only"
        | "read-write" | "placeholder-shown" | "default" | "checked" | "indeterminate"
        | "valid" | "invalid" | "in-range" | "out-of-range" | "required" | "optional" | "root"
        | "empty" | "first-child" | "last-child" | "only-child" | "first-of-type"
        | "last-of-type" | "only-of-type" => Form::Plain,
        _ => Form::Either(Arguments::Any),
    }
}

#[inline(always)]
pub fn element_form(name: &str) -> Form {
    match name {
        _ if is_legacy_element(name) => Form::Plain,
        "marker" | "placeholder" | "selection" | "backdrop" => Form::Plain,
        "slotted" => Form::Function(Arguments::Selectors(Limits::ONE_COMPOUND)),
        "cue" => Form::Either(Arguments::Selectors(Limits::WEIGHTLESS)),
        "part" => Form::Function(Arguments::Idents),
        "highlight" => Form::Function(Arguments::Ident),
        "view-transition-group"
        | "view-transition-image-pair"
        | "view-transition-old"
        | "view-transition-new" => Form::Function(Arguments::Transition),
        _ => Form::Either(Arguments::Any),
    }
}

impl Arguments {
    /// Checks `values`, up to the selectors among them. Gives those, if there are any.
    pub fn check(self, values: Values<'_>) -> Result<Option<(Values<'_>, Limits)>, Fault> {
        let mut kinds = values.iter().skip_whitespace().map(|it| it.as_token().map(Token::kind));
        let is_ident = |kind: Option<TokenKind>| kind == Some(TokenKind::Ident);
        let (is_valid, message) = match self {
            Arguments::Selectors(limits) => return Ok(Some((values, limits))),
            Arguments::Nth | Arguments::NthOf => match nth(values) {
                (Some(_), Some(selectors)) if self == Arguments::NthOf => {
                    return Ok(Some((selectors, Limits::NONE)));
                }
                (position, selectors) => (
                    position.is_some() && selectors.is_none(),
                    "this takes An+B, such as `2n+1`, `3` or `odd`",
                ),
            },
            Arguments::Ident => (
                kinds.next().is_some_and(is_ident) && kinds.next().is_none(),
                "this takes one name",
            ),
            Arguments::Idents => {
                (kinds.next().is_some_and(is_ident) && kinds.all(is_ident), "this takes names")
            }
            Arguments::Languages => {
                (are_languages(kinds), "this takes names or strings, with commas")
            }
            Arguments::Transition => {
                (is_transition(values), "this takes a name or `*`, and classes")
            }
            Arguments::Any => (
                !values.is_empty() && first_bad_token(values).is_none(),
                "these arguments are empty or malformed",
            ),
        };
        if is_valid { Ok(None) } else { Err(Fault(values.start - 1, message)) }
    }
}

/// The An+B of `values`, and what follows their `of`.
pub fn nth(values: Values<'_>) -> (Option<AnPlusB>, Option<Values<'_>>) {
    let Values { linked, start, end } = values;
    let mut of = start;
    while of < end && !linked.token(of).is_ident("of") {
        of = linked.after_value(of);
    }
    let selectors = (of < end).then(|| Values::new(linked, of + 1..end));
    (AnPlusB::parse(Values::new(linked, start..of)), selectors)
}

fn are_languages(mut kinds: impl Iterator<Item = Option<TokenKind>>) -> bool {
    while let Some(Some(TokenKind::Ident | TokenKind::String)) = kinds.next() {
        match kinds.next() {
            Some(Some(TokenKind::Comma)) => {}
            after => return after.is_none(),
        }
    }
    false
}

fn is_transition(values: Values<'_>) -> bool {
    let mut cursor = Cursor::new(values.trim());
    let start = cursor.at;
    if cursor.tag == Tag::Ident || cursor.delim() == Some(b'*') {
        cursor.take();
    }
    while cursor.delim() == Some(b'.') {
        cursor.take();
        if cursor.tag != Tag::Ident {
            return false;
        }
        cursor.take();
    }
    cursor.tag == Tag::End && cursor.at > start
}

/// The names that a caller knows, each with a bit for every way in which it may be written.
#[derive(Clone)]
pub struct KnownPseudos(BTreeMap<String, u8>);

impl KnownPseudos {
    pub fn new(names: impl IntoIterator<Item: AsRef<str>>) -> KnownPseudos {
        let mut known = BTreeMap::new();
        for written in names {
            let written = written.as_ref();
            let name = written.trim_start_matches(':').trim_end_matches("()").to_ascii_lowercase();
            let is_element = written.starts_with("::") || is_legacy_element(&name);
            *known.entry(name).or_default() |= way(is_element, written.ends_with("()"));
        }
        KnownPseudos(known)
    }

    pub fn contains(&self, name: &str, is_element: bool, is_function: bool) -> bool {
        self.0.get(name).is_some_and(|ways| ways & way(is_element, is_function) != 0)
            || is_element && !is_function && name.starts_with("-webkit-")
    }
}

fn way(is_element: bool, is_function: bool) -> u8 {
    1 << (2 * u8::from(is_element) + u8::from(is_function))
}
