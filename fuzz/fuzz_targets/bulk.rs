//! The scanner, the parser by masks and the columns are right on texts of many windows.
//!
//! A fuzzer seldom grows an input that far. So the byte 0xFF splits the input into parts, and the first
//! byte of each part but the first says how often the rest of it is repeated.

#![no_main]

use simdcss::{Arena, Idents, Parser};
use simdcss_fuzz::{Case, checks};

/// Three windows of the parser, even if each token takes several bytes.
const LONGEST: usize = 12 << 10;

fn is_shallow(css: &str, idents: Idents) -> bool {
    Parser::new().idents(idents).max_depth(200).parse_component_values(&Arena::new(), css).is_ok()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut parts = bytes.split(|&byte| byte == 0xFF);
    let mut text = parts.next().unwrap_or_default().to_vec();
    for (&times, part) in parts.filter_map(<[u8]>::split_first) {
        let room = LONGEST.saturating_sub(text.len()) / part.len().max(1);
        text.extend(part.repeat(usize::from(times).min(room)));
    }
    let Case { css, idents, choices } = Case::new(&text);
    match choices % 4 {
        0 => checks::tokens(&css, idents),
        // That check recurses on the depth.
        1 if is_shallow(&css, idents) => checks::columns(&css, idents, 3),
        2 => checks::same_as_plain_passes(&css, idents, usize::from(choices / 4)),
        _ => checks::same_as_plain_passes(&css, idents, 200),
    }
});
