//! However a stylesheet was saved, it gives the tree of the clean file.

use encoding_rs::Encoding;
use serde_json::{Value, json};
use simdcss::Decoder;

use crate::support::simdcss;

fn sheet(word: &str) -> String {
    format!("/* {word}\n */\n.{word} {{\n  content: \"{word}\\\n\";\n  --x: a\n    \\41\nb;\n}}\n")
}

fn parse(options: &[&str], bytes: impl AsRef<[u8]>) -> Value {
    simdcss(&[&["parse", "--comments"], options].concat(), bytes).json()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn marks_and_line_ends_change_nothing() {
    let clean = sheet("é🌿");
    let marked = format!("\u{FEFF}{clean}");
    for (bytes, encoding) in [
        (marked.clone().into_bytes(), "UTF-8"),
        (utf16(&marked, u16::to_le_bytes), "UTF-16LE"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16BE"),
        (clean.replace('\n', "\r\n").into_bytes(), "UTF-8"),
        (clean.replace('\n', "\r").into_bytes(), "UTF-8"),
    ] {
        let mut expected = parse(&[], &clean);
        expected["encoding"] = json!(encoding);
        assert_eq!(parse(&[], bytes), expected);
    }
}

#[test]
fn legacy_encodings_are_read_however_they_are_named() {
    // In Shift_JIS, the second byte of each of these two is a backslash.
    for (label, word) in [
        ("Shift_JIS", "表ソ"),
        ("EUC-KR", "한글"),
        ("GBK", "样式"),
        ("windows-1251", "стиль"),
        ("windows-1252", "café"),
    ] {
        let encode =
            |text: &str| Encoding::for_label(label.as_bytes()).unwrap().encode(text).0.into_owned();
        let (plain, declared) = (sheet(word), format!("@charset \"{label}\";{}", sheet(word)));
        for (options, text) in [
            (&["--encoding", label][..], &plain),
            (&["--environment-encoding", label], &plain),
            (&[], &declared),
        ] {
            let mut expected = parse(&["--encoding", "utf-8"], text);
            expected["encoding"] = json!(label);
            assert_eq!(parse(options, encode(text)), expected);
        }
    }
}

#[test]
fn the_sources_of_an_encoding_count_in_order() {
    let both = ["--encoding", "gbk", "--environment-encoding", "koi8-r"];
    for (options, css, encoding) in [
        (&both[..], "\u{FEFF}@charset \"big5\";", "UTF-8"),
        (&both, "@charset \"big5\";", "GBK"),
        (&both[2..], "@charset \"big5\";", "Big5"),
        (&both[2..], "@charset \"utf-16\";", "UTF-8"),
        (&both[2..], "@charset 'big5';", "KOI8-R"),
        (&both[2..], "@charset \"klingon\";", "KOI8-R"),
        (&[], " @charset \"big5\";", "UTF-8"),
    ] {
        assert_eq!(parse(options, css)["encoding"], encoding, "{options:?} on {css:?}");
    }
}

#[test]
fn a_wrong_encoding_gets_a_warning_with_the_cure() {
    for (bytes, place, label) in [
        (b"a{}\n.caf\xE9{}".to_vec(), [2, 5], "windows-1252"),
        (utf16("a{}", u16::to_le_bytes), [1, 1], "utf-16le"),
        (utf16("a{}", u16::to_be_bytes), [1, 1], "utf-16be"),
    ] {
        let line = parse(&[], &bytes);
        let warning = &line["diagnostics"][0];
        assert_eq!([&warning["code"], &warning["severity"]], ["invalid-encoding", "warning"]);
        assert_eq!([&warning["line"], &warning["column"]], place);
        let message = warning["message"].as_str().unwrap();
        assert!(message.contains("the option `encoding`") && message.ends_with(label), "{message}");
        assert!(simdcss(&["tokens"], &bytes).stderr.contains(message));
        assert_eq!(parse(&["--encoding", label], &bytes)["diagnostics"], json!([]));
    }
}

#[test]
fn valid_utf8_is_borrowed() {
    let bytes = "\u{FEFF}.é{}".as_bytes();
    assert_eq!(Decoder::new().decode(bytes).text().as_ptr(), bytes[3..].as_ptr());
}
