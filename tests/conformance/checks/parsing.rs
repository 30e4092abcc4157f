//! The tokenizer and each entry point give what the transcription gives, errors included.

use std::collections::BTreeSet;
use std::fmt::Debug;

use simdcss::{
    Arena, Block, ComponentValue, Diagnostics, Error, Idents, Input, Node, Parsed, Parser,
    Severity, Token, Values,
};

use super::{observe, parsers};
use crate::spec::{self, ParseError, Span, Stream};

/// Every kernel gives the specification's tokens, and they tile the source.
pub fn tokens(css: &str, idents: Idents) {
    let expected = spec::tokenize(css, 0..css.len(), idents == Idents::Any, false).tokens;
    for parser in parsers(idents) {
        let arena = Arena::new();
        let tokens = parser.tokenize(&arena, css).unwrap();
        for (token, expected) in tokens.iter().zip(&expected) {
            assert_eq!(&observe::token(token), expected, "{css:?} with {parser:?}");
        }
        assert_eq!(tokens.len(), expected.len(), "{css:?} with {parser:?}");
        assert_eq!(tokens.iter().map(|token| token.source()).collect::<String>(), css);
    }
}

/// Every kernel gives the specification's stylesheet.
pub fn stylesheet(css: &str, idents: Idents) {
    let case = Case::of_text(css, idents);
    for parser in parsers(idents) {
        case.stylesheet(parser, &Arena::new(), css.into());
    }
}

/// Every kernel gives the specification's contents of a block, as for a `style` attribute. Parsing
/// its values again, which needs all that the first parse stored, gives the same.
pub fn attribute(css: &str, idents: Idents) {
    let case = Case::of_text(css, idents);
    for parser in parsers(idents) {
        let arena = Arena::new();
        let values = case.block_contents(parser, &arena, css.into()).values();
        Case::of_values(css, idents, values).block_contents(parser, &arena, values.into());
    }
}

/// A query for the kinds that `choices` picks gives what a filter gives, also in parts of the text.
pub fn queries(css: &str, choices: u64) {
    let arena = Arena::new();
    let values = Parser::new().parse_component_values(&arena, css).unwrap().value();
    let picked =
        values.tokens().iter().take(64).enumerate().filter(|(at, _)| choices >> at & 1 == 1);
    let kinds: Vec<_> = picked.map(|(_, token)| token.kind()).collect();
    for tokens in [values].into_iter().chain(values.split_commas()).map(Values::tokens) {
        let expected = tokens.iter().filter(|token| kinds.contains(&token.kind()));
        let [found, expected]: [Vec<_>; 2] = [
            tokens.of_kinds(&kinds).map(Token::span).collect(),
            expected.map(Token::span).collect(),
        ];
        assert_eq!(found, expected, "{kinds:?} in {css:?}");
    }
}

/// Every entry point gives the specification's result for text.
pub fn from_text(css: &str, idents: Idents) {
    let parser = parsers(idents).next().unwrap();
    Case::of_text(css, idents).entry_points(parser, &Arena::new(), css.into());
}

/// Every entry point gives the specification's result for `count` of the lists of component values
/// in `css`, taken from all over it.
pub fn from_values(css: &str, idents: Idents, count: usize) {
    let (parser, arena) = (parsers(idents).next().unwrap(), Arena::new());
    let block = parser.parse_block_contents(&arena, css).unwrap().value();
    let mut lists = vec![block.values(), block.values().trim()];
    lists.extend(block.values().split_commas());
    for node in block.walk() {
        match node {
            Node::Rule(rule) => {
                lists.push(rule.prelude());
                lists.extend(rule.block().map(|block| block.values()));
            }
            Node::Declaration(declaration) => lists.push(declaration.values()),
            Node::Value(ComponentValue::Function(function)) => lists.push(function.values()),
            Node::Value(ComponentValue::Block(block)) => lists.push(block.values()),
            _ => {}
        }
    }
    for &values in lists.iter().step_by(lists.len().div_ceil(count)) {
        Case::of_values(css, idents, values).entry_points(parser, &arena, values.into());
    }
}

/// An input as the transcription takes it.
struct Case<'a> {
    css: &'a str,
    span: Span,
    tokens: Vec<spec::Token>,
    any_ident: bool,
    /// The errors in tokens and brackets, which are not reported again for parsed values.
    token_errors: Option<Vec<ParseError>>,
}

impl<'a> Case<'a> {
    fn of_text(css: &'a str, idents: Idents) -> Case<'a> {
        let (span, any_ident) = (0..css.len(), idents == Idents::Any);
        let spec::Tokenized { tokens, mut errors } =
            spec::tokenize(css, span.clone(), any_ident, false);
        errors.extend(Stream::new(css, span.clone(), &tokens, any_ident).unmatched_closers());
        Case { css, span, tokens, any_ident, token_errors: Some(errors) }
    }

    fn of_values(css: &'a str, idents: Idents, values: Values<'_>) -> Case<'a> {
        let tokens = values.tokens().iter().map(observe::token).collect();
        let any_ident = idents == Idents::Any;
        Case { css, span: values.span(), tokens, any_ident, token_errors: None }
    }

    fn stylesheet<'b>(&self, parser: Parser, arena: &'b Arena, input: Input<'b>) {
        let sheet = parser.parse_stylesheet(arena, input).unwrap();
        let found = (observe::block(sheet.contents()), sheet.diagnostics());
        self.compare("a stylesheet", found, Stream::parse_stylesheet);
    }

    fn block_contents<'b>(&self, parser: Parser, arena: &'b Arena, input: Input<'b>) -> Block<'b> {
        let parsed = parser.parse_block_contents(arena, input).unwrap();
        let found = (observe::block(parsed.value()), parsed.diagnostics());
        self.compare("a block's contents", found, Stream::parse_block_contents);
        parsed.value()
    }

    fn entry_points<'b>(&self, parser: Parser, arena: &'b Arena, input: Input<'b>) {
        self.stylesheet(parser, arena, input);

        let found = observed(parser.parse_stylesheet_contents(arena, input), |rules| {
            rules.map(|rule| spec::Item::Rule(observe::rule(rule))).collect()
        });
        self.compare("a stylesheet's contents", found, Stream::parse_stylesheet);

        self.block_contents(parser, arena, input);

        let found = observed(parser.parse_rule(arena, input), |it| it.map(observe::rule));
        self.compare("a rule", found, Stream::parse_rule);

        let parsed = parser.parse_declaration(arena, input);
        let found = observed(parsed, |it| it.map(observe::declaration));
        self.compare("a declaration", found, Stream::parse_declaration);

        let parsed = parser.parse_component_value(arena, input);
        let found = observed(parsed, |it| it.map(observe::value));
        self.compare("a component value", found, Stream::parse_component_value);

        let found = observed(parser.parse_component_values(arena, input), observe::values);
        self.compare("component values", found, Stream::parse_component_values);

        let parsed = parser.parse_comma_separated(arena, input);
        let found = observed(parsed, |lists| lists.map(observe::values).collect());
        self.compare("a comma-separated list", found, Stream::parse_comma_separated);
    }

    fn compare<T: Debug + PartialEq>(
        &self,
        what: &str,
        (found, diagnostics): (T, Diagnostics<'_>),
        parse: fn(&mut Stream<'a>) -> T,
    ) {
        let Case { css, span, .. } = self;
        let context = || format!("{span:?} of {css:?} as {what}: {diagnostics:?}");
        let mut stream = Stream::new(css, span.clone(), &self.tokens, self.any_ident);
        assert_eq!(found, parse(&mut stream), "{}", context());

        let spans = diagnostics.clone().map(|it| it.span());
        assert!(spans.clone().all(|span| css.get(span).is_some()), "{}", context());
        assert!(spans.is_sorted_by_key(|span| span.start), "{}", context());

        // A second reading of a value meets most errors of the first again, and may leave them out.
        let errors = diagnostics.clone().filter(|it| it.severity() == Severity::Error);
        let reported: BTreeSet<_> = errors.map(|it| (it.code().name(), it.span().start)).collect();
        let required = stream.errors.iter().chain(self.token_errors.iter().flatten()).copied();
        let allowed: BTreeSet<_> = required.clone().chain(stream.errors_in_ranges).collect();
        for error in required {
            assert!(reported.contains(&error), "{error:?} is missing in {}", context());
        }
        assert!(reported.is_subset(&allowed), "more than {allowed:?} in {}", context());
        if self.token_errors.is_some() {
            assert_eq!(diagnostics.has_errors(), !allowed.is_empty(), "{}", context());
        }
    }
}

fn observed<'a, T: Clone, U>(
    parsed: Result<Parsed<'a, T>, Error>,
    observe: impl FnOnce(T) -> U,
) -> (U, Diagnostics<'a>) {
    let parsed = parsed.unwrap();
    (observe(parsed.value()), parsed.diagnostics())
}
