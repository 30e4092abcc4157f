//! The URLs that a stylesheet refers to.

use proptest::prelude::*;
use simdcss::{Arena, ComponentValue, Item, Node, Parser, Rule, TokenKind, Values};

use crate::support::seeded;

/// Each reference of a stylesheet, as its kind and its value.
fn listed(css: &str) -> Vec<String> {
    let arena = Arena::new();
    let urls = simdcss::parse_stylesheet(&arena, css).unwrap().urls();
    urls.map(|url| format!("{} {}", url.kind(), url.value())).collect()
}

#[test]
fn every_way_to_write_a_url_is_listed_in_source_order() {
    let cases: &[(&str, &[&str])] = &[
        (r#"a{b:url(c) URL( "d" ) u\72l(\65 ) url()}"#, &["url c", "url d", "url e", "url "]),
        ("a{b:src('c') url('d' integrity('no') 'no')}", &["src c", "url d"]),
        (
            "@import 'a' print; @IMPORT/**/url(b); @import url('c') layer(d);",
            &["import a", "import b", "import c"],
        ),
        (
            "a{b:image-set('c' 1x, url(d) 2x, url('e'), 'f' type('no'))}",
            &["image-set c", "url d", "url e", "image-set f"],
        ),
        ("a{--b:{c:-WEBKIT-image-set('d' 1x)} var(--e,url(f))}", &["image-set d", "url f"]),
        ("a{b:image(rtl 'c') filter('d', blur(1px))}", &["image c", "image d"]),
        ("@font-face{src:local('no'),url(a) format('no')}", &["url a"]),
        ("@supports (a:url(no)){@media x{b{&c{d:url(e)}f:url(g)}}}", &["url e", "url g"]),
        ("@function --f(--a: url(b)){}", &["url b"]),
        ("@import src( 'a' url(no)); @import url('b' f(url(no)))", &["import a", "import b"]),
        ("a{b:url(c", &["url c"]),
        ("a{b:image-set('c", &["image-set c"]),
    ];
    for (css, expected) in cases {
        assert_eq!(listed(css), *expected, "{css}");
    }
}

#[test]
fn what_is_never_fetched_is_not_listed() {
    for css in [
        "/* url(a) */ b{content:'url(c)'; font-family:d,'e'}",
        "@namespace url(a); @namespace b 'c'; @charset 'd';",
        "@supports (a:url(b)) and (c:image-set('d')){}",
        "@-moz-document url(a), url-prefix('b'){} @container style(--c:url(d)){}",
        "@import supports(a:url(b)) 'c'; @import print url(d);",
        "@import layer(url(a)); @import image-set('b'); @import (url(c)); @import src() 'd'",
        "a{b:if(style(--c:url(d)): e; supports(f:url(g)): h)}",
        "a[b=url(c)]:d(url('e')){}",
        "a{*b:url(c); d:url(e f)} --g:{h:url(i)} url(j)",
    ] {
        assert_eq!(listed(css), [""; 0], "{css}");
    }
}

#[test]
fn a_url_knows_its_token_and_its_item() {
    let arena = Arena::new();
    let css = "a: 0; b: url( 'c' ) url( d ); e { f: url(g) }";
    let style = Parser::new().parse_block_contents(&arena, css).unwrap().value();
    let found: Vec<_> = style.urls().map(|url| (&css[url.span()], url.item().source())).collect();
    let b = "b: url( 'c' ) url( d )";
    assert_eq!(found, [("'c'", b), ("url( d )", b), ("url(g)", "f: url(g)")]);

    let counts: Vec<_> = style.declarations().map(|it| it.urls().count()).collect();
    assert_eq!(counts, [0, 2]);
    assert_eq!(style.rules().next().unwrap().block().unwrap().urls().count(), 1);
}

/// The plain definition, for the names in [`PIECES`]: where each reference in `values` starts.
/// `parent` is the name of the function that they are directly in.
fn by_recursion(values: Values<'_>, parent: &str, found: &mut Vec<usize>) {
    let mut last = None;
    for value in values.iter().skip_whitespace() {
        match value {
            ComponentValue::Token(token) => {
                let takes_string = match parent {
                    "url" | "src" => last.is_none(),
                    "image-set" => last != Some(":"),
                    _ => false,
                };
                if token.kind() == TokenKind::Url
                    || (token.kind() == TokenKind::String && takes_string)
                {
                    found.push(token.span().start);
                }
            }
            ComponentValue::Function(it) if it.name() == "supports" => {}
            ComponentValue::Function(it) => by_recursion(it.values(), &it.name().to_cow(), found),
            ComponentValue::Block(it) => by_recursion(it.values(), "", found),
        }
        last = Some(value.source());
    }
}

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "url(a)", "'b'", "'b'", "url('c'", " src(", " image-set(", " image-set(", " supports(", " f(",
    ")", ")", ")", "[", "]", " ", "/**/", ",", ";", ";d:", ";--e:", "g{h:", "}", ";@supports ", ";@i ",
];

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn the_bulk_search_finds_what_a_walk_finds(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..40),
    ) {
        let (arena, css) = (Arena::new(), format!("a{{b:{}", pieces.concat()));
        let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
        let mut expected = Vec::new();
        for node in sheet.walk() {
            match node {
                Node::Declaration(it) => by_recursion(it.values(), "", &mut expected),
                Node::Rule(Rule::At(it)) if it.name() == "i" => {
                    by_recursion(it.prelude(), "", &mut expected);
                }
                _ => {}
            }
        }
        let found: Vec<_> = sheet.urls().map(|url| url.span().start).collect();
        prop_assert_eq!(found, expected, "{}", css);
        for url in sheet.urls() {
            let (item, span) = (url.item(), url.span());
            prop_assert!(item.span().start < span.start && span.end <= item.span().end);
            prop_assert!(!matches!(item, Item::Rule(Rule::Qualified(_))));
        }
    }
}
