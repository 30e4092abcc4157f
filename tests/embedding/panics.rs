use std::hint::black_box;

use proptest::prelude::*;
use proptest::sample::select;
use simdcss::{
    Arena, ComponentValue, Diagnostics, Error, ErrorKind, Idents, Input, LineIndex, Node, Parser,
    Rule, Token, TokenData, Values, Walk,
};

use crate::{css, support};

fn read_token(token: Token<'_>) {
    match token.data() {
        TokenData::Number(number) | TokenData::Percentage(number) => {
            assert!(number.value().is_finite());
        }
        TokenData::Dimension { number, unit } => {
            assert!(number.value().is_finite() && !unit.to_cow().is_empty());
        }
        other => drop(black_box(format!("{other:?}"))),
    }
}

fn read_values(values: Values<'_>) {
    assert!(values.source().contains(values.trim().source()));
    assert!(values.split_commas().all(|part| part.span().end <= values.span().end));
}

/// Calls the accessors of each node, which must lie within `css`.
fn read_nodes(css: &str, walk: Walk<'_>) {
    for node in walk {
        assert_eq!(node.source(), &css[node.span()]);
        match node {
            Node::Rule(rule) => {
                read_values(rule.prelude());
                black_box(rule.block().map(|block| block.items().with_comments().count()));
                if let Rule::At(rule) = rule {
                    assert!(!rule.name().to_cow().is_empty());
                }
            }
            Node::Declaration(it) => {
                read_values(it.values());
                black_box((it.name().to_cow(), it.is_important(), it.tokens().len()));
                black_box(it.original_text().map(|text| text.to_cow()));
            }
            Node::Value(ComponentValue::Token(token)) => read_token(token),
            Node::Value(ComponentValue::Function(function)) => read_values(function.values()),
            Node::Value(ComponentValue::Block(block)) => read_values(block.values()),
            _ => {}
        }
    }
}

fn read_diagnostics(css: &str, diagnostics: Diagnostics<'_>) {
    let lines = LineIndex::new(css);
    for span in diagnostics.map(|diagnostic| diagnostic.span()) {
        assert!(css.get(span.clone()).is_some());
        assert!(lines.position(span.start) <= lines.position(span.end));
    }
}

/// Reads `input`, which is `css` or values of it, with every entry point.
fn read(parser: Parser, arena: &Arena, css: &str, input: Input<'_>) -> Result<(), Error> {
    let sheet = parser.parse_stylesheet(arena, input)?;
    let block = parser.parse_block_contents(arena, input)?;
    let rule = parser.parse_rule(arena, input)?;
    let declaration = parser.parse_declaration(arena, input)?;
    let value = parser.parse_component_value(arena, input)?;
    let walks = [
        Some(sheet.walk()),
        Some(block.value().walk()),
        rule.value().and_then(Rule::block).map(|block| block.walk()),
        declaration.value().map(|declaration| declaration.values().walk()),
        Some(parser.parse_component_values(arena, input)?.value().walk()),
    ];
    walks.into_iter().flatten().for_each(|walk| read_nodes(css, walk));
    let (sheet, block, rule) = (sheet.diagnostics(), block.diagnostics(), rule.diagnostics());
    for diagnostics in [sheet, block, rule, declaration.diagnostics(), value.diagnostics()] {
        read_diagnostics(css, diagnostics);
    }
    Ok(())
}

fn read_all(parser: Parser, css: &str) -> Result<(), Error> {
    let arena = Arena::new();
    parser.tokenize(&arena, css)?.iter().for_each(read_token);
    read(parser, &arena, css, css.into())?;
    let mut parts = parser.parse_comma_separated(&arena, css)?.value();
    parts.try_for_each(|part| read(parser, &arena, css, part.into()))
}

proptest! {
    #![proptest_config(support::seeded(500))]

    #[test]
    fn no_text_panics_under_any_options(
        css in prop_oneof![4 => css::text(), 1 => any::<String>(), 1 => "[\\x00-\\x7F]{0,80}"],
        idents in select(&[Idents::Spec, Idents::Any]),
        depth in select(&[0, 1, 30, usize::MAX, usize::MAX, usize::MAX]),
        diagnostics in select(&[0, 1, usize::MAX]),
    ) {
        let parser = Parser::new().idents(idents).max_depth(depth).max_diagnostics(diagnostics);
        if let Err(error) = read_all(parser, &css) {
            prop_assert!(error.kind() == ErrorKind::TooDeep && depth < css.len());
        }
    }
}

#[test]
fn no_place_for_the_input_to_end_panics() {
    let css = "@a \\31 b;c[d='\\e9\r\n']{--f:{g}!/**/important;unicode-range:U+1?,u+2-3;\
               h:\\75rl( i\\) ) -1.5e+999% 1e-999é #j<!-- -->;k{l:m(\"\\\n\0\")}}";
    for (cut, _) in css.char_indices() {
        read_all(Parser::new(), &css[..cut]).unwrap();
        read_all(Parser::new(), &css[cut..]).unwrap();
    }
}
