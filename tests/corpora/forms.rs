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
    let cases: [&[u8]; 5] =
        [b"a{b:\0\0}\x1A", b".caf\xE9{}\0", b"a\0{\0}\0", b"{\"a\"}", b"<!DOCTYPE html><p>404"];
    for bytes in cases {
        assert_lines(found("x", bytes), &["x = …"]);
        assert_lines(found("x.css", bytes), &["x.css = …"]);
    }
    assert_lines(found("x.css", "wOFF, GIF89a {}"), &["x.css = wOFF, GIF89a {}"]);
}

#[test]
fn what_should_be_a_stylesheet_but_plainly_is_none_has_a_reason() {
    let cases: [(&str, &[u8], &str); 5] = [
        ("x.css", BROTLI, "x.css ! it is binary data, and no stylesheet"),
        ("x.css", b"\x89PNG\r\n\x1A\n", "x.css ! it is in the PNG format, and is no stylesheet"),
        ("x.css.gz", &gzip(b"wOF2\0\x01\0\0"), "x.css.gz ! it is in the WOFF2 format…"),
        ("x.jsonl", br#"{"text": "WARC/1.1\r\n"}"#, "x.jsonl#1 ! it is in the WARC format…"),
        ("x.jsonl", br#"{"text": "PK\u0003\u0004"}"#, "x.jsonl#1 ! it is in the zip format…"),
    ];
    for (name, bytes, expected) in cases {
        assert_lines(found(name, bytes), &[expected]);
    }
    for name in ["x", "x.css"] {
        let insistent = Reader::new().format(Format::Css);
        assert_lines(found_by(&insistent, name, BROTLI), &[&format!("{name} = …")]);
    }
}

#[test]
fn text_in_utf_16_is_not_taken_for_binary_data() {
    let css: Vec<_> = "色{top:0}".repeat(9).encode_utf16().flat_map(u16::to_be_bytes).collect();
    let wide = simdcss::Encoding::for_label("utf-16be");
    assert!(Reader::new().refusal(&css, None).is_some());
    assert_eq!(Reader::new().refusal(&css, wide), None);
    assert_lines(found_by(&Reader::new().encoding(wide), "x.css", &css), &["x.css…"]);
}
