//! What CSS 2.2 and CSS2 say of a sheet that they do not derive, and how they go on.

use simdcss::legacy::css2::Parser;
use simdcss::{Arena, Severity};

use crate::css2_tree::{CSS2, CSS22, outline};

/// The text and the message of each diagnostic.
fn errors(parser: Parser, css: &str) -> Vec<(&str, String)> {
    let arena = Arena::new();
    let found = parser.parse_stylesheet(&arena, css).unwrap().diagnostics();
    found.map(|it| (&css[it.span()], it.message().to_owned())).collect()
}

#[test]
fn an_error_says_what_was_expected_where() {
    let cases = [
        (CSS22, "a ~ b {}", "~", "expected `,` or `{`, found `~`"),
        (CSS22, "a, {}", "{", "expected a selector, found `{`"),
        (CSS22, "a. b {}", " ", "expected a class name after `.`, found whitespace"),
        (CSS22, "a::b {}", ":", "expected a name after `:`, found `:`"),
        (CSS22, "[a^=b] {}", "^", "expected `=`, `~=`, `|=` or `]`, found `^`"),
        (CSS22, "a { b c }", "c", "expected `:` after the property name, found `c`"),
        (CSS22, "a { b: }", "}", "expected a value, found `}`"),
        (CSS22, "a { b: f(c * d) }", "*", "expected a value or `)`, found `*`"),
        (CSS22, "a { b: c !important d }", "d", "expected `;` or `}`, found `d`"),
        (CSS22, "@media a { b { c: d", "", "expected `}`, found the end of the input"),
        (CSS22, "@media a and (b) {}", "and", "expected `,` or `{`, found `and`"),
        (CSS22, "@media a { @page {} }", "@page", "expected a selector or `}`, found `@page`"),
        (CSS22, "@import a;", "a", "expected a string or a url, found `a`"),
        (CSS22, "@page a {}", "a", "expected `:` or `{`, found `a`"),
        (CSS2, "@page a :b {}", ":", "expected `{`, found `:`"),
        (
            CSS2,
            "a { b: - 1 }",
            " ",
            "expected a number or a function after the sign, found whitespace",
        ),
        (CSS2, "a { b: #abcd }", "#abcd", "a color must have 3 or 6 hexadecimal digits"),
        (CSS22, "a { b: f(#ggg) }", "#ggg", "a color must have 3 or 6 hexadecimal digits"),
    ];
    for (parser, css, culprit, message) in cases {
        assert_eq!(errors(parser, css), [(culprit, message.to_owned())], "{css}");
    }
}

#[test]
fn common_mistakes_are_explained() {
    let cases = [
        (
            CSS2,
            ".55ft {}",
            ".55ft",
            "CSS1 let a class name start with a digit; escape the digit: `.\\35 5ft`",
        ),
        (CSS2, "p.1in {}", ".1in", "escape the digit: `.\\31 in`"),
        (
            CSS2,
            "a { font: 10pt/1.2serif }",
            "1.2serif",
            "CSS2 has no unit `serif`; if this is a number and a name, as CSS1 read it, put a space between them",
        ),
        (CSS22, "a { top: 1rem }", "1rem", "CSS 2.2 has no unit `rem`"),
        (CSS2, "a_b {}", "_", "a name cannot hold `_` in CSS2, unless it is escaped"),
        (CSS2, "a { -b: c }", "-", "no name can start with `-` in CSS2"),
        (CSS2, "a { b: -c }", "c", "no name can start with `-` in CSS2"),
        (CSS2, "a { b: 'c\n}", "'", "not closed on its line, or holds a control character"),
        (CSS2, "a {} /* b", "/", "this comment is never closed"),
        (CSS2, "a { b: c /* d }", "*", "this comment is never closed"),
        (CSS2, "@-x-keyframes a { b {} }", "@-x-keyframes", "CSS2 has no such at-rule"),
        (CSS22, "@font-face { a: b }", "@font-face", "CSS 2.2 has no such at-rule"),
        (CSS22, "a { --b: c }", "-", "no name can start with `--`"),
        (CSS22, "a { b: url(c d) }", "url(c ", "and ends in `)`"),
        (CSS22, "@charset'a';", "@charset", "exactly one space must follow it"),
        (CSS22, " @charset 'a';", "@charset ", "it must be the very first thing in the sheet"),
        (CSS22, "a {} @import 'b';", "@import", "imports must come before all other rules"),
    ];
    for (parser, css, culprit, ending) in cases {
        let found = errors(parser, css);
        assert!(
            found.len() == 1 && found[0].0 == culprit && found[0].1.ends_with(ending),
            "{css}: {found:?}"
        );
    }
}

#[test]
fn the_escape_that_is_advised_gives_the_class() {
    assert_eq!(outline(CSS2, ".\\35 5ft {}"), ".55ft{}");
}

#[test]
fn the_parse_goes_on_after_what_is_dropped() {
    let cases: &[(&str, &[&str], &str)] = &[
        ("a{b:*;c:d;e;f:g}", &["*", ";"], "a{c:IDENT=d;f:IDENT=g}"),
        ("a{b:c{;}d(;);e:f}", &["{"], "a{e:IDENT=f}"),
        ("a~b{c:*}d{}", &["~", "*"], "d{}"),
        ("a{}}b{}c{}", &["}"], "a{} c{}"),
        ("@x{a:*}@y;@import'b';", &["@x", "@y"], "@import b ;"),
        ("@media(a){b{c:*}}d{}", &["(", "*"], "d{}"),
        ("@media a{b~c}d{}", &["~"], "@media a{} d{}"),
        ("@media a{@media b{c{}}d{}}", &["@media"], "@media a{d{}}"),
        ("@import'a'{b}c{}", &["{"], "c{}"),
        ("a{b:c", &[""], "a{b:IDENT=c}"),
        ("a{b:f(c", &[""], "a{}"),
    ];
    for parser in [CSS22, CSS2] {
        for &(css, culprits, kept) in cases {
            let found: Vec<_> = errors(parser, css).into_iter().map(|it| it.0).collect();
            assert_eq!((&found[..], &*outline(parser, css)), (culprits, kept), "{css}");
        }
    }
}

#[test]
fn a_comment_left_open_is_only_a_warning_in_css22() {
    let arena = Arena::new();
    let found = CSS22.parse_stylesheet(&arena, "a {} /* b").unwrap().diagnostics();
    assert_eq!(
        found.map(|it| (it.severity(), it.span())).collect::<Vec<_>>(),
        [(Severity::Warning, 5..7)]
    );
}

#[test]
fn a_message_quotes_only_the_start_of_a_long_token() {
    let css = format!("'{}' {{}}", "x".repeat(1000));
    assert_eq!(
        errors(CSS22, &css)[0].1,
        format!("expected a selector, found `'{}…`", "x".repeat(31))
    );
}
