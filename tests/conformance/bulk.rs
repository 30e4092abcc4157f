//! The parser by masks agrees with the plain passes, also across its windows and after a hand-over.

use proptest::prelude::*;
use proptest::sample::select;
use simdcss::Idents;

use crate::support::{corpus, seeded, sites};
use crate::{checks, inputs};

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn long_sheets(css in inputs::long_sheet(), max_depth in select(&[3, 4, 6, 4096, 4096][..])) {
        checks::same_as_plain_passes(&css, Idents::Spec, max_depth);
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn short_sheets_under_a_low_limit(css in inputs::near_css(), max_depth in 0..7usize) {
        checks::same_as_plain_passes(&css, Idents::Spec, max_depth);
    }
}

#[test]
fn each_odd_item_may_lie_across_the_end_of_a_window() {
    let odd = [
        "a{*b:c;d}",
        "@i a;",
        "a:b{}",
        "a{b:{}}",
        "a{f(;)}",
        "{}",
        ";a{}",
        "}a{}",
        "<!--a{}",
        "a{(]}",
    ];
    for (item, tokens) in odd.into_iter().flat_map(|item| (1016..1025).map(move |at| (item, at))) {
        let before = "a{b:c}".repeat(tokens / 6) + &"/**/".repeat(tokens % 6);
        checks::same_as_plain_passes(&format!("{before}{item}a{{b:c}}"), Idents::Spec, 4096);
    }
}

#[test]
fn any_four_brackets_and_stops_may_end_an_attribute_of_about_one_chunk() {
    const PIECES: [&str; 7] = ["f(", "(", ")", ";b:", "[", "}", "/**/"];
    for number in 0..PIECES.len().pow(4) {
        let piece = |place| PIECES[number / PIECES.len().pow(place) % PIECES.len()];
        let end: String = (0..4).map(piece).collect();
        // With these commas, the last token is on either side of the 64th.
        for commas in [0, 54 + number % 5] {
            let css = format!("a:{}{end}", ",".repeat(commas));
            checks::same_as_plain_passes(&css, Idents::Spec, [0, 1, 2, 4096][number % 4]);
        }
    }
}

#[test]
fn pairs_that_are_far_apart_outlast_a_hand_over() {
    // The second rule is handed over after masks have linked a far pair in it.
    let far = format!("f({})", ",".repeat(65_534));
    let css = format!("a{{b:{far}}}c{{d:{far};e:{{}}}}g{{h:{far}}}");
    checks::same_as_plain_passes(&css, Idents::Spec, 4096);
}

#[test]
fn blocks_that_are_never_closed_have_room_with_one_byte_each() {
    for depth in [1, 2, 63, 64, 65, 1100] {
        checks::same_as_plain_passes(&"{".repeat(depth), Idents::Spec, 4096);
    }
}

#[test]
#[ignore = "needs the corpus and the sites"]
fn real_sheets() {
    for (_, css) in corpus().into_iter().chain(sites()) {
        let css =
            &css[..(0..=css.len().min(150_000)).rfind(|&end| css.is_char_boundary(end)).unwrap()];
        checks::same_as_plain_passes(css, Idents::Spec, 4096);
        checks::columns(css, Idents::Spec, 20);
    }
}
