//! Any text is read as a number, a colour, a condition and a value with `var()`, or is refused. If it
//! has the form `property: value`, it is split too.

#![no_main]

#[path = "../../tests/typed/laws.rs"]
mod laws;

use std::cell::RefCell;

use simdcss::grammar::{Property, Validator};
use simdcss::typed::Splitter;

thread_local! {
    /// Compiling the grammars anew for each input would take most of the time.
    static TOOLS: RefCell<(Splitter, Validator)> = RefCell::new((Splitter::new(), Validator::all()));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let declaration =
        text.split_once(':').and_then(|(name, value)| Some((Property::named(name)?, value)));
    let css = declaration.map_or(&*text, |(_, value)| value);
    laws::of_values(css);
    laws::of_substitution(css);
    TOOLS.with_borrow_mut(|(splitter, validator)| {
        laws::of_conditions(validator, css);
        if let Some((property, value)) = declaration {
            laws::of_splitting(splitter, property, value);
        }
    });
});
