//! Rows of `values` in bulk: where some tokens are, and what each means.

use alloc::borrow::Cow;

use super::colors::is_color_place;
use super::names::canonical;
use super::row::Cell;
use crate::tree::layout::{Linked, Tree};
use crate::{ComponentValue, Declaration, Token, TokenData, TokenKind};

/// The most characters of a name in the column `function`. Every argument repeats the name, so
/// without a limit a long name with many arguments would make the table quadratic in size.
const LONGEST_FUNCTION: usize = 64;

/// The most rows in a window: few enough to stay in the first cache.
pub const WINDOW: usize = 512;

/// Rows of `values` that follow one another.
#[derive(Clone, Copy)]
pub struct Window<'w, 'a> {
    pub sheet: i64,
    /// The column `token` of the first row.
    pub first_key: u32,
    /// How many rows it has.
    pub len: usize,
    /// The tape that the tokens are on.
    pub linked: &'a Linked<'a>,
    pub places: &'w ValuePlaces,
    /// The first tokens of the functions that the rows are in.
    pub functions: &'w [u32],
    /// The tree of the sheet, and the entry in it of each declaration so far, by its key.
    pub tree: &'a Tree<'a>,
    pub declarations: &'w [u32],
}

/// Where the token of each row is. That of a function or a block is its first.
pub struct ValuePlaces {
    /// Its index on the tape.
    pub tokens: [u32; WINDOW],
    /// These three hold a [`Key`](super::row::Key).
    pub rules: [u32; WINDOW],
    pub declarations: [u32; WINDOW],
    pub parents: [u32; WINDOW],
    /// 0 outside any function. Otherwise the place of the nearest in [`Window::functions`], from 1.
    pub functions: [u32; WINDOW],
}

impl Default for ValuePlaces {
    fn default() -> ValuePlaces {
        let [tokens, rules, declarations, parents, functions] = [[0; WINDOW]; 5];
        ValuePlaces { tokens, rules, declarations, parents, functions }
    }
}

impl<'a> Window<'_, 'a> {
    /// The first token of the nearest function around `row`.
    #[inline]
    pub fn function(&self, row: usize) -> Option<u32> {
        self.places.functions[row].checked_sub(1).map(|at| self.functions[at as usize])
    }

    /// The component value of `row`, if that is in a declaration and a colour could stand there.
    /// Only for a token that [`may_be_color`](super::colors::may_be_color).
    #[inline]
    pub fn color_candidate(&self, row: usize) -> Option<ComponentValue<'a>> {
        let (key, token) = (self.places.declarations[row], self.places.tokens[row]);
        // The key of a row in a prelude is null, which is past the end of the list.
        let declaration =
            Declaration { tree: self.tree, index: *self.declarations.get(key as usize)? };
        is_color_place(declaration, self.linked, self.function(row), token)
            .then(|| ComponentValue::at(self.linked, token))
    }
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
