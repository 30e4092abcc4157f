//! The scanners of CSS 2.2 and CSS2 against those that flex makes from the specifications' rules.

use std::cell::RefCell;
use std::collections::BTreeSet;

use proptest::test_runner::TestRunner;
use simdcss::Arena;

use crate::flex::{CSS2, CSS22, Level, Scanner};
use crate::{inputs, support};

fn scanner(level: &Level) -> Scanner {
    Scanner::build(&support::shared("spec"), level, "-Cem", "-O1")
}

/// The name of each token, and its start in code points.
fn tokens(level: &Level, text: &str) -> Vec<(&'static str, usize)> {
    let (arena, mut end) = (Arena::new(), 0);
    let tokens = level.parser.tokenize(&arena, text).unwrap().map(|token| {
        let start = end;
        end += token.source().chars().count();
        (token.name(), start)
    });
    tokens.collect()
}

/// Compares `level` with flex, and checks that the inputs reach `names` kinds of token.
fn agrees_with_flex(level: &Level, names: usize) {
    let mut flex = scanner(level);
    for (path, text) in support::corpus() {
        let (ours, theirs) = (tokens(level, &text), flex.tokens(&text));
        assert_eq!(ours.iter().zip(&theirs).find(|(a, b)| a != b), None, "{path:?}");
        assert_eq!(ours.len(), theirs.len(), "{path:?}");
    }

    let (flex, seen) = (RefCell::new(flex), RefCell::new(BTreeSet::new()));
    let result = TestRunner::new(support::seeded(20_000)).run(&inputs::text(), |text| {
        let ours = tokens(level, &text);
        seen.borrow_mut().extend(ours.iter().map(|&(name, _)| name));
        let mut flex = flex.borrow_mut();
        proptest::prop_assert_eq!(ours, flex.tokens(&text));
        Ok(())
    });
    result.unwrap();
    assert_eq!(seen.borrow().len(), names, "{seen:?}");
}

#[test]
#[ignore = "needs flex, gcc, the specifications and the corpus"]
fn css22_agrees_with_flex() {
    agrees_with_flex(&CSS22, 28);
}

#[test]
#[ignore = "needs flex, gcc, the specifications and the corpus"]
fn css2_agrees_with_flex() {
    agrees_with_flex(&CSS2, 29);
}

#[test]
#[ignore = "needs flex, gcc and the specifications"]
fn the_slips_of_css2_are_in_its_text() {
    let mut to_the_letter = scanner(&Level { slips: &[], ..CSS2 });
    assert_eq!(to_the_letter.tokens("!important"), [("DELIM", 0), ("IDENT", 1)]);
    assert_eq!(tokens(&CSS2, "!important"), [("IMPORTANT_SYM", 0)]);
    assert_eq!(to_the_letter.tokens("/***/a/**/"), [("COMMENT", 0)]);
    assert_eq!(tokens(&CSS2, "/***/a/**/"), [("COMMENT", 0), ("IDENT", 5), ("COMMENT", 6)]);
}
