//! An owned copy of any tree reads as the tree does.

#![no_main]

#[path = "../../tests/embedding/copies.rs"]
mod copies;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let kernels: Vec<_> = simdcss::Kernel::available().collect();
    let parser = simdcss::Parser::new().kernel(kernels[bytes.len() % kernels.len()]);
    copies::read_as_their_originals(parser, &String::from_utf8_lossy(bytes));
});
