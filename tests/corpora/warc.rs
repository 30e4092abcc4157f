use std::io::Read;

use flate2::read::{DeflateEncoder, ZlibEncoder};
use simdcss::corpus::Reader;

use crate::make::{
    BROTLI, HTTP, REPEATED, chunked, css_response, cut, gzip, http, record, spoiled, stored_gzip,
    zstd,
};
use crate::{Folder, assert_lines, found, found_by};

const CHUNKED: &str = "Transfer-Encoding: chunked";

fn response(warc: &str, headers: &str, body: impl AsRef<[u8]>) -> Vec<String> {
    let block = http(200, &format!("Content-Type: text/css\n{headers}"), body);
    found("x", record("response", "<u>", &format!("{HTTP}{warc}"), &block))
}

fn all(mut from: impl Read) -> Vec<u8> {
    let mut bytes = Vec::new();
    from.read_to_end(&mut bytes).map(|_| bytes).unwrap()
}

#[test]
fn codings_are_undone() {
    let (plain, level) = (REPEATED.as_bytes(), flate2::Compression::fast());
    for (headers, body) in [
        (CHUNKED, chunked(plain)),
        ("content-encoding:GZIP", gzip(plain)),
        ("Content-Encoding: br", BROTLI.into()),
        ("Content-Encoding: zstd", zstd(plain)),
        ("Content-Encoding: deflate", all(ZlibEncoder::new(plain, level))),
        ("Content-Encoding: deflate", all(DeflateEncoder::new(plain, level))),
        ("Transfer-Encoding: chunked\nContent-Encoding: br,\n gzip", chunked(gzip(BROTLI))),
        ("Transfer-Encoding: chunked\nContent-Encoding: gzip", gzip(plain)),
        ("a line without a colon", gzip(plain)),
    ] {
        assert_eq!(response("", headers, body), [format!("x!u = {REPEATED}")], "{headers}");
    }
}

#[test]
fn a_body_that_is_already_plain_is_taken_as_it_is() {
    let mut bodies =
        Vec::from(["", "dd\r\n{ top: 0 }", "a\n{ top: 0 }\nb\n{}\n"].map(String::from));
    bodies.extend((' '..='~').map(|first| format!("{first}a {{ color: red }}")));
    let codings =
        ["gzip", "br", "deflate", "zstd", "utf-8"].map(|it| format!("Content-Encoding: {it}"));
    for headers in codings.iter().map(String::as_str).chain([CHUNKED]) {
        for body in &bodies {
            assert_eq!(response("", headers, body), [format!("x!u = {body}")], "{headers}");
        }
    }
}

#[test]
fn a_truncated_record_is_read_as_far_as_it_goes_and_flagged() {
    const MARK: &str = "WARC-Truncated: length\n";
    for (warc, headers, body, expected) in [
        (MARK, "A: b", b"a{top".to_vec(), "a{top"),
        (MARK, "A: b", gzip("a{}")[..1].into(), ""),
        (MARK, CHUNKED, b"ff\r\na{top".into(), "a{top"),
        ("", CHUNKED, b"2\r\na{\r\nff\r\ntop".into(), "a{top"),
        ("", "Content-Encoding: gzip", cut(stored_gzip("a{top:0;}"), "top:0;"), "a{top"),
    ] {
        assert_eq!(response(warc, headers, body), [format!("x!u = {expected} (truncated)")]);
    }
    let block = http(200, "Content-Type: text/css", "a{");
    let folder = Folder::with(&[("x", record("response", "u", &format!("{HTTP}{MARK}"), &block))]);
    assert_eq!(folder.run("parse x").json()["truncated"], true);
    let run = folder.run("stats --format json x");
    assert_eq!((run.status, &run.json()["truncated"]), (0, &1.into()));
    assert!(run.stderr.starts_with("simdcss: x!u: the record is truncated"), "{run:?}");
}

#[test]
fn only_stylesheets_and_pages_with_a_body_are_read() {
    let css = |status| http(status, "Content-Type: Text/CSS; Charset=\"koi8-r\"", b"\xE9");
    let page = http(404, "Content-Type: text/html;charset=koi8-r", b"<p style=\xE9>");
    let records = [
        record("warcinfo", "", "Content-Type: application/warc-fields\n", b"software: x"),
        record("request", "a", HTTP, &css(200)),
        record("revisit", "b", HTTP, &http(200, "Content-Type: text/css", "")),
        record("response", "c", HTTP, &css(304)),
        record("response", "d", HTTP, &http(200, "Content-Type: image/png", css_response("e", ""))),
        record("response", "dns:f", "Content-Type: text/dns\n", b"1"),
        record("response", "g", HTTP, &[&b"HTTP/1.1 100 Continue\r\n\r\n"[..], &css(200)].concat()),
        record("response", "h", HTTP, &page),
        record("resource", "i", "Content-Type: text/css\n", b"i{}"),
    ];
    let expected = ["x!g = И", "x!h#attribute-1 = И", "x!i = i{}"];
    for bytes in [records.concat(), gzip(records.concat()), records.each_ref().map(gzip).concat()] {
        assert_lines(found("x", &bytes), &expected);
        assert_lines(
            found_by(&Reader::new().inline(false), "x", bytes),
            &[expected[0], expected[2]],
        );
    }
}

#[test]
fn a_long_url_is_cut() {
    let url = "é".repeat(5000);
    assert_eq!(found("x", css_response(&url, "")), [format!("x!{}… = ", &url[..2 * 4096])]);
}

#[test]
fn damage_costs_only_its_record() {
    let [a, b, c] =
        [("a", "a{}"), ("b", "bbbbbb{}"), ("c", "c{}")].map(|it| css_response(it.0, it.1));
    let members = || [&a, &b, &c].map(stored_gzip);
    let mut headless = members();
    headless[1][2] = 0;
    let bad_body = css_response("b", spoiled(stored_gzip("bbbbbb{}"), "bbbbbb"));
    let bomb = css_response("b", gzip(" ".repeat(1 << 20)));
    let (first, last) = ("x!a = a{}", "x!c = c{}");
    let corrupt = "x!b ! cannot read it: the gzip data is corrupt…";
    let (start, lost) = ("x!b = bbb (truncated)", "x!b ! it is truncated…");
    let too_long = String::from_utf8(b.clone()).unwrap().replace("Length: ", "Length: 9");
    let cases: [(Vec<u8>, &[&str]); 9] = [
        (spoiled(members().concat(), "bbbbbb"), &[first, corrupt, last]),
        (headless.concat(), &[first, "x ! cannot read it: the gzip data is corrupt…", last]),
        ([&*a, &bad_body, &c].concat(), &[first, corrupt, last]),
        ([&*a, &bomb, &c].concat(), &[first, "x!b ! the stylesheet is larger…", last]),
        (
            [&*a, &spoiled(b.clone(), "Length"), &c].concat(),
            &[first, "x ! some of it is not…", last],
        ),
        (cut([&*a, &b].concat(), "bbbbbb"), &[first, start, lost]),
        ([&*a, too_long.as_bytes(), &c].concat(), &[first, "x!b = bbbbbb{} (truncated)", lost]),
        (cut([&*a, &b].concat(), "URI: b"), &[first, "x ! it is truncated…"]),
        (cut(members().concat(), "bbbbbb"), &[first, start, lost]),
    ];
    for (bytes, expected) in cases {
        assert_lines(found_by(&Reader::new().max_size(9999), "x", bytes), expected);
    }
}

#[test]
fn a_record_of_a_false_length_is_flagged_and_has_none_of_the_next() {
    let [a, b, c] = ["a", "b", "c"].map(|it| css_response(it, format!("{it}{{}}{:200}z{{}}", "")));
    let len = http(200, "Content-Type: text/css", "").len() + 206;
    let stating = |false_len: usize| {
        let text = String::from_utf8(a.clone()).unwrap();
        let a = text.replace(&format!("Length: {len}"), &format!("Length: {false_len}"));
        found("x", [a.as_bytes(), &b, &c].concat())
    };
    let (junk, last) = ("x ! some of it is not…", "x!c = c{}…");
    assert_lines(stating(len - 203), &["x!a = a{} (truncated)", junk, "x!b = b{}…", last]);
    assert_lines(
        stating(len + 250),
        &[&format!("x!a = a{{}}{:200}z{{}} (truncated)", ""), junk, last],
    );
    // Some writers leave out the line ends between records.
    let joined = [css_response("a", "a{}").trim_ascii_end(), &c].concat();
    assert_lines(found("x", joined), &["x!a = a{}", last]);
}

#[test]
fn no_false_length_puts_framing_in_a_sheet() {
    let block = |name| http(200, "Content-Type: text/css", format!("{name}{{}}"));
    let [a, b, c] = ["a", "b", "c"].map(|it| record("response", it, HTTP, &block(it)));
    let (a, len) = (String::from_utf8(a).unwrap(), block("a").len());
    // From just past the line ends after the record, to just before the end of the next.
    for more in 5..b.len() {
        let a = a.replace(&format!("Length: {len}"), &format!("Length: {}", len + more));
        let lines = found("x", [a.as_bytes(), &b, &c].concat());
        assert_lines(lines, &["x!a = a{} (truncated)", "x ! some of it is not…", "x!c = c{}"]);
    }
}

#[test]
fn a_crawl_can_go_on_right_after_a_record_that_was_cut() {
    let a = cut(css_response("a", "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"), &"a".repeat(30));
    let lines = found("x", [a, css_response("b", "b{}"), css_response("c", "c{}")].concat());
    assert_lines(lines, &["x!a = aaaaaaaaaaaaaaa (truncated)", "x ! some of it…", "x!c = c{}"]);
}

#[test]
fn a_corrupt_member_that_decodes_to_more_than_its_record_gives_no_sheet() {
    let longer = String::from_utf8(css_response("a", "a{}")).unwrap().replace("a{}", "junk junk\n");
    let members = [spoiled(stored_gzip(longer), "junk"), stored_gzip(css_response("b", "b{}"))];
    let expected = ["x!a ! cannot read it: the gzip data is corrupt…", "x!b = b{}"];
    assert_lines(found("x", members.concat()), &expected);
}

#[test]
fn a_corrupt_zstd_frame_costs_only_its_record() {
    let [a, b, c] = ["a", "b", "c"].map(|it| zstd(css_response(it, format!("{it}{{}}"))));
    let spoil = |place: usize| {
        let mut b = b.clone();
        b[place] ^= 1;
        found("x", [&*a, &b, &c].concat())
    };
    let (first, last) = ("x!a = a{}", "x!c = c{}");
    let corrupt = "! cannot read it: the zstd data is corrupt…";
    assert_lines(spoil(0), &[first, &format!("x {corrupt}"), last]);
    assert_lines(spoil(b.len() - 1), &[first, &format!("x!b {corrupt}"), last]);

    // The dictionary still serves the frame after the damage.
    let mut file = include_bytes!("data/stored/dictionary.warc.zst").to_vec();
    let expected = found("x", &file).pop();
    let last_frame = memchr::memmem::rfind(&file, b"\x28\xB5\x2F\xFD").unwrap();
    file.splice(last_frame..last_frame, *b"junk");
    assert_eq!(found("x", file).pop(), expected);
}
