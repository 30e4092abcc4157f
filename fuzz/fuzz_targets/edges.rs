//! Trees, queries and printing are right where a buffer is filled again. The other targets seldom get
//! that far, because their inputs are short.

#![no_main]

use simdcss::{Arena, Parser, Serializer};
use simdcss_fuzz::{Case, checks};

/// Eight bytes, seven tokens and four brackets. With 128 to 255 of these before it, a short text can
/// cross the end of a batch of the scanner, a list of the parser's brackets or stops, a run of a
/// query, and the printer's buffer.
const RULE: &str = "a{b:f()}";

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, choices } = Case::new(bytes);
    let after_rules = |count: usize| (RULE.repeat(count) + &css).into_boxed_str();
    let count = 128 + usize::from(choices);
    let long = after_rules(count);
    checks::stylesheet(&long, idents);
    checks::queries(&long, u64::from(choices));

    // The target `printing` checks short texts, so here it is enough that length changes nothing.
    let print = |css: &str| {
        let (arena, parser) = (Arena::new(), Parser::new().idents(idents));
        Serializer::normalized().to_string(parser.parse_stylesheet(&arena, css).unwrap())
    };
    assert_eq!(print(&long), print(RULE).repeat(count - 1) + &print(&after_rules(1)), "{css:?}");
});
