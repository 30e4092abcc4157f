//! Which selectors are valid, what they weigh, and how they come apart.

use simdcss::grammar::{
    AttributeCase, AttributeOperator, Combinator, Component, Namespace, Nesting, SelectorParser,
    Specificity,
};
use simdcss::{AnPlusB, Arena};

use crate::{on_a_small_stack, values};

fn weights(parser: &mut SelectorParser, css: &str) -> Option<String> {
    let arena = Arena::new();
    let list = parser.parse(values(&arena, css)).ok()?;
    Some(list.iter().map(|selector| selector.specificity().to_string()).collect())
}

#[test]
fn valid_selectors_have_their_specificity() {
    let mut parser = SelectorParser::new();
    for (css, expected) in [
        (
            "*, a, .b, #c, [d], :hover, ::before, &",
            "(0,0,0)(0,0,1)(0,1,0)(1,0,0)(0,1,0)(0,1,0)(0,0,1)(0,0,0)",
        ),
        (" ul ol+li.red ~ a>b ", "(0,1,5)"),
        ("a/**/.b /**/ > /**/ ./**/c", "(0,2,1)"),
        ("svg|a *|* |b [*|c][ |d ][e|f|=g]", "(0,3,2)"),
        ("[ a = 'b' I ][a~=b][a^=b s]", "(0,3,0)"),
        ("a:BEFORE, a:first-line", "(0,0,2)(0,0,2)"),
        (r"a:\62 efore", "(0,0,2)"),
        (":is(a, #b .c, d)", "(1,1,0)"),
        (":where(#a) b", "(0,0,1)"),
        (":not(a, .b):has(> #c, d)", "(1,1,0)"),
        (
            ":is(), :is(,), :is(#a:::b, c), :is(::before), :is(:not(#a, 1), .b)",
            "(0,0,0)(0,0,0)(0,0,1)(0,0,0)(0,1,0)",
        ),
        (":has(:is(:has(#a)))", "(0,0,0)"),
        (":nth-child(2n + 1), :nth-last-child(even OF li, .a.b)", "(0,1,0)(0,3,0)"),
        (":host, :host(.a), ::slotted(b), ::cue(.c)", "(0,1,0)(0,2,0)(0,0,2)(0,0,1)"),
        (":lang(en, 'fr'):dir(ltr)", "(0,2,0)"),
        ("::part(a b):hover::before::marker", "(0,1,3)"),
        ("::part(a):not(:hover)", "(0,1,1)"),
        ("::view-transition-old(*), ::view-transition-old(a.b):only-child", "(0,0,0)(0,1,1)"),
        (":-moz-any(#a, 1)::-ms-thing", "(0,1,1)"),
        ("a&.b &&", "(0,1,1)"),
        (":not(:is(.a", "(0,1,0)"),
        ("[a='b", "(0,1,0)"),
    ] {
        assert_eq!(weights(&mut parser, css).as_deref(), Some(expected), "{css}");
    }
}

#[test]
fn an_invalid_selector_names_the_token_at_fault() {
    // `‹` comes before that token.
    let cases = "‹ ¦ a,‹ ¦ ‹,a ¦ a >‹ ¦ ‹> a ¦ a > ‹+ b ¦ a ‹|| b ¦ ‹. a ¦ a‹.5 ¦ ‹#1 ¦ ‹: hover ¦ ‹:::a ¦ \
        [b]‹a ¦ &‹a ¦ a/**/‹b ¦ a‹* ¦ a‹| ¦ [‹] ¦ [‹*] ¦ [a ‹b] ¦ [a‹~ =b] ¦ [a=‹1] ¦ [a=b ‹c] ¦ \
        [a=b i ‹i] ¦ ::before‹.a ¦ ::before ‹a ¦ :after ‹> a ¦ ::before‹& ¦ ::before::‹after ¦ \
        ::before:‹first-child ¦ ::part(a):not(‹.b) ¦ :not(‹) ¦ :not(a,‹) ¦ :not(::‹before) ¦ \
        :not(‹> a) ¦ :has(‹) ¦ :has(:not(:‹has(a))) ¦ :‹not ¦ :‹hover(a) ¦ :‹nth-child(n 1) ¦ \
        :nth-child(n of‹) ¦ :‹nth-of-type(n of a) ¦ :host(a‹, b) ¦ :host(:not(a ‹b)) ¦ :‹lang(a,) ¦ \
        :‹dir(a b) ¦ ::‹part() ¦ :‹unknown(]) ¦ ‹; a ¦ a ‹(b) ¦ ‹50%";
    let mut parser = SelectorParser::new();
    for case in cases.split(" ¦ ") {
        let (arena, css) = (Arena::new(), case.replace('‹', ""));
        let invalid = parser.parse(values(&arena, &css)).expect_err(case);
        assert_eq!(Some(invalid.span().start), case.find('‹'), "{case}: {invalid}");
    }
}

#[test]
fn a_nested_selector_counts_its_parent_for_each_written_or_implied_ampersand() {
    let mut parser = SelectorParser::new();
    for (css, ids) in [
        ("a", 1),
        ("> a", 1),
        ("a &", 1),
        ("& + &", 2),
        ("+ &", 2),
        (":where(&)", 0),
        (":is(!&)", 0),
        (":has(> a)", 1),
    ] {
        let arena = Arena::new();
        let list = parser.parse_nested(values(&arena, css), Specificity::new(1, 0, 0)).unwrap();
        assert_eq!(list.specificity().ids(), ids, "{css}");
    }
}

#[test]
fn given_names_and_prefixes_are_the_only_valid_ones() {
    let mut parser = SelectorParser::new().known_pseudos([":hover", ":is()", "::before"]);
    parser.set_prefixes(["svg"]);
    for css in [":HOVER", ":before", ":is(:focus)", "::-webkit-any", "svg|a", "*|a", "[|a]"] {
        assert!(weights(&mut parser, css).is_some(), "{css}");
    }
    for css in [":focus", "::hover", ":not(a)", ":-webkit-any", "SVG|a", "[x|a]"] {
        assert_eq!(weights(&mut parser, css), None, "{css}");
    }
    assert_eq!(weights(&mut parser, ":is(:focus, a)").unwrap(), "(0,0,1)");
}

#[test]
fn a_selector_comes_apart_into_its_components() {
    let (arena, mut parser) = (Arena::new(), SelectorParser::new());
    let css = r"x|a#b > .c\:d[e$='f' i]:is(g, !, :not(h)):nth-child(odd of i) *:after , j";
    let list = parser.parse(values(&arena, css)).unwrap();
    let components: Vec<_> = list.iter().next().unwrap().components().collect();
    let [
        Component::Type(Namespace::Prefix(x), a),
        Component::Id(b),
        Component::Combinator(Combinator::Child),
        Component::Class(c),
        Component::Attribute(e),
        Component::PseudoClass(is),
        Component::PseudoClass(nth),
        Component::Combinator(Combinator::Descendant),
        Component::Universal(Namespace::Default),
        Component::PseudoElement(after),
    ] = components[..]
    else {
        panic!("{components:?}")
    };
    let (operator, f) = e.comparison().unwrap();
    assert_eq!([x, a, b, c, e.name(), f, after.name()], ["x", "a", "b", "c:d", "e", "f", "after"]);
    assert_eq!((operator, e.case()), (AttributeOperator::Suffix, Some(AttributeCase::Insensitive)));
    assert!(is.selectors().iter().map(|it| it.source()).eq(["g", ":not(h)"]));
    assert!(nth.selectors().iter().map(|it| it.source()).eq(["i"]));
    assert_eq!((nth.an_plus_b(), is.an_plus_b()), (Some(AnPlusB::new(2, 1)), None));
    assert!(list.walk().skip(1).map(|it| it.source()).eq(["g", ":not(h)", "h", "i", "j"]));
    assert!(list.pseudos().map(|it| it.name()).eq(["is", "nth-child", "after", "not"]));
}

#[test]
fn long_and_deep_lists_need_no_stack() {
    on_a_small_stack(|| {
        let (arena, mut parser) = (Arena::new(), SelectorParser::new());
        let long = ".a:is(b, !),".repeat(129_999) + "c";
        assert_eq!(parser.parse(values(&arena, &long)).unwrap().iter().count(), 130_000);

        let deep = ".a:not(:is(!,".repeat(2048) + "b";
        let list = parser.parse(values(&arena, &deep)).unwrap();
        assert_eq!(list.specificity(), Specificity::new(0, 2048, 1));
        assert_eq!(list.pseudos().count(), 4096);
        assert!(format!("{:?}", list.pseudos().next()).contains(".a:not"));

        let heavy = ".a".repeat(70_000);
        assert_eq!(weights(&mut parser, &heavy).unwrap(), "(0,65535,0)");
    });
}

#[test]
fn lists_in_an_arena_outlive_their_parser() {
    let (arena, mut parser) = (Arena::new(), SelectorParser::new());
    let sheet =
        simdcss::parse_stylesheet(&arena, "#a:is(b, 1, .c) { > d {} } e..f {} @g;").unwrap();
    let [outer, invalid, at_rule] = Vec::from_iter(sheet.rules())[..] else { panic!() };
    let inner = outer.block().unwrap().rules().next().unwrap();

    let (first, inside) = parser.parse_rule_in(&arena, outer, Nesting::TOP_LEVEL).unwrap();
    let (second, _) = parser.parse_rule_in(&arena, inner, inside).unwrap();
    let third = parser.parse_nested_in(&arena, inner.prelude(), Specificity::ZERO).unwrap();
    assert!(parser.parse_in(&arena, invalid.prelude()).unwrap().is_err());
    assert!(parser.parse_rule_in(&arena, at_rule, Nesting::TOP_LEVEL).unwrap().0.is_none());
    drop(parser);

    let lists = [first.unwrap(), second.unwrap(), third].map(Result::unwrap);
    assert_eq!(lists.map(|it| it.specificity().to_string()), ["(1,1,0)", "(1,1,1)", "(0,0,1)"]);
    let walk = Vec::from_iter(lists[0].walk().map(|it| it.source()));
    assert_eq!(walk, ["#a:is(b, 1, .c)", "b", ".c"]);

    let refused = SelectorParser::new().parse_in(&Arena::with_limit(0), outer.prelude()).map(drop);
    assert_eq!(refused.unwrap_err().kind(), simdcss::ErrorKind::OutOfMemory);
}
