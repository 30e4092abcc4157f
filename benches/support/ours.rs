//! The jobs as simdcss does them. Each gives a number that depends on its work.

use simdcss::{Arena, ComponentValue, Node, Number, Parser, Rule, Text, TokenData, TokenKind};

/// Finds and stores every token's kind and span.
pub fn tokenize(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    std::hint::black_box(parser.tokenize(arena, css).expect("within the limits")).len()
}

pub fn tree(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    std::hint::black_box(sheet).diagnostics().len()
}

pub fn style_attribute(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let block = parser.parse_block_contents(arena, css).expect("within the limits");
    std::hint::black_box(&block).diagnostics().len()
}

/// Builds the tree, then visits every node and reads every decoded name, string and number.
pub fn visit(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    sheet.walk().fold(0, |sum, node| sum.wrapping_add(read(node)))
}

/// The length of each decoded text of `node`, plus the bits of each number.
#[inline(always)]
fn read(node: Node<'_>) -> usize {
    let text = |text: Text<'_>| text.to_cow().len();
    let bits = |number: Number<'_>| number.value().to_bits() as usize;
    match node {
        Node::Rule(Rule::At(rule)) => text(rule.name()),
        Node::Declaration(it) => {
            text(it.name()) + usize::from(it.is_important()) * "important".len()
        }
        Node::Value(ComponentValue::Function(function)) => text(function.name()),
        Node::Value(ComponentValue::Token(token)) => match token.data() {
            TokenData::Ident(value)
            | TokenData::AtKeyword(value)
            | TokenData::Hash { value, .. }
            | TokenData::String(value)
            | TokenData::Url(value) => text(value),
            TokenData::Number(number) => bits(number),
            TokenData::Percentage(number) => bits(number).wrapping_add("%".len()),
            TokenData::Dimension { number, unit } => bits(number).wrapping_add(text(unit)),
            TokenData::UnicodeRange { start, end } => (start ^ end) as usize,
            _ => 0,
        },
        _ => 0,
    }
}

/// The same sum as [`visit`], from the arrays of the columns.
pub fn columns(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    let columns = sheet.columns(arena).expect("within the limits");
    let texts = columns.texts().iter().chain(columns.units()).map(|text| text.len());
    let numbers = columns.numbers().iter().map(|number| number.to_bits() as usize);
    let ranges = columns.unicode_ranges().iter().map(|(start, end)| (start ^ end) as usize);
    texts.chain(numbers).chain(ranges).fold(0, usize::wrapping_add)
}

/// The same sum as [`visit`], from each token that has a value, in source order.
pub fn valued(parser: Parser, arena: &mut Arena, css: &str) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    let mut sum = 0usize;
    for token in sheet.columns(arena).expect("within the limits").iter().skip_punctuation() {
        let number = token.number().map_or(0, |number| number.to_bits() as usize);
        let range = token.unicode_range().map_or(0, |(start, end)| (start ^ end) as usize);
        sum = sum.wrapping_add(number).wrapping_add(token.text().len() + range);
    }
    sum
}

/// Builds the tree, then reads the text of every token that is one of `kinds`.
pub fn query(parser: Parser, arena: &mut Arena, css: &str, kinds: &[TokenKind]) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    sheet.tokens().of_kinds(kinds).map(|token| token.source().len()).sum()
}

/// The same by a walk.
pub fn query_by_walk(parser: Parser, arena: &mut Arena, css: &str, kinds: &[TokenKind]) -> usize {
    arena.reset();
    let sheet = parser.parse_stylesheet(arena, css).expect("within the limits");
    let len = |node: Node<'_>| match node {
        Node::Value(ComponentValue::Token(it)) if kinds.contains(&it.kind()) => it.source().len(),
        _ => 0,
    };
    sheet.walk().map(len).sum()
}

pub const NUMBERS: &[TokenKind] = &[TokenKind::Number, TokenKind::Percentage, TokenKind::Dimension];
