//! Any text compiles as a grammar or is refused, and any value then matches it or does not. The
//! first line is the grammar, and the rest the value.
//!
//! The whole text is also checked as a stylesheet, with dialects and without, and as a declaration
//! whose parts move into variables.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/grammar/laws.rs"]
mod laws;

thread_local! {
    static TOOLS: std::cell::RefCell<laws::Tools> = laws::Tools::new().into();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let (syntax, css) = text.split_once('\n').unwrap_or((&text, ""));
    laws::of_grammars(syntax, css);
    TOOLS.with_borrow_mut(|tools| {
        laws::of_checking(&text, tools);
        laws::of_variables(&text, tools);
    });
});
