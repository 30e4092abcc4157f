//! Parquet. The tests of the Python package also read files that pyarrow and Spark write.

use parquet::basic::{Compression, Encoding};
use parquet::file::properties::{WriterProperties, WriterVersion};
use simdcss::corpus::Reader;

use crate::make::{Cells, gzip, parquet, position};
use crate::{Folder, assert_lines, found, found_by, sources};

const TEXT: &str = "optional binary text (STRING);";

#[test]
fn every_row_is_read_across_pages_and_groups() {
    let texts: Vec<_> = (0..50).map(|it| format!(".c{it}{{}}")).collect();
    let cells: Vec<_> = texts.iter().map(|it| Some(it.as_bytes())).collect();
    let expected: Vec<_> =
        texts.iter().zip(1..).map(|(it, row)| format!("x#{row} = {it}")).collect();
    for (compression, version, has_dictionary) in [
        (Compression::UNCOMPRESSED, WriterVersion::PARQUET_1_0, false),
        (Compression::SNAPPY, WriterVersion::PARQUET_1_0, true),
        (Compression::GZIP(Default::default()), WriterVersion::PARQUET_2_0, false),
        (Compression::ZSTD(Default::default()), WriterVersion::PARQUET_2_0, true),
        (Compression::LZ4_RAW, WriterVersion::PARQUET_1_0, false),
    ] {
        let properties = WriterProperties::builder()
            .set_compression(compression)
            .set_writer_version(version)
            .set_dictionary_enabled(has_dictionary)
            .set_write_batch_size(7)
            .set_data_page_row_count_limit(7);
        let file = parquet(TEXT, properties.build(), &[&[&cells[..30]], &[&[]], &[&cells[30..]]]);
        assert_eq!(found("x", file), expected, "{compression}");
    }
}

#[test]
fn the_column_is_chosen_as_the_key_of_a_json_row_is() {
    let fields = format!(
        "{TEXT} optional binary content; optional group a {{ optional binary b; optional binary c; }} \
         optional binary a.c;"
    );
    let (latin, packed) = (b"@charset \"latin1\";\xE9", gzip("z{}"));
    let text = "@charset \"latin1\";é";
    let only = |text| [Some(text); 4];
    let columns: [Cells<'_>; 5] = [
        &[Some(text.as_bytes()), Some(b"second"), None, None],
        &[None, Some(latin), Some(&packed), None],
        &only(&b"inner"[..]),
        &only(b"hidden"),
        &only(b"flat"),
    ];
    let file = parquet(&fields, Default::default(), &[&columns]);
    let rows =
        [&*format!("x#1 = {text}"), &format!("x#2 = {text}"), "x#3 = z{}", "x#4 ! it has no text…"];
    assert_lines(found("x", &file), &rows);
    let first = |field| found_by(&Reader::new().field(field), "x", &file).remove(0);
    assert_eq!([first("a.b"), first("a.c")], ["x#1 = inner", "x#1 = flat"]);
    assert!(
        first("css")
            .ends_with("\"css\"; the option `field` names one of: text, content, a.b, a.c, a.c")
    );
}

#[test]
fn damage_costs_the_rest_of_a_row_group() {
    let properties = WriterProperties::builder().set_dictionary_enabled(false).build();
    let group = |text: &'static str| [Some(text.as_bytes()); 2];
    let mut file = parquet(TEXT, properties, &[&[&group("aaa")], &[&group("b")]]);
    assert_lines(
        found("x", &file[..file.len() - 1]),
        &["x ! cannot read it: the Parquet file is truncated…"],
    );
    assert_lines(found("x.parquet", "PAR1"), &["x.parquet ! cannot read it…"]);
    // The length of the first value.
    let place = position(&file, "\x03\0\0\0aaa");
    file[place] = 99;
    let lines = found("x", file);
    assert!(lines[0].ends_with("the rows up to 2 are lost"), "{lines:?}");
    assert_lines(
        lines,
        &["x#1 ! cannot read it: the Parquet data is corrupt…", "x#3 = b", "x#4 = b"],
    );
}

#[test]
fn no_count_in_the_footer_loses_rows_in_silence() {
    let file = parquet(TEXT, Default::default(), &[&[&[Some(&b"a{}"[..]); 7]]]);
    // A field that is a 64-bit 7: the rows of the file and of the group, and the column's values.
    let places: Vec<_> = memchr::memmem::find_iter(&file, b"\x16\x0E").collect();
    assert!(places.len() >= 3);
    for place in places {
        let mut file = file.clone();
        file[place + 1] = 0x06;
        assert_eq!(found("x", file).len(), 7);
    }
}

#[test]
fn damage_that_the_crate_does_not_expect_gets_a_plain_message() {
    let properties = WriterProperties::builder().set_dictionary_enabled(false).build();
    let mut file = parquet(TEXT, properties, &[&[&[Some(b"a{}")]]]);
    // In the page's header: one value, and its encoding, which becomes that of a dictionary.
    let place = position(&file, "\x15\x02\x15\0");
    file[place + 3] = 16;
    let run = Folder::with(&[("x", file)]).run("parse x");
    let message =
        "simdcss: x#1: cannot read it: the Parquet data is corrupt; the rows up to 1 are lost\n";
    assert_eq!((run.status, &*run.stderr), (2, message));
}

#[test]
fn a_piped_file_is_held_up_to_the_limit() {
    let file = parquet(TEXT, Default::default(), &[&[&[Some(b"a{}")]]]);
    let folder = Folder::with(&[("x", &file)]);
    assert_eq!(sources(&folder.pipe("parse", &file)), ["-#1"]);
    assert_eq!(sources(&folder.run("parse --max-size 9 x")), ["x#1"]);
    let run = folder.pipe("parse --max-size 9", &file);
    assert!(
        run.status == 2 && run.stderr.contains("Parquet file in a stream is larger"),
        "{run:?}"
    );
}

#[test]
fn a_false_count_in_a_page_is_refused_before_room_is_made_for_it() {
    let texts: Vec<_> = (0..200).map(|it| format!("a{}{{}}", "b".repeat(it * 7 % 31))).collect();
    let cells: Vec<_> = texts.iter().map(|it| Some(it.as_bytes())).collect();
    // A list of lengths starts with blocks of 128, 4 miniblocks, and its count of 200.
    let start = b"\x80\x01\x04\xC8\x01";
    let refusal = "x#1 ! cannot read it: the Parquet data is corrupt (a page has a false count)…";
    for (encoding, lists) in
        [(Encoding::DELTA_LENGTH_BYTE_ARRAY, 1), (Encoding::DELTA_BYTE_ARRAY, 2)]
    {
        for version in [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0] {
            let properties = WriterProperties::builder()
                .set_dictionary_enabled(false)
                .set_encoding(encoding)
                .set_writer_version(version);
            let file = parquet(TEXT, properties.build(), &[&[&cells]]);
            assert_eq!(found("x", &file)[199], format!("x#200 = {}", texts[199]));
            let places: Vec<_> = memchr::memmem::find_iter(&file, start).collect();
            assert_eq!(places.len(), lists);
            for place in places {
                let mut file = file.clone();
                file[place + 3..][..6].copy_from_slice(b"\x80\x80\x80\x80\x80\x20");
                assert_lines(found("x", file), &[refusal]);
            }
        }
    }
    // The header of a dictionary, with one value in the plain encoding.
    let mut file = parquet(TEXT, Default::default(), &[&[&cells[..1]]]);
    let place = position(&file, "\x4C\x15\x02\x15\0");
    file[place + 2] = 0x7E;
    assert_lines(found("x", file), &[refusal]);
}
