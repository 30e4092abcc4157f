//! The serializer, the escaping functions and `simdcss print`.

use proptest::prelude::*;
use simdcss::{
    Arena, Idents, Node, Parser, Serializer, escape_identifier, escape_string, escape_url,
};

use crate::spec::{self, Kind};
use crate::support::{corpus, seeded};
use crate::{checks, inputs};

proptest! {
    #![proptest_config(seeded(700))]

    #[test]
    fn trees_survive_printing(css in inputs::near_css(), idents in inputs::idents(), ascii: bool) {
        checks::round_trips(&css, idents, ascii);
    }

    #[test]
    fn tokens_survive_printing(
        css in inputs::text(),
        place in prop::sample::select(&["@a ", "a{b:", "a{--b:", "a{unicode-range:"][..]),
        idents in inputs::idents(),
        ascii: bool,
    ) {
        checks::round_trips(&format!("{place}{css}"), idents, ascii);
    }

    #[test]
    fn no_spelling_ends_a_style_element_or_leaves_ascii(
        css in inputs::hazards(),
        idents in inputs::idents(),
        ascii: bool,
    ) {
        checks::round_trips(&css, idents, ascii);
    }

    #[test]
    fn an_escaped_value_is_one_token_with_that_value(
        value in prop_oneof![inputs::text(), inputs::hazards()],
        ascii: bool,
    ) {
        let read = value.replace('\0', "\u{FFFD}");
        let cases = [
            (escape_identifier(&value), (!read.is_empty()).then(|| Kind::Ident(read.clone()))),
            (escape_string(&value), Some(Kind::String(read.clone()))),
            (escape_url(&value), Some(Kind::Url(read))),
        ];
        for (escaped, expected) in cases {
            let css = escaped.ascii_only(ascii).to_string();
            let found = spec::tokenize(&css, 0..css.len(), false, false);
            prop_assert!(found.tokens.into_iter().map(|it| it.kind).eq(expected), "{:?}", css);
            prop_assert!(found.errors.is_empty() && !css.contains(char::is_control));
            prop_assert!(css.is_ascii() || !ascii);
            prop_assert!(!(css + "/style").to_ascii_lowercase().contains("</style"));
        }
    }
}

#[test]
fn comments_stand_between_exactly_the_tokens_that_would_merge() {
    #[rustfmt::skip]
    let tokens = [
        "a", "e", "e1", "--", "-a", r"\-", r"\31", "f()", "--f()", "url(a)", "url(a b)", "@a", "#a",
        "#1", "#-", "1", "+1", "-1", ".5", "+.5", "-.5", "1.5", "1e3", "1%", "1a", "1e", "1.5E",
        "1e3e", "1e-", "'a'", "-", "+", ".", "#", "@", "%", "/", "*", "<", "!", ">", "?", "\\\n",
        "-->", "<!--", "()", "[]", ":", " ", "é", "×",
    ]
    .map(|token| format!("{token}/**/"));
    let tokens = tokens.each_ref().map(String::as_str);
    let joiners = ["1", "1e", "a", "--", "-", "+", ".", "@", "#", "<", "!", ">", "-->", "\\\n"];
    let joiners = joiners.map(|token| format!("{token}/**/"));
    let joiners = joiners.each_ref().map(String::as_str);
    let lists: Vec<_> = inputs::all_of(&tokens, 2).chain(inputs::all_of(&joiners, 3)).collect();
    for some in lists.chunks(100) {
        checks::round_trips(&some.join(","), Idents::Spec, false);
    }
    lists.iter().for_each(|css| checks::comments_are_needed(css));
}

#[test]
fn normalized_text_is_as_documented() {
    let cases = [
        ("", ""),
        (
            "a , b{ c : d  e ; /**/ f:g ! IMPORTANT ; }\n\n@x  y ;",
            "a , b{c:d e;f:g!important}\n@x y ;\n",
        ),
        (":nth-child(4n+3){a:+.50E1px 007}", ":nth-child(4n+3){a:+.50E1px 007}\n"),
        ("a{b:25/**/% k/**/m k/**/,m}", "a{b:25/**/% k/**/m k,m}\n"),
        (r"a{b:7\45 2 4\65-1 1\65m}", "a{b:7\\45 2 4\\65 -1 1em}\n"),
        (r#"\61{b:'"' URL( \61 ) #\31 #1}"#, "a{b:\"\\\"\" url(a) #\\31 #1}\n"),
        ("a{*zoom:1;b:c;d{}e:f;@g}", "a{b:c;d{}e:f;@g;}\n"),
        (
            "a{--b:  1 /**/\r\n \\61  ; unicode-range: u+0?}",
            "a{--b:1 /**/\n \\61 ;unicode-range:u+0?}\n",
        ),
        ("a{b:'c\n;d:url(e f);g:\\\n}", "a{b:'c\n;d:url(e f);g:\\\n}\n"),
        ("a{b:f([\"c", "a{b:f([\"c\"])}\n"),
        ("a{b:url(c d\\", "a{b:url(c d\\))}\n"),
        ("a{--b:1", "a{--b:1}\n"),
        ("a{--b:f([\"c", "a{--b:f([\"c"),
        ("a{b:{}c}", "a{b:{}!}\n"),
        ("\\feff a{}", "\\feff a{}\n"),
        ("@charset 'UTF-8';é{}", "@charset \"UTF-8\";\né{}\n"),
        ("@charset \"latin1\";é{}", "@charset 'latin1';\n\\e9 {}\n"),
        (" @charset \"gbk\n\";\n;", "@charset  \"gbk\n\";\n;\n"),
        ("/**/@charset/**/ /**/ 'gbk';", "@charset 'gbk';\n"),
        (r#"a{b:"\3c/Style>" </\73tyle "</svg>"}"#, "a{b:\"<\\/Style>\" <//**/style \"</svg>\"}\n"),
    ];
    for (css, expected) in cases {
        let arena = Arena::new();
        let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
        assert_eq!(Serializer::normalized().to_string(sheet), expected);
        checks::round_trips(css, Idents::Spec, false);
    }
}

#[test]
fn what_would_end_a_style_element_is_escaped_and_escapes_stay() {
    let cases = [
        (r"a\3c/style>b{}", r"a\3c /style>b{}"),
        (r"#\</**//STYLE,1\</style(){}", r"#\3c /STYLE,1\3c /style(){}"),
        (r#"a{--x:"</style>"}"#, r#"a{--x:"</\style>"}"#),
        (r"a{--x:</Style/*</style*/url(</style)}", r"a{--x:</\Style/*</\style*/url(</\style)}"),
        ("a{b:url(</style x) '</style\n}", "a{b:url(</\\style x) '</\\style\n}"),
        (r#"a{content:"\f101"}"#, r#"a{content:"\f101"}"#),
        (r"a{b:'é\E9 \0000e9a\é' url( \e9 é)}", r#"a{b:"é\E9 \0000e9a\e9 " url(\e9 é)}"#),
        (r"@media \0screen{a{top:0\9;b:c\0/}}", r"@media \0screen{a{top:0\9;b:c\0/}}"),
        ("a{b:\\e9\\61  \\e9/**/ '\\e9\\\n '}", r#"a{b:\e9 a \e9  "\e9  "}"#),
        ("a\0{--b:\0\\\0;c:d\\", r"a\fffd {--b:\fffd \fffd ;c:d\fffd }"),
    ];
    for (css, expected) in cases {
        let arena = Arena::new();
        let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
        assert_eq!(Serializer::normalized().to_string(sheet).trim_end(), expected);
        checks::round_trips(css, Idents::Spec, false);
    }
}

#[cfg(feature = "owned")]
#[test]
fn an_owned_sheet_remembers_its_byte_order_mark() {
    let decoded = simdcss::Decoder::new().decode("\u{FEFF}é{}".as_bytes());
    let sheet = simdcss::OwnedStylesheet::parse(&decoded).unwrap();
    assert_eq!(Serializer::normalized().to_string(sheet.get()), "@charset \"UTF-8\";\né{}\n");
}

#[cfg(feature = "cli")]
#[test]
fn the_command_declares_the_encoding_if_the_sheet_did_and_the_output_needs_it() {
    let cases: [(&[&str], &[u8], &str); 10] = [
        (&[], "\u{FEFF}a{content:'é'}".as_bytes(), "@charset \"UTF-8\";\na{content:\"é\"}\n"),
        (&[], b"\xFF\xFE\xE9\0{\0}\0", "@charset \"UTF-8\";\né{}\n"),
        (&[], "\u{FEFF}@charset 'utf-8';é{}".as_bytes(), "@charset \"utf-8\";\né{}\n"),
        (&[], "\u{FEFF}/* é */a{}".as_bytes(), "a{}\n"),
        (&[], "é{}".as_bytes(), "é{}\n"),
        (
            &[],
            " @charset 'utf8' a;é{}".as_bytes(),
            "@charset \"UTF-8\";\n@charset \"utf8\" a;\né{}\n",
        ),
        (&[], b"@charset \"l1\";a{--b:\xE9}", "@charset \"UTF-8\";\n@charset 'l1';\na{--b:é}\n"),
        (&["--validate"], "@charset \"utf-8\";é{}".as_bytes(), "@charset \"UTF-8\";\né{}\n"),
        (&["--validate"], b"@charset \"l1\";\xE9{}", "@charset \"UTF-8\";\né{}\n"),
        (
            &["--validate", "--lossless"],
            "@charset \"utf8\"; é{}".as_bytes(),
            "@charset \"utf8\"; é{}",
        ),
    ];
    for (flags, input, stdout) in cases {
        let run = crate::support::simdcss(&[&["print"], flags].concat(), input);
        assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, stdout, ""));
    }
}

#[cfg(feature = "cli")]
#[test]
fn a_printed_sheet_does_not_run_into_the_next() {
    let folder = tempfile::tempdir().unwrap();
    for (name, css) in [("1.css", "a{--x:f(</sty"), ("2.css", "le{top:0"), ("3.css", "b{--y:'c")] {
        std::fs::write(folder.path().join(name), css).unwrap();
    }
    let run = crate::support::simdcss(&["print", folder.path().to_str().unwrap()], "");
    assert_eq!(run.stdout, "a{--x:f(</sty)}\nle{top:0}\nb{--y:'c'}\n");
}

#[test]
fn ascii_escapes_what_has_no_other_form() {
    let arena = Arena::new();
    let sheet = simdcss::parse_stylesheet(&arena, r".a↗b{--é:\é \\é/*é*/1}").unwrap();
    let expected = r".a\2197 b{--\e9 :\e9  \\\e9 /*\e9 */1}";
    assert_eq!(Serializer::lossless().ascii_only(true).to_string(sheet), expected);
    assert_eq!(Serializer::normalized().ascii_only(true).to_string(sheet).trim_end(), expected);
}

#[test]
fn any_node_is_printed_alone() {
    let arena = Arena::new();
    let block = Parser::new().parse_block_contents(&arena, "@a{ b : f( [ ").unwrap().value();
    let print = |with: Serializer| Vec::from_iter(block.walk().map(|node| with.to_string(node)));
    assert_eq!(print(Serializer::lossless()), Vec::from_iter(block.walk().map(Node::source)));
    assert_eq!(
        print(Serializer::normalized()),
        ["@a{b:f( [ ])}", "b:f( [ ])", "f( [ ])", " ", "[ ]", " "]
    );
}

#[test]
fn ranges_that_would_merge_stay_apart() {
    let arena = Arena::new();
    let parsed =
        Parser::new().parse_declaration(&arena, "unicode-range:u+1/**/2,U+3/**/?,u+4/**/,");
    let values = parsed.unwrap().value().unwrap().values();
    assert_eq!(Serializer::normalized().to_string(values), "u+1/**/2,U+3/**/?,u+4,");
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_survives_printing() {
    for (_, css) in corpus().iter().filter(|(_, css)| css.len() < 100_000) {
        checks::round_trips(css, Idents::Spec, false);
    }
}

#[cfg(feature = "cli")]
#[test]
fn the_command_prints_and_says_what_changed() {
    let latin1 = b"@charset \"latin1\"; \xE9 { }";
    let cases: [(&[&str], &[u8], &str, &str); 8] = [
        (&[], b"a { b : c }  /**/", "a {b:c}\n", ""),
        (&["--lossless"], b"\xEF\xBB\xBFa {\r\n\0 *b }", "a {\r\n\0 *b }", ""),
        (&[], b"a{*b:c}", "a{}\n", "recovered from 1 error"),
        (&[], latin1, "@charset 'latin1';\n\\e9  {}\n", ""),
        (&["--lossless"], latin1, "@charset \"latin1\"; é { }", "names windows-1252"),
        (&["--lossless", "--ascii"], latin1, "@charset \"latin1\"; \\e9  { }", ""),
        (&["--ascii"], "a↗{}".as_bytes(), "a\\2197 {}\n", "--idents any"),
        (&["--lossless"], b"\xFF{}", "\u{FFFD}{}", "invalid-encoding"),
    ];
    for (flags, input, stdout, note) in cases {
        let run = crate::support::simdcss(&[&["print"], flags].concat(), input);
        assert_eq!((run.status, &*run.stdout), (0, stdout));
        assert!(run.stderr.contains(note) && run.stderr.is_empty() == note.is_empty(), "{run:?}");
    }
}
