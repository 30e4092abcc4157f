//! Columns and valued tokens give what `Token::data` gives, for the tokens that the tree has.

use std::collections::BTreeSet;

use simdcss::TokenKind::{Cdc, Cdo, Comment, Semicolon, Whitespace};
use simdcss::{Arena, Block, Columns, Idents, Item, Node, Token, TokenData, ValuedToken};

use super::parsers;

/// On every kernel, for the tokens of `css`, and for it as a stylesheet and as the contents of a block.
/// About `parts` of their preludes, values and blocks are checked by themselves too.
pub fn columns(css: &str, idents: Idents, parts: usize) {
    for (index, parser) in parsers(idents).enumerate() {
        let arena = Arena::new();
        let tokens = parser.tokenize(&arena, css).unwrap();
        compare(css, tokens.columns(&arena).unwrap(), tokens.iter());

        let sheet = parser.parse_stylesheet(&arena, css).unwrap();
        // Only sorting and decoding depend on the kernel.
        if index > 0 {
            follows_tree(css, sheet.columns(&arena).unwrap(), sheet.contents());
            continue;
        }
        tree(css, &arena, sheet.contents(), parts);
        tree(css, &arena, parser.parse_block_contents(&arena, css).unwrap().value(), parts);
        #[cfg(feature = "grammar")]
        {
            let mut validator = simdcss::grammar::Validator::new();
            tree(
                css,
                &arena,
                parser.validate(&arena, sheet, &mut validator).unwrap().contents(),
                parts,
            );
        }
    }
}

fn tree<'a>(css: &str, arena: &'a Arena, block: Block<'a>, parts: usize) {
    let all = block.columns(arena).unwrap();
    follows_tree(css, all, block);
    let items: Vec<_> = block.walk().filter(|node| !matches!(node, Node::Value(_))).collect();
    for &node in items.iter().step_by(items.len().div_ceil(parts).max(1)) {
        let (values, inner) = match node {
            Node::Rule(rule) => (rule.prelude(), rule.block()),
            Node::Declaration(declaration) => (declaration.values(), None),
            _ => unreachable!(),
        };
        compare(css, all.of(values), values.tokens());
        compare(css, values.tokens().columns(arena).unwrap(), values.tokens());
        if let Some(inner) = inner {
            follows_tree(css, all.of(inner.values()), inner);
            follows_tree(css, inner.columns(arena).unwrap(), inner);
        }
    }
}

/// `columns` have every token of the rules and declarations of `block`, and nothing of a dropped item.
/// All other text is filler, such as the `;` between two declarations.
fn follows_tree(css: &str, columns: Columns<'_>, block: Block<'_>) {
    let text: Vec<_> = block.values().tokens().iter().collect();
    let (mut kept, mut dropped) = (Vec::new(), BTreeSet::new());
    sort_tokens(&text, block, &mut kept, &mut dropped);
    let is_filler =
        |token: &Token<'_>| [Whitespace, Comment, Semicolon, Cdo, Cdc].contains(&token.kind());
    let is_kept = |token: &Token<'_>| {
        let next = kept.partition_point(|it| it.span().end <= token.span().start);
        kept.get(next).is_some_and(|it| it.span().start <= token.span().start)
    };
    let is_dropped = |token: &Token<'_>| dropped.contains(&token.span().start);
    for token in &text {
        assert!(!(is_kept(token) && is_dropped(token)), "{token:?} of {css:?}");
        assert!(is_kept(token) || is_dropped(token) || is_filler(token), "{token:?} of {css:?}");
    }

    let mut expected = kept.clone();
    expected.extend(
        columns.iter().map(ValuedToken::token).filter(|token| !is_kept(token)).inspect(|token| {
            assert!(is_filler(token) && !is_dropped(token), "{token:?} of {css:?}");
        }),
    );
    expected.sort_by_key(|token| token.span().start);
    compare(css, columns, expected);
}

/// Adds the tokens of the items of `block` to `kept`, and where those of the others start to `dropped`.
fn sort_tokens<'a>(
    text: &[Token<'a>],
    block: Block<'a>,
    kept: &mut Vec<Token<'a>>,
    dropped: &mut BTreeSet<usize>,
) {
    let before = |offset: usize| text.partition_point(|token| token.span().start < offset);
    let between = |start: usize, end: usize| &text[before(start)..before(end).max(before(start))];
    for item in block.items().with_dropped() {
        let span = item.span();
        match item {
            Item::Declaration(declaration) => {
                let value = declaration.values();
                kept.extend(between(span.start, value.span().start));
                kept.extend(value.tokens());
                kept.extend(between(value.span().end, span.end));
            }
            Item::Rule(rule) => {
                let inside = rule.block().map_or(span.end..span.end, Block::span);
                kept.extend(between(span.start, inside.start));
                rule.block().into_iter().for_each(|inner| sort_tokens(text, inner, kept, dropped));
                kept.extend(between(inside.end, span.end));
            }
            _ => {
                assert!(!span.is_empty());
                dropped
                    .extend(between(span.start, span.end).iter().map(|token| token.span().start));
            }
        }
    }
}

/// What a token has in the columns. A number is its bits, so that -0 differs from 0.
#[derive(Debug, Default, PartialEq)]
struct Value {
    span: std::ops::Range<usize>,
    text: Option<String>,
    number: Option<u64>,
    range: Option<(u32, u32)>,
}

fn value(token: Token<'_>) -> Value {
    let nothing = Value { span: token.span(), ..Value::default() };
    let numeric = |number: simdcss::Number<'_>, unit: String| Value {
        text: Some(unit),
        number: Some(number.value().to_bits()),
        range: None,
        span: token.span(),
    };
    match token.data() {
        TokenData::Ident(text)
        | TokenData::Function(text)
        | TokenData::AtKeyword(text)
        | TokenData::Hash { value: text, .. }
        | TokenData::String(text)
        | TokenData::Url(text) => Value { text: Some(text.chars().collect()), ..nothing },
        TokenData::Number(number) => numeric(number, String::new()),
        TokenData::Percentage(number) => numeric(number, "%".to_owned()),
        TokenData::Dimension { number, unit } => numeric(number, unit.chars().collect()),
        TokenData::UnicodeRange { start, end } => Value { range: Some((start, end)), ..nothing },
        _ => nothing,
    }
}

/// Each column, and each way to iterate, gives the values of `tokens`.
fn compare<'a>(css: &str, columns: Columns<'_>, tokens: impl IntoIterator<Item = Token<'a>>) {
    let tokens = tokens.into_iter().filter(|token| token.kind() != Comment);
    let all: Vec<_> = tokens.map(|token| (token.kind(), value(token))).collect();
    let values = || all.iter().map(|(_, value)| value);
    let texts = |is_numeric: bool| {
        let chosen = values().filter(move |it| it.number.is_some() == is_numeric);
        chosen.filter_map(|it| it.text.as_deref())
    };
    assert!(columns.texts().iter().eq(texts(false)), "{columns:?} of {css:?}");
    assert!(columns.units().iter().eq(texts(true)), "{columns:?} of {css:?}");
    let numbers = columns.numbers().iter().map(|number| number.to_bits());
    assert!(numbers.eq(values().filter_map(|it| it.number)), "{columns:?} of {css:?}");
    let ranges = columns.unicode_ranges().iter().copied();
    assert!(ranges.eq(values().filter_map(|it| it.range)), "{columns:?} of {css:?}");

    let ways =
        [columns.iter(), columns.iter().skip_whitespace(), columns.iter().skip_punctuation()];
    for (way, mut valued) in ways.into_iter().enumerate() {
        for (kind, value) in &all {
            if [true, *kind != Whitespace, value.text.is_some() || value.range.is_some()][way] {
                let token = valued.next().unwrap_or_else(|| panic!("no {value:?} in {css:?}"));
                let number = token.number().map(f64::to_bits);
                let found = (token.kind(), token.token().span(), number, token.unicode_range());
                assert_eq!(
                    found,
                    (*kind, value.span.clone(), value.number, value.range),
                    "{css:?}"
                );
                assert_eq!(token.text(), value.text.as_deref().unwrap_or(""), "{css:?}");
            }
        }
        assert!(valued.next().is_none(), "{css:?}");
    }
}
