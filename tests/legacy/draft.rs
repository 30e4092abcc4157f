//! The 2013 draft's tokens and entry points.

use proptest::prelude::*;
use simdcss::legacy::css3_2013::{Item, Parser};
use simdcss::legacy::{Token, TokenKind};
use simdcss::{Arena, Idents, TokenData};

use crate::{inputs, support};

const DRAFT: Parser = simdcss::Parser::new().css3_2013();

fn show(token: Token<'_>) -> String {
    match token.value().or(token.unit()) {
        Some(value) => format!("{}={value}", token.name()),
        None => token.name().to_owned(),
    }
}

#[test]
fn tokens_have_the_drafts_kinds_and_values() {
    let cases: &[(&str, &[&str])] = &[
        (
            "~=|=^=$=*=",
            &["include-match", "dash-match", "prefix-match", "suffix-match", "substring-match"],
        ),
        (
            "||<!------>|/**/|",
            &["column", "cdo", "delim=-", "delim=-", "cdc", "delim=|", "comment=", "delim=|"],
        ),
        ("--a(@--b", &["delim=-", "function=-a", "delim=@", "delim=-", "ident=-b"]),
        ("1--a 1e--a", &["number", "delim=-", "ident=-a", "whitespace", "dimension=e--a"]),
        ("1e3-4 1e+3x", &["number", "number", "whitespace", "dimension=x"]),
        ("\x7F\u{80}\0", &["delim=\x7F", "ident=\u{80}\u{FFFD}"]),
        ("a\\", &["ident=a", "delim=\\"]),
        ("'a\\", &["bad-string"]),
        ("'a\\\\", &["string=a\\"]),
        ("url( 'a \\\n\"\\41' )", &["url=a \"A"]),
        ("\\55 r\\l(\")\")x", &["url=)", "ident=x"]),
        ("url('\\41\n)')", &["url=A)"]),
        ("url(a\\  )url( \\20 )", &["url=a ", "url= "]),
        ("url('a' b\\))c", &["bad-url", "ident=c"]),
        ("url('a\nb)c", &["bad-url", "ident=c"]),
        ("url('a ", &["url=a "]),
        ("url('a' ", &["url=a"]),
        ("url('a\\'", &["url=a'"]),
        ("url('", &["url="]),
        ("url('a\\", &["bad-url"]),
        ("url(a\\", &["bad-url"]),
        ("url(\\", &["bad-url"]),
    ];
    let arena = Arena::new();
    for &(css, expected) in cases {
        let tokens: Vec<_> = DRAFT.tokenize(&arena, css).unwrap().map(show).collect();
        assert_eq!(tokens, expected, "{css:?}");
    }
}

#[test]
fn a_hash_is_an_id_if_its_name_is_an_ident() {
    let arena = Arena::new();
    for (css, is_id) in [
        ("#a", true),
        ("#-a", true),
        ("#-\\-", true),
        ("#--a", false),
        ("#-", false),
        ("#-1", false),
    ] {
        assert_eq!(DRAFT.tokenize(&arena, css).unwrap().next().unwrap().is_id(), is_id, "{css}");
    }
}

#[test]
fn a_unicode_range_is_cut_to_unicode() {
    let cases = [
        ("u+4??", (0x400, 0x4FF), Some(0x400..=0x4FF)),
        ("U+10-200000", (0x10, 0x20_0000), Some(0x10..=0x10_FFFF)),
        ("U+110000", (0x11_0000, 0x11_0000), None),
        ("U+2-1", (2, 1), None),
    ];
    let arena = Arena::new();
    for (css, bounds, code_points) in cases {
        let token = DRAFT.tokenize(&arena, css).unwrap().next().unwrap();
        assert_eq!((token.bounds(), token.code_points()), (Some(bounds), code_points), "{css}");
    }
}

#[test]
fn a_stylesheet_has_the_errors_of_its_tokens_brackets_and_rules() {
    let cases: &[(&str, &[&str])] = &[
        ("a { not a declaration }", &[]),
        ("a { b: 'c\n}", &["bad-string"]),
        ("a { b: url('c' d) }", &["bad-url"]),
        ("a\\\n{}", &["invalid-escape"]),
        ("a { ) }", &["unmatched-closer"]),
        ("a {} b", &["missing-block"]),
        ("a { 'b", &["unclosed-block", "unclosed-string"]),
        ("@a url('b", &["unclosed-url"]),
        ("/* a", &["unclosed-comment"]),
    ];
    let arena = Arena::new();
    for &(css, expected) in cases {
        let found = DRAFT.parse_stylesheet(&arena, css).unwrap().diagnostics();
        assert_eq!(found.map(|it| it.code().name()).collect::<Vec<_>>(), expected, "{css:?}");
    }
}

#[test]
fn a_block_is_parsed_in_its_turn_and_keeps_its_spans() {
    let (arena, css) = (Arena::new(), "@media x { a { b: ) ! important; c; d: f(!important } }");
    let media = DRAFT.parse_rule(&arena, css).unwrap().value().unwrap();
    let rule = DRAFT.parse_rule(&arena, media.block().unwrap()).unwrap().value().unwrap();
    let block = DRAFT.parse_declaration_list(&arena, rule.block().unwrap()).unwrap();

    let declarations = block.value().map(|item| match item {
        Item::Declaration(it) => (&css[it.values().span()], it.is_important()),
        _ => panic!("{item:?}"),
    });
    assert_eq!(declarations.collect::<Vec<_>>(), [(" ) ", true), (" f(!important } }", false)]);
    assert_eq!(block.diagnostics().map(|it| &css[it.span()]).collect::<Vec<_>>(), ["c"]);
}

/// Whether the draft and the default syntax may rightly read `token` differently.
fn has_changed(token: Token<'_>, rest: &str) -> bool {
    use TokenKind::{BadUrl, Url};
    let is_quoted =
        || token.source().split_once('(').unwrap().1.trim_start().starts_with(['"', '\'']);
    token.name().ends_with("-match")
        || matches!(token.kind(), TokenKind::Column | TokenKind::UnicodeRange)
        || matches!(token.kind(), Url | BadUrl) && is_quoted()
        || [token.source(), rest].concat().contains("--")
        || [token.source(), rest].concat().ends_with('\\') && rest.len() <= 2
}

proptest! {
    #![proptest_config(support::seeded(1000))]

    #[test]
    fn what_has_not_changed_since_is_read_as_today(css in inputs::text()) {
        let (arena, today) = (Arena::new(), simdcss::Parser::new().idents(Idents::Any));
        for old in DRAFT.tokenize(&arena, &css).unwrap().take(40) {
            let rest: String = css[old.span().end..].chars().take(3).collect();
            if has_changed(old, &rest) {
                continue;
            }
            let new = today.tokenize(&arena, &css[old.span().start..]).unwrap().get(0).unwrap();
            prop_assert_eq!((old.name(), old.source()), (new.kind().name(), new.source()));
            match new.data() {
                TokenData::Ident(value) | TokenData::Function(value) | TokenData::AtKeyword(value)
                | TokenData::String(value) | TokenData::Url(value) | TokenData::Comment(value)
                | TokenData::Hash { value, .. } => prop_assert_eq!(old.value(), Some(value)),
                TokenData::Number(number) | TokenData::Percentage(number) => {
                    prop_assert_eq!(old.number(), Some(number));
                }
                TokenData::Dimension { number, unit } => {
                    prop_assert_eq!((old.number(), old.unit()), (Some(number), Some(unit)));
                }
                _ => {}
            }
        }
    }
}
