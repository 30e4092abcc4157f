//! Every kernel gives the tokens of the transcription.

use proptest::prelude::*;
use simdcss::Idents;

use crate::support::{corpus, seeded};
use crate::{checks, inputs};

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_the_specified_tokens(css in inputs::text(), idents in inputs::idents()) {
        checks::tokens(&css, idents);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn long_text_gives_the_specified_tokens(css in inputs::long_text(), idents in inputs::idents()) {
        checks::tokens(&css, idents);
    }
}

#[test]
fn every_short_run_of_the_bytes_that_join_gives_the_specified_tokens() {
    let pieces = ["1", "e", "-", "+", ".", "\\", "#", "@", "%", "(", ">", "\n"];
    checks::tokens(&Vec::from_iter(inputs::all_of(&pieces, 4)).join(";"), Idents::Spec);
    inputs::all_of(&pieces, 3).for_each(|css| checks::tokens(&css, Idents::Spec));
}

#[test]
fn a_token_is_the_same_wherever_a_block_ends_in_it() {
    let hard = [
        "-1.5e+3px +.5% 1.e 1e- 1.1.1",
        "<!----> --> -\\\n #-1 @-a @-1",
        "url( a\\) ) uRl(  'b') url(c d)",
        "\"a\\\r\nb\\\"\" 'c\n/*/**/\\\\\\41\r\nb",
        "é×🌿\0a(\\é \\000041 b\\:c(",
    ];
    for (text, filler) in hard.iter().flat_map(|text| [" ", "a", ","].map(|it| (text, it))) {
        (30..=65).for_each(|len| checks::tokens(&(filler.repeat(len) + text), Idents::Spec));
    }
}

#[test]
fn names_hold_exactly_the_specified_code_points() {
    // Beyond these, one code point stands for each run of 64 that differ only in their last byte.
    let is_chosen = |char: &char| match u32::from(*char) {
        ..0x3100 | 0xD700..0xE100 | 0xF800..0x10100 | 0x10FF00.. => true,
        number => number % 64 == 0,
    };
    let css: String = ('\u{80}'..=char::MAX).filter(is_chosen).flat_map(|it| [it, ' ']).collect();
    checks::tokens(&css, Idents::Spec);
}

#[test]
#[ignore = "needs the corpus"]
fn the_corpus_gives_the_specified_tokens() {
    for (_, css) in corpus().iter().filter(|(_, css)| css.len() < 300_000) {
        checks::tokens(css, Idents::Spec);
    }
}
