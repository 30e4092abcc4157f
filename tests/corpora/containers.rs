use simdcss::corpus::{Format, Reader};

use crate::make::{self, BROTLI, REPEATED, cut, gzip, spoiled, stored_gzip, tar, zip, zstd};
use crate::{Folder, assert_lines, found, found_by, sources};

const THREE: [(&str, &str); 3] = [("a.css", "a{}"), ("b.css", "bbbbbb{}"), ("c.css", "c{}")];

#[test]
fn binary_containers_go_by_their_first_bytes_and_other_text_is_css() {
    let skippable = b"\x50\x2A\x4D\x18\x02\0\0\0hi".to_vec();
    let mustard = format!("{:256}mustard{{}}", "");
    let cases: [(&str, Vec<u8>, &str); 12] = [
        ("x.css", gzip("a{}"), "x.css = a{}"),
        ("x", zstd("a{}"), "x = a{}"),
        ("x", [gzip("a{"), gzip("}"), vec![0; 9]].concat(), "x = a{}"),
        ("x", [skippable, zstd("a{"), zstd("}")].concat(), "x = a{}"),
        ("x", gzip(tar(&THREE[..1])), "x!a.css = a{}"),
        ("x.html", zstd(zip(&THREE[..1])), "x.html!a.css = a{}"),
        ("x.HTML.GZ", gzip("<style>a{}</style>"), "x.HTML.GZ#style-1 = a{}"),
        ("x.css.gz", "a{}".into(), "x.css.gz = a{}"),
        ("x", "PK{}".into(), "x = PK{}"),
        ("x.txt", "<!-- a{} -->".into(), "x.txt = <!-- a{} -->"),
        ("x", mustard.into(), "x =   …"),
        ("x", b"\xFD7zXZ\0".into(), "x ! it is in the xz format, which is not supported"),
    ];
    for (name, bytes, expected) in cases {
        assert_lines(found(name, bytes), &[expected]);
    }
}

#[test]
fn brotli_goes_by_its_name_or_the_option() {
    assert_eq!(found("x.css.br", BROTLI), [format!("x.css.br = {REPEATED}")]);
    let reader = Reader::new().format(Format::Brotli);
    assert_eq!(found_by(&reader, "x", BROTLI), [format!("x = {REPEATED}")]);
    assert_lines(found("x.br", &BROTLI[..9]), &["x.br ! …"]);
}

#[test]
fn an_archive_gives_its_stylesheets_and_pages_or_what_the_globs_choose() {
    let long = format!("{}/long.css", "folder".repeat(30));
    let members = [
        ("p/A.CSS", "a{}".into()),
        ("p/._A.CSS", "\0\x05\x16\x07".into()),
        ("p/b.js", "b".into()),
        ("p/c.xhtml", "<title/><style>c{}</style>".into()),
        ("p/d.tgz", gzip(tar(&[("e.css", "e{}")]))),
        (&*long, Vec::new()),
    ];
    let (a, c, long) = ("x!p/A.CSS = a{}", "x!p/c.xhtml#style-1 = c{}", &*format!("x!{long} = "));
    for archive in [tar(&members), zip(&members)] {
        let by = |reader: Reader| found_by(&reader, "x", &archive);
        assert_lines(by(Reader::new()), &[a, c, long]);
        assert_lines(by(Reader::new().inline(false)), &[a, long]);
        assert_lines(by(Reader::new().exclude("p").unwrap()), &[long]);
        assert_lines(by(Reader::new().include("*.js").unwrap()), &["x!p/b.js = b"]);
        assert_lines(by(Reader::new().include("*.tgz").unwrap()), &["x!p/d.tgz!e.css = e{}"]);
        assert_lines(
            by(Reader::new().include("*").unwrap()),
            &[a, c, "x!p/d.tgz!e.css = e{}", long],
        );
    }
}

#[test]
fn damage_costs_only_what_it_touches() {
    let (a, b, c) = ("x!a.css = a{}", "x!b.css = bbbbbb{}", "x!c.css = c{}");
    let (lost_b, lost) = ("x!b.css ! it is truncated…", "x ! it is truncated…");
    let cases: [(Vec<u8>, &[&str]); 12] = [
        (spoiled(zip(&THREE), "bbbbbb"), &[a, "x!b.css ! cannot read it…", c]),
        (cut(zip(&THREE), "bbbbbb"), &["x ! the zip archive is truncated or corrupt…"]),
        (cut(tar(&THREE), "bbbbbb"), &[a, lost_b, lost]),
        (cut(stored_gzip(tar(&THREE)), "bbbbbb"), &[a, lost_b, lost]),
        // An archive may end after a whole member, but not in its padding or in a header.
        (tar(&THREE)[..2048].into(), &[a, b]),
        (tar(&THREE)[..2047].into(), &[a, b, lost]),
        (tar(&THREE)[..2049].into(), &[a, b, lost]),
        (spoiled(tar(&THREE), "c.css"), &[a, b, "x ! cannot read it: the tar archive is corrupt…"]),
        (
            spoiled(stored_gzip(tar(&THREE)), "c{}"),
            &[a, b, "x!c.css = b{}", "x ! cannot read it: the gzip data is corrupt…"],
        ),
        (cut(stored_gzip("bbbbbb{}"), "bbbbbb"), &[lost]),
        (cut(zstd("abcdef{}"), "abcdef"), &[lost]),
        (spoiled(zstd("abcdef{}"), "abcdef"), &["x ! cannot read it: the zstd data is corrupt…"]),
    ];
    for (bytes, expected) in cases {
        assert_lines(found("x", bytes), expected);
    }
    for name in ["x.tgz", "x.zip", "x.css.gz", "x.zst"] {
        assert_lines(found(name, ""), &[&format!("{name} ! …")]);
    }
}

#[test]
fn a_bomb_costs_only_itself() {
    let (reader, large) = (Reader::new().max_size(1000), " ".repeat(1 << 20));
    let refusal =
        "! the stylesheet is larger than the limit of 1000 bytes; the option `max-size` raises it";
    for bytes in [large.clone().into(), gzip(&large), zstd(&large), gzip(gzip(&large))] {
        assert_eq!(found_by(&reader, "x", bytes), [format!("x {refusal}")]);
    }
    assert_lines(found_by(&reader, "x", gzip(&large[..1000])), &["x =  …"]);
    let members =
        [("a.css", large.clone().into()), ("b.css", gzip(&large)), ("c.css", "c{}".into())];
    let expected = ["x!a.css ! the stylesheet is larger…", "x!b.css ! the…", "x!c.css = c{}"];
    assert_lines(found_by(&reader, "x", gzip(tar(&members))), &expected);
    assert_lines(found_by(&reader, "x", zip(&members)), &expected);

    let onion = (0..7).fold(b"a{}".to_vec(), |bytes, _| gzip(bytes));
    assert_eq!(found("x", onion), ["x ! it is inside more than 6 containers"]);
    let long_name = tar(&[(&*"n".repeat(4 << 20), "")]);
    assert_eq!(
        found("x", long_name),
        ["x ! cannot read it: a member has more than 1 MiB of headers"]
    );
}

#[test]
fn zip_members_that_share_their_data_are_read_once() {
    let bytes = zip(&[("a.css", " ".repeat(999))]);
    let (start, end) = (make::position(&bytes, "PK\x01\x02"), make::position(&bytes, "PK\x05\x06"));
    let mut bomb = [&bytes[..end], &bytes[start..]].concat();
    let trailer = end + (end - start);
    (bomb[trailer + 8], bomb[trailer + 10], bomb[trailer + 12]) = (2, 2, 2 * (end - start) as u8);
    let overlaps = "x!a.css ! cannot read it: it overlaps other members";
    assert_lines(found("x", bomb), &["x!a.css =  …", overlaps]);
}

#[test]
fn an_index_that_is_not_that_of_the_whole_zip_archive_is_reported() {
    let [a, c] = [zip(&THREE[..1]), zip(&THREE[2..])];
    let outer = make::stored_zip(&[("a.zip", a.clone()), ("b.css", "bbbbbb{}".into())]);
    let unlisted = "x ! the zip archive is truncated, corrupt or joined to another…";
    assert_lines(found("x", cut(outer, "bbbbbb")), &["x!a.css = a{}", unlisted]);
    assert_lines(found("x", [&*a, &zip(&THREE[1..2])].concat()), &["x!b.css = b…", unlisted]);
    assert_lines(found("x", [&*a, &c[..40]].concat()), &["x!a.css = a{}", unlisted]);
}

#[test]
fn text_with_the_name_of_an_archive_is_no_stylesheet() {
    let pointer = "version https://git-lfs.github.com/spec/v1\nsize 1234\n";
    for name in ["x.zip", "x.wacz", "x.tgz", "x.tar.gz"] {
        assert_lines(found(name, pointer), &[&format!("{name} ! …")]);
    }
    let script = format!("#!/bin/sh\n{}", "#\n".repeat(999));
    let bytes = [script.as_bytes(), &zip(&THREE[..1])].concat();
    assert_eq!(found("x.jar", bytes), ["x.jar!a.css = a{}"]);
}

#[test]
fn standard_input_can_be_an_archive() {
    for archive in [gzip(tar(&THREE)), zip(&THREE)] {
        let run = Folder::with::<&str>(&[]).pipe("parse", archive);
        assert_eq!(sources(&run), ["-!a.css", "-!b.css", "-!c.css"]);
    }
}

#[test]
fn tar_archives_that_were_joined_are_all_read() {
    let [a, c] = [tar(&THREE[..1]), tar(&THREE[2..])];
    let expected = ["x!a.css = a{}", "x!c.css = c{}"];
    assert_lines(found("x", [&*a, &[0; 10240], &c].concat()), &expected);
    assert_lines(found("x", [gzip(&a), gzip(&c)].concat()), &expected);
    assert_lines(found("x", [&*a, &[b'?'; 512]].concat()), &[expected[0], "x ! cannot read it…"]);
}

#[test]
fn a_wacz_file_gives_its_crawls_and_not_their_indexes() {
    let members = [
        ("pages/pages.jsonl", br#"{"text":"words"}"#.to_vec()),
        ("archive/a.warc.gz", gzip(make::css_response("u", "a{}"))),
        ("datapackage.json", "{}".into()),
    ];
    for reader in [Reader::new(), Reader::new().include("*").unwrap()] {
        assert_eq!(found_by(&reader, "x", zip(&members)), ["x!archive/a.warc.gz!u = a{}"]);
    }
    assert_eq!(found("x.wacz", zip(&members[..2])), ["x.wacz!archive/a.warc.gz!u = a{}"]);
    assert_lines(found("x.zip", zip(&members[..2])), &[]);

    let with_sheet = [&members[..], &[("pages/b.css", "b{}".into())]].concat();
    assert_eq!(
        found("x", zip(&with_sheet)),
        ["x!archive/a.warc.gz!u = a{}", "x!pages/b.css = b{}"]
    );

    // The inner one is larger than the limit, so it must be read in place.
    let several = make::stored_zip(&[("1.wacz", zip(&members)), members[2].clone()]);
    let lines = found_by(&Reader::new().max_size(9), "x", several);
    assert_eq!(lines, ["x!1.wacz!archive/a.warc.gz!u = a{}"]);
}

/// Lines that differ, in several blocks of zstd.
fn many_rows() -> String {
    (0..30_000).map(|it| format!("{{\"text\":\".c{it}{{}}\"}}\n")).collect()
}

#[test]
fn a_zstd_stream_gives_every_block_before_the_damage() {
    let (rows, whole_blocks) = (many_rows(), many_rows().len() & !((128 << 10) - 1));
    let before = rows[..whole_blocks].matches('\n').count();
    let stored = zstd(&rows);
    let mut wrong_sum = stored.clone();
    *wrong_sum.last_mut().unwrap() ^= 1;
    for (bytes, count, reason) in [
        (&stored[..stored.len() - 1], 30_000, "it is truncated"),
        (&stored[..stored.len() - 9], before, "it is truncated"),
        (&wrong_sum[..], 30_000, "the zstd data is corrupt"),
        (&[&stored[..], b"more"].concat(), 30_000, "the zstd data is corrupt"),
    ] {
        let lines = found("x.jsonl", bytes);
        assert_eq!(lines.len(), count + 1);
        assert!(lines[count].contains(reason), "{}", lines[count]);
    }
}

#[test]
fn a_zstd_dictionary_is_plain_or_compressed_and_serves_the_frames_after_it() {
    let plain = include_bytes!("data/stored/dictionary.warc.zst");
    let len = u32::from_le_bytes(plain[4..8].try_into().unwrap()) as usize;
    let (dictionary, frames) = (zstd(&plain[8..8 + len]), &plain[8 + len..]);
    let size = (dictionary.len() as u32).to_le_bytes();
    let expected = found("x", plain);
    assert!(expected.len() == 2 && expected[1].ends_with("= .c1{top:0}"), "{expected:?}");
    assert_eq!(found("x", [&plain[..4], &size, &dictionary, frames].concat()), expected);
    assert_eq!(found("x", plain.repeat(2)), [&expected[..], &expected].concat());
    assert_eq!(
        found("x", frames),
        ["x ! cannot read it: it needs a zstd dictionary that is not in it"]
    );
}

#[test]
fn a_zstd_window_past_the_limit_is_refused_with_the_option_that_allows_it() {
    // A window of 512 MiB, and one raw block.
    let frame = b"\x28\xB5\x2F\xFD\x00\x98\x19\0\0a{}";
    let refusal = "x ! cannot read it: its zstd window is larger than the limit; the option `max-size` raises it…";
    assert_lines(found("x", frame), &[refusal]);
    assert_eq!(found_by(&Reader::new().max_size(512 << 20), "x", frame), ["x = a{}"]);
}
