//! A slow, literal transcription of CSS Syntax 3. It shares no code and no table with `src/`, and
//! is what the library is compared with. Each function is one algorithm of the specification.
//!
//! Beyond the specification it records where each thing is, keeps comments, and names each parse
//! error. Where the draft leaves a choice, a comment that starts with "Reading" gives the one made.

mod parser;
mod tokenizer;

use std::ops::Range;

pub use parser::Stream;
pub use tokenizer::{Tokenized, filter_code_points, tokenize};

/// Bytes of the source, before it is filtered.
pub type Span = Range<usize>;

/// The code of a parse error, and the offset at which it is reported.
pub type ParseError = (&'static str, usize);

#[derive(Clone, Debug, PartialEq)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Ident(String),
    Function(String),
    AtKeyword(String),
    Hash { value: String, id: bool },
    String(String),
    BadString,
    Url(String),
    BadUrl,
    Delim(char),
    Number(Number),
    Percentage(Number),
    Dimension(Number, String),
    UnicodeRange(u32, u32),
    Whitespace,
    Comment(String),
    Cdo,
    Cdc,
    Colon,
    Semicolon,
    Comma,
    Open(char),
    Close(char),
    Eof,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Number {
    pub written: String,
    pub value: f64,
    pub is_integer: bool,
    pub sign: Option<char>,
}

/// A component value. `token` is a preserved token, or the one that opens a function or a simple
/// block, and then its span is that of the whole.
#[derive(Clone, Debug, PartialEq)]
pub struct Value {
    pub token: Token,
    pub values: Vec<Value>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Declaration(Declaration),
    Rule(Rule),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub name: String,
    pub values: Vec<Value>,
    pub important: bool,
    pub original_text: Option<String>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// `None` for a qualified rule.
    pub name: Option<String>,
    pub prelude: Vec<Value>,
    pub block: Option<Vec<Item>>,
    pub span: Span,
}
