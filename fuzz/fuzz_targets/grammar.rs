//! Any text compiles as a grammar or is refused, and any value then matches it or does not. The
//! first line is the grammar, and the rest the value.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/grammar/laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let (syntax, css) = text.split_once('\n').unwrap_or((&text, ""));
    laws::of_grammars(syntax, css);
});
