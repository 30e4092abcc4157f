//! Every entry point gives the tree and the errors of the transcription.

use proptest::prelude::*;
use simdcss::{Arena, Idents, Parser};

use crate::support::{corpus, seeded, shared};
use crate::{checks, inputs};

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_kernel_gives_the_specified_sheet(css in inputs::near_css(), idents in inputs::idents()) {
        checks::stylesheet(&css, idents);
    }

    #[test]
    fn every_kernel_gives_the_specified_attribute(css in inputs::attribute(), idents in inputs::idents()) {
        checks::attribute(&css, idents);
    }

    #[test]
    fn every_entry_point_reads_text(css in inputs::near_css(), idents in inputs::idents()) {
        checks::from_text(&css, idents);
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_entry_point_reads_parsed_values(css in inputs::near_css(), idents in inputs::idents()) {
        checks::from_values(&css, idents, 6);
    }

    #[test]
    fn walks_comments_and_spans_agree_with_the_tree(css in inputs::near_css(), skips: [u64; 2]) {
        checks::handles(&css, skips[0] & skips[1]);
    }

    #[test]
    fn the_first_diagnostics_are_kept_and_all_counted(css in inputs::near_css(), most in 0..6usize) {
        let arena = Arena::new();
        let parse = |parser: Parser| parser.parse_stylesheet(&arena, &css).unwrap().diagnostics();
        let (all, kept) = (parse(Parser::new()), parse(Parser::new().max_diagnostics(most)));
        prop_assert!(kept.clone().eq(all.clone().take(most)));
        prop_assert!(kept.counts().eq(all.counts()));
        prop_assert_eq!(kept.len() + kept.omitted(), all.len());
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_query_by_kind_gives_what_a_filter_gives(css in inputs::long_text(), choices: [u64; 3]) {
        checks::queries(&css, choices[0] & choices[1] & choices[2]);
    }

    #[test]
    fn every_offset_has_its_line_and_columns(css in inputs::text(), times in 1..12usize) {
        checks::positions(&css.repeat(times));
    }
}

#[test]
fn a_line_end_or_a_code_point_may_lie_across_any_offset() {
    for text in ["\r\n🌿", "a\r\n🌿", "ab\r\n\r\n\r"] {
        checks::positions(&text.repeat(520));
    }
}

#[test]
fn every_short_block_gives_the_specified_items() {
    let pieces = ["a:", "--x:", "b", "{", "}", ";", "!important", "("];
    inputs::all_of(&pieces, 4).for_each(|css| checks::from_text(&css, Idents::Spec));
}

#[test]
fn a_flat_attribute_may_have_any_length_and_number_of_declarations() {
    for count in 0..90 {
        let lists = ["a:b;", "a:;", "name:;", ";;;"].map(|item| item.repeat(count));
        for css in lists.into_iter().chain(["a:".to_owned() + &"f(b),".repeat(count)]) {
            checks::attribute(&css, Idents::Spec);
        }
    }
}

#[test]
fn an_attribute_keeps_to_the_limits() {
    let kind = |parser: Parser| {
        parser.parse_block_contents(&Arena::new(), "a:f(g(0))").err().map(|it| it.kind())
    };
    assert_eq!(kind(Parser::new().max_size(9).max_depth(2)), None);
    assert_eq!(kind(Parser::new().max_size(8)), Some(simdcss::ErrorKind::TooLarge));
    assert_eq!(kind(Parser::new().max_depth(1)), Some(simdcss::ErrorKind::TooDeep));
}

#[test]
#[ignore = "needs the real pages"]
fn the_attributes_of_real_pages_give_the_specified_trees() {
    let all = std::fs::read_to_string(shared("pages/style-attributes.txt")).unwrap();
    assert!(all.lines().count() > 1000);
    all.lines().for_each(|css| checks::attribute(css, Idents::Spec));
}

#[test]
fn an_error_that_only_the_second_reading_of_a_range_meets_counts_in_a_kept_rule() {
    for (prelude, is_error) in [("a", true), ("--a:b", false)] {
        let (arena, css) = (Arena::new(), format!("{prelude}{{unicode-range:u+1url(c d)}}"));
        let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
        assert_eq!(sheet.diagnostics().has_errors(), is_error);
        checks::from_text(&css, Idents::Spec);
    }
}

#[test]
fn brackets_match_on_either_side_of_65535_tokens() {
    let shapes = ["a{b:f(…);c:d}e{}", "a{--x:[…", "a{b:{…}c{}}", "a{unicode-range:(…);b:c}"];
    for (shape, tokens) in shapes.into_iter().zip([65_534, 65_533, 65_535, 65_536]) {
        checks::stylesheet(&shape.replace('…', &",".repeat(tokens)), Idents::Spec);
    }
    let far = ",".repeat(66_000);
    let css = format!("@m [{far}](({far};){far}){{a{{b:c}}}}d{{e:f({far}");
    checks::stylesheet(&css, Idents::Spec);
}

#[test]
fn rules_nest_beyond_each_size_of_the_parsers_stack() {
    for (open, close) in [("a{b:c;", "}d:e;"), ("a:{", "}x"), ("@m{f([;", "]){}}")] {
        for depth in [15, 29, 30, 31, 32, 33, 130] {
            let css = open.repeat(depth) + &close.repeat(depth - 1);
            checks::stylesheet(&css, Idents::Spec);
        }
    }
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_gives_the_specified_trees() {
    for (_, css) in corpus() {
        // The transcription is quadratic in the rules of a block, so it is given a part of each.
        let end = (0..=css.len().min(30_000)).rfind(|&end| css.is_char_boundary(end)).unwrap();
        checks::stylesheet(&css[..end], Idents::Spec);
        checks::handles(&css[..end], 0x0101);
    }
}
