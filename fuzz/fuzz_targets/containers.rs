//! Any bytes can be read as an archive, a crawl or a data set, and no stylesheet is over the limit.
//! The files in `tests/corpora/data/stored` are seeds. The laws of items hold too.

#![no_main]

#[path = "../../tests/corpora/item_laws.rs"]
mod laws;

use std::io::Cursor;
use std::ops::ControlFlow;

use simdcss::corpus::{Reader, is_catching_panics};

const MAX_SIZE: usize = 1 << 16;

libfuzzer_sys::fuzz_target!(init: pass_caught_panics(), |bytes: &[u8]| {
    let reader = Reader::new().max_size(MAX_SIZE).include("*").unwrap();
    // A few bytes of Parquet can truly stand for billions of rows.
    let mut entries_left = 1000;
    let _ = reader.split("x", Cursor::new(bytes), |entry| {
        reader.unpack(&entry, |found| {
            match found {
                // Decoding a page can make its styles longer than it is.
                Ok(body) => assert!(body.page().is_some() || body.bytes().len() <= MAX_SIZE),
                Err(skipped) => assert!(skipped.source().starts_with('x')),
            }
            ControlFlow::Continue(())
        })?;
        entries_left -= 1;
        if entries_left == 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    laws::check(&reader, "x", bytes);
});

/// libFuzzer's hook ends the run at any panic, also at one that the Parquet reader would catch.
fn pass_caught_panics() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !is_catching_panics() {
            abort(panic);
        }
    }));
}
