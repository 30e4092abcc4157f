//! Every reader, on input that is cut or spoiled at random.

use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::json;

use crate::make::{self, BROTLI, REPEATED, gzip, tar, zip, zstd};
use crate::{found, support};

const THREE: [(&str, &str); 3] = [("a.css", "a{}"), ("b.css", "bbbbbb{}"), ("c.css", "c{}")];

/// A file whose form shows where it should end.
#[derive(Clone, Debug)]
struct Sample {
    name: &'static str,
    bytes: Vec<u8>,
    /// Whether it is a series of parts, so that a cut between two leaves a sound file.
    is_series: bool,
}

fn samples() -> Vec<Sample> {
    let warc = make::css_response("u", gzip(REPEATED));
    let response = make::http(200, "Content-Type: text/css", "a{}");
    let arc = make::arc(&[("u:a", "text/css", response.clone()), ("u:b", "text/css", response)]);
    let saved = json!({"status": 200, "content": {"mimeType": "text/css", "text": "YXt9", "encoding": "base64"}});
    let table = |compression| {
        let properties = WriterProperties::builder().set_compression(compression).build();
        let cells = [Some(REPEATED.as_bytes()), Some(b"a{}")];
        make::parquet("optional binary text (STRING);", properties, &[&[&cells], &[&cells]])
    };
    let whole = [
        ("x.zip", zip(&THREE)),
        ("x.tgz", gzip(tar(&THREE))),
        ("x.tar.zst", zstd(tar(&THREE))),
        ("x.br", BROTLI.into()),
        ("x.wacz", make::stored_zip(&[("archive/a.warc.gz", gzip(&warc).repeat(2))])),
        ("x.har", make::har(&[saved.clone(), saved])),
        ("x.json", br#"[{"n": NaN, "text": "a{}"}, {"text": "\ud800\"]"}]"#.into()),
        ("x.parquet", table(Compression::UNCOMPRESSED)),
        ("x.parquet", table(Compression::SNAPPY)),
        ("x.parquet", include_bytes!("data/stored/rows.parquet").into()),
    ];
    let series = [
        ("x.tar", tar(&THREE).repeat(2)),
        ("x.warc", warc.repeat(2)),
        ("x.warc.gz", gzip(&warc).repeat(2)),
        ("x.warc.zst", include_bytes!("data/stored/dictionary.warc.zst").into()),
        ("x.arc", arc),
        ("x.jsonl.gz", gzip("{\"text\":\"a{}\"}\n").repeat(2)),
    ];
    let sample = |is_series| move |(name, bytes)| Sample { name, bytes, is_series };
    whole.map(sample(false)).into_iter().chain(series.map(sample(true))).collect()
}

const SVG: &str = "<?xml version='1.0' encoding='koi8-r'?><!DOCTYPE svg [<!ENTITY % p \"<!ENTITY a 'é&#38;#60;'>\">\
    %p;<!ATTLIST g style CDATA 'b'><!-- c -->]><svg xmlns:s='http://www.w3.org/2000/svg'>\
    <s:style><![CDATA[d]]>&a;</s:style><g/><g style=\"&a;&#xE9;\"/></svg>";
const HTML: &str = "<!doctype html><meta content='a;charset=\"gbk\"' http-equiv=content-type><script><!--<script>\
    </script>--></script><table><b style='é&amp;'><svg><style><![CDATA[d]]></b><!--e--!><iframe srcdoc='<p style=f>'>";

/// Each with its name, a start that is left whole, and the rest.
const PAGES: [(&str, &str, &str); 2] = [("x.svg", "", SVG), ("x.html", "<html style=a>", HTML)];

fn spoil(mut bytes: Vec<u8>, changes: &[(Index, u8)]) -> Vec<u8> {
    changes.iter().for_each(|(place, byte)| *place.get_mut(&mut bytes) = *byte);
    bytes
}

fn changes() -> impl Strategy<Value = Vec<(Index, u8)>> {
    let byte = prop_oneof![any::<u8>(), prop::sample::select(&b"<>\"'&;[]{}%\\\n0\0\xFF"[..])];
    prop::collection::vec((any::<Index>(), byte), 1..4)
}

proptest! {
    #![proptest_config(support::seeded(2000))]

    #[test]
    fn a_cut_file_gives_a_start_of_its_sheets_and_says_so(
        Sample { name, bytes, is_series } in prop::sample::select(samples()),
        end in any::<Index>(),
    ) {
        let whole = found(name, &bytes);
        prop_assert!(!whole.is_empty() && whole.iter().all(|it| !it.contains(" ! ")), "{whole:?}");
        // With fewer bytes than its mark, a file can pass for text.
        let end = 12 + end.index(bytes.len() - 12);
        let short = found(name, &bytes[..end]);
        let (skips, mut sheets): (Vec<_>, Vec<_>) =
            short.into_iter().partition(|it| it.contains(" ! "));
        if let Some(last) = sheets.pop_if(|it| it.ends_with(" (truncated)")) {
            let start = last.trim_end_matches(" (truncated)");
            prop_assert!(whole[sheets.len()].starts_with(start), "{last}");
        }
        prop_assert!(whole.starts_with(&sheets), "{sheets:?}");
        if skips.is_empty() {
            // Then the cut must be between two parts, or in the padding after one.
            let rest = &bytes[end..];
            let next = &rest[rest.iter().take_while(|it| b"\0\r\n".contains(it)).count()..];
            let starts: [&[u8]; 7] = [b"WARC/", b"\x1F\x8B", b"\x28\xB5", b"u:", b"a.css", b"b.css", b"c.css"];
            let is_between = next.is_empty() || starts.iter().any(|it| next.starts_with(it));
            prop_assert!(is_series && is_between, "{name} cut at {end}");
        }
    }

    #[test]
    fn a_spoiled_file_is_read_to_an_end(
        Sample { name, bytes, .. } in prop::sample::select(samples()),
        changes in changes(),
    ) {
        let (whole, len) = (found(name, &bytes).len(), bytes.len());
        let lines = found(name, spoil(bytes, &changes));
        // Spoiled compression can repeat a row, or give lines of junk that are each reported.
        let sheets = lines.iter().filter(|it| !it.contains(" ! ")).count();
        prop_assert!(sheets <= 3 * whole && lines.len() < len, "{lines:?}");
    }

    #[test]
    fn a_damaged_page_keeps_the_styles_before_the_damage(
        (name, start, rest) in prop::sample::select(&PAGES),
        changes in changes(),
        end in any::<Index>(),
    ) {
        let mut damaged = spoil(rest.into(), &changes);
        damaged.truncate(end.index(2 * damaged.len()));
        let lines = found(name, [start.as_bytes(), &damaged].concat());
        prop_assert!(lines.len() <= 9, "{lines:?}");
        prop_assert!(start.is_empty() || lines[0] == "x.html#attribute-1 = a", "{lines:?}");
    }
}
