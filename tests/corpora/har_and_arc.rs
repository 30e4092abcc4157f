use serde_json::{Value, json};
use simdcss::corpus::{Format, Reader};

use crate::make::{arc, chunked, cut, gzip, har, http, spoiled, stored_gzip};
use crate::{assert_lines, found, found_by};

fn response(status: i32, kind: &str, content: Value) -> Value {
    let headers = [("content-type", kind), ("content-encoding", "br"), ("content-length", "99")];
    let headers = headers.map(|(name, value)| json!({"name": name, "value": value}));
    json!({"status": status, "headers": headers, "content": content})
}

#[test]
fn har_gives_the_bodies_that_were_saved_and_names_the_others() {
    let koi = "text/css; charset=koi8-r";
    let log = har(&[
        response(200, koi, json!({"text": "é"})),
        response(200, koi, json!({"text": "6Q\n", "encoding": "base64"})),
        response(304, koi, json!({"text": "cached"})),
        response(200, "text/html", json!({"text": "<meta charset=koi8-r><p style=é>"})),
        response(200, koi, json!({"size": 0})),
        response(200, koi, json!({"size": 9})),
        response(200, koi, json!({"text": "?", "encoding": "base64"})),
        json!("not a response"),
        response(200, koi, json!({"text": "a{", "size": 99})),
        response(404, koi, json!({"text": "no"})),
        response(302, "text/html", json!({"size": -1})),
        response(-1, koi, json!({"size": -1})),
        response(200, "image/png", json!({"text": "?", "encoding": "base64"})),
    ]);
    let expected = [
        "x!1 = é",
        "x!2 = И",
        "x!3 = cached",
        "x!4#attribute-1 = é",
        "x!5 = ",
        "x!6 ! the HAR file was saved without its body",
        "x!7 ! its base64 is corrupt",
        "x#8 ! it is not a HAR entry…",
        "x!9 = a{ (truncated)",
    ];
    assert_lines(found("x", &log), &expected);
    assert_lines(found("x", gzip([b"\xEF\xBB\xBF", &*log].concat())), &expected);
}

#[test]
fn a_body_in_har_is_held_to_its_content_length() {
    let saved = |length: &str, text: &str| {
        let content = json!({"mimeType": "text/css", "size": text.len(), "text": text});
        let headers = [json!({"name": "Content-Length", "value": length})];
        json!({"status": 200, "headers": headers, "content": content})
    };
    let log = har(&[saved("3", "a{}"), saved("6", "a{}"), saved("9", "a{"), saved("9", "")]);
    let lost = "x!4 ! the HAR file was saved without its body";
    assert_lines(found("x", log), &["x!1 = a{}", "x!2 = a{}", "x!3 = a{ (truncated)", lost]);
    let head = json!({"request": {"method": "HEAD"}, "response": saved("9", "")});
    assert_lines(found("x", json!({"log": {"entries": [head]}}).to_string()), &[]);
}

#[test]
fn har_is_read_up_to_its_damage() {
    let texts = ["a{}", &"b".repeat(2 << 20), "cccccc{}"];
    let log = har(&texts.map(|text| response(200, "text/css", json!({"text": text}))));
    let reader = Reader::new().max_size(9).format(Format::Har);
    let (a, large) = ("x!1 = a{}", "x#2 ! the entry is larger…");
    assert_lines(found_by(&reader, "x", &log), &[a, large, "x!3 = cccccc{}"]);
    assert_lines(found_by(&reader, "x", cut(log, "cccccc")), &[a, large, "x ! it is truncated…"]);
    assert_lines(found("x.har", r#"{"log":{}}"#), &["x.har ! cannot read it: it is not HAR…"]);
    assert_lines(found("x.json", har(&[]).repeat(2)), &[]);
}

#[test]
fn arc_has_responses_with_headers_or_without() {
    let css = "Content-Type: text/css\nTransfer-Encoding: chunked";
    let file = arc(&[
        ("dns:site.test", "text/dns", "1".into()),
        ("http://a b.css", "no-type", http(200, css, chunked("a{}"))),
        ("http://c", "text/css", http(404, css, "")),
        ("ftp://d", "text/css", "d{}".into()),
        ("http://e", "text/html; charset=x", "<p style=e>".into()),
    ]);
    let expected = ["x!http://a b.css = a{}", "x!ftp://d = d{}", "x!http://e#attribute-1 = e"];
    assert_lines(found("x", &file), &expected);
    let version_2 = b"http://f 127.0.0.1 19961104142103 text/css 200 fac06915 - 209 x.arc 3\nf{}\n";
    assert_lines(found("x", [&arc(&[])[..], version_2].concat()), &["x!http://f = f{}"]);
}

#[test]
fn damage_in_arc_costs_only_its_record() {
    let file = |name: &str| arc(&[(&format!("u:{name}"), "text/css", name.repeat(6).into())]);
    let (a, c) = ("x!u:a = aaaaaa", "x!u:c = cccccc");
    let members = ["a", "b", "c"].map(|name| stored_gzip(file(name))).concat();
    assert_lines(found("x", spoiled(members, "bbbbbb")), &[a, "x!u:b ! cannot read it…", c]);
    let junk = [file("a"), "some junk 7\n".into(), file("c")].concat();
    assert_lines(found("x", junk), &[a, "x ! some of it is not an ARC record…", c]);
    let short = cut([file("a"), file("b")].concat(), "bbbbbb");
    assert_lines(found("x", short), &[a, "x!u:b = bbb (truncated)", "x!u:b ! it is truncated…"]);
}
