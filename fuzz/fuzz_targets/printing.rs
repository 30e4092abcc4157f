//! Lossless output is the source, and normalized output parses to the same tree. It holds no
//! `</style`, is ASCII if its input is, and still declares its encoding. Lists of nodes read back, and
//! edited text parses to the edited tree.

#![no_main]

use simdcss_fuzz::{Case, checks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, choices } = Case::new(bytes);
    checks::round_trips(&css, idents, choices & 1 == 1);
    checks::lists_read_back(&css, idents, choices & 1 == 1, usize::from(choices >> 1));
    checks::edits(&css, idents, u64::from(choices));
});
