//! `Parser::check`: dialects, the comments that silence it, and its words for common slips.

use std::cell::RefCell;

use proptest::prelude::*;
use simdcss::grammar::{Checker, Dialect, Validator};
use simdcss::{Arena, Parser, Policy, Severity};

use crate::{laws, support};

/// The text and the message of each diagnostic.
fn check<'c>(checker: &mut Checker, css: &'c str) -> Vec<(&'c str, String)> {
    let arena = Arena::new();
    let found = Parser::new().check(&arena, css, checker).unwrap();
    found.map(|it| (&css[it.span()], it.message().into())).collect()
}

fn faults<'c>(checker: &mut Checker, css: &'c str) -> Vec<&'c str> {
    check(checker, css).into_iter().map(|(text, _)| text).collect()
}

/// Sheets that are wrong as CSS, each under the first dialect that accepts it.
const FOREIGN: [(Dialect, &[&str]); 4] = [
    (
        Dialect::Tailwind,
        &[
            "@theme {\n  --radius-*: initial;\n  --radius-s: 2px;\n}",
            "@theme { --*: initial; }",
            "@layer a { @theme inline { --font-*: initial; --spacing-1/2: 2px; @keyframes a {} } }",
            "a { color: theme(colors.red.500) }",
            "a { height: calc(100vh - theme(\"spacing.12\")) }",
            "a { margin: var(--a) theme(spacing.1) }",
            "a { @apply flex hover:underline\n @md:grid marker:hidden\n @container !p-2; }",
            "a { @apply flex\n @container-normal; }",
            "@property --a { syntax: '<color>'; inherits: false; initial-value: theme(a) }",
            r#".after\:content-\[\"→\"\]::after { top: 0 }"#,
            "@utility tab-* { tab-size: --value(--tab-size-*, integer); &:hover { @apply b } }",
            "@custom-variant a (&:where(.a *)); @custom-variant b { &:hover { @slot } }",
            "@variant dark { a { @variant hover { top: 0 } } }",
            "@plugin 'a' { themes: light --default } @source '../b'; @reference 'c';",
            "@media screen(md) { a {} } @media reference { b {} } @screen md { c {} }",
        ],
    ),
    (
        Dialect::Modules,
        &[
            ".a { composes: b c from \"./d.css\"; }",
            ".a :global(.b::before) { top: 0 } :global .c :local(.d) {} :global { .e {} }",
            ":export { brandColor: red } :import('./a.css') { b: c }",
            ".a { margin: gap; padding: var(--a) gap } @value gap: 4px;",
            "@value small: (max-width: 30em);\n@media small { a { top: 0 } }",
            "@value a, b as wide from './c.css'; @media (min-width: wide) { d { top: calc(a * 2) } }",
            "@keyframes :global(a) { to { top: 0 } } b { animation-name: global(a) }",
        ],
    ),
    (
        Dialect::Vue,
        &[
            ".a :deep(> .b) { top: 0 } :slotted(div) {}",
            ".a { color: v-bind(tint); top: calc(v-bind('a.b') * 1px) }",
            ".a ::v-deep .b { top: 0 }",
            ".a :deep() .b, :global(a >) b {}",
            ".a >>> > .b, .c /deep/ { d {} }",
            ".a >>> .b, .c /deep/ d, >>> .e { top: 0 }",
        ],
    ),
    (Dialect::Angular, &[":host ::ng-deep .b { top: 0 } :host-context(.a .b, .c) {}"]),
];

#[test]
fn a_dialect_accepts_its_own_syntax_and_is_named_where_it_is_off() {
    let checker = &mut Checker::validating(Validator::all());
    for (dialect, sheets) in FOREIGN {
        for css in sheets {
            checker.set_dialects([dialect]);
            assert_eq!(check(checker, css), [], "{css}");
            checker.set_dialects([]);
            let (found, hint) =
                (check(checker, css), format!("the dialect `{dialect}` accepts this"));
            assert!(found[0].1.ends_with(&hint), "{css}: {found:?}");
        }
    }
    for dialect in [Dialect::Vue, Dialect::Svelte, Dialect::Astro] {
        checker.set_dialects([dialect]);
        assert_eq!(faults(checker, "a :global(.b) { composes: c }"), ["composes"]);
    }
}

#[test]
fn sveltes_global_block_holds_what_a_sheet_does() {
    let checker = &mut Checker::validating(Validator::all()).dialect(Dialect::Svelte);
    let css = ":global { @keyframes a {} b {} } :global { top: 0 } c { :global { left: 0 } }";
    assert_eq!(faults(checker, css), ["top"]);
}

#[test]
fn tailwind_writes_a_pseudo_element_in_place_of_the_parent() {
    let checker = &mut Checker::validating(Validator::all()).dialect(Dialect::Tailwind);
    let css = "a::-webkit-slider-thumb { &:not(:hover) {} .b & {} &:is(.c *) {} & d {} e {} }";
    assert_eq!(faults(checker, css), ["&:is(.c *)", "& d", "e"]);
    // What it has left nested in its output goes to the browser as it is.
    assert_eq!(faults(checker, "/*! tailwindcss v4 */ a::before { &:hover {} }"), ["&:hover"]);
}

#[test]
fn a_dialect_hides_no_real_mistake() {
    let checker = &mut Checker::validating(Validator::all());
    checker.set_dialects(Dialect::ALL.iter().copied());
    for (css, fault) in [
        ("@utility a { colour: red }", "colour"),
        ("a { @variant hover { top: red } }", "red"),
        ("a {\n  @apply flex\n  color: red;\n}", "flex"),
        ("a {\n  @apply flex\n  &:hover { top: 0 }\n}", "flex"),
        ("a { color: theme(a)\n top: 0 }", ")"),
        ("@theme { --a 1 }", "--a 1"),
        ("a { --a-*: initial }", "--a-*: initial"),
        ("a {} @import 'b'; @import 'https://example.com/c';", "@import"),
        (":global(a:hovr) {}", "hovr"),
        ("@value gap: 4px; a { margin: gapp }", "gapp"),
        ("@keyframes :global(a) { to { top: red } }", "red"),
        ("a > > b {}", ">"),
        ("@property --a { syntax: '<color>'; inherits: false; initial-value: 1 }", "1"),
    ] {
        assert_eq!(faults(checker, css), [fault], "{css}");
    }
    assert_eq!(faults(checker, r".a-\[b\]→ {}"), ["→"; 2]);
    // The names of one sheet mean nothing in the next.
    assert_eq!(faults(checker, "@value a: 0; b { top: a }"), [""; 0]);
    assert_eq!(faults(checker, "@value c: 0; b { top: a }"), ["a"]);
}

#[test]
fn the_names_of_a_sheet_mean_nothing_in_an_attribute_that_takes_its_place_in_memory() {
    let (arena, parser) = (Arena::new(), Parser::new());
    let validator = &mut Validator::all().dialect(Dialect::Modules);
    let mut css = String::from("@value a: 0; b { top: a }");
    let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
    assert!(!parser.validate(&arena, sheet, validator).unwrap().diagnostics().has_errors());

    css.replace_range(.., &format!("{:1$}", "top: a", css.len()));
    let parsed = parser.parse_block_contents(&arena, &css).unwrap();
    let context = validator.style_attribute();
    let valid = parser.validate_block(&arena, parsed, validator, context).unwrap();
    assert_eq!(valid.value().declarations().count(), 0);
}

#[test]
fn one_name_of_each_kind_can_be_allowed() {
    let all = Validator::all;
    for (validator, css) in [
        (all().allow_at_rule("theme"), "@theme inline { --font-*: initial; --font-body: serif; }"),
        (all().allow_property("Composes"), ".a { composes: b }"),
        (all().allow_property("float"), "a { float: up; float: var(--a) 1pz; float: top }"),
        (all().allow_pseudo("export"), ":export { brandColor: red }"),
        (all().allow_pseudo("deep"), "a::deep b, a:deep(1) > b {}"),
        (
            all().allow_function("px2rem"),
            "a { top: calc(px2rem(1) * 2); margin: var(--a) px2rem(1) }",
        ),
    ] {
        assert_eq!(check(&mut Checker::validating(validator), css), [], "{css}");
        assert_ne!(check(&mut Checker::validating(all()), css), [], "{css}");
    }
}

#[test]
fn comments_silence_all_codes_or_those_named() {
    // Each `N` is an error, and `top:0 left:0` a warning at its `0`.
    for (css, left) in [
        ("1;/* simdcss-disable-next-line */2;\r\n3;top:0 left:0;\n4", &["1", "2", "4"][..]),
        ("/* simdcss-disable-next-line missing-semicolon -- why */\n1;top:0 left:0", &["1"]),
        (
            "/*! simdcss-disable-next-line warnings*//*simdcss-disable-next-line invalid-declaration*/\n1;top:0 left:0",
            &[],
        ),
        ("/* simdcss-disable-next-line */\n\n1", &["1"]),
        ("1;/* simdcss-disable */2;\n3;/* simdcss-enable */4", &["1", "4"]),
        ("/* simdcss-disable ie-hack, missing-semicolon */*a:b;top:0 left:0;1", &["1"]),
        ("/* simdcss-disable *//* simdcss-enable missing-semicolon */1;top:0 left:0", &["0"]),
        (
            "/*simdcss-disable ie-hack*//*simdcss-enable ie-hack*/*a:b;\
             /*simdcss-disable invalid-declaration*/*c:d",
            &["*a:b"],
        ),
        (r"/* simdcss-disable -- for \9 */1", &[]),
        ("b:'/* simdcss-disable */';/* see simdcss-disable */1", &["1"]),
        ("/*simdcss-disable-line*/1", &["/*simdcss-disable-line*/", "1"]),
        ("/*simdcss-disable ie-hak*/1", &["/*simdcss-disable ie-hak*/", "1"]),
    ] {
        assert_eq!(faults(&mut Checker::new(), &format!("a{{{css}}}")), left, "{css}");
    }
}

#[test]
fn what_is_silenced_is_not_counted_and_takes_no_place() {
    let (arena, policy) = (Arena::new(), Policy::new().deny("warnings").unwrap());
    let css = "a{/* simdcss-disable */1;2;3;top:0 left:0;/* simdcss-enable */4;5}";
    let parser = Parser::new().policy(policy).max_diagnostics(1);
    let found = parser.check(&arena, css, &mut Checker::new()).unwrap();
    assert_eq!((found.total(Severity::Error), found.omitted()), (2, 1));
    assert_eq!(Vec::from_iter(found.map(|it| &css[it.span()])), ["4"]);
}

#[test]
fn a_message_names_the_slip() {
    let checker = &mut Checker::validating(Validator::all());
    for (css, words) in [
        ("a { animation-delay: 0 }", "lacks a unit such as `s`"),
        ("a { width: 10 }", "lacks a unit such as `px`"),
        ("a { width: 10pz }", "`pz` is no unit"),
        ("a { width: calc(100%-2px) }", "need a space on both sides"),
        ("a { margin: -var(--a) }", "write `calc(-1 * var(…))`"),
        ("a { transform: scale(--a) }", "is read with `var(--a)`"),
        ("a { top: var(--a)px }", "write `calc(var(…) * 1px)`"),
        ("a { color: rbg(var(--a)) }", "did you mean `rgb()`?"),
        ("@font-face { display: swap }", "did you mean `font-display`?"),
        ("a:hovr { top: 0 }", "did you mean `:hover`?"),
        ("a:placeholder { top: 0 }", "did you mean `::placeholder`?"),
        ("a::hover { top: 0 }", "did you mean `:hover`?"),
    ] {
        let found = check(checker, css);
        assert!(found.len() == 1 && found[0].1.contains(words), "{css}: {found:?}");
    }
}

const PIECES: &str = "a ¦a{¦}¦}¦;¦\n¦ ¦,¦(¦)¦)¦:¦::before¦::-moz-a¦:is(¦:global(¦:export{¦::ng-deep¦>>>¦/deep/¦&¦\
    top:¦margin:¦color:¦white-space:none¦--a-*:¦var(--a)¦var(--a)¦calc(¦rgb(¦theme(¦1px¦-1¦ + ¦@value a¦ from ¦\
    :global{¦\\[→¦@theme{¦@utility a{¦@apply ¦@media ¦@container ¦@supports ¦not(¦@keyframes ¦\
    /*simdcss-disable-next-line*/¦/*simdcss-disable*/¦/*simdcss-enable*/";

thread_local! {
    static TOOLS: RefCell<laws::Tools> = laws::Tools::new().into();
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn near_stylesheets_keep_the_laws(
        pieces in prop::collection::vec(prop::sample::select(Vec::from_iter(PIECES.split('¦'))), 0..24),
    ) {
        TOOLS.with_borrow_mut(|tools| laws::of_checking(&pieces.concat(), tools));
    }
}
