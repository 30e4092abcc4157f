//! `Serializer::join`, which writes lists of nodes.

use proptest::prelude::*;
use simdcss::{Arena, Block, Fragment, Parser, Serializer};

use crate::support::seeded;
use crate::{checks, inputs};

const MODES: [Serializer; 2] = [Serializer::lossless(), Serializer::normalized()];

fn block<'a>(arena: &'a Arena, css: &'a str) -> Block<'a> {
    Parser::new().parse_block_contents(arena, css).unwrap().value()
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn any_list_of_nodes_reads_back(
        css in prop_oneof![inputs::near_css(), inputs::hazards(), inputs::text()],
        idents in inputs::idents(),
        ascii in prop::bool::weighted(0.2),
        seed in 0..1000usize,
    ) {
        checks::lists_read_back(&css, idents, ascii, seed);
    }

    #[test]
    fn all_the_tokens_of_a_text_give_that_text_and_its_ending(css in inputs::text()) {
        let arena = Arena::new();
        let tokens = simdcss::parse_stylesheet(&arena, &css).unwrap().tokens();
        let joined = Serializer::lossless().join(tokens.iter()).unwrap();
        let guard = if css.starts_with('\u{FEFF}') { "/**/" } else { "" };
        let joined = joined.strip_prefix(guard).unwrap();
        prop_assert!(joined.starts_with(&css) && joined.len() <= css.len() + "fffd )".len());
    }
}

#[test]
fn nothing_gets_past_an_allow_list() {
    let arena = Arena::new();
    let style = block(&arena, "font-family:\"a\n;width:\";position:fixed;x:\"");
    for mode in MODES {
        let text = mode.join(style.declarations()).unwrap();
        let names = block(&arena, &text).declarations().map(|it| it.name().to_string());
        assert_eq!(Vec::from_iter(names), ["font-family", "width"]);
    }
}

#[test]
fn the_first_node_does_not_come_to_choose_the_encoding() {
    let cases = [
        ("a{} \u{FEFF}@import 'b';c{}", "/**/\u{FEFF}@import 'b';c{}"),
        ("a{} @charset \"gbk\";", "/**/@charset \"gbk\";"),
        ("@charset \"gbk\";", "@charset \"gbk\";"),
    ];
    for (css, expected) in cases {
        let arena = Arena::new();
        let last = simdcss::parse_stylesheet(&arena, css).unwrap().rules().last();
        assert_eq!(Serializer::lossless().join(last).unwrap(), expected);
    }
}

#[test]
fn a_url_after_a_range_is_still_a_url() {
    let arena = Arena::new();
    let range = block(&arena, "unicode-range:u+1url(a/*)*/)").declarations().next().unwrap();
    let kept = range.values().iter().take(2);
    assert_eq!(MODES.map(|mode| mode.join(kept.clone()).unwrap()), ["u+1/**/url(a/*)"; 2]);
}

#[test]
fn each_node_is_closed_and_parted_from_the_next() {
    let cases: [(&[&str], [&str; 2]); 10] = [
        (&[], ["", ""]),
        (&["a : b ;/* c */ d:e"], ["a : b; /* c */ d:e", "a:b;d:e"]),
        (&["a {}", "@b", "c{d:["], ["a {}\n@b;\nc{d:[]}", "a {}\n@b;\nc{d:[]}"]),
        (&["--a:f('b", "c:d"], ["--a:f('b'); c:d", "--a:f('b');c:d"]),
        (&["--a:'b\\", "c:d\\"], ["--a:'b\\\n'; c:d\\fffd ", "--a:'b\\\n';c:d\\fffd "]),
        (&["a:url(b", "c:url(d e\\"], ["a:url(b); c:url(d e\\))", "a:url(b);c:url(d e\\))"]),
        (&["a:'\\41\r\r", "b:c"], ["a:'\\41\r\n\n; b:c", "a:'\\41\n\n;b:c"]),
        (&["@a /* b", "c:d"], ["@a /* b*/; c:d", "@a ;c:d"]),
        (&["a{}/*", "b{}"], ["a{}\n/**/\nb{}", "a{}\nb{}"]),
        (&["a:{}b"], ["a:{}-->", "a:{}-->"]),
    ];
    for (sources, expected) in cases {
        let arena = Arena::new();
        let blocks = sources.iter().map(|css| block(&arena, css));
        assert_eq!(MODES.map(|mode| mode.join(blocks.clone()).unwrap()), expected);
    }
}

#[test]
fn values_do_not_merge_or_spell_the_end_of_a_style_element() {
    let cases: [(&[&str], [&str; 2]); 5] = [
        (&["1", "px", "(a", "b"], ["1/**/px/**/(a)b"; 2]),
        (&["<", "/style"], ["<//**/style"; 2]),
        (&[r"a\<", "/", "style"], [r"a\<//**/style", r"a\3c /style"]),
        (&[r"\e9", " b"], [r"\e9/**/ b", r"\e9  b"]),
        (&["/", "*"], ["//**/*"; 2]),
    ];
    for (sources, expected) in cases {
        let arena = Arena::new();
        let lists = sources.iter().map(|css| block(&arena, css).values());
        assert_eq!(MODES.map(|mode| mode.join(lists.clone()).unwrap()), expected);
    }
}

#[test]
fn a_list_that_no_text_stands_for_is_refused() {
    let arena = Arena::new();
    let sheet = |css| simdcss::parse_stylesheet(&arena, css).unwrap();
    let custom = Parser::new().parse_declaration(&arena, "--a:b}").unwrap().value().unwrap();
    let cases: [(Fragment<'_>, &str); 4] = [
        (block(&arena, "b").values().into(), "component value among"),
        (custom.into(), "cut it short"),
        (sheet("a;position:fixed;b{}").into(), "cut it short"),
        (block(&arena, "a:×url(/*)").into(), "no ASCII form"),
    ];
    for mode in MODES.map(|mode| mode.ascii_only(true)) {
        for (node, words) in cases {
            let error = mode.join([block(&arena, "top:0;left:0").into(), node]).unwrap_err();
            assert!(error.index() == 1 && error.to_string().contains(words), "{error}");
        }
        let url = sheet("url('a')").tokens().iter().take(1);
        assert!(mode.join(url).unwrap_err().to_string().contains("no string after it"));
    }
}

#[cfg(feature = "grammar")]
mod validated {
    use simdcss::grammar::{Rejection, Validator, Validity};
    use simdcss::{Declaration, Rule};

    use super::*;

    /// Rejects the items for which the next of its bits is 1.
    struct Sieve(u64);

    impl Sieve {
        fn judge(&mut self) -> Result<(), Rejection> {
            self.0 = self.0.rotate_right(1);
            if self.0 & 1 == 0 { Ok(()) } else { Err(Rejection::silent()) }
        }
    }

    impl<'a> Validity<'a> for Sieve {
        type Context = ();

        fn stylesheet(&mut self) {}

        fn rule(&mut self, (): &mut (), _: Rule<'a>) -> Result<(), Rejection> {
            self.judge()
        }

        fn declaration(&mut self, (): &mut (), _: Declaration<'a>) -> Result<(), Rejection> {
            self.judge()
        }
    }

    proptest! {
        #![proptest_config(seeded(3000))]

        #[test]
        fn a_lossless_list_reads_back_as_the_filtered_tree(css in inputs::near_css(), bits: [u64; 2]) {
            let (arena, [lossless, normalized]) = (Arena::new(), MODES);
            let parsed = Parser::new().parse_block_contents(&arena, &css).unwrap();
            let mut sieve = Sieve(bits[0] & bits[1]);
            let valid = Parser::new().validate_block(&arena, parsed, &mut sieve, ()).unwrap().value();
            let text = lossless.join([valid]).unwrap();
            let found = normalized.join([block(&arena, &text)]);
            prop_assert_eq!(found, normalized.join([valid]), "{:?}", text);
            // Nothing is left open: what is put after the text is not inside it.
            let followed = format!("{text};");
            let last = block(&arena, &followed).values().iter().last().unwrap();
            prop_assert_eq!(last.source(), ";");
        }
    }

    #[test]
    fn what_validation_dropped_does_not_come_back() {
        let cases = [
            ("a { top: 0; /* b */ behavior: url(c); left: 0 }", "a { top: 0; /* b */ left: 0 }"),
            ("@media print {\n  @import 'a';\n  b { c: d }\n}", "@media print {\n  b { }\n}"),
            ("a{b..c{top:0} *top:0;left:calc(1px", "a{left:calc(1px)}"),
            ("a{b:f( /* c", "a{}"),
            ("a{b:c; /* d */ e:f; g{top:0 /* h", "a{ /* d */ g{top:0 /* h*/}}"),
        ];
        for (css, expected) in cases {
            let (arena, mut validator) = (Arena::new(), Validator::all());
            let sheet = simdcss::parse_stylesheet(&arena, css).unwrap();
            let valid = Parser::new().validate(&arena, sheet, &mut validator).unwrap();
            assert_eq!(Serializer::lossless().join(valid.rules()).unwrap(), expected);
        }
    }
}
