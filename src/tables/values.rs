//! The rows of `values`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use super::names::canonical;
use super::row::{Cell, Row, Rows};
use super::schema::Table;
use crate::{Bracket, ComponentValue, Token, TokenData, TokenKind, ValueIter, Values};

/// The most characters of a name in the column `function`. Every argument repeats the name, so
/// without a limit a long name with many arguments would make the table quadratic in size.
const LONGEST_FUNCTION: usize = 64;

/// The keys of what a value or a URL is in. Either may be null.
#[derive(Clone, Copy)]
pub struct Owner {
    pub rule: Cell<'static>,
    pub declaration: Cell<'static>,
}

/// A list of values that is being read: a whole value, or the inside of a function or a block.
struct OpenValues<'a> {
    rest: ValueIter<'a>,
    /// The key of that function or block.
    parent: Cell<'static>,
    /// The name of the nearest function around.
    function: Option<Cow<'a, str>>,
}

/// Gives the rows of the values of one sheet, and numbers them.
#[derive(Default)]
pub struct ValueRows<'a> {
    count: usize,
    /// The lists around the one that is being read. Depth costs heap here, and not stack.
    outer: Vec<OpenValues<'a>>,
}

impl<'a> ValueRows<'a> {
    pub fn give<E>(
        &mut self,
        rows: &mut Rows<impl FnMut(Row<'_>) -> Result<(), E>>,
        owner: Owner,
        values: Values<'a>,
    ) -> Result<(), E> {
        let rest = values.iter().skip_whitespace();
        let mut open = OpenValues { rest, parent: Cell::Null, function: None };
        loop {
            let Some(value) = open.rest.next() else {
                let Some(outer) = self.outer.pop() else { return Ok(()) };
                open = outer;
                continue;
            };
            let (key, Description { kind, text, number, unit }) =
                (Cell::count(self.count), Description::of(value));
            self.count += 1;
            let cells = [
                rows.key,
                key,
                owner.rule,
                owner.declaration,
                open.parent,
                Cell::text_or_null(open.function.as_deref()),
                Cell::Text(kind.name()),
                Cell::Text(&text),
                number.map_or(Cell::Null, Cell::Float),
                Cell::text_or_null(unit.as_deref()),
            ];
            rows.give(Table::Values, &cells)?;

            let (inside, function) = match value {
                ComponentValue::Token(_) => continue,
                ComponentValue::Function(function) => (function.values(), Some(shortened(text))),
                ComponentValue::Block(block) => (block.values(), open.function.clone()),
            };
            let inner = OpenValues { rest: inside.iter().skip_whitespace(), parent: key, function };
            self.outer.push(core::mem::replace(&mut open, inner));
        }
    }
}

fn shortened(name: Cow<'_, str>) -> Cow<'_, str> {
    match name.len() > LONGEST_FUNCTION {
        true => name.chars().take(LONGEST_FUNCTION).collect(),
        false => name,
    }
}

/// What a row says of the value itself. For a function or a block it leaves out what is inside.
struct Description<'a> {
    kind: TokenKind,
    text: Cow<'a, str>,
    number: Option<f64>,
    unit: Option<Cow<'a, str>>,
}

impl<'a> Description<'a> {
    #[inline]
    fn of(value: ComponentValue<'a>) -> Description<'a> {
        let (kind, text) = match value {
            ComponentValue::Token(token) => return Description::of_token(token),
            ComponentValue::Function(function) => (TokenKind::Function, canonical(function.name())),
            ComponentValue::Block(block) => {
                let opener = match block.bracket() {
                    Bracket::Paren => TokenKind::OpenParen,
                    Bracket::Square => TokenKind::OpenSquare,
                    Bracket::Curly => TokenKind::OpenCurly,
                };
                (opener, opener.name().into())
            }
        };
        Description { kind, text, number: None, unit: None }
    }

    #[inline]
    fn of_token(token: Token<'a>) -> Description<'a> {
        let (mut text, mut number, mut unit) = (token.source().into(), None, None);
        match token.data() {
            TokenData::Ident(value)
            | TokenData::AtKeyword(value)
            | TokenData::Hash { value, .. }
            | TokenData::String(value)
            | TokenData::Url(value) => text = value.to_cow(),
            TokenData::Number(value) => number = Some(value),
            TokenData::Percentage(value) => (number, unit) = (Some(value), Some("%".into())),
            TokenData::Dimension { number: value, unit: name } => {
                (number, unit) = (Some(value), Some(canonical(name)));
            }
            _ => {}
        }
        Description { kind: token.kind(), text, number: number.map(|it| it.value()), unit }
    }
}
