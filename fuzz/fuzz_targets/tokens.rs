//! Every kernel gives the specification's tokens, and they tile the source.

#![no_main]

use simdcss_fuzz::{Case, checks};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css, idents, choices } = Case::new(bytes);
    checks::tokens(&css, idents);
    // Again, so that the text crosses the end of a register of blocks, or of a batch.
    let edge = if choices & 1 == 0 { 512 } else { 2048 };
    let filler = "name ".chars().cycle().take(edge - usize::from(choices >> 1));
    checks::tokens(&filler.chain(css.chars()).collect::<String>(), idents);
});
