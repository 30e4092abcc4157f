//! Which responses are stylesheets and pages, and what is made of those that are cut short.

use std::io::Read;

use flate2::read::{DeflateEncoder, ZlibEncoder};

use crate::make::{BROTLI, HTTP, REPEATED, arc, chunked, gzip, http, record, zstd};
use crate::{assert_lines, found};

/// What a response gives, without its source.
fn response(url: &str, status: u16, headers: &str, body: impl AsRef<[u8]>) -> String {
    let lines = found("x", record("response", url, HTTP, &http(status, headers, body)));
    lines.join(" | ").replace(&format!("x!{url}"), "").trim_start().into()
}

fn css(headers: &str, body: impl AsRef<[u8]>) -> String {
    response("u", 200, &format!("Content-Type: text/css\n{headers}"), body)
}

#[test]
fn the_type_is_extracted_as_in_fetch() {
    let (koi, unnamed, none) = ("= И", "= \u{FFFD}", "");
    for (types, expected) in [
        ("TEXT/CSS ; a=\"b;charset=latin1,\\\"\"; CHARSET=\"koi8\\-r\"x; charset=latin1", koi),
        ("text/css;charset=;flag;charset=koi8-r", koi),
        ("text/css;charset=koi8-r, text/css", koi),
        ("text/css;charset=koi8-r|*/*|nonsense|", koi),
        ("text/plain, text/css;charset=koi8-r", koi),
        ("text/css;charset=koi8-r, text/plain, text/css", unnamed),
        ("text/css;charset =koi8-r", unnamed),
        ("text/css;xcharset=koi8-r", unnamed),
        ("text/css;charset='koi8-r'", unnamed),
        ("text/css, text/plain", none),
        ("text/css charset=koi8-r", none),
    ] {
        let headers: Vec<_> = types.split('|').map(|it| format!("Content-Type: {it}")).collect();
        assert_eq!(response("u", 200, &headers.join("\n"), b"\xE9"), expected, "{types}");
    }
}

#[test]
fn a_response_without_a_type_is_sniffed() {
    let (page, style) = ("\n<P style=a>", "#attribute-1 = a");
    let svg = "<?xml version='1.0'?><svg xmlns='http://www.w3.org/2000/svg' style='a'/>";
    let cases: [(&str, &str, &[u8], &str); 12] = [
        ("u", "A: b", page.as_bytes(), style),
        ("u", "Content-Type: unknown/unknown", page.as_bytes(), style),
        ("u", "Content-Type: html\nContent-Encoding: gzip", &gzip(page), style),
        ("u", "Transfer-Encoding: chunked", &chunked(page), style),
        ("u", "X-Content-Type-Options: NoSniff, b", page.as_bytes(), ""),
        ("u", "Content-Type: text/plain", page.as_bytes(), ""),
        ("u", "A: b", b"<pre style=a>", ""),
        ("u", "A: b", svg.as_bytes(), style),
        ("u", "Content-Type: image/svg+xml", b"<svg style='a'/>", style),
        ("u", "Content-Type: application/atom+xml", svg.as_bytes(), style),
        ("u", "Content-Type: text/xml", b"<a style='b'><", ""),
        ("a.css?b.js", "A: b", b"a{}", "= a{}"),
    ];
    for (url, headers, body, expected) in cases {
        assert_eq!(response(url, 200, headers, body), expected, "{headers}");
    }
}

#[test]
fn a_short_or_partial_body_is_flagged() {
    let (whole, cut) = ("= a{}", "= a{} (truncated)");
    for (status, headers, expected) in [
        (200, "Content-Length: 3", whole),
        (200, "Content-Length: 4, 4", cut),
        (200, "Content-Length: 4, 5", whole),
        (200, "Content-Length: 4\nContent-Encoding: UTF-8", cut),
        (200, "Content-Length: 23\nContent-Encoding: gzip", whole),
        (200, "Content-Length: 230\nContent-Encoding: gzip", cut),
        (206, "Content-Range: bytes 0-2/3", whole),
        (206, "Content-Range: bytes 0-2/9", cut),
        (206, "Content-Range: bytes 6-8/9", cut),
        (206, "Content-Range: bytes 0-2/*", cut),
    ] {
        let headers = format!("Content-Type: text/css\n{headers}");
        assert_eq!(response("u", status, &headers, "a{}"), expected, "{headers}");
    }
    // Cut between two gzip members, the body itself shows nothing.
    let first = gzip("a{}");
    for (len, expected) in [(first.len(), whole), (first.len() + 20, cut)] {
        let headers = format!("Content-Encoding: gzip\nContent-Length: {len}");
        assert_eq!(css(&headers, &first), expected);
    }
}

#[test]
fn several_ranges_are_joined_without_their_framing() {
    let ranges = |kind| {
        let part = |(range, data)| {
            format!(
                "\r\n--B\r\nContent-Type: {kind}\r\nContent-Range: bytes {range}/9\r\n\r\n{data}"
            )
        };
        [("0-2", "a{}"), ("6-8", "c{}")].map(part).concat() + "\r\n--B--\r\n"
    };
    let read =
        |body: &str| response("u", 206, "Content-Type: multipart/byteranges; boundary=B", body);
    let body = ranges("text/css");
    assert_eq!(read(&body), "= a{}c{} (truncated)");
    assert_eq!(read(&body[..body.len() - 5]), "= a{}c{} (truncated)");
    assert_eq!(read(&body[..body.len() - 20]), "= a{} (truncated)");
    assert_eq!(read(&ranges("video/mp4")), "");
}

#[test]
fn a_body_cut_at_any_byte_gives_a_flagged_start_of_its_text() {
    let (plain, level) = (REPEATED.as_bytes(), flate2::Compression::fast());
    let all = |mut from: Box<dyn Read>| {
        let mut bytes = Vec::new();
        from.read_to_end(&mut bytes).map(|_| bytes).unwrap()
    };
    for (headers, body) in [
        ("Transfer-Encoding: chunked", chunked(plain)),
        ("Content-Encoding: gzip", gzip(plain)),
        ("Content-Encoding: zstd", zstd(plain)),
        ("Content-Encoding: br", BROTLI.into()),
        ("Content-Encoding: deflate", all(Box::new(ZlibEncoder::new(plain, level)))),
        ("Content-Encoding: deflate", all(Box::new(DeflateEncoder::new(plain, level)))),
        ("Content-Encoding: gzip\nTransfer-Encoding: chunked", chunked(gzip(plain))),
    ] {
        let mut longest = 0;
        for len in 1..body.len() {
            let line = css(headers, &body[..len]);
            // After its last chunk has begun, a body lacks nothing.
            let whole =
                line.strip_prefix("= ").filter(|&it| it == REPEATED && headers.contains("chunked"));
            let text = whole.or_else(|| line.strip_prefix("= ")?.strip_suffix(" (truncated)"));
            assert!(text.is_some_and(|it| REPEATED.starts_with(it)), "{headers}, {len}: {line}");
            longest = longest.max(text.unwrap().len());
        }
        assert!(longest >= 8 || headers.contains("br"), "{headers}: {longest}");
    }
}

#[test]
fn what_follows_a_compressed_body_is_ignored() {
    for (name, body) in [("gzip", gzip(REPEATED)), ("zstd", zstd(REPEATED)), ("br", BROTLI.into())]
    {
        for rest in ["\n", "<!-- cached -->"] {
            let line = css(&format!("Content-Encoding: {name}"), [&body, rest.as_bytes()].concat());
            assert_eq!(line, format!("= {REPEATED}"), "{name}");
        }
    }
}

#[test]
fn framing_and_compressed_bytes_are_never_a_stylesheet() {
    const CHUNKED: &str = "Transfer-Encoding: chunked";
    let cases: [(&str, &[u8], &str); 10] = [
        ("A: b", &chunked("a{}"), "= a{}"),
        (CHUNKED, b"3\r\na{}\n3\r\nb{}\n0\r\n\r\n", "= a{}b{}"),
        (CHUNKED, b"3\r\na{}\r\nnot a size\r\nb{}\r\n0\r\n\r\n", "= a{} (truncated)"),
        (CHUNKED, b"7\r\na{}\r\n3\r\nb{}\r\n0\r\n\r\n", "= a{} (truncated)"),
        (CHUNKED, &chunked("{\"error\":1}"), "= {\"error\":1}"),
        (CHUNKED, b"3?\r\na{}\r\n0\r\n\r\n", "! its body is in chunks, but…"),
        ("A: b", BROTLI, "! its body is binary data…"),
        ("Content-Encoding: gzip", &gzip(REPEATED)[3..], "! its body is binary data…"),
        ("Content-Encoding: dcb", BROTLI, "! its content encoding dcb is not supported"),
        ("A: b", b"\x04\x22\x4D\x18\x64\x40", "! its body is in the lz4 format…"),
    ];
    for (headers, body, expected) in cases {
        assert_lines(vec![css(headers, body)], &[expected]);
    }
}

#[test]
fn a_response_without_headers_is_all_body() {
    let read = |url, block: &str| found("x", record("response", url, HTTP, block.as_bytes()));
    assert_eq!(read("a.css", "html{}\n\nb{}"), ["x!a.css = html{}\n\nb{}"]);
    assert_eq!(read("u", "<p style=a>\n\n"), ["x!u#attribute-1 = a"]);
    assert_eq!(read("u", "ICY 200 OK\r\nContent-Type: text/css\r\n\r\na{}"), ["x!u = a{}"]);
}

#[test]
fn headers_are_found_after_an_empty_line_and_whatever_the_record_says() {
    let block = http(200, "Content-Type: text/css", "a{}");
    for start in ["", "\r\n", "\n\n "] {
        let block = [start.as_bytes(), &block].concat();
        for kind in ["response", "resource"] {
            for stated in [HTTP, "Content-Type: text/css\n", "Content-Type: message/http\n"] {
                assert_eq!(found("x", record(kind, "a.css", stated, &block)), ["x!a.css = a{}"]);
            }
        }
        assert_eq!(found("x", arc(&[("u:a", "text/css", block)])), ["x!u:a = a{}"]);
        assert_lines(found("x", record("response", "a.css", HTTP, start.as_bytes())), &[]);
    }
}

#[test]
fn a_short_stream_without_its_header_is_not_taken_for_text() {
    let deflate =
        b"\xD3\x2B\xCE\x48\x4C\xC9\x2F\xD7\xCD\xCB\xCF\x4B\xAD\x4E\xCA\xAF\xD0\x85\xF0\xAD\
        \x40\x7C\xC5\xCC\xDC\x82\xFC\xA2\x92\xC4\xBC\x92\x5A\0";
    for body in [&b"\x8B\x0C\x80abcdefghijklmnopq{top:1px}\x03"[..], deflate] {
        assert_lines(vec![css("A: b", body)], &["! its body is binary data…"]);
    }
    for first in b' '..=b'~' {
        let line = css("A: b", [&[first], &b"a{content:'\xE9'}"[..]].concat());
        assert!(line.starts_with("= "), "{line}");
    }
}
