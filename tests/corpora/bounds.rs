//! Input that is small as it is stored, but would take much memory or time if it were read naively.

use parquet::basic::Compression;
use parquet::file::properties::WriterProperties;
use serde_json::json;
use simdcss::corpus::Reader;

use crate::make::{har, parquet, position};
use crate::{assert_lines, found, found_by};

/// One more than a page may have.
const TOO_MANY: usize = (1 << 20) + 1;
const TEXT: &str = "optional binary text (STRING);";

#[test]
fn a_har_entry_with_too_many_headers_costs_only_itself() {
    let response = |headers| json!({"status": 200, "headers": headers, "content": {"mimeType": "text/css", "text": "a"}});
    let file = har(&[
        response(json!(vec![json!({"name": "a".repeat(99), "value": "b"}); 11_000])),
        // The name counts again for each line of the value.
        response(json!([{"name": "a".repeat(1 << 19), "value": "b\n".repeat(1 << 19)}])),
        response(json!([null, 1, -1, 0.5, true, "a", [[]], {"name": {}, "value": "b", "c": []}])),
    ]);
    let refusal = "! it has more than 1 MiB of headers";
    assert_lines(
        found("x.har", file),
        &[&format!("x.har!1 {refusal}"), &format!("x.har!2 {refusal}"), "x.har!3 = a"],
    );
}

#[test]
fn a_page_with_too_many_styles_is_refused() {
    for (name, start, piece, end) in [
        ("x.html", "", "<hr style=a>", ""),
        ("x.html", "<svg><style>", "a<!>", ""),
        ("x.svg", "<svg", " style=''", "/>"),
        ("x.svg", "<svg", " xmlns:a=''", "/>"),
        ("x.svg", "<!DOCTYPE svg [<!ATTLIST a", " style''", ">]><svg/>"),
    ] {
        let page = [start, &piece.repeat(TOO_MANY), end].concat();
        let refusal = format!("{name} ! the page has more than the limit of 1048576 styles…");
        assert_lines(found(name, page), &[&refusal]);
    }
}

#[test]
fn what_is_not_held_does_not_count_against_a_page() {
    let elements = "<a type='' xmlns=''/>".repeat(TOO_MANY / 2 + 1);
    let svg = ["<svg>", &elements, "<style>", &"&#9;".repeat(TOO_MANY), "</style></svg>"].concat();
    assert!(found("x.svg", svg) == [format!("x.svg#style-1 = {}", "\t".repeat(TOO_MANY))]);
}

#[test]
fn nested_pages_in_srcdoc_count_as_one_for_the_limit_on_size() {
    let inner = format!("<p style=b><iframe srcdoc='<p style=c>{:600}'>", "");
    let page = format!("<p style=a><iframe srcdoc=\"{inner}\">");
    let reader = |size| Reader::new().max_size(size);
    assert_eq!(found_by(&reader(1300), "x.html", &page)[2], "x.html#attribute-3 = c");
    assert_lines(
        found_by(&reader(1000), "x.html", &page),
        &["x.html#attribute-1 = a", "x.html#attribute-2 = b", "x.html ! the sum of the nested…"],
    );
}

#[test]
fn a_har_file_of_what_are_no_entries_is_given_up() {
    let entry = r#"{"response": {"status": 404}},"#;
    let items = ["0,".repeat(999), entry.into(), "{},".repeat(5000)].concat();
    let lines = found("x.har", format!(r#"{{"log": {{"entries": [{items}0]}}}}"#));
    assert_eq!(lines.len(), 999 + 1000 + 1);
    assert!(lines[1999].starts_with("x.har ! 1000 items in a row are no HAR entries"));
}

#[test]
fn a_higher_limit_on_size_allows_more_styles() {
    let page = ["<svg><style>", &"a<!>".repeat(TOO_MANY)].concat();
    let lines = found_by(&Reader::new().max_size(512 << 20), "x.html", page);
    assert!(lines == [format!("x.html#style-1 = {}", "a".repeat(TOO_MANY))]);
}

#[test]
fn a_long_name_is_not_handled_again_for_each_default() {
    // Once for each, that would be 400 GB to copy.
    let (name, defaults) = ("a".repeat(4 << 20), " type CDATA ''".repeat(100_000));
    let svg = format!("<!DOCTYPE svg [<!ATTLIST {name}{defaults}>]><svg style='a'/>");
    assert_lines(found("x.svg", svg), &["x.svg#attribute-1 = a"]);
}

#[test]
fn the_limit_in_parquet_is_on_a_sheet_and_not_on_a_page() {
    // One dictionary page of over 256 MiB, of which only the first and the last value are small.
    let large: Vec<_> = (0..130).map(|it| vec![it; 2 << 20]).collect();
    let values =
        [&b"a{}"[..]].into_iter().chain(large.iter().map(Vec::as_slice)).chain([&b"b{}"[..]]);
    let cells: Vec<_> = values.map(Some).collect();
    let properties = WriterProperties::builder()
        .set_dictionary_page_size_limit(1 << 30)
        .set_statistics_enabled(parquet::file::properties::EnabledStatistics::None);
    let file = parquet(TEXT, properties.build(), &[&[&cells]]);
    let lines = found_by(&Reader::new().max_size(9), "x", file);
    assert_eq!([&lines[0], &lines[131]], ["x#1 = a{}", "x#132 = b{}"]);
    assert!(lines[1..131].iter().all(|it| it.contains("! the stylesheet is larger")));
}

#[test]
fn a_false_size_of_a_page_is_refused_before_room_is_made_for_it() {
    let properties = WriterProperties::builder().set_compression(Compression::SNAPPY);
    let mut file = parquet(TEXT, properties.build(), &[&[&[Some(b"a{}")]]]);
    // A dictionary page of 7 bytes becomes one of 1 GiB.
    let size = position(&file, "\x15\x04\x15\x0E") + 3;
    file.splice(size..=size, *b"\x80\x80\x80\x80\x08");
    let refusal = "x#1 ! cannot read it: the Parquet data is corrupt (a page has a false size)…";
    assert_lines(found("x", file), &[refusal]);
}
