//! Columns and valued tokens, and the dropped items that columns leave out.

use proptest::prelude::*;
use simdcss::{Arena, ErrorKind, Idents, Item, Kernel, Parser};

use crate::support::{corpus, seeded, sites};
use crate::{checks, inputs};

#[allow(dead_code)]
#[path = "../../benches/support/ours.rs"]
mod jobs;

proptest! {
    #![proptest_config(seeded(800))]

    #[test]
    fn columns_equal_the_data_of_each_token(css in inputs::text(), idents in inputs::idents()) {
        checks::columns(&css, idents, 4);
    }

    #[test]
    fn columns_follow_the_tree(css in inputs::near_css(), idents in inputs::idents()) {
        checks::columns(&css, idents, 8);
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn columns_go_on_across_windows(css in prop_oneof![inputs::long_sheet(), inputs::long_text()]) {
        checks::columns(&css, Idents::Spec, 10);
        assert_same_sums(&css);
    }
}

#[test]
fn every_short_number_has_its_value_and_unit() {
    let pieces = ["0", "7", "129", ".", "-", "+", "e", "E", "m", "%", "é", "\\9"];
    let all: Vec<_> = (1..=4).flat_map(|len| inputs::all_of(&pieces, len)).collect();
    checks::columns(&all.join(","), Idents::Spec, 1);
}

/// The three jobs of the benchmark harness that read every value.
fn assert_same_sums(css: &str) {
    let arena = &mut Arena::new();
    let expected = jobs::visit(Parser::new(), arena, css);
    for parser in Kernel::available().map(|kernel| Parser::new().kernel(kernel)) {
        let sums = [jobs::columns(parser, arena, css), jobs::valued(parser, arena, css)];
        assert_eq!(sums, [expected; 2]);
    }
}

#[test]
fn the_jobs_of_the_harness_compute_the_same_sums() {
    let css = "@f a{b\\:c:1.5em 2% f('d')!important;*e:1;unicode-range:u+1-7;g:url( h )#i}";
    let lengths =
        ["f", "a", "b:c", "em", "%", "f", "d", "important", "unicode-range", "g", "h", "i"];
    let numbers = (1.5f64.to_bits() + 2f64.to_bits()) as usize;
    let sum = jobs::visit(Parser::new(), &mut Arena::new(), css);
    assert_eq!(sum, lengths.concat().len() + numbers + (1 ^ 7));
    assert_same_sums(css);
}

#[test]
#[ignore = "needs the corpus and the sites"]
fn the_jobs_compute_the_same_sums_on_real_sheets() {
    corpus().into_iter().chain(sites()).for_each(|(_, css)| assert_same_sums(&css));
}

#[test]
fn a_part_must_be_among_the_tokens_that_were_decoded() {
    let (arena, css) = (Arena::new(), "a{b:1}c{d:2}".to_owned());
    let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
    let [first, second] = [0, 1].map(|index| sheet.rules().nth(index).unwrap().block().unwrap());
    let columns = first.columns(&arena).unwrap();
    assert_eq!(columns.get(first.values()).unwrap().numbers(), [1.0]);
    assert!(columns.get(second.values()).is_none());

    let copy = css.clone();
    let other = simdcss::parse_stylesheet(&arena, &copy).unwrap();
    assert!(columns.get(other.rules().next().unwrap().block().unwrap().values()).is_none());
}

#[test]
fn the_part_of_a_dropped_item_is_empty() {
    let arena = Arena::new();
    let style = Parser::new().parse_block_contents(&arena, "*zoom:1;top:2").unwrap().value();
    let Some(Item::Dropped(hack)) = style.items().with_dropped().next() else { panic!() };
    assert_eq!(style.columns(&arena).unwrap().of(hack).iter().count(), 0);
    assert_eq!(hack.tokens().columns(&arena).unwrap().numbers(), [1.0]);
}

#[test]
fn columns_keep_to_the_limit_of_their_arena() {
    let (arena, css) = (Arena::new(), "a\\:b{c:1px}".repeat(2000));
    let sheet = simdcss::parse_stylesheet(&arena, &css).unwrap();
    let mut outcomes = Vec::new();
    for limit in (0..400_000).step_by(7000) {
        let small = Arena::with_limit(limit);
        outcomes.push(sheet.columns(&small).map(|it| it.texts().len()).map_err(|it| it.kind()));
        assert!(small.allocated_bytes() <= limit);
    }
    outcomes.dedup();
    assert_eq!(outcomes.first(), Some(&Err(ErrorKind::OutOfMemory)));
    assert_eq!(outcomes.last(), Some(&Ok(4000)));
}

#[test]
fn dropped_items_are_listed_in_their_place() {
    /// The items of a block, with each dropped one in `<>`, and the block of each rule in `{}`.
    fn outline(block: simdcss::Block<'_>) -> String {
        let each = block.items().with_dropped().with_comments().map(|item| match item {
            Item::Dropped(values) => format!("<{}>", values.source()),
            Item::Rule(rule) => format!("{{{}}}", rule.block().map_or(String::new(), outline)),
            _ => item.source().to_owned(),
        });
        each.collect::<Vec<_>>().join(" ")
    }
    for (css, expected) in [
        ("a{b:c;*d:e ;f:g}", "{b:c <*d:e> f:g}"),
        ("a{/**/x/**/y;;z f(;) }", "{/**/ <x/**/y> <z f(;)>}"),
        ("<!-- --x:{a:b} b{} -->", "<--x:{a:b}> {}"),
        ("a{}b;c", "{} <b;c>"),
        ("a{};", "{} <;>"),
        ("a{b(;", "{<b(;>}"),
    ] {
        let arena = Arena::new();
        assert_eq!(outline(simdcss::parse_stylesheet(&arena, css).unwrap().contents()), expected);
    }
}
