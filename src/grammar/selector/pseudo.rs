//! What the standards say about each pseudo-class and pseudo-element: where it may stand, and what
//! its parentheses hold. The facts are in `tables/pseudos.txt`.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;

use super::ListLimits;
use super::piece::Fault;
use crate::an_plus_b::AnPlusB;
use crate::grammar::cursor::{Cursor, first_bad_token, lowercase};
use crate::grammar::names::{NameTable, is_custom_ident, nearest};
use crate::scan::Tag;
use crate::token::{Text, Token, TokenData};
use crate::tree::Values;

/// A set of the groups of the table.
pub type Groups = u32;

/// What the table says about a name.
pub struct PseudoRow {
    pub form: PseudoForm,
    pub groups: Groups,
    /// For a pseudo-element, the groups that may follow it.
    pub followers: Groups,
}

include!(concat!(env!("OUT_DIR"), "/pseudos.rs"));

/// The row of the pseudo with the name `token` if it is standard, and whether it is an element.
#[inline(always)]
pub fn find(token: Token<'_>, has_two_colons: bool) -> (Option<&'static PseudoRow>, bool) {
    let Some(index) = NAMES.find_token(token) else { return (None, has_two_colons) };
    let rows = &ROWS[usize::from(index)];
    let is_element = has_two_colons || is_legacy(rows);
    (rows[usize::from(is_element)].as_ref(), is_element)
}

/// Whether the pseudo with the name `token` is a pseudo-element.
pub fn is_element(token: Token<'_>, has_two_colons: bool) -> bool {
    find(token, has_two_colons).1
}

/// The fault of a name that a parser does not accept.
pub const UNKNOWN: &str = "no pseudo-class or pseudo-element of this name is known";

/// If `message` says that the name at the token `index` of `list` is [`UNKNOWN`], words for the
/// standard pseudo that may have been meant.
#[cold]
pub fn advice(list: Values<'_>, index: u32, message: &str) -> Option<String> {
    let token = (message == UNKNOWN).then(|| list.linked.token(index))?;
    let has_two_colons = index >= 2 && list.tape().tag(index - 2) == Tag::Colon;
    let written = lowercase(name(token));
    let is_standard = NAMES.find_token(token).is_some();
    let meant =
        if is_standard { &*written } else { nearest(&written, NAMES.names.iter().copied())? };
    let rows = &ROWS[usize::from(NAMES.find(Text::name(meant, false))?)];
    // The colons stay as they are written, unless no pseudo of that name has them.
    let has_row = rows[usize::from(has_two_colons)].is_some();
    let colons = if has_two_colons == has_row { "::" } else { ":" };
    (!is_standard || !has_row).then(|| format!("; did you mean `{colons}{meant}`?"))
}

/// A pseudo-element that is not standard, such as `::-moz-placeholder`, may stand wherever
/// `::placeholder` may, or any of the group `::other`.
#[cold]
pub fn groups_of_unknown_element() -> Groups {
    let index = NAMES.find(Text::name("placeholder", false));
    let row = index.and_then(|index| ROWS[usize::from(index)][1].as_ref());
    row.map_or(0, |row| row.groups) | OTHER
}

/// Whether this is a pseudo-element of CSS2, which may be written with one colon.
#[inline(always)]
fn is_legacy([_, element]: &[Option<PseudoRow>; 2]) -> bool {
    element.as_ref().is_some_and(|row| row.groups & LEGACY != 0)
}

/// The name in an ident or a function token.
#[inline(always)]
pub fn name(token: Token<'_>) -> Text<'_> {
    token.name(0, usize::from(token.tag() == Tag::Function))
}

/// What is between the parentheses.
#[derive(Clone, Copy, PartialEq)]
pub enum PseudoArguments {
    Selectors(ListLimits),
    /// An+B, and perhaps `of` and selectors.
    NthOf,
    Nth,
    Name,
    Names,
    NameList,
    Integers,
    Languages,
    /// A view transition's name or `*`, and its classes.
    Transition,
    OneOf(&'static [&'static str]),
    /// `<any-value>`
    Anything,
}

/// Whether a name is written with parentheses.
#[derive(Clone, Copy)]
pub enum PseudoForm {
    Plain,
    Function(PseudoArguments),
    Either(PseudoArguments),
}

impl PseudoArguments {
    /// Checks `values`, up to the selectors among them. Gives those, if there are any.
    pub fn check(self, values: Values<'_>) -> Result<Option<(Values<'_>, ListLimits)>, Fault> {
        let is_ident = |token: Token<'_>| token.tag() == Tag::Ident;
        let mut all = values.iter().skip_whitespace().map(|value| value.as_token());
        let (is_valid, message) = match self {
            PseudoArguments::Selectors(limits) => return Ok(Some((values, limits))),
            PseudoArguments::Nth | PseudoArguments::NthOf => match nth(values) {
                (Some(_), Some(selectors)) if self == PseudoArguments::NthOf => {
                    return Ok(Some((selectors, ListLimits::NONE)));
                }
                (position, selectors) => (
                    position.is_some() && selectors.is_none(),
                    "this takes An+B, such as `2n+1`, `3` or `odd`",
                ),
            },
            PseudoArguments::Name => (is_one(values, is_ident), "this takes one name"),
            PseudoArguments::Names => (
                !values.trim().is_empty() && all.all(|it| it.is_some_and(is_ident)),
                "this takes names",
            ),
            PseudoArguments::NameList => {
                (is_list(values, is_ident), "this takes names, with commas")
            }
            PseudoArguments::Integers => (
                is_list(values, |it| matches!(it.data(), TokenData::Number(n) if n.is_integer())),
                "this takes integers, with commas",
            ),
            PseudoArguments::Languages => (
                is_list(values, |it| {
                    matches!(it.data(), TokenData::Ident(_) | TokenData::String(_))
                }),
                "this takes names or strings, with commas",
            ),
            PseudoArguments::Transition => {
                (is_transition(values), "this takes a name or `*`, and classes")
            }
            PseudoArguments::OneOf(choices) => (
                is_one(values, |it| {
                    choices.iter().any(|&word| it.is_ident(word) || it.source() == word)
                }),
                "this is not one of the keywords that it takes",
            ),
            PseudoArguments::Anything => (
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

/// Whether `values` are one token, which `fits`.
fn is_one(values: Values<'_>, fits: impl Fn(Token<'_>) -> bool) -> bool {
    let mut all = values.iter().skip_whitespace();
    all.next().and_then(|value| value.as_token()).is_some_and(fits) && all.next().is_none()
}

/// Whether `values` are one or more tokens that each `fits`, with commas between them.
fn is_list(values: Values<'_>, fits: impl Fn(Token<'_>) -> bool) -> bool {
    let last = values.iter().skip_whitespace().last().and_then(|value| value.as_token());
    last.is_some_and(&fits) && values.split_commas().all(|item| is_one(item, &fits))
}

fn is_transition(values: Values<'_>) -> bool {
    let mut cursor = Cursor::new(values.trim());
    let start = cursor.at;
    if cursor.token().is_some_and(is_custom_ident) || cursor.delim() == Some(b'*') {
        cursor.take();
    }
    while cursor.delim() == Some(b'.') {
        cursor.take();
        if !cursor.token().is_some_and(is_custom_ident) {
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
            let rows = NAMES.find(Text::name(&name, false)).map(|it| &ROWS[usize::from(it)]);
            let is_element = written.starts_with("::") || rows.is_some_and(is_legacy);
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
