//! What must hold for any input. The property tests and the fuzz targets both check it.

use simdcss::grammar::{
    Checker, Component, Context, Dialect, Grammar, Part, SelectorParser, Specificity, Validator,
    Verdict,
};
use simdcss::{
    Arena, Code, ComponentValue, Diagnostics, ErrorKind, Node, Parser, Rule, Severity, Stylesheet,
    Values,
};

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
    let parser = Parser::new().max_depth(usize::MAX);
    let values = parser.parse_component_values(&arena, css).unwrap().value();
    let outcome = grammar.parse(values);
    let outcome = outcome.inspect_err(|it| assert_eq!(it.kind(), ErrorKind::TooComplex)).ok()?;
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

/// The tools of the laws below, which keep what they have compiled.
pub struct Tools {
    validator: Validator,
    checker: Checker,
}

impl Tools {
    pub fn new() -> Tools {
        Tools { validator: Validator::all(), checker: Checker::validating(Validator::all()) }
    }
}

/// Looking for dead CSS changes no error. With any dialects, every diagnostic lies within the text,
/// and the counts do not depend on how many are kept.
pub fn of_checking(css: &str, Tools { validator, checker }: &mut Tools) {
    let (arena, parser) = (Arena::new(), Parser::new().max_depth(usize::MAX));
    let errors = |found: Diagnostics| {
        let errors = found.filter(|it| it.severity() == Severity::Error);
        Vec::from_iter(errors.map(|it| (it.code(), it.span())))
    };
    for dialects in [&[], Dialect::ALL] {
        checker.set_dialects(dialects.iter().copied());
        let found = match parser.check(&arena, css, checker) {
            Ok(found) => found,
            Err(error) => return assert_eq!(error.kind(), ErrorKind::TooComplex),
        };
        assert!(
            found.clone().all(|it| css.get(it.span()).is_some() && !it.message().contains('\n'))
        );
        let few = parser.max_diagnostics(1).check(&arena, css, checker).unwrap();
        assert!(few.len() <= 1 && few.counts().eq(found.counts()));
        if dialects.is_empty() && !css.contains("simdcss-") && found.omitted() == 0 {
            let sheet = parser.parse_stylesheet(&arena, css).unwrap();
            let valid = parser.validate(&arena, sheet, validator).unwrap();
            assert_eq!(errors(found), errors(valid.diagnostics()));
        }
    }
}

/// If `declaration` is valid, it stays free of warnings when any run of values in it moves into a
/// variable, or an empty variable is put in. Gives how many such declarations were checked.
pub fn of_variables(declaration: &str, Tools { validator, checker }: &mut Tools) -> usize {
    let (arena, parser) = (Arena::new(), Parser::new());
    let Ok(parsed) = parser.parse_block_contents(&arena, declaration) else { return 0 };
    let Some(first) = parsed.value().declarations().next() else { return 0 };
    let is_valid = validator.verdict(Context::STYLE_ATTRIBUTE, first) == Ok(Verdict::Valid);
    if !is_valid || parsed.diagnostics().len() > 0 || first.values().tokens().len() > 64 {
        return 0;
    }
    checker.set_dialects([]);
    let (mut count, mut levels) = (0, vec![first.values()]);
    while let Some(level) = levels.pop() {
        let values = Vec::from_iter(level.iter().skip_whitespace());
        for (index, value) in values.iter().enumerate() {
            levels.extend(inside(*value));
            let start = value.span().start;
            let ends = values[index..].iter().map(|last| last.span().end);
            for end in [start].into_iter().chain(ends) {
                let rest = &declaration[end..first.span().end];
                // The one exception: in a calculation, `var(--a) -1` is taken for a subtraction.
                let next = values.iter().find(|it| it.span().start >= end);
                let is_signed = |it: &ComponentValue| {
                    it.source().len() > 1 && it.source().starts_with(['+', '-'])
                };
                if level.span() != first.values().span() && next.is_some_and(is_signed) {
                    continue;
                }
                let css = format!("{}/**/var(--a){rest}", &declaration[..start]);
                let arena = Arena::new();
                let found = parser.check_block_contents(&arena, &*css, checker);
                let found = found.inspect_err(|it| assert_eq!(it.kind(), ErrorKind::TooComplex));
                let Ok(mut found) = found else { continue };
                assert!(found.all(|it| it.code() != Code::NeverValidValue), "{css}");
                count += 1;
            }
        }
    }
    count
}

fn inside(value: ComponentValue<'_>) -> Option<Values<'_>> {
    match value {
        ComponentValue::Function(function) => Some(function.values()),
        ComponentValue::Block(block) => Some(block.values()),
        _ => None,
    }
}
