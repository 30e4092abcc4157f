//! The JSON object of each node: its keys in order, and their values. `docs/command-line.md` lists
//! them.
//!
//! There are two writers. `Serialize` follows the nesting with calls, as serde must. The command
//! keeps a stack of its own, and is much faster. So each function here gives only the flat fields of
//! an object, and leaves the lists inside it, under the keys below, to the writer.

use crate::{ComponentValue, Declaration, Diagnostic, Number, Position, Rule, Text};
use crate::{Token, TokenData, Values};

/// A key, stored as `,"key":` so that a writer can copy it in one piece.
#[derive(Clone, Copy, Debug)]
pub struct Key(&'static str);

impl Key {
    /// The key alone.
    #[inline(always)]
    pub fn name(self) -> &'static str {
        &self.0[2..self.0.len() - 2]
    }

    /// The key as it follows another field.
    #[inline(always)]
    pub fn following(self) -> &'static str {
        self.0
    }
}

macro_rules! key {
    ($name:literal) => {
        Key(concat!(",\"", $name, "\":"))
    };
}

/// The list of a declaration, a function or a simple block.
pub const VALUES: Key = key!("values");
/// The first list of a rule.
pub const PRELUDE: Key = key!("prelude");
/// The second list of a rule, or null.
pub const BLOCK: Key = key!("block");

/// The value of a field that is no list.
#[derive(Clone, Copy, Debug)]
pub enum Scalar<'a> {
    /// A string that has nothing to escape.
    Plain(&'a str),
    /// Any string.
    Str(&'a str),
    /// A string with CSS escapes to decode.
    Text(Text<'a>),
    /// A string of one character.
    Char(char),
    /// A boolean.
    Bool(bool),
    /// A finite number.
    Float(f64),
    /// A code point, as a number.
    CodePoint(u32),
    /// A line or a column.
    Count(usize),
}

/// Takes the fields of one object.
pub trait Fields<'a> {
    /// Takes the first field.
    fn first(&mut self, key: Key, word: &'static str) {
        self.next(key, Scalar::Plain(word));
    }

    /// Takes any other field.
    fn next(&mut self, key: Key, value: Scalar<'a>);
}

const TYPE: Key = key!("type");
const NAME: Key = key!("name");
const VALUE: Key = key!("value");

/// All fields of a token.
#[inline(always)]
pub fn token<'a>(token: Token<'a>, to: &mut impl Fields<'a>) {
    let data = token.data();
    to.first(TYPE, token.kind().name());
    match data {
        TokenData::Ident(value)
        | TokenData::AtKeyword(value)
        | TokenData::String(value)
        | TokenData::Url(value)
        | TokenData::Comment(value) => to.next(VALUE, Scalar::Text(value)),
        TokenData::Function(name) => to.next(NAME, Scalar::Text(name)),
        TokenData::Hash { value, id } => {
            to.next(VALUE, Scalar::Text(value));
            to.next(key!("id"), Scalar::Bool(id));
        }
        TokenData::Delim(value) => to.next(VALUE, Scalar::Char(value)),
        TokenData::Percentage(value) => number(value, to),
        TokenData::Number(value) => typed_number(value, to),
        TokenData::Dimension { number, unit } => {
            typed_number(number, to);
            to.next(key!("unit"), Scalar::Text(unit));
        }
        TokenData::UnicodeRange { start, end } => {
            to.next(key!("start"), Scalar::CodePoint(start));
            to.next(key!("end"), Scalar::CodePoint(end));
        }
        _ => {}
    }
}

/// The fields of a number whose type does not matter, as in a percentage.
#[inline(always)]
pub fn number<'a>(number: Number<'a>, to: &mut impl Fields<'a>) {
    to.next(key!("number"), Scalar::Float(number.value()));
    to.next(key!("raw"), Scalar::Plain(number.source()));
}

/// The fields of a number, and whether it is an integer.
#[inline(always)]
pub fn typed_number<'a>(value: Number<'a>, to: &mut impl Fields<'a>) {
    number(value, to);
    to.next(key!("integer"), Scalar::Bool(value.is_integer()));
}

/// All fields of a token, or those of a function or a simple block before [`VALUES`], whose list it
/// then gives.
#[inline(always)]
pub fn value<'a>(value: ComponentValue<'a>, to: &mut impl Fields<'a>) -> Option<Values<'a>> {
    match value {
        ComponentValue::Token(it) => {
            token(it, to);
            None
        }
        ComponentValue::Function(function) => {
            to.first(TYPE, "function");
            to.next(NAME, Scalar::Text(function.name()));
            Some(function.values())
        }
        ComponentValue::Block(block) => {
            to.first(TYPE, "block");
            to.next(key!("open"), Scalar::Char(block.bracket().open()));
            Some(block.values())
        }
    }
}

/// The fields of a rule before [`PRELUDE`] and [`BLOCK`].
#[inline(always)]
pub fn rule<'a>(rule: Rule<'a>, to: &mut impl Fields<'a>) {
    match rule {
        Rule::Qualified(_) => to.first(TYPE, "qualified-rule"),
        Rule::At(rule) => {
            to.first(TYPE, "at-rule");
            to.next(NAME, Scalar::Text(rule.name()));
        }
    }
}

/// The fields of a declaration before [`VALUES`].
#[inline(always)]
pub fn declaration_head<'a>(declaration: Declaration<'a>, to: &mut impl Fields<'a>) {
    to.first(TYPE, "declaration");
    to.next(NAME, Scalar::Text(declaration.name()));
}

/// The fields of a declaration after [`VALUES`].
#[inline(always)]
pub fn declaration_tail<'a>(declaration: Declaration<'a>, to: &mut impl Fields<'a>) {
    to.next(key!("important"), Scalar::Bool(declaration.is_important()));
    if let Some(text) = declaration.original_text() {
        to.next(key!("text"), Scalar::Text(text));
    }
}

/// All fields of a diagnostic that starts `at` a line and a column.
pub fn diagnostic<'a>(diagnostic: &Diagnostic<'a>, at: Position, to: &mut impl Fields<'a>) {
    to.first(key!("code"), diagnostic.code().name());
    if let Some(cause) = diagnostic.cause() {
        to.next(key!("cause"), Scalar::Plain(cause.name()));
    }
    to.next(key!("severity"), Scalar::Plain(diagnostic.severity().name()));
    to.next(key!("message"), Scalar::Str(diagnostic.message()));
    to.next(key!("line"), Scalar::Count(at.line));
    to.next(key!("column"), Scalar::Count(at.column));
}
