//! What must hold for any input. The property tests and the fuzz targets both check it.

use simdcss::grammar::{Component, Grammar, Part, SelectorParser, Specificity, Validator};
use simdcss::{Arena, Code, ErrorKind, Node, Parser, Rule, Stylesheet};

/// A valid list stays valid and as heavy inside `:is()`, and its components account for every
/// selector in it. An invalid one has its fault within it.
pub fn of_selectors(css: &str) {
    let (arena, parser) = (Arena::new(), Parser::new().max_depth(usize::MAX));
    let parsed = parser.parse_component_values(&arena, css).unwrap();
    let (mut selectors, mut again) = (SelectorParser::new(), SelectorParser::new());
    let list = match selectors.parse(parsed.value()) {
        Ok(list) => list,
        Err(invalid) => return assert!(css.get(invalid.span()).is_some()),
    };
    let inner: usize = list.pseudos().map(|pseudo| pseudo.selectors().iter().count()).sum();
    assert_eq!(list.iter().count() + inner, list.walk().count());
    for selector in list.iter() {
        assert!(!matches!(selector.components().last(), None | Some(Component::Combinator(_))));
        let alone = parser.parse_component_values(&arena, selector.source()).unwrap().value();
        assert_eq!(again.parse(alone).unwrap().specificity(), selector.specificity());
    }
    let nested = again.parse_nested(parsed.value(), Specificity::new(1, 0, 0)).unwrap();
    assert!(nested.specificity() >= list.specificity());

    if !list.pseudos().any(|pseudo| pseudo.is_element()) {
        let wrapped = format!(":is({css}");
        let wrapped = parser.parse_component_values(&arena, &wrapped).unwrap().value();
        // A `)` that closed nothing would now close the `:is(`.
        if !parsed.diagnostics().any(|it| it.code() == Code::UnmatchedCloser) {
            assert_eq!(again.parse(wrapped).unwrap().specificity(), list.specificity());
        }
    }
}

/// Validation only removes, says so when it does, and has nothing more to remove afterwards.
pub fn of_validation(css: &str, validator: &mut Validator) {
    let (arena, parser) = (Arena::new(), Parser::new().max_depth(usize::MAX));
    let items = |sheet: Stylesheet| -> Vec<_> {
        sheet.walk().filter(|node| !matches!(node, Node::Value(_))).map(Node::span).collect()
    };
    let sheet = parser.parse_stylesheet(&arena, css).unwrap();
    let valid = match parser.validate(&arena, sheet, validator) {
        Ok(valid) => valid,
        // The budget of a match is the only limit here that an input can pass.
        Err(error) => return assert_eq!(error.kind(), ErrorKind::TooComplex),
    };
    let mut all = items(sheet).into_iter();
    assert!(items(valid).iter().all(|kept| all.any(|item| item == *kept)));
    let is_reported = valid.diagnostics().counts().ne(sheet.diagnostics().counts());
    // A `@charset` at the first byte has done its work, and is the one thing that goes in silence.
    let charset = sheet.rules().next().filter(|rule| {
        matches!(rule, Rule::At(it) if it.span().start == 0 && it.name().eq_ignore_ascii_case("charset"))
    });
    let mut to_report = items(sheet);
    to_report.retain(|item| charset.is_none_or(|rule| item.start >= rule.span().end));
    assert_eq!(is_reported, items(valid) != to_report);
    assert!(valid.diagnostics().all(|it| css.get(it.span()).is_some()));
    assert_eq!(items(parser.validate(&arena, valid, validator).unwrap()), items(valid));
}

/// Gives whether `css` matches, unless `syntax` is malformed or the budget is passed. Every fault
/// lies within its text, and the parts of a match are in order and within their parents.
pub fn of_grammars(syntax: &str, css: &str) -> Option<bool> {
    let grammar =
        Grammar::new(syntax).inspect_err(|it| assert!(syntax.is_char_boundary(it.offset())));
    let (grammar, arena) = (grammar.ok()?.max_steps(50_000), Arena::new());
    let values = Parser::new().parse_component_values(&arena, css).ok()?.value();
    let outcome = grammar.parse(values).ok()?;
    match &outcome {
        Err(mismatch) => assert!(css.get(mismatch.span()).is_some()),
        Ok(found) => {
            let mut levels = vec![(values.span(), found.parts().collect::<Vec<Part>>())];
            while let Some((mut free, parts)) = levels.pop() {
                for part in parts {
                    let span = part.values().span();
                    assert!(
                        free.start <= span.start && span.start < span.end && span.end <= free.end
                    );
                    free.start = span.end;
                    levels.push((span, part.parts().collect()));
                }
            }
        }
    }
    Some(outcome.is_ok())
}
