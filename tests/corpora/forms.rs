//! What is made of a file whose name tells little.

use simdcss::corpus::{Format, Reader};

use crate::make::{BROTLI, gzip};
use crate::{assert_lines, found, found_by};

#[test]
fn binary_data_is_refused_by_its_name_if_that_is_known() {
    let lz4 = b"\x04\x22\x4D\x18\x64\x40\xA7\x03\0\0\x80a{}";
    let unknown = "! it is binary data in no known format…";
    let cases: [(&str, &[u8], &str); 12] = [
        ("x", b"ORC\n\x06\x12\x04", "! it is in the ORC format…"),
        ("x", &[b"\x80\x04\x95\x08\x02\0\0\0\0\0\0", &b"a{}".repeat(170)[..]].concat(), unknown),
        ("x.svg", b"\xFF\xFE\0\0<\0\0\0", "! it is in the UTF-32 format…"),
        ("x", &[0, 1, 0, 2].repeat(99), unknown),
        ("x.css.lz4", lz4, "! it is in the lz4 format…"),
        ("x.css", lz4, "! it is in the lz4 format…"),
        ("x", b"%PDF-1.7\n", "! it is in the PDF format…"),
        ("x", &gzip(b"\x89PNG\r\n\x1A\n"), "! it is in the PNG format…"),
        ("x.json.snappy", b"\0\0\0\x09\0\0\0\x0B\x09", "! it is in the Snappy format…"),
        ("x", BROTLI, unknown),
        ("x.html", BROTLI, unknown),
        ("x.jsonl", &[0; 99], unknown),
    ];
    for (name, bytes, expected) in cases {
        assert_lines(found(name, bytes), &[&format!("{name} {expected}")]);
    }
}

#[test]
fn a_stylesheet_is_read_despite_stray_bytes() {
    assert_lines(found("x.css", BROTLI), &["x.css = …"]);
    assert_lines(found_by(&Reader::new().format(Format::Css), "x", BROTLI), &["x = …"]);
    let cases: [&[u8]; 5] =
        [b"a{b:\0\0}\x1A", b".caf\xE9{}\0", b"a\0{\0}\0", b"{\"a\"}", b"<!DOCTYPE html><p>404"];
    for bytes in cases {
        assert_lines(found("x", bytes), &["x = …"]);
    }
}
