//! Random text, made of the pieces that the rules of the older syntaxes turn on.

use proptest::prelude::*;
use proptest::sample::select;

#[rustfmt::skip]
const PIECES: &[&str] = &[
    " ", " ", "\t", "\n", "\r", "\r\n", "\x0C", "\0", "\x01", "\x7F", "\u{80}", "\u{9F}", "\u{A0}",
    "é", "ÿ", "\u{17F}", "\u{212A}", "↗", "🌿", "\\", "\\", "\"", "'", "/*", "*/", "*", "/", "**/",
    "(", ")", ")", "[", "]", "{", "}", ":", ";", ",", ".", "#", "@", "!", "%", "+", "-", "-", "_",
    "<!--", "<!-", "-->", "<", ">", "~", "|", "=", "^", "$", "?", "??", "0", "1", "00", "12345",
    ".5", "1e3", "a", "E", "f", "g", "k", "m", "s", "x", "em", "EX", "px", "cm", "mm", "in", "Pt",
    "pc", "deg", "rad", "Hz", "u+", "U+1f", "url(", "url(", "URL( ", "url(\"", "rl(", "\\75",
    "\\000055 ", "\\u", "\\52\r\n", "\\6c", "\\4D ", "\\6d", "\\65", "\\70", "\\x", "\\P", "\\41",
    "@import", "@PAGE", "@media", "@font-face", "@charset", "@charset ", "@\\69 m\\port", "@\\70 age",
    "@me\\64ia", "important", "!important", "! /**/", "\\49mporta\\n\\74 ", "a-long-run-of-name-characters",
];

pub fn text() -> impl Strategy<Value = String> {
    let piece = prop_oneof![
        20 => select(PIECES).prop_map(str::to_owned),
        1 => proptest::char::range('\0', '\x7F').prop_map(String::from),
    ];
    let short = prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat());
    // Repeats make runs that are long enough to be remembered, and to cross the scanner's strides.
    (short, prop_oneof![8 => Just(1), 1 => 2..24usize]).prop_map(|(text, times)| text.repeat(times))
}
