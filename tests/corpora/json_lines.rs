use simdcss::corpus::{Format, Reader};

use crate::make::{spoiled, stored_gzip, zstd};
use crate::{Folder, assert_lines, found, found_by};

#[test]
fn each_line_gives_its_text_or_a_reason() {
    let cases: [(&[u8], &str); 15] = [
        (br#"{"content":"a{}"}"#, "= a{}"),
        (br#"{"url":{"text":[1]},"text":"a\n\u00e9"}"#, "= a\né"),
        (br#"{"content":null,"response_body":""}"#, "= "),
        (br#"{"text":"b","content":"a","response_body":7}"#, "= a"),
        (b"\xEF\xBB\xBF{\"text\":\"a\"}\r", "= a"),
        ("{\"text\":\"@charset \\\"latin1\\\";é\"}".as_bytes(), "= @charset \"latin1\";é"),
        (br#"{"text":"a\ud800b\udc00\ud83d\ude00\ud7ff"}"#, "= a\u{FFFD}b\u{FFFD}😀\u{D7FF}"),
        (br#"{"a":[NaN,-Infinity],"text":"\"NaN","b":Infinity}"#, "= \"NaN"),
        (br#"{"content":NaN,"text":"a"}"#, "= a"),
        (br#"{"a":NaN,"text":"a"#, "! it is not a JSON object…"),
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
    assert_eq!(found("x.json", line), ["x.json#1 = a"]);
    assert_eq!(found("x", line), ["x#1 = a"]);
    assert_eq!(found("x.css", line), [format!("x.css = {line}")]);
    let run = Folder::with::<&str>(&[]).pipe("stats --format json --field css", line);
    assert_eq!(run.json()["bytes"], 1);
}

#[test]
fn a_dotted_field_is_a_key_of_that_name_or_else_a_path() {
    for (line, expected) in [
        (r#"{"a":{"b":{"c":"deep"}}}"#, "= deep"),
        (r#"{"a.b":{"c":"half"},"ab":1}"#, "= half"),
        (r#"{"a":{"b":{"c":"deep"}},"a.b.c":"flat"}"#, "= flat"),
        (r#"{"a.b.c":"flat","a":{"b":{"c":"deep"}}}"#, "= flat"),
        (r#"{"a.b.c":null,"a":{"b.c":"half"}}"#, "= half"),
        (r#"{"a":null,"c":"other"}"#, r#"! it has no text in "a.b.c"…"#),
    ] {
        let lines = found_by(&Reader::new().field("a.b.c"), "x.jsonl", line);
        assert_lines(lines, &[&format!("x.jsonl#1 {expected}")]);
    }
}

#[test]
fn rows_can_be_in_arrays_or_indented() {
    let (a, b) = ("x.json#1 = a]}\"\\", "x.json#2 = b");
    let row = r#"{"n":[{"text":1}],"text":"a]}\"\\"}"#;
    let cases: [(String, &[&str]); 8] = [
        (format!("\u{FEFF}[{row},{{\"text\":\"b\"}}]"), &[a, b]),
        (format!("[\n{row}\n]\n[{{\"text\":\"b\"}}]\n"), &[a, b]),
        (format!("{{\r\n{}\n{{\n \"text\": \"b\"\n}}\n", &row[1..]), &[a, b]),
        ("[]".into(), &[]),
        (r#"[7,{"text":"b"},null]"#.into(), &["x.json#1 ! it is not a JSON…", b, "x.json#3 ! …"]),
        (format!("[{row},{{\"text\":\"b"), &[a, "x.json#2 ! it is truncated…"]),
        (format!("[{row}"), &[a, "x.json#2 ! it is truncated…"]),
        (format!("[{row}] and so on"), &[a, "x.json#2 ! cannot read it: the rest of the file…"]),
    ];
    for (json, expected) in cases {
        assert_lines(found("x.json", json), expected);
    }
    // Each backslash is at an even offset in one file and at an odd one in the other, so some
    // buffer ends between it and what it escapes.
    for pad in ["", " "] {
        let json = format!("[{pad}{{\"text\":\"{}\"}},{{\"text\":\"b\"}}]", "\\\"".repeat(1 << 20));
        let lines = found_by(&Reader::new().max_size(9), "x.json", json);
        assert_lines(lines, &["x.json#1 ! the row is larger…", b]);
    }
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

#[test]
fn the_first_two_lines_tell_a_bad_row_from_the_start_of_an_indented_one() {
    for first in ["[info] begun", r#"["url","text"]"#, "{", r#"{"url":"a","#] {
        let lines = found("x.jsonl", format!("{first}\n{{\"text\":\"a\"}}\n"));
        assert_lines(lines, &["x.jsonl#1 ! it is not a JSON object…", "x.jsonl#2 = a"]);
    }
    for first in ["{ ", r#"{ "url": "a","#] {
        assert_eq!(found("x.json", format!("{first}\n  \"text\": \"a\" }}")), ["x.json#1 = a"]);
    }
}
