//! The kinds of node. Their numbers are part of the ABI.

use simdcss::{ComponentValue, Node, Rule, TokenKind};

/// What a node is. Those from `SIMDCSS_KIND_IDENT` on are tokens. More kinds may be added.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub enum Kind {
    /// The kind of a null node.
    #[default]
    Unknown = 0,
    QualifiedRule = 1,
    AtRule = 2,
    Declaration = 3,
    /// `( )`, `[ ]` or `{ }` in a prelude or a value.
    Block = 4,
    Ident = 5,
    /// A function with its values, or among tokens only its name and `(`.
    Function = 6,
    AtKeyword = 7,
    Hash = 8,
    String = 9,
    BadString = 10,
    Url = 11,
    BadUrl = 12,
    Delim = 13,
    Number = 14,
    Percentage = 15,
    Dimension = 16,
    UnicodeRange = 17,
    Whitespace = 18,
    Comment = 19,
    Cdo = 20,
    Cdc = 21,
    Colon = 22,
    Semicolon = 23,
    Comma = 24,
    OpenSquare = 25,
    CloseSquare = 26,
    OpenParen = 27,
    CloseParen = 28,
    OpenCurly = 29,
    CloseCurly = 30,
}

/// The kind of `node`, and its `type` in the command's JSON.
pub fn of(node: Node<'_>) -> Option<(Kind, &'static str)> {
    Some(match node {
        Node::Rule(Rule::Qualified(_)) => (Kind::QualifiedRule, "qualified-rule"),
        Node::Rule(Rule::At(_)) => (Kind::AtRule, "at-rule"),
        Node::Declaration(_) => (Kind::Declaration, "declaration"),
        Node::Value(ComponentValue::Block(_)) => (Kind::Block, "block"),
        Node::Value(ComponentValue::Function(_)) => (Kind::Function, "function"),
        Node::Value(ComponentValue::Token(token)) => (token.kind().into(), token.kind().name()),
        _ => return None,
    })
}

impl From<TokenKind> for Kind {
    fn from(kind: TokenKind) -> Kind {
        match kind {
            TokenKind::Ident => Kind::Ident,
            TokenKind::Function => Kind::Function,
            TokenKind::AtKeyword => Kind::AtKeyword,
            TokenKind::Hash => Kind::Hash,
            TokenKind::String => Kind::String,
            TokenKind::BadString => Kind::BadString,
            TokenKind::Url => Kind::Url,
            TokenKind::BadUrl => Kind::BadUrl,
            TokenKind::Delim => Kind::Delim,
            TokenKind::Number => Kind::Number,
            TokenKind::Percentage => Kind::Percentage,
            TokenKind::Dimension => Kind::Dimension,
            TokenKind::UnicodeRange => Kind::UnicodeRange,
            TokenKind::Whitespace => Kind::Whitespace,
            TokenKind::Comment => Kind::Comment,
            TokenKind::Cdo => Kind::Cdo,
            TokenKind::Cdc => Kind::Cdc,
            TokenKind::Colon => Kind::Colon,
            TokenKind::Semicolon => Kind::Semicolon,
            TokenKind::Comma => Kind::Comma,
            TokenKind::OpenSquare => Kind::OpenSquare,
            TokenKind::CloseSquare => Kind::CloseSquare,
            TokenKind::OpenParen => Kind::OpenParen,
            TokenKind::CloseParen => Kind::CloseParen,
            TokenKind::OpenCurly => Kind::OpenCurly,
            TokenKind::CloseCurly => Kind::CloseCurly,
            _ => Kind::Unknown,
        }
    }
}
