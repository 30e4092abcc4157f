//! What validation drops and reports, and the effects of the hook.

use simdcss::grammar::{Context, Grammar, Rejection, Validator, Validity, parse_css_stylesheet};
use simdcss::{
    Arena, Code, Declaration, Diagnostics, ErrorKind, Node, Parser, Rule, Stylesheet, Walk,
};

use crate::data::{outline, sheet_cases};
use crate::on_a_small_stack;

fn validate<'a>(arena: &'a Arena, css: &'a str, hook: &mut impl Validity<'a>) -> Stylesheet<'a> {
    Parser::new().validate(arena, simdcss::parse_stylesheet(arena, css).unwrap(), hook).unwrap()
}

/// The code of each diagnostic, and the text that it points at.
fn findings(css: &str, diagnostics: Diagnostics) -> String {
    diagnostics
        .map(|it| format!("{}«{}»", it.code(), &css[it.span()]))
        .collect::<Vec<_>>()
        .join(" ")
}

fn declarations(walk: Walk<'_>) -> Vec<&str> {
    walk.filter(|node| matches!(node, Node::Declaration(_))).map(Node::source).collect()
}

#[test]
fn small_sheets_keep_their_valid_rules() {
    let (cases, mut validator) = (sheet_cases(), Validator::new());
    assert!(cases.len() >= 200);
    for case in cases {
        let arena = Arena::new();
        let sheet = validate(&arena, case.css, &mut validator);
        let kept = outline(sheet.contents(), "", &mut |_| "style".into());
        assert_eq!(kept, case.kept, "{}", case.css);
    }
}

#[test]
fn each_dropped_item_has_one_diagnostic_at_its_fault() {
    for (css, expected) in [
        ("@charset \"utf-8\"; a {}", ""),
        (" @charset \"utf-8\";", "misplaced-rule«@charset»"),
        ("a..b { c..d {} } e { *f: 1 }", "invalid-selector«.» invalid-declaration«*f: 1»"),
        ("@tailwind base; a { @page {} }", "unknown-at-rule«@tailwind» misplaced-rule«@page»"),
        ("a {} @import 'b';", "misplaced-rule«@import»"),
        ("@layer a b; @media print;", "invalid-rule«b» invalid-rule«;»"),
        (
            "@font-face { a b {} src: c !important }",
            "misplaced-rule«a b» rejected-declaration«src»",
        ),
        ("@media print { top: 0 }", "rejected-declaration«top»"),
        (
            "@keyframes a { 0 {} to { top: 0 !important } }",
            "invalid-selector«0» rejected-declaration«top»",
        ),
        ("@property --a {}", "invalid-rule«@property»"),
        ("a { color: 12px; unknown: 1 }", ""),
    ] {
        let arena = Arena::new();
        assert_eq!(
            findings(css, parse_css_stylesheet(&arena, css).unwrap().diagnostics()),
            expected
        );
    }
}

#[test]
fn values_are_checked_against_the_given_grammars_only() {
    let length = || Grammar::new("<length>").unwrap();
    let mut validator = Validator::new().property("TOP", length()).property("--A", length());
    let css =
        "a { Top: red; top: 0 !important; top: UNSET; top: f(var(--b)); left: red; --A: b; --a: b }
               @font-face { top: red } @keyframes c { to { top: blue } }";
    let arena = Arena::new();
    let sheet = validate(&arena, css, &mut validator);
    let kept =
        ["top: 0 !important", "top: UNSET", "top: f(var(--b))", "left: red", "--a: b", "top: red"];
    assert_eq!(declarations(sheet.walk()), kept);
    let message = sheet.diagnostics().next().unwrap().message();
    assert_eq!(message, "expected <length>; the declaration is dropped");
}

#[test]
fn pseudos_that_some_browser_takes_are_kept() {
    let css = "::slotted(input)::-moz-placeholder {} a:granted, :unbounded {}
               ::permission-icon:hover {} ::part(a)::select-listbox::before {} ::before::-moz-a {}";
    let arena = Arena::new();
    let sheet = validate(&arena, css, &mut Validator::all());
    assert_eq!(findings(css, sheet.diagnostics()), "invalid-selector«-moz-a»");
}

#[test]
fn a_declaration_is_judged_by_its_block() {
    for (css, expected) in [
        // The style rule teaches the fast path these values.
        (
            "a { animation: b 1s; -webkit-animation-name: b }
             @keyframes b { to { animation: b 1s; animation-timing-function: ease;
                                 -webkit-animation-name: b; animation-delay: var(--c) } }",
            "«animation» «-webkit-animation-name» «animation-delay»",
        ),
        ("@page { size: initial; page-orientation: UNSET; size: initial a4 }", "«a4»"),
        ("@function --a() { result: var(--b); result: {c}; result:; result: var(1) }", "«1»"),
    ] {
        let arena = Arena::new();
        let found = findings(css, validate(&arena, css, &mut Validator::all()).diagnostics());
        assert_eq!(found.replace("rejected-declaration", ""), expected);
        assert!(!validate(&arena, css, &mut Validator::new()).diagnostics().has_errors());
    }
}

#[test]
fn a_message_spells_out_what_is_invisible_in_a_name() {
    let arena = Arena::new();
    let sheet = parse_css_stylesheet(&arena, r"@é\202e\200b\a;").unwrap();
    let message = sheet.diagnostics().next().unwrap().message();
    assert!(message.starts_with(r"`@é\u{202e}\u{200b}\u{a}` is no"), "{message}");
}

#[test]
fn an_added_at_rule_keeps_what_its_block_production_allows() {
    let grammar = Grammar::new("@Theme <ident>? { <declaration-rule-list> }").unwrap();
    let (arena, css) = (Arena::new(), "@theme { a: b; c {} @d { !{} } } @theme 1 {}");
    let sheet = validate(&arena, css, &mut Validator::new().at_rule(grammar));
    assert_eq!(findings(css, sheet.diagnostics()), "misplaced-rule«c» invalid-rule«1»");
}

#[test]
fn a_style_attribute_keeps_only_declarations() {
    let (arena, parser) = (Arena::new(), Parser::new());
    let parsed = parser.parse_block_contents(&arena, "top: 0; a { b: c } left: 0").unwrap();
    let valid =
        parser.validate_block(&arena, parsed, &mut Validator::new(), Context::STYLE_ATTRIBUTE);
    assert_eq!(declarations(valid.unwrap().value().walk()), ["top: 0", "left: 0"]);
}

/// Rejects the declarations whose names have an `x`, the rules that start with `xx`, and at their
/// end the at-rules that have kept no declaration.
struct Picky;

impl Validity<'_> for Picky {
    /// Whether the rule is valid so far.
    type Context = bool;

    fn stylesheet(&mut self) -> bool {
        true
    }

    fn rule(&mut self, _: &mut bool, rule: Rule) -> Result<bool, Rejection> {
        match rule.source().starts_with("xx") {
            true => Err(Rejection::new(Code::InvalidSelector)),
            false => Ok(matches!(rule, Rule::Qualified(_))),
        }
    }

    fn declaration(&mut self, is_valid: &mut bool, it: Declaration) -> Result<(), Rejection> {
        if it.name().to_cow().contains('x') {
            return Err(Rejection::new(Code::RejectedDeclaration));
        }
        *is_valid = true;
        Ok(())
    }

    fn end_rule(&mut self, _: &mut bool, is_valid: bool) -> Result<(), Rejection> {
        if is_valid { Ok(()) } else { Err(Rejection::new(Code::InvalidRule)) }
    }
}

#[test]
fn the_hook_has_the_specified_effects() {
    for (css, kept, reported) in [
        // A rejected declaration is tried as a rule, unless it is a custom property.
        ("a { b: { c {} } }", "style", ""),
        ("a { x: { c { d {} } e {} }; f {} }", "style{style{style{style} style} style}", ""),
        (
            "a { x: { 1 } !important }",
            "style{style}",
            "invalid-declaration«1» invalid-declaration«!important»",
        ),
        ("a { --x: { c {} } }", "style", "rejected-declaration«--x»"),
        // A rejected rule ends a run of declarations, and a rejected declaration does not.
        (
            "a { b: 1; x: 2; --x: {}; 3; c: 4 }",
            "style",
            "rejected-declaration«x» rejected-declaration«--x» invalid-declaration«3»",
        ),
        ("a { b: 1; xx {} c: 2 }", "style{declarations}", "invalid-selector«xx»"),
        ("a { b: 1; xx: { 1 }; c: 2 }", "style{declarations}", "rejected-declaration«xx»"),
        ("a { xx {} b: 1 }", "style", "invalid-selector«xx»"),
        // A rule can be rejected for what is left of its contents.
        ("@a { x: 1; b {} } @c { d: 1 }", "@c", "invalid-rule«@a» rejected-declaration«x»"),
    ] {
        let arena = Arena::new();
        let sheet = validate(&arena, css, &mut Picky);
        assert_eq!(outline(sheet.contents(), "", &mut |_| "style".into()), kept, "{css}");
        assert_eq!(findings(css, sheet.diagnostics()), reported, "{css}");
    }
}

#[test]
fn unicode_ranges_survive_the_loss_and_the_gain_of_others() {
    let css = "xx { unicode-range: u+1 } @a { b { unicode-range: u+2 } }
               c { x: { unicode-range: u+3 }; unicode-range: u+4 }";
    let arena = Arena::new();
    let tokens = validate(&arena, css, &mut Picky).walk().filter_map(|node| match node {
        Node::Declaration(declaration) => declaration.values().tokens().get(0),
        _ => None,
    });
    let ranges: Vec<_> = tokens.map(|token| (token.kind().name(), token.source())).collect();
    assert_eq!(ranges, [("unicode-range", "u+3"), ("unicode-range", "u+4")]);
}

#[test]
fn diagnostics_past_the_limit_are_counted() {
    let (arena, parser) = (Arena::new(), Parser::new().max_diagnostics(2));
    let css = "!{} a{1} ".repeat(50);
    let sheet = parser.parse_stylesheet(&arena, &css).unwrap();
    let found = parser.validate(&arena, sheet, &mut Validator::new()).unwrap().diagnostics();
    assert_eq!(found.omitted(), 98);
    assert_eq!(findings(&css, found), "invalid-selector«!» invalid-declaration«1»");
}

#[test]
fn a_prelude_past_the_budget_refuses_the_sheet() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, "@layer a, b, c;").unwrap();
    let refused = Parser::new().validate(&arena, sheet, &mut Validator::new().max_steps(10));
    assert_eq!(refused.unwrap_err().kind(), ErrorKind::TooComplex);
}

#[test]
fn deep_sheets_need_no_stack_and_little_memory() {
    on_a_small_stack(|| {
        let rules =
            |sheet: Stylesheet| sheet.walk().filter(|it| matches!(it, Node::Rule(_))).count();
        for (css, count) in [
            ("a{@media print{".repeat(2048), 4096),
            (format!("@supports {}{}{{}}", "(".repeat(4096), ")".repeat(4096)), 1),
        ] {
            assert_eq!(rules(parse_css_stylesheet(&Arena::new(), &css).unwrap()), count);
        }
        let (arena, css) = (Arena::with_limit(8 << 20), "x:{".repeat(4096));
        assert_eq!(rules(validate(&arena, &css, &mut Picky)), 4096);
    });
}
