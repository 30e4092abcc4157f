//! Copies what the library's public API gives into the types of the transcription.

use simdcss::{
    Block, ComponentValue, Declaration, Item, Number, Rule, Text, Token, TokenData, TokenKind,
    Values,
};

use crate::spec::{self, Kind};

/// The value of `text`, on which all the ways to read it must agree.
fn text(text: Text<'_>) -> String {
    let value: String = text.chars().collect();
    assert_eq!(text.to_cow(), value);
    assert_eq!(text.to_string(), value);
    assert_eq!(text.is_empty(), value.is_empty());
    assert!(text.as_str().is_none_or(|plain| plain == value));
    assert!(text == *value && text.starts_with(&value));
    assert!(text.eq_ignore_ascii_case(&value.to_ascii_uppercase()));
    let longer = value.clone() + "x";
    assert!(text != *longer && !text.starts_with(&longer) && !text.eq_ignore_ascii_case(&longer));
    value
}

fn number(number: Number<'_>) -> spec::Number {
    let (value, is_integer, sign) = (number.value(), number.is_integer(), number.sign());
    let written = number.source().to_owned();
    assert_eq!(value.is_sign_negative(), sign == Some('-'), "{written}");
    assert_eq!(number.to_i64(), written.parse::<i128>().ok().and_then(|it| it.try_into().ok()));
    spec::Number { written, value, is_integer, sign }
}

pub fn token(token: Token<'_>) -> spec::Token {
    let (kind, expected) = match token.data() {
        TokenData::Ident(name) => (Kind::Ident(text(name)), TokenKind::Ident),
        TokenData::Function(name) => (Kind::Function(text(name)), TokenKind::Function),
        TokenData::AtKeyword(name) => (Kind::AtKeyword(text(name)), TokenKind::AtKeyword),
        TokenData::Hash { value, id } => (Kind::Hash { value: text(value), id }, TokenKind::Hash),
        TokenData::String(value) => (Kind::String(text(value)), TokenKind::String),
        TokenData::BadString => (Kind::BadString, TokenKind::BadString),
        TokenData::Url(value) => (Kind::Url(text(value)), TokenKind::Url),
        TokenData::BadUrl => (Kind::BadUrl, TokenKind::BadUrl),
        TokenData::Delim(char) => (Kind::Delim(char), TokenKind::Delim),
        TokenData::Number(value) => (Kind::Number(number(value)), TokenKind::Number),
        TokenData::Percentage(value) => (Kind::Percentage(number(value)), TokenKind::Percentage),
        TokenData::Dimension { number: value, unit } => {
            (Kind::Dimension(number(value), text(unit)), TokenKind::Dimension)
        }
        TokenData::UnicodeRange { start, end } => {
            (Kind::UnicodeRange(start, end), TokenKind::UnicodeRange)
        }
        TokenData::Whitespace => (Kind::Whitespace, TokenKind::Whitespace),
        TokenData::Comment(value) => (Kind::Comment(text(value)), TokenKind::Comment),
        TokenData::Cdo => (Kind::Cdo, TokenKind::Cdo),
        TokenData::Cdc => (Kind::Cdc, TokenKind::Cdc),
        TokenData::Colon => (Kind::Colon, TokenKind::Colon),
        TokenData::Semicolon => (Kind::Semicolon, TokenKind::Semicolon),
        TokenData::Comma => (Kind::Comma, TokenKind::Comma),
        TokenData::OpenSquare => (Kind::Open('['), TokenKind::OpenSquare),
        TokenData::CloseSquare => (Kind::Close(']'), TokenKind::CloseSquare),
        TokenData::OpenParen => (Kind::Open('('), TokenKind::OpenParen),
        TokenData::CloseParen => (Kind::Close(')'), TokenKind::CloseParen),
        TokenData::OpenCurly => (Kind::Open('{'), TokenKind::OpenCurly),
        TokenData::CloseCurly => (Kind::Close('}'), TokenKind::CloseCurly),
        other => panic!("no token of CSS Syntax 3: {other:?}"),
    };
    assert_eq!(token.kind(), expected);
    match &kind {
        Kind::Ident(name) => assert!(token.is_ident(name)),
        Kind::Delim(char) => assert!(token.is_delim(*char)),
        _ => assert!(!token.is_ident(token.source())),
    }
    spec::Token { kind, span: token.span() }
}

pub fn value(value: ComponentValue<'_>) -> spec::Value {
    let (kind, values) = match value {
        ComponentValue::Token(it) => (token(it).kind, Vec::new()),
        ComponentValue::Function(it) => (Kind::Function(text(it.name())), values(it.values())),
        ComponentValue::Block(it) => (Kind::Open(it.bracket().open()), values(it.values())),
    };
    spec::Value { token: spec::Token { kind, span: value.span() }, values }
}

pub fn values(values: Values<'_>) -> Vec<spec::Value> {
    values.iter().map(value).collect()
}

pub fn declaration(declaration: Declaration<'_>) -> spec::Declaration {
    assert_eq!(declaration.is_custom_property(), declaration.original_text().is_some());
    spec::Declaration {
        name: text(declaration.name()),
        values: values(declaration.values()),
        important: declaration.is_important(),
        original_text: declaration.original_text().map(text),
        span: declaration.span(),
    }
}

pub fn rule(rule: Rule<'_>) -> spec::Rule {
    let name = match rule {
        Rule::At(rule) => Some(text(rule.name())),
        Rule::Qualified(_) => None,
    };
    let (prelude, block) = (values(rule.prelude()), rule.block().map(block));
    spec::Rule { name, prelude, block, span: rule.span() }
}

pub fn block(block: Block<'_>) -> Vec<spec::Item> {
    let item = |item| match item {
        Item::Declaration(it) => spec::Item::Declaration(declaration(it)),
        Item::Rule(it) => spec::Item::Rule(rule(it)),
        other => panic!("not asked for: {other:?}"),
    };
    block.items().map(item).collect()
}
