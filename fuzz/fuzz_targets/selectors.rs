//! Selectors and validation keep their laws on any text.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/grammar/laws.rs"]
mod laws;

use std::cell::RefCell;

use simdcss::grammar::Validator;

thread_local! {
    static VALIDATOR: RefCell<Validator> = Validator::new().into();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let css = String::from_utf8_lossy(bytes);
    laws::of_selectors(&css);
    VALIDATOR.with_borrow_mut(|validator| laws::of_validation(&css, validator));
});
