//! Copying a plain token must give what rewriting it would.

use alloc::string::String;

use proptest::prelude::*;

use super::writer::Writer;
use crate::scan::tests::{idents, seeded};
use crate::{Arena, Idents, Parser};

#[rustfmt::skip]
const PIECES: &[&str] = &[
    "a", "a:", "--", "--x:", "-", "e", "e3", "1", "1e3", ".5", "+", ".", "%", "#", "@", "@charset",
    "{", "{", "}", ";", "(", ")", "[", "f(", ",", "!", "*", "/", "<", "</", "style", "<!", ">", "-->",
    " ", " ", "\n\t", "/**/", "/**/", "\\:", "\\\\", "\\<", "\\/", "\\-", "\\65", "\\31 ", "\\\n", "\\",
    "\"x\"", "'\"'", "\"", "url(a)", "url(", "é", "↗", "\u{FEFF}", "\0", "\x01", "\x7F",
    "\\e9", "\\9", "\\0 ", "\\3c", "</style",
    "a-name-that-is-longer-than-a-short-piece",
];

fn printed(css: &str, idents: Idents, ascii_only: bool, rewrites_all: bool) -> String {
    let (arena, mut text) = (Arena::new(), String::new());
    let block = Parser::new().idents(idents).parse_block_contents(&arena, css).unwrap().value();
    let mut writer = Writer::new(&mut text, css.len(), ascii_only);
    writer.rewrites_all = rewrites_all;
    writer.block(block).and_then(|()| writer.finish()).unwrap();
    text
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn copied_tokens_are_as_they_would_be_rewritten(
        pieces in prop::collection::vec(prop::sample::select(PIECES), 0..30),
        times in prop_oneof![9 => Just(1), 1 => 2..80usize],
        idents in idents(),
        ascii_only: bool,
    ) {
        let css = (String::from("a:") + &pieces.concat() + ";").repeat(times);
        prop_assert_eq!(printed(&css, idents, ascii_only, false), printed(&css, idents, ascii_only, true));
    }
}

#[test]
fn the_tokens_of_a_unicode_range_are_copied_with_no_comment_between_them() {
    let arena = Arena::new();
    let parsed = Parser::new().parse_declaration(&arena, "unicode-range:U+4U").unwrap();
    let values = parsed.value().unwrap().values();
    assert_eq!(values.tokens().len(), 2);
    assert_eq!(crate::Serializer::normalized().to_string(values), "U+4U");
}
