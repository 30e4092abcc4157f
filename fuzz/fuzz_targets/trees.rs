//! Every kernel and entry point gives the specification's tree and errors, however it is read.

#![no_main]

use simdcss_fuzz::{Case, checks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, choices } = Case::new(bytes);
    match choices % 6 {
        0 => checks::stylesheet(&css, idents),
        1 => checks::from_text(&css, idents),
        2 => checks::from_values(&css, idents, 4),
        3 => checks::attribute(&css, idents),
        4 => checks::queries(&css, u64::from_ne_bytes([choices; 8])),
        _ => checks::handles(&css, u64::from_ne_bytes([choices >> 2; 8])),
    }
});
