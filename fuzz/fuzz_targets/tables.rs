//! Batches, and their Parquet and Arrow, have the rows of the tabulator for any text.

#![no_main]

#[path = "../../tests/corpora/table_laws.rs"]
mod laws;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The last byte chooses the size of a batch and the steps between the keys. U+0001 parts sheets.
    let (&choices, text) = bytes.split_last().unwrap_or((&0, &[]));
    let text = String::from_utf8_lossy(text);
    let key = |index: usize| (index as i64).wrapping_mul(0x5851_F42D_4C95_7F2D >> (choices & 63));
    let sheets: Vec<_> = text.split('\x01').enumerate().map(|(at, css)| (key(at), css)).collect();
    laws::check(&sheets, [1 << 20, 8000, 1000, 100][usize::from(choices >> 6)]);
});
