//! Edits of bytes, in every kind of encoding.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use simdcss::{Arena, Decoder, Editor, Encoding, Error, ErrorKind, Idents, Parser, Stylesheet};

use crate::support::seeded;

/// `bytes` after `edit`, read in the encoding with this `label`, if there is one.
fn edited(
    bytes: &[u8],
    label: &str,
    edit: impl for<'a> FnOnce(Stylesheet<'a>, &mut Editor<'a>) -> Result<(), Error>,
) -> Result<Vec<u8>, Error> {
    let (arena, decoded) = (Arena::new(), decoder(label).decode(bytes));
    let sheet = Parser::new().idents(Idents::Any).parse_stylesheet(&arena, &decoded)?;
    let mut editor = sheet.editor();
    assert_eq!(editor.to_bytes(&decoded)?, bytes);
    edit(sheet, &mut editor)?;
    editor.to_bytes(&decoded)
}

fn decoder(label: &str) -> Decoder {
    Decoder::new().protocol(Encoding::for_label(label))
}

#[test]
fn new_text_is_in_the_encoding_of_the_bytes_or_else_escaped() {
    let cases: [(&[u8], &str, &str, &[u8]); 7] = [
        (b"\xEF\xBB\xBFa{}/*\xFF*/", "", "é", b"\xEF\xBB\xBF\xC3\xA9{}/*\xFF*/"),
        (b"\xFF\xFEa\0{\0}\0\0\xD8!", "", "🌿", b"\xFF\xFE\x3C\xD8\x3F\xDF{\0}\0\0\xD8!"),
        (b"\xFE\xFF\0a\0{\0}", "", "é", b"\xFE\xFF\0\xE9\0{\0}"),
        (b"\xE9{}\x81", "latin1", "à日\\日", b"\xE0\\65e5 \\65e5 {}\x81"),
        (b"a{b:\x95\x5C}", "shift_jis", "日¥", b"\x93\xFA\\a5 {b:\x95\x5C}"),
        (b"\x1B$BF|\x1B(J{b:\\}", "iso-2022-jp", "日", b"\\65e5 \x1B(J{b:\\}"),
        (b"\x1B(J\\{b:\\}", "iso-2022-jp", "\\\\", b"\\\\\x1B(J{b:\\}"),
    ];
    for (bytes, label, prelude, expected) in cases {
        let found = edited(bytes, label, |sheet, editor| {
            editor.replace(sheet.rules().next().unwrap().prelude(), prelude)
        });
        assert_eq!(found.as_deref(), Ok(expected), "{label} {prelude}");
    }
}

#[test]
fn invalid_bytes_in_a_url_survive_its_rewriting() {
    let cases: [(&[u8], &str, &[u8]); 4] = [
        (b"a{b:url(caf\xE9.png)}", "", b"a{b:url(/c/caf\xE9.png)}"),
        (b"@import '\x93\xFA\xEF\xBF\xBD\xE9'", "", b"@import '/c/\x93\xFA\xEF\xBF\xBD\xE9'"),
        (b"a{b:url(\xFF\x93\xFA)url(\xFE)}", "sjis", b"a{b:url(/c/\xFF\x93\xFA)url(/c/\xFE)}"),
        // Nothing tells which of these two the invalid byte was.
        (b"a{b:url(\\fffd\xE9)}", "", "a{b:url(/c/\u{FFFD}\u{FFFD})}".as_bytes()),
    ];
    for (bytes, label, expected) in cases {
        let found = edited(bytes, label, |_, editor| {
            editor.rewrite_urls(|url| Some(format!("/c/{}", url.value())));
            Ok(())
        });
        assert_eq!(found.as_deref(), Ok(expected));
    }
}

#[test]
fn bytes_that_would_be_read_as_other_text_are_refused() {
    let without_first = |bytes: &[u8]| {
        edited(bytes, "", |sheet, editor| editor.remove(sheet.rules().next().unwrap()))
    };
    let error = without_first(b"@charset \"latin1\";\xE9{}").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unencodable);
    assert!(
        error.to_string().contains("in windows-1252, but after the edits they would be read as")
    );
    assert_eq!(without_first(b"@charset \"latin1\";a{}").unwrap(), b"a{}");

    // The `}` would be the second byte of a character.
    let cut = edited(b"a{b:\x93", "shift_jis", |it, editor| editor.append(it.contents(), "c{}"));
    assert_eq!(cut.unwrap_err().kind(), ErrorKind::Unencodable);

    let arena = Arena::new();
    let editor = simdcss::parse_stylesheet(&arena, "a{}").unwrap().editor();
    let other = editor.to_bytes(&Decoder::new().decode(b"b{}"));
    assert_eq!(other.unwrap_err().kind(), ErrorKind::InvalidEdit);

    let rule = simdcss::parse_stylesheet(&arena, "a{b:c}").unwrap().rules().next().unwrap();
    for bytes in [&b"a{b:c}"[..], b"b:c"] {
        let of_part = rule.block().unwrap().editor().to_bytes(&Decoder::new().decode(bytes));
        assert_eq!(of_part.unwrap_err().kind(), ErrorKind::InvalidEdit);
    }
}

const STATELESS: &[&str] = &[
    "utf-8",
    "latin1",
    "iso-8859-8",
    "shift_jis",
    "euc-jp",
    "euc-kr",
    "big5",
    "gb18030",
    "utf-16le",
    "utf-16be",
];

/// `ascii` in the encoding with this `label`.
fn widened(ascii: &str, label: &str) -> Vec<u8> {
    match label {
        "utf-16le" => ascii.bytes().flat_map(|byte| [byte, 0]).collect(),
        "utf-16be" => ascii.bytes().flat_map(|byte| [0, byte]).collect(),
        _ => ascii.into(),
    }
}

proptest! {
    #![proptest_config(seeded(1000))]

    /// Each rule has a name of arbitrary bytes, valid or not, which is kept or replaced.
    #[test]
    fn every_byte_outside_the_edits_stays(
        label in select(STATELESS),
        names in vec((vec(prop_oneof![4 => 0x80..=0xFFu8, 1 => b'0'..=b'9'], 0..12), any::<bool>()), 1..6),
    ) {
        let (mut bytes, mut expected) = (Vec::new(), Vec::new());
        let [start, new, end] = ["a", "new", " {}"].map(|ascii| widened(ascii, label));
        for (name, is_replaced) in &names {
            let old = [&start, &name[..name.len() / start.len() * start.len()]].concat();
            bytes.extend([&old[..], &end].concat());
            expected.extend([if *is_replaced { &new[..] } else { &old }, &end].concat());
        }
        let found = edited(&bytes, label, |sheet, editor| {
            assert_eq!(sheet.rules().count(), names.len());
            let mut replaced = sheet.rules().zip(&names).filter(|(_, name)| name.1);
            replaced.try_for_each(|(rule, _)| editor.replace(rule.prelude().trim(), "new"))
        });
        prop_assert_eq!(found, Ok(expected));
    }

    #[test]
    fn the_state_of_iso_2022_jp_is_kept_across_edits(
        pieces in vec(select(&["\x1B$BF|\x1B(B,", "\x1B$BF|\x1B(J\\", "\x1B(I1\x1B(Ja", ",", " ", "~"][..]), 0..12),
        choices in vec(0..4, 40),
    ) {
        let (bytes, mut text) = (format!("a{}{{}}", pieces.concat()), String::new());
        let found = edited(bytes.as_bytes(), "iso-2022-jp", |sheet, editor| {
            for (value, choice) in sheet.rules().next().unwrap().prelude().iter().zip(choices) {
                match choice {
                    0 => editor.remove(value)?,
                    1 => editor.insert_after(value, "\\~")?,
                    _ => {}
                }
            }
            editor.to_text().map(|it| text = it)
        });
        let found = found.unwrap();
        prop_assert_eq!(decoder("iso-2022-jp").decode(&found).into_text(), text);
    }
}
