//! Lossless output is the source, and normalized output parses to the same tree.

#![no_main]

use simdcss_fuzz::{Case, checks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, choices } = Case::new(bytes);
    checks::round_trips(&css, idents, choices & 1 == 1);
});
