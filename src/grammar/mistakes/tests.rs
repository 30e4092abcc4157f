//! The passes in bulk miss nothing that reading every rule and declaration finds.

use alloc::vec::Vec;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::Search;
use crate::{Arena, Code, Kernel, Parser};

const PIECES: [&str; 29] = [
    "top",
    "top:",
    "top:0",
    "--a:",
    "a",
    "a{",
    ".b{",
    ":",
    ";",
    ";",
    "{",
    "}",
    "}",
    " ",
    "\n",
    "\n",
    "/**/",
    "f(",
    ")",
    "[",
    "]",
    "!",
    "!important",
    "*",
    "@import 'a'",
    "@media ",
    "@media{",
    "@x ",
    ",",
];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(0xC55),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_entry_with_a_mistake_is_a_suspect(
        // The comments move the rest across the edge of a chunk.
        comments in 0..64_usize,
        pieces in prop::collection::vec(prop::sample::select(&PIECES[..]), 0..40),
        is_stylesheet: bool,
    ) {
        let (arena, css) = (Arena::new(), "/**/".repeat(comments) + &pieces.concat());
        let parser = Parser::new();
        let block = match is_stylesheet {
            true => parser.parse_stylesheet(&arena, &css)?.contents(),
            false => parser.parse_block_contents(&arena, &css)?.value(),
        };
        let mut sink = parser.sink(&arena);
        let mut search = Search::new(block, is_stylesheet, &mut sink);
        block.entries().try_for_each(|index| search.read(index))?;
        let expected: Vec<_> = sink.finish().collect();

        for kernel in Kernel::available() {
            let mut sink = parser.sink(&arena);
            Search::new(block, is_stylesheet, &mut sink).run(&parser.kernel(kernel))?;
            prop_assert_eq!(&sink.finish().collect::<Vec<_>>(), &expected, "{:?}", css);
        }
    }
}

#[test]
fn a_conflict_marker_is_found_once_at_any_place_in_a_chunk() {
    for comments in 0..130 {
        let (arena, css) = (Arena::new(), "/**/".repeat(comments) + "\n=======\na{}");
        let sheet = crate::parse_stylesheet(&arena, &css).unwrap();
        let found = Parser::new().find_mistakes(&arena, sheet).unwrap().diagnostics();
        let found: Vec<_> = found.map(|it| (it.code(), &css[it.span()])).collect();
        assert_eq!(found, [(Code::MergeConflict, "=======")]);
    }
}
