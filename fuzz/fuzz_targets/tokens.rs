//! Every kernel gives the specification's tokens, and they tile the source.

#![no_main]

use simdcss_fuzz::{Case, checks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, .. } = Case::new(bytes);
    checks::tokens(&css, idents);
});
