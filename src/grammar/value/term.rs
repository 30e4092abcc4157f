//! The leaves of a grammar.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::contents::Contents;
use super::numeric::Numeric;
use super::prose::{TokenRule, ValueRule};
use super::starts::Starts;
use crate::grammar::selector::ListLimits;
use crate::scan::Tag;

/// The tags of numbers, percentages and dimensions, as a set.
pub const NUMERIC_TAGS: u32 = Tag::Number.bit() | Tag::Percentage.bit() | Tag::Dimension.bit();
/// The tags of delims, as a set.
pub const DELIM_TAGS: u32 = Tag::Delim.bit() | Tag::OddDelim.bit() | Tag::DoubleSlash.bit();

#[derive(Clone)]
pub enum Term {
    Keyword(Box<str>),
    AtKeyword(Box<str>),
    Delim(char),
    /// Exactly this number, with this unit, `%` or nothing after it.
    Number(f64, Box<str>),
    /// A token whose tag is in this set.
    Token(u32),
    /// A comma that is left out where it would separate nothing.
    Comma,
    /// The comma of `#`. It is left out after an item that ends with a comma.
    ListComma,
    /// The `;` of a rule, which the end of the input or of a block can replace.
    Semicolon,
    IdentExcept(Vec<Box<str>>),
    DashedIdent {
        may_be_bare: bool,
    },
    Numeric(Numeric),
    /// A `<calc-sum>` of this type, which is everything up to a comma or the end of the list.
    Sum(Numeric),
    TokenRule(TokenRule),
    ValueRule(ValueRule),
    AnPlusB {
        tokens: u8,
    },
    /// One component value of an `<any-value>` or a `<declaration-value>`.
    SoundValue {
        may_end_declaration: bool,
    },
    /// One component value of a `<declaration-value>` that has no substitution function in it.
    FinalValue,
    /// Any one component value, whatever is inside it, but for these tags and names. A name is an
    /// ident, a `function()` or a delim.
    ValueExcept {
        tags: u32,
        names: Vec<Box<str>>,
    },
    NoWhitespace,
    /// Everything up to a `{}` block or the end of the list.
    Selectors(ListLimits),
    /// A `{}` block of rules and declarations.
    Block(Contents),
}

impl Term {
    pub fn punctuation(char: char) -> Term {
        match char {
            ',' => Term::Token(Tag::Comma.bit()),
            ':' => Term::Token(Tag::Colon.bit()),
            ';' => Term::Semicolon,
            _ => Term::Delim(char),
        }
    }

    pub fn starts(&self) -> Starts {
        Starts::tags(match self {
            Term::Keyword(keyword) => return Starts::ident(keyword.chars()),
            // Whether these match nothing depends on the tokens around, so they are always tried.
            Term::Comma
            | Term::ListComma
            | Term::Semicolon
            | Term::NoWhitespace
            | Term::ValueRule(_)
            | Term::Selectors(_) => return Starts::ANYTHING,
            Term::AtKeyword(_) => Tag::AtKeyword.bit(),
            Term::Delim(_) => DELIM_TAGS,
            Term::Number(..) => NUMERIC_TAGS,
            Term::Token(tags) => *tags,
            Term::IdentExcept(_) | Term::DashedIdent { .. } => Tag::Ident.bit(),
            Term::Numeric(numeric) => numeric.tags(),
            Term::TokenRule(rule) => rule.tags(),
            Term::AnPlusB { .. } | Term::SoundValue { .. } | Term::FinalValue | Term::Sum(_) => {
                u32::MAX
            }
            Term::ValueExcept { tags, .. } => !tags,
            Term::Block(_) => Tag::OpenCurly.bit(),
        })
    }
}
