//! Rows as columns, in Parquet and in Arrow, from the library.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::{support, table_laws};

/// Pieces that reach every column. Some names have a capital just before or after 16 and 32 bytes.
const PIECES: &[&str] = &[
    "a{",
    ".b.c#d,e[f]:is(.g,h)::after{",
    "}",
    "@Media (a:1)",
    ";b:",
    ";--C:",
    ";unicode-range:U+1-2,u+3;",
    "!important",
    " ",
    "\n",
    "/**/",
    "/*# sourceMappingURL=a",
    "@import'a'",
    "0",
    "-0",
    "1.5Em",
    "5%",
    "1e999",
    "#fff",
    " red ",
    " Menu ",
    "=",
    "rgb(1 2 3)",
    "color-mix(in lab,tan,lch(1e99 1e99 9)",
    "hsl(var(--a))",
    ";color:",
    ";font:",
    ",",
    "\"a",
    "'\\41 '",
    "url(a)",
    "Url(",
    "\\",
    "\0",
    "é",
    "f(",
    "--F(",
    "a_cdefghijklmnoP(",
    "abcdefghijklmnopQ(",
    "abcdefghijklmnopabcdefghijklmnoP(",
    "abcdefghijklmnopabcdefghijklmnopQ(",
    "abcdefghijklmnopabcdefghijklmnop",
    "(",
    ")",
    ")",
    ")",
    "[",
    "]",
];

/// Pieces, of which a few are repeated enough to fill a window of values or a block of integers.
fn css() -> impl Strategy<Value = String> {
    let piece = (select(PIECES), prop_oneof![60 => Just(1), 1 => 2..700_usize]);
    vec(piece.prop_map(|(piece, times)| piece.repeat(times)), 0..40)
        .prop_map(|pieces| format!("a{{b:{}", pieces.concat()))
}

const SELECTOR_PIECES: &[&str] = &[
    "a",
    "B",
    "*",
    ".c",
    ".D\\:e",
    "#F",
    " ",
    ">",
    " + ",
    ",",
    "&",
    ":Hover",
    ":before",
    "::After",
    "::x",
    "/**/",
    "n|",
    "[G=h]",
    ":not(.i,j)",
];

/// Many rules, of which some have valid selectors.
fn rules() -> impl Strategy<Value = String> {
    let rule = vec(select(SELECTOR_PIECES), 1..7).prop_map(|pieces| pieces.concat() + "{}");
    vec(rule, 0..200).prop_map(|rules| rules.concat())
}

/// Keys whose differences take any number of bits, and overflow.
fn key() -> impl Strategy<Value = i64> {
    let any_width = (any::<i64>(), 0..64_u32).prop_map(|(key, shift)| key >> shift);
    prop_oneof![4 => any_width, 1 => select(vec![i64::MIN, -1, 0, i64::MAX])]
}

proptest! {
    #![proptest_config(support::seeded(150))]

    #[test]
    fn batches_have_the_rows_of_the_tabulator(
        sheets in vec((key(), prop_oneof![3 => css(), 1 => rules()]), 1..5),
        size in select(vec![500, 20_000, 1 << 20]),
    ) {
        let sheets: Vec<_> = sheets.iter().map(|(key, css)| (*key, &**css)).collect();
        table_laws::check(&sheets, size);
    }
}

#[test]
fn a_spelling_may_be_of_two_kinds() {
    table_laws::check(&[(0, "a{b:\"c\n;d:\"c"), (2, "a{b:\\\n;d:\\"), (4, "a{b:\"c\n")], 1 << 20);
}

#[test]
fn a_function_may_reach_over_several_windows() {
    let arguments = "1 g(2) [3] ".repeat(400);
    table_laws::check(&[(0, &format!("a{{b:F({arguments}) 4;c:5}}"))], 10_000);
}

#[test]
fn dictionaries_of_every_width_are_read_back() {
    for count in [1, 2, 3, 5, 16, 17, 256, 257, 65_537] {
        let names: String = (0..count).map(|index| format!(" n{index}")).collect();
        table_laws::check(&[(1, &format!("a:{names}"))], 1 << 30);
    }
}

#[test]
#[ignore = "needs SIMDCSS_SHARED"]
fn batches_of_the_corpus_have_the_rows_of_the_tabulator() {
    for (_, css) in support::corpus().iter().filter(|(_, css)| css.len() < 300_000) {
        table_laws::check(&[(0, css)], 1 << 20);
    }
}
