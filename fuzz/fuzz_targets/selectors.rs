//! Selectors and validation keep their laws on any text.

#![no_main]

#[allow(dead_code)]
#[path = "../../tests/grammar/laws.rs"]
mod laws;

use std::cell::RefCell;

use simdcss::grammar::Validator;

thread_local! {
    static VALIDATORS: RefCell<[Validator; 2]> = [Validator::new(), Validator::all()].into();
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let css = String::from_utf8_lossy(bytes);
    laws::of_selectors(&css);
    VALIDATORS.with_borrow_mut(|all| all.iter_mut().for_each(|it| laws::of_validation(&css, it)));
});
