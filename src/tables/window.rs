//! Rows of `values` in bulk: where some tokens are, and what each means.

use alloc::borrow::Cow;

use super::names::canonical;
use super::row::{Cell, Key};
use crate::tree::layout::Linked;
use crate::{Token, TokenData, TokenKind};

/// The most characters of a name in the column `function`. Every argument repeats the name, so
/// without a limit a long name with many arguments would make the table quadratic in size.
const LONGEST_FUNCTION: usize = 64;

/// Rows of `values` that follow one another.
#[derive(Clone, Copy)]
pub struct Window<'w, 'a> {
    pub sheet: i64,
    /// The column `token` of the first row.
    pub first_key: u32,
    /// The tape that the tokens are on.
    pub linked: &'a Linked<'a>,
    pub places: &'w [ValuePlace],
    /// The first tokens of the functions that the rows are in.
    pub functions: &'w [u32],
}

/// Where the token of a row is. That of a function or a block is its first.
#[derive(Clone, Copy, Default)]
pub struct ValuePlace {
    /// Its index on the tape.
    pub token: u32,
    pub rule: Key,
    pub declaration: Key,
    pub parent: Key,
    /// 0 outside any function. Otherwise the place of the nearest in [`Window::functions`], from 1.
    pub function: u32,
}

/// The cell `function` of what is inside the function that starts with `token`.
#[inline]
pub fn function_name(token: Token<'_>) -> Cow<'_, str> {
    let name = token.name(0, 1);
    match token.source().len() > LONGEST_FUNCTION {
        // Only the start is read, since one long name may be asked for many times.
        true => {
            let is_custom = name.starts_with("--");
            let fold = |char: char| if is_custom { char } else { char.to_ascii_lowercase() };
            name.chars().take(LONGEST_FUNCTION).map(fold).collect()
        }
        false => canonical(name, token.tape.source()),
    }
}

/// What a row says of its token. It depends only on the token's kind and spelling.
pub struct Meaning<'a> {
    kind: TokenKind,
    text: Cow<'a, str>,
    number: Option<f64>,
    unit: Option<Cow<'a, str>>,
}

impl<'a> Meaning<'a> {
    #[inline]
    pub fn of(token: Token<'a>) -> Meaning<'a> {
        let source = token.tape.source();
        let (mut text, mut number, mut unit) = (token.source().into(), None, None);
        match token.data() {
            TokenData::Ident(value)
            | TokenData::AtKeyword(value)
            | TokenData::Hash { value, .. }
            | TokenData::String(value)
            | TokenData::Url(value) => text = value.to_cow(),
            TokenData::Function(name) => text = canonical(name, source),
            TokenData::Number(value) => number = Some(value),
            TokenData::Percentage(value) => (number, unit) = (Some(value), Some("%".into())),
            TokenData::Dimension { number: value, unit: name } => {
                (number, unit) = (Some(value), Some(canonical(name, source)));
            }
            _ => {}
        }
        Meaning { kind: token.kind(), text, number: number.map(|it| it.value()), unit }
    }

    /// The cells `type`, `text`, `number` and `unit`.
    #[inline]
    pub fn cells(&self) -> [Cell<'_>; 4] {
        [
            Cell::Text(self.kind.name()),
            Cell::Text(&self.text),
            self.number.map_or(Cell::Null, Cell::Float),
            Cell::text_or_null(self.unit.as_deref()),
        ]
    }
}
