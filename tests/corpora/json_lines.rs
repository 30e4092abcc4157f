use simdcss::corpus::{Format, Reader};

use crate::make::{spoiled, stored_gzip, zstd};
use crate::{Folder, assert_lines, found, found_by};

#[test]
fn each_line_gives_its_text_or_a_reason() {
    let cases: [(&[u8], &str); 12] = [
        (br#"{"content":"a{}"}"#, "= a{}"),
        (br#"{"url":{"text":[1]},"text":"a\n\u00e9"}"#, "= a\né"),
        (br#"{"content":null,"response_body":""}"#, "= "),
        (br#"{"text":"b","content":"a","response_body":7}"#, "= a"),
        (b"\xEF\xBB\xBF{\"text\":\"a\"}\r", "= a"),
        ("{\"text\":\"@charset \\\"latin1\\\";é\"}".as_bytes(), "= @charset \"latin1\";é"),
        (br#"{"text":"a\ud800"}"#, "= a\u{FFFD}…"),
        (b"{\"text\":\"a\xE9\"}", "= a\u{FFFD}"),
        (br#"{"css":"a"}"#, r#"! it has no text in "content" or "text" or "response_body"…"#),
        (br#"{"text":1}"#, "! it is not a JSON object…"),
        (br#"{"text":"a"#, "! it is not a JSON object…"),
        (br#"{"text":"a"}{"text":"b"}"#, "! it is not a JSON object…"),
    ];
    for (line, expected) in cases {
        let bytes = [b" \n", line, b"\n{\"text\":\"z\"}"].concat();
        assert_lines(found("x.jsonl", bytes), &[&format!("x.jsonl#2 {expected}"), "x.jsonl#3 = z"]);
    }
}

#[test]
fn the_name_the_format_or_a_field_tells_json_lines() {
    let line = r#"{"text":"a","css":"b"}"#;
    assert_eq!(found("x.NDJSON.zst", zstd(line)), ["x.NDJSON.zst#1 = a"]);
    assert_eq!(found_by(&Reader::new().format(Format::JsonLines), "x.css", line), ["x.css#1 = a"]);
    assert_eq!(found_by(&Reader::new().field("css"), "x.json", line), ["x.json#1 = b"]);
    assert_eq!(found("x.json", line), [format!("x.json = {line}")]);
    let run = Folder::with::<&str>(&[]).pipe("stats --format json --field css", line);
    assert_eq!(run.json()["bytes"], 1);
}

#[test]
fn a_long_line_or_a_corrupt_member_costs_only_itself() {
    let line = |len| format!("{{\"text\":\"{}\"}}\n", "a".repeat(len));
    let lines = found_by(&Reader::new().max_size(2), "x.jsonl", [3, 2 << 20, 2].map(line).concat());
    let expected = ["x.jsonl#1 ! the stylesheet is…", "x.jsonl#2 ! the line is…", "x.jsonl#3 = aa"];
    assert_lines(lines, &expected);

    let members = [spoiled(stored_gzip("{\"text\":\"a"), "text"), stored_gzip(line(1))];
    let expected = ["x.jsonl#1 ! cannot read it: the gzip data is corrupt…", "x.jsonl#2 = a"];
    assert_lines(found("x.jsonl", members.concat()), &expected);
}

#[test]
fn utf_16_is_refused_once_and_by_name() {
    for bytes in [&b"\xFF\xFE{\0}\0\n\0{\0}\0"[..], b"\0{\0}\0\n\0{\0}"] {
        assert_lines(found("x.jsonl", bytes), &["x.jsonl ! it is in UTF-16…"]);
    }
}
