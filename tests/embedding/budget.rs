//! The budget of a grammar bounds the heap of a match, and leaves room for long lists.

use simdcss::grammar::{Grammar, parse_css_stylesheet};
use simdcss::{Arena, ErrorKind, Parser};

use crate::heap;

#[test]
fn a_match_holds_at_most_64_bytes_a_step() {
    let wide = format!("[ {} ]*", ["[ a a? ]"; 200].join(" | "));
    let all = ["a"; 30].join(" && ");
    for (syntax, unit) in [
        ("[ <ident> [ '.' <ident> ]* ]#", "a,"),
        ("a*", "a "),
        ("[ a* ]* b", "a "),
        ("[ [ [ a ]! ]! ]+", "a "),
        (&wide, "a "),
        (&all, "a "),
    ] {
        let (arena, css) = (Arena::new(), unit.repeat(50_000));
        let values = Parser::new().parse_component_values(&arena, &css).unwrap().value();
        // Buffers double, so one budget could be a lucky one.
        for steps in [20_000, 25_000, 30_000, 35_000] {
            let grammar = Grammar::new(syntax).unwrap().max_steps(steps);
            let (error, usage) = heap::watch(usize::MAX, || grammar.parse(values).unwrap_err());
            assert_eq!(error.kind(), ErrorKind::TooComplex);
            assert!(usage.peak <= 64 * steps, "{} bytes in {steps} steps: {syntax}", usage.peak);
        }
    }
}

#[test]
fn an_endless_prelude_is_refused_within_32_megabytes() {
    let (arena, css) = (Arena::new(), format!("@layer {}a;", "a,".repeat(200_000)));
    let (error, usage) =
        heap::watch(usize::MAX, || parse_css_stylesheet(&arena, &css).unwrap_err());
    assert_eq!(error.kind(), ErrorKind::TooComplex);
    assert!(usage.peak <= 32_000_000, "{} bytes", usage.peak);
}

#[test]
fn lists_of_two_thousand_fit_the_default_budget() {
    let list = |item: &str, between: &str| vec![item; 2000].join(between);
    for css in [
        format!("@layer {};", list("base.reset", ",\n  ")),
        format!("@media {} {{}}", list("only screen and (min-width: 1px) and (color)", ", ")),
        format!("@supports {} {{}}", list("(display: grid)", " or ")),
        format!("@container {} {{}}", list("card (width > 1px)", ", ")),
        format!("@font-feature-values {} {{}}", list("Noto Sans Display", ", ")),
        format!("@keyframes a {{ {} {{}} }}", list("50%", ", ")),
        format!("@scope ({}) {{}}", list(".a > .b", ", ")),
    ] {
        let arena = Arena::new();
        let sheet = parse_css_stylesheet(&arena, &css).expect(&css[..20]);
        assert_eq!((sheet.rules().count(), sheet.diagnostics().len()), (1, 0), "{}", &css[..20]);
    }
    for (syntax, css) in [
        ("[ <string> | <custom-ident>+ ]#", list("Noto Sans", ", ")),
        (
            "[ [ '[' <custom-ident>* ']' ]? [ <length> | minmax( <length> , <flex> ) ] ]+",
            list("[a b] minmax(1px, 1fr)", " "),
        ),
    ] {
        let arena = Arena::new();
        let values = Parser::new().parse_component_values(&arena, &css).unwrap().value();
        assert!(Grammar::new(syntax).unwrap().parse(values).unwrap().is_ok(), "{syntax}");
    }
}
