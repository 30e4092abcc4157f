//! Dead CSS: each kind is found, Chromium agrees that it is dead, and what lives is left alone.

use serde_json::{Value, json};
use simdcss::grammar::{Checker, Validator};
use simdcss::{Arena, Parser};

use crate::chromium::ask;
use crate::data::properties;
use crate::{laws, support};

/// A code, a sheet that does nothing to `<div><b></b><input></div>`, the text that is at fault, and
/// the same sheet mended.
const DEAD: &[(&str, &str, &str, &str)] = &[
    (
        "ignored-selector",
        ":where(i, *::before) { order: 7 }",
        "before",
        ":where(i), *::before { order: 7 }",
    ),
    (
        "ignored-selector",
        "b:is(:frist-child) { order: 7 }",
        "frist-child",
        "b:is(:first-child) { order: 7 }",
    ),
    (
        "ignored-selector",
        "div { b:is(:not(.a, 1)) { order: 7 } }",
        "1",
        "div { b:is(:not(.a)) { order: 7 } }",
    ),
    (
        "nested-in-pseudo-element",
        "b::before { div & { order: 7 } }",
        "div &",
        "b::before { @media screen { order: 7 } }",
    ),
    (
        "nested-in-pseudo-element",
        "b { &:before { @media all { & { order: 7 } } } }",
        "&",
        "b, b:before { & { order: 7 } }",
    ),
    (
        "nested-in-pseudo-element",
        "div::before { b { order: 7 } }",
        "b",
        "b::before { :not(&) { order: 7 } }",
    ),
    (
        "mixed-vendor-selectors",
        "b, input::-moz-placeholder { order: 7 }",
        "-moz-placeholder",
        "b, input::-webkit-input-placeholder { order: 7 }",
    ),
    (
        "mixed-vendor-selectors",
        "b:not(:-ms-a), b:-moz-a { order: 7 }",
        "-ms-a",
        "b, :is(:-moz-a) { order: 7 }",
    ),
    (
        "never-valid-value",
        "b { order: calc(var(--n)+2) }",
        "calc(var(--n)+2)",
        "b { order: calc(var(--n) + 2) }",
    ),
    (
        "never-valid-value",
        "b { order: calc(var(--n) -2) }",
        "calc(var(--n) -2)",
        "b { order: calc(var(--n) var(--plus) -2) }",
    ),
    (
        "never-valid-value",
        "b { order: calc(var(--n)+var(--n)) }",
        "calc(var(--n)+var(--n))",
        "b { order: calc(var(--n)*var(--n)) }",
    ),
    (
        "never-valid-value",
        "b { top: calc(0 - var(--px)) }",
        "calc(0 - var(--px))",
        "b { top: calc(0px - var(--px)) }",
    ),
    (
        "never-valid-value",
        "b { top: calc(var(--px) + 1s) }",
        "calc(var(--px) + 1s)",
        "b { top: calc(var(--px) + 1px) }",
    ),
    (
        "never-valid-value",
        "b { color: rbg(var(--rgb)) }",
        "rbg(var(--rgb))",
        "b { color: rgb(var(--rgb)) }",
    ),
    (
        "never-valid-value",
        "b { color: rgb(var(--rgb), 1 / 2) }",
        "/",
        "b { color: rgb(var(--rgb), 0.5) }",
    ),
    ("never-valid-value", "b { margin: var(--px) 10pz }", "10pz", "b { margin: var(--px) 10px }"),
    (
        "never-valid-value",
        "b { top: calc(1px + var(--n)px) }",
        "calc(1px + var(--n)px)",
        "b { top: calc(var(--px) + anchor(--a top, 1px)) }",
    ),
    ("never-valid-value", "b { margin: var(--n)px }", "px", "b { margin: calc(var(--n) * 1px) }"),
    (
        "never-valid-value",
        "b { margin: 1px 2px 3px 4px 5px var(--empty) }",
        "5px",
        "b { margin: 1px 2px 3px 4px var(--empty) }",
    ),
    (
        "never-valid-value",
        "b { border: var(--px) solid dotted }",
        "dotted",
        "b { border: var(--px) solid var(--empty) red }",
    ),
    (
        "never-valid-value",
        "b { padding: var(--px), var(--px) }",
        ",",
        "b { transition: top var(--empty) 1s, var(--empty) left }",
    ),
    (
        "never-valid-value",
        "b { top: env(safe-area-inset-top) 1px 2px }",
        "2px",
        "b { top: env(safe-area-inset-top) }",
    ),
    (
        "draft-only-value",
        "b { grid-template-columns: repeat(auto-fit, 1fr) }",
        "repeat(auto-fit, 1fr)",
        "b { grid-template-columns: repeat(2, 1fr) }",
    ),
    (
        "draft-only-value",
        "b { grid-template-rows: repeat(auto-fill, minmax(max-content, 1fr)) }",
        "repeat(auto-fill, minmax(max-content, 1fr))",
        "b { grid-template-rows: repeat(auto-fill, minmax(1em, 1fr)) }",
    ),
    ("draft-only-value", "b { white-space: none }", "none", "b { white-space: nowrap }"),
    (
        "unmatchable-media-query",
        "@container (min-width: 100) { b { order: 7 } }",
        "(min-width: 100)",
        "@container (min-width: 1px) { b { order: 7 } }",
    ),
    (
        "unmatchable-media-query",
        "@container (min-width: 40em) and (max-width: 20em) { b { order: 7 } }",
        "(max-width: 20em)",
        "@container (inline-size > 0) and (not style(--a: 1)) { b { order: 7 } }",
    ),
    (
        "unmatchable-media-query",
        "@container (color) { b { order: 7 } }",
        "(color)",
        "@container a, (style(--n)) { b { order: 7 } }",
    ),
    (
        "unmatchable-media-query",
        "@media (grid: 5) { b { order: 7 } }",
        "(grid: 5)",
        "@media (grid: 0) { b { order: 7 } }",
    ),
    (
        "unmatchable-supports",
        "@supports not(display: nope) { b { order: 7 } }",
        "not(",
        "@supports not (display: nope) { b { order: 7 } }",
    ),
    (
        "unmatchable-supports",
        "@supports (top: 0) and (not(a: b)) { b { order: 7 } }",
        "not(",
        "@supports selector(:not(a)) or (a: not(b)) { b { order: 7 } }",
    ),
];

const VARIABLES: &str = "div { --n: 3; --px: 3px; --rgb: 1, 2, 3; --plus: +; --empty: ; }";

/// A value for each entry of `tables/drafts.txt`.
const DRAFTS: [(&str, &str); 21] = [
    ("grid-template", "repeat(2, 1px) repeat(auto-fill, [a] auto) / none"),
    ("white-space", "discard-inner"),
    ("white-space-collapse", "discard"),
    ("text-align", "'.'"),
    ("text-justify", "ruby"),
    ("word-break", "manual"),
    ("vertical-align", "center"),
    ("float", "top"),
    ("clear", "block-end"),
    ("display", "run-in"),
    ("visibility", "force-hidden"),
    ("user-select", "contain"),
    ("outline-color", "auto"),
    ("text-overflow", "fade"),
    ("background-position", "inline-start"),
    ("mask-repeat", "repeat-block"),
    ("column-span", "2"),
    ("gap", "thin"),
    ("font-style", "left"),
    ("grid", "none / repeat(auto-fit, fit-content(1px))"),
    ("text-align", "justify-all"),
];

/// The code and the text of each diagnostic.
fn check<'c>(checker: &mut Checker, css: &'c str) -> Vec<(&'static str, &'c str)> {
    let arena = Arena::new();
    let found = Parser::new().check(&arena, css, checker).unwrap();
    found.map(|it| (it.code().name(), &css[it.span()])).collect()
}

#[test]
fn each_kind_is_found_and_its_mended_form_is_clean() {
    let checker = &mut Checker::validating(Validator::all());
    // The second time, the fast path has learned all that it can.
    for &(code, dead, fault, mended) in DEAD.iter().chain(DEAD) {
        assert_eq!(check(checker, mended), [], "{mended}");
        assert_eq!(check(checker, dead), [(code, fault)], "{dead}");
    }
    for (property, value) in DRAFTS {
        let css = format!("a {{ {property}: {value} }}");
        assert_eq!(check(checker, &css), [("draft-only-value", value)], "{css}");
    }
}

#[test]
#[ignore = "needs chromium"]
fn chromium_applies_only_the_mended_form() {
    let sheets = DEAD.iter().flat_map(|&(_, dead, _, mended)| [dead, mended]);
    let sheets = Vec::from_iter(sheets.map(|css| [VARIABLES, css].concat()));
    let answers = ask(json!({ "effects": sheets, "values": DRAFTS }));
    let wrong = sheets
        .iter()
        .enumerate()
        .filter(|(index, _)| answers["effects"][index] != (index % 2 == 1));
    assert_eq!(Vec::from_iter(wrong.map(|(_, css)| css)), [""; 0]);
    assert_eq!(answers["values"], json!(vec![false; DRAFTS.len()]));
}

#[test]
fn custom_media_is_judged_as_media_is() {
    let checker = &mut Checker::new();
    for query in ["(max-width: 40em and (hover))", "(min-width: 400)"] {
        let css = format!("@custom-media --a {query};");
        assert_eq!(check(checker, &css), [("unmatchable-media-query", query)]);
    }
    assert_eq!(check(checker, "@custom-media --a true; @custom-media --b (--a) or (hover);"), []);
}

#[test]
fn what_may_live_is_left_alone() {
    let checker = &mut Checker::validating(Validator::all());
    for css in [
        "a::-moz-focus-inner, b:-moz-focusring { top: 0 }",
        "a:is(b,) { top: 0 }",
        "a::before { @scope (b) { c { top: 0 } } }",
        "a { color: var(--a, 10pz); color: var(--a) inherit; --b: rbg(var(--c)) }",
        "a { background: -moz-linear-gradient(top, var(--a), var(--b)) }",
        "a { color: oklch(from var(--a) calc(l * var(--b)) c h / var(--c)) }",
        "a { top: calc(var(--a) * 1s); top: round(var(--a), 1px, 2px); top: clamp(var(--a), none) }",
        "@container (width > var(--a)) {}",
    ] {
        assert_eq!(check(checker, css), [], "{css}");
    }
}

#[test]
fn a_known_shape_hides_no_malformed_variable() {
    let checker = &mut Checker::validating(Validator::all());
    for gap in ["var(a)", "var(--)", "var(--a b)", "env(1)"] {
        let css = format!("a {{ margin: 0 var(--a); margin: 0 var(--b); margin: 0 {gap} }}");
        let codes = Vec::from_iter(check(checker, &css).into_iter().map(|(code, _)| code));
        assert_eq!(codes, ["rejected-declaration"], "{gap}");
    }
}

#[test]
fn a_hack_that_is_dead_on_purpose_has_that_cause() {
    let (arena, checker) = (Arena::new(), &mut Checker::validating(Validator::all()));
    let css = r"a { color: var(--a)\9 } _:-ms-fullscreen, b {} *::-ms-backdrop, b {}";
    let causes = Parser::new().check(&arena, css, checker).unwrap().map(|it| it.cause());
    assert_eq!(Vec::from_iter(causes), [Some(simdcss::Cause::IeHack); 3]);
}

#[test]
fn a_value_too_large_to_match_gets_no_warning() {
    crate::on_a_small_stack(|| {
        let checker = &mut Checker::validating(Validator::all());
        let deep = "light-dark(red, ".repeat(2000) + "var(--a) 1pz" + &")".repeat(2000);
        let ambiguous = "var(--a) 1s a ".repeat(40) + "1pz";
        for value in [["color", &deep], ["top", &"var(--a) 1pz ".repeat(200)]] {
            assert_eq!(check(checker, &format!("a {{ {} }}", value.join(": "))), []);
        }
        assert!(check(checker, &format!("a {{ animation: {ambiguous} }}")).len() <= 1);
    });
}

#[test]
fn a_valid_value_gets_no_warning_when_a_part_moves_into_a_variable() {
    let (tools, mut count) = (&mut laws::Tools::new(), 0);
    for property in properties().1 {
        for (value, _) in property.values {
            count += laws::of_variables(&format!("{}: {value}", property.name), tools);
        }
    }
    assert!(count > 1000, "{count}");
}

#[test]
#[ignore = "needs the suite"]
fn nor_does_a_value_of_web_platform_tests() {
    let lines =
        std::fs::read_to_string(support::shared("conformance/wpt-css/values.jsonl")).unwrap();
    let tools = &mut laws::Tools::new();
    // A third of the values come from generated pages, and are much alike.
    let cases = lines.lines().filter(|line| !line.contains("anchor-position"));
    let counts = cases.map(|line| {
        let case: Value = serde_json::from_str(line).unwrap();
        let [property, value] = ["property", "value"].map(|key| case[key].as_str().unwrap());
        laws::of_variables(&format!("{property}: {value}"), tools)
    });
    let count: usize = counts.sum();
    println!("{count} declarations with a variable");
    assert!(count > 50_000);
}
