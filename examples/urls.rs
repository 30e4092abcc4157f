//! Lists every URL that a stylesheet refers to, with its line and column.
//!
//!     cargo run --example urls -- examples/sample.css

use std::error::Error;

use simdcss::{
    Arena, ComponentValue, Decoder, LineIndex, Node, Parser, Rule, Stylesheet, Token, TokenData,
    TokenKind,
};

/// The functions in which a string is a URL.
const TAKE_URLS: [&str; 5] = ["url", "src", "image", "image-set", "-webkit-image-set"];

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args().nth(1).ok_or("usage: urls FILE")?;
    let bytes = std::fs::read(&path)?;
    let (arena, decoded) = (Arena::new(), Decoder::new().decode(&bytes));
    let sheet = Parser::new().parse_stylesheet(&arena, &decoded)?;

    let lines = LineIndex::new(sheet.source());
    for token in urls(sheet) {
        if let TokenData::Url(url) | TokenData::String(url) = token.data() {
            let position = lines.position(token.span().start);
            // `Debug` quotes the URL, and keeps control characters from the terminal.
            println!("{path}:{}:{}: {url:?}", position.line, position.column);
        }
    }
    Ok(())
}

/// The url tokens of `sheet`, and the strings that stand for a URL.
fn urls(sheet: Stylesheet<'_>) -> Vec<Token<'_>> {
    let as_string =
        |value| ComponentValue::as_token(value).filter(|it| it.kind() == TokenKind::String);
    let (mut walk, mut found) = (sheet.walk(), Vec::new());
    while let Some(node) = walk.next() {
        match node {
            // The URL of a namespace is only a name.
            Node::Rule(Rule::At(rule)) if rule.name().eq_ignore_ascii_case("namespace") => {
                walk.skip_children();
            }
            Node::Rule(Rule::At(rule)) if rule.name().eq_ignore_ascii_case("import") => {
                found.extend(rule.prelude().iter().skip_whitespace().next().and_then(as_string));
            }
            Node::Value(ComponentValue::Function(function))
                if TAKE_URLS.iter().any(|name| function.name().eq_ignore_ascii_case(name)) =>
            {
                found.extend(function.values().iter().filter_map(as_string));
            }
            Node::Value(ComponentValue::Token(token)) if token.kind() == TokenKind::Url => {
                found.push(token);
            }
            _ => {}
        }
    }
    found.sort_by_key(|token| token.span().start);
    found
}

#[test]
fn finds_each_way_to_write_a_url_and_nothing_else() {
    let css = "@import 'a' print; @import url('b'); @namespace url(no); /* url(no) */
        p { content: 'url(no)'; &:hover { --x: URL(c) image-set(url(d), 'e' type('no')) } }";
    let arena = Arena::new();
    let found = urls(simdcss::parse_stylesheet(&arena, css).unwrap());
    let sources: Vec<_> = found.into_iter().map(Token::source).collect();
    assert_eq!(sources, ["'a'", "'b'", "URL(c)", "url(d)", "'e'"]);
}
