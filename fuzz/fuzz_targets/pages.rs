//! Any text can be read as a page or a component, and each place in a style leads to the character
//! of the page that it stands for. The laws of items hold too.

#![no_main]

#[path = "../../tests/corpora/item_laws.rs"]
mod laws;

use std::io::Cursor;
use std::ops::ControlFlow;

use simdcss::Encoding;
use simdcss::corpus::{Body, Reader};
use simdcss_fuzz::Case;

const NAMES: [&str; 5] = ["x.html", "x.svg", "x.vue", "x.svelte", "x.astro"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Case { css: page, choices, .. } = Case::new(bytes);
    // The first character keeps it from being taken for an archive, or for marked text.
    let page = format!(" {page}");
    let unified = page.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<Vec<char>> = unified.split('\n').map(|line| line.chars().collect()).collect();
    let reader = Reader::new().encoding(Encoding::UTF_8);
    let name = NAMES[usize::from(choices) % NAMES.len()];
    let _ = reader.split(name, Cursor::new(&page), |entry| {
        reader.unpack(&entry, |found| {
            if let Ok(body) = found {
                check_places(body, &lines);
            }
            ControlFlow::Continue(())
        })
    });
    laws::check(&reader, name, page.as_bytes());
});

fn check_places(body: Body<'_>, lines: &[Vec<char>]) {
    let decoded = simdcss::Decoder::new().protocol(body.encoding()).decode(body.bytes());
    // Entities can make a style far longer than its page.
    let letters = decoded.text().char_indices().filter(|(_, it)| it.is_ascii_alphabetic()).take(99);
    for (offset, letter) in letters {
        let Some(position) = body.position_in_page(offset) else {
            assert!(body.component().is_none() && body.page().is_some());
            continue;
        };
        let written = lines[position.line - 1][position.column - 1];
        assert!(written == letter || written == '&', "{letter} at {offset} is at {position:?}");
    }
}
