//! Value definition syntax: what it matches, what a match gives, and what is refused.

use simdcss::grammar::{Contents, Grammar, Part, Productions};
use simdcss::{Arena, ErrorKind};

use crate::data::properties;
use crate::{on_a_small_stack, values};

fn accepts(grammar: &Grammar, css: &str) -> bool {
    grammar.parse(values(&Arena::new(), css)).unwrap().is_ok()
}

#[test]
fn real_properties_accept_and_reject_their_values() {
    let (productions, properties) = properties();
    assert!(properties.len() >= 30);
    for property in properties {
        let grammar = productions.compile(&property.syntax).unwrap();
        for (value, is_valid) in property.values {
            assert_eq!(accepts(&grammar, value), is_valid, "{}: {value}", property.name);
        }
    }
}

#[test]
fn each_construct_matches_what_it_should() {
    for (syntax, valid, invalid) in [
        ("a b | c || d && e f", r"A \62¦c¦e f d c¦ /**/ d e f ", "¦a¦a b c¦d c e f¦f e d"),
        ("a? && b? && c", "c¦b c a", "¦a b¦c c"),
        ("a? || b?", "¦b a", "a a"),
        ("[ a? b? ]!", "a¦b¦a b", "¦b a"),
        ("a* a a", "a a¦a a a a", "a"),
        ("a{2} b{2,} c{0,1}", "a a b b¦a a b b b c", "a b b¦a a b¦a a b b c c"),
        ("[ a? ]{3}", "¦a a a", "a a a a"),
        ("a{2}?", "¦a a", "a"),
        ("a+#", "a a, a", "a,¦,a"),
        ("a#{2,3}", "a,a¦a , a,a", "a¦a a¦a,a,a,a"),
        ("[ a? ]#", "¦a, a", ",¦, a¦a,¦a,, a"),
        ("a?, b?, c?", "¦a¦b¦a, c¦a, b, c", ",¦a,¦, b¦a,, c¦a c"),
        ("f( a?, b? ) , c", "f(), c¦F(b), c¦f(a, b), c", "f(,), c¦f(a,), c¦f() c¦g(), c"),
        ("[ a , b? ]#", "a¦a, a¦a, b, a¦a, a, b", "a,¦a,, a¦a a¦a, b a"),
        ("a ',' b?", "a,¦a, b", "a"),
        (
            "'[' a ']' ( b ) { c } @d : ; / '+'",
            "[a](b){c}@D:;/+",
            "(a)(b){c}@d:;/+¦[a b](b){c}@d:;/+",
        ),
        ("0 | 1.5 | -90deg | 50%", "0.0¦1.50¦-90DEG¦50%", "1¦0px¦90deg¦50"),
        ("<length [1in,∞]>", "96px¦3cm¦1em", "95px¦0¦-1em"),
        ("<time [−∞,1s]>", "1000ms¦-5s", "1001ms¦0"),
        (
            "<time [0,0.7s]> <length [2.54cm,1in]>",
            "700ms 96px¦.7s 25.4mm",
            "700.001ms 1in¦0s 95.999px",
        ),
        ("<color>", "color(--p 1 2 3 4)¦RebeccaPurple¦canvas¦Menu", "color(srgb 1 2 3 4)"),
        ("<frequency> <resolution>", "1kHz 2x¦calc(1hz) 96dpi", "1hz -1x"),
        ("<length> | <percentage>", "calc(1px)¦calc(1% * 2)", "calc(1px + 1%)"),
        ("<number-token> <dimension>", "1 1foo", "calc(1) 1foo¦1 1"),
        ("<dashed-ident> <custom-property-name>", "-- --a", "-a --a¦--a --"),
        ("<ident except a> <custom-ident>", "inherit a", "A b¦b INHERIT"),
        ("<hash-token> <at-keyword-token> <delim-token> <CDC-token>", "#1 @a ~ -->", "a @a ~ -->"),
        ("<an+b> [ of a ]?", "odd¦+n - 1 of a¦2n+1", "+ n¦n of"),
        ("<an+b> <integer>", "n +1¦n +1 +1", "n"),
        ("<declaration-value>", "a (; !) {b}", "¦a;¦a !¦(])¦f(url(a b))¦a)"),
        ("<any-value> z", "; ! z z", "z¦} z¦'a\n z"),
        ("<function-token> <any-value>? )", "f()¦g(a;b", "(a)"),
        ("a <no-whitespace> ':'", "a:¦a/**/:", "a :"),
        ("f( <selector-list> )", "f(a > b, ::c)", "f()¦f(> a)"),
    ] {
        let grammar = Grammar::new(syntax).unwrap();
        for (cases, is_valid) in [(valid, true), (invalid, false)] {
            for css in cases.split('¦') {
                assert_eq!(accepts(&grammar, css), is_valid, "{syntax}: {css:?}");
            }
        }
    }
}

fn show(part: Part) -> String {
    let inside: Vec<_> = part.parts().map(show).collect();
    let inside = if inside.is_empty() { part.values().source().into() } else { inside.join(" ") };
    format!("{}«{inside}»", part.name())
}

#[test]
fn a_match_comes_apart_into_named_parts() {
    let mut productions = Productions::new();
    productions.define("pair", "f( <number> , <string>? )").unwrap();
    for (syntax, css, expected) in [
        (
            "a? <pair>+",
            " f( 1 ) f(2,'b') ",
            "<pair>«f()«<number>«1»»» <pair>«f()«<number>«2» ,«,» <string>«'b'»»»",
        ),
        ("<integer>* <number>*", "1 2 .5 3", "<integer>«1» <integer>«2» <number>«.5» <number>«3»"),
        ("ease || <custom-ident>", "ease ease", "ease«ease» <custom-ident>«ease»"),
        ("<an+b> / <any-value>", "2n + 1 / a (b)", "<an+b>«2n + 1» /«/» <any-value>«a (b)»"),
    ] {
        let (arena, grammar) = (Arena::new(), productions.compile(syntax).unwrap());
        let found = grammar.parse(values(&arena, css)).unwrap().unwrap();
        assert_eq!(found.parts().map(show).collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn a_mismatch_says_where_and_what_was_expected() {
    for (syntax, css, expected) in [
        ("a [ b | <color> | 1 ]", "a c", "expected `b`, <color> or `1` at byte 2"),
        ("a [ <no-whitespace> : ]? b", "a :", "expected `b` at byte 2"),
        ("a b", "a ", "expected `b` at byte 2"),
        ("a#", "a, a a", "expected `,` or the end at byte 5"),
        ("f( a )", "f(a a)", "expected the end at byte 4"),
        ("<color>", "lab(1 2 x)", "expected <channel> at byte 8"),
        (
            "a|b|c|d|e|f|g|h|i",
            "",
            "expected `a`, `b`, `c`, `d`, `e`, `f`, `g`, `h` or others at byte 0",
        ),
    ] {
        let (arena, grammar) = (Arena::new(), Grammar::new(syntax).unwrap());
        assert_eq!(grammar.parse(values(&arena, css)).unwrap().unwrap_err().to_string(), expected);
    }
}

#[test]
fn each_part_of_a_list_matches_or_fails_by_itself() {
    let (arena, grammar) = (Arena::new(), Grammar::new("<length>").unwrap());
    for (css, expected) in [(" ", &[][..]), ("1px, a,, min(1px, 2px)", &[true, false, false, true])]
    {
        let parts = grammar.parse_list(values(&arena, css)).unwrap();
        assert_eq!(parts.iter().map(Result::is_ok).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_rule_grammar_gives_the_production_of_its_block() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, "@a b { c: d; e {} @f; } @a; @a b; @a").unwrap();
    let rules: Vec<_> = sheet.rules().collect();
    for (production, contents, allowed) in [
        ("block-contents", Contents::BlockContents, [true, true, true]),
        ("declaration-list", Contents::DeclarationList, [true, false, false]),
        ("qualified-rule-list", Contents::QualifiedRuleList, [false, true, false]),
        ("at-rule-list", Contents::AtRuleList, [false, false, true]),
        ("declaration-rule-list", Contents::DeclarationRuleList, [true, false, true]),
        ("rule-list", Contents::RuleList, [false, true, true]),
    ] {
        let grammar = Grammar::new(&format!("@a <ident> {{ <{production}> }} | @a ;")).unwrap();
        let found = rules
            .iter()
            .map(|&rule| grammar.parse_rule(rule).unwrap().ok().map(|it| it.contents()));
        assert!(found.eq([Some(Some(contents)), Some(None), None, Some(None)]));
        assert!(rules[0].block().unwrap().items().map(|item| contents.allows(item)).eq(allowed));
    }
}

#[test]
fn a_malformed_grammar_is_an_error_at_its_fault() {
    // `‹` comes before the fault.
    let cases = "‹ ¦ a |‹ ¦ ‹|| a ¦ a && ‹&& b ¦ [‹] ¦ [ a‹ ¦ a ‹] ¦ f( a ‹] ¦ a*‹* ¦ a‹! ¦ ‹? ¦ a‹{2,1} ¦ \
        a‹{1 ¦ a‹{,2} ¦ ‹<a ¦ ‹<> ¦ a ‹<undefined> ¦ ‹<length [1,0]> ¦ ‹<length [0,1s]> ¦ ‹<color [0,1]> ¦ \
        ‹<ident a> ¦ ‹<rule-list> ¦ { ‹<rule-list> a } ¦ ‹'ab' ¦ a ‹= b ¦ a ‹& b ¦ ‹@";
    for case in cases.split(" ¦ ") {
        let error = Grammar::new(&case.replace('‹', "")).expect_err(case);
        assert_eq!(Some(error.offset()), case.find('‹'), "{case}: {error}");
    }
    assert!(Grammar::new(&"[".repeat(100_000)).unwrap_err().to_string().contains("32 levels"));
    assert!(Grammar::new(&["a"; 32].join("||")).unwrap_err().to_string().contains("31 operands"));

    let mut productions = Productions::new();
    assert_eq!(productions.define("<a>", "b |").unwrap_err().production(), Some("a"));
    productions.define("<a>", "b <c>").unwrap();
    let error = productions.compile("<a>").unwrap_err();
    assert_eq!(error.to_string(), "<c> is not defined, at byte 2 of <a>");
}

#[test]
fn a_definition_replaces_a_built_in_type() {
    let mut productions = Productions::new();
    productions.define("<length>", "short").unwrap();
    productions.define("<color>", "ink").unwrap();
    let grammar = productions.compile("<length> <color>").unwrap();
    assert!(accepts(&grammar, "short ink") && !accepts(&grammar, "1px red"));

    // The built-in types give ranges to these two.
    let mut productions = Productions::new();
    productions.define("<percentage>", "<percentage-token>").unwrap();
    productions.define("<number>", "one").unwrap();
    let grammar = productions.compile("<color> | <ratio>").unwrap();
    for css in ["red", "color-mix(red 5%, blue)", "one / one"] {
        assert!(accepts(&grammar, css), "{css}");
    }
    for css in ["color-mix(red 101%, blue)", "color-mix(red calc(5%), blue)", "1"] {
        assert!(!accepts(&grammar, css), "{css}");
    }
}

#[test]
fn ambiguous_and_left_recursive_grammars_take_few_steps() {
    let mut productions = Productions::new();
    productions.define("left", "<left> a | <left> | a").unwrap();
    let optional = ["a?"; 25].join(" ") + " b";
    let unordered = (0..25).map(|index| format!("k{index}?")).collect::<Vec<_>>().join(" && ");
    for syntax in ["[ a | a ]* b", "[ [ a* ]* ]* b", "<left> b", &optional, &unordered] {
        let grammar = productions.compile(syntax).unwrap().max_steps(100_000);
        assert!(!accepts(&grammar, &"a ".repeat(40)), "{syntax}");
    }
    assert!(accepts(&productions.compile("<left>").unwrap(), "a a a"));
}

#[test]
fn a_match_past_the_budget_is_refused() {
    let (arena, grammar) = (Arena::new(), Grammar::new(&["a"; 30].join(" && ")).unwrap());
    let css = "a ".repeat(29);
    let error = grammar.max_steps(5000).parse(values(&arena, &css)).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::TooComplex);
    assert!(error.to_string().contains("5000 steps (max_steps)"), "{error}");
}

#[test]
fn deep_values_need_no_stack() {
    on_a_small_stack(|| {
        let mut productions = Productions::new();
        productions.define("nest", "( <nest> ) | a").unwrap();
        let (arena, grammar) = (Arena::new(), productions.compile("<nest> | <length>").unwrap());
        let css = "(".repeat(4096) + "a";
        let found = grammar.parse(values(&arena, &css)).unwrap().unwrap();
        assert_eq!(found.all("<nest>").count(), 4097);
        assert!(format!("{found:?}").starts_with("[Part("));
        assert!(accepts(&grammar, &("calc(".repeat(4096) + "1px")));
        assert!(Grammar::new(&format!("{}a{}", "f(".repeat(32), ")".repeat(32))).is_ok());
    });
}

#[test]
fn a_grammar_can_name_a_standard_one() {
    let mut productions = Productions::standard();
    productions.define("<color>", "ink").unwrap();
    productions.define("<'left'>", "port").unwrap();
    for (syntax, valid, invalid) in [
        (
            "<'border'> / <color>",
            "1px solid red / ink",
            "1px solid ink / ink¦red / red¦inherit / ink",
        ),
        ("<'left'> <line-style> <rotate()>", "port dotted rotate(1deg)", "0 dotted rotate(1deg)"),
        ("<'transition-delay'>", "1s", "1s, 2s"),
        ("<'top'>", "calc(anchor(top) + 1px)", "calc(anchor(up) + 1px)¦calc(a + 1px)"),
        ("<'color'>", "rgb(from red calc(r / 2) g b)", "rgb(from red calc(h / 2) g b)"),
    ] {
        let grammar = productions.compile(syntax).unwrap();
        assert!(accepts(&grammar, valid), "{valid}");
        invalid.split('¦').for_each(|css| assert!(!accepts(&grammar, css), "{css}"));
    }
    assert!(accepts(&Grammar::new("<'border'>#").unwrap(), "1px solid, red"));
    assert!(Grammar::new("<line-style>").is_err() && Grammar::new("<'bordr'>").is_err());
}

#[test]
fn a_calculation_that_one_standard_grammar_rejects_is_offered_to_the_other_alternatives() {
    let many = "calc(anchor(top)) ".repeat(500);
    for (syntax, css, is_valid) in [
        ("<'width'> | <'top'>", "calc(anchor(top) + 1px)", true),
        ("<'width'> | <'top'>", "calc(anchor(up) + 1px)", false),
        ("<'width'> | <'top'>", "calc(anchor(top, calc(anchor(up))))", false),
        ("<'top'> | <any-value>", "calc(anchor(top, calc(anchor(up))))", true),
        ("<'color'> | <color>", "rgb(from red calc(h) g b)", true),
        ("[ <'width'> | <'top'> ]+", &many, true),
    ] {
        assert_eq!(accepts(&Grammar::new(syntax).unwrap(), css), is_valid, "{syntax}: {css}");
    }

    // Each level costs one more search, so their steps must add up.
    let deep = "calc(anchor(top, ".repeat(1000) + "calc(a)";
    let grammar = Grammar::new("<'top'>").unwrap().max_steps(100_000);
    let refusal = grammar.parse(values(&Arena::new(), &deep)).map(drop);
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::TooComplex);
}

#[test]
fn every_standard_property_can_be_named() {
    let names = simdcss::grammar::Property::ALL.iter().map(|it| format!("<'{it}'>"));
    let any = Grammar::new(&Vec::from_iter(names).join(" | ")).unwrap();
    assert!(accepts(&any, "underline wavy red") && !accepts(&any, "1pz"));
}
