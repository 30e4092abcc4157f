//! The tables `pages` and `responses`, and the columns that say where a sheet is from.

use std::fs;
use std::path::Path;

use serde_json::json;
use simdcss::corpus::Reader;
use simdcss::tables::Table;

use crate::make::{
    HTTP, arc, chunked, css_response, cut, gzip, har, http, record, stored_gzip, stored_zip, tar,
};
use crate::page_links::lines;
use crate::table_files::parquet_rows;
use crate::{Folder, item_laws, support};

const DATE: &str = "WARC-Date: 2014-01-26T20:06:24Z\n";

fn response(url: &str, status: u16, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("{HTTP}{DATE}WARC-Payload-Digest: sha1:A{status}\n");
    record("response", url, &head, &http(status, headers, body))
}

/// A record of every kind, with a row or more for each table.
pub fn crawl() -> Vec<u8> {
    let page =
        "<link rel=stylesheet href=old.css><style media=print>/**/</style><p style=a:url(b)>";
    let refers =
        "WARC-Refers-To-Target-URI: <http://a/a.css>\nWARC-Refers-To-Date: 2013-01-01T00:00:00Z\n";
    let coded = "Content-Type: Text/CSS; charset=utf-8\nContent-Encoding: gzip";
    [
        record("warcinfo", "", "", b"software: none"),
        record("request", "http://a/", "", b"GET / HTTP/1.1\r\n\r\n"),
        response("http://a/bare", 404, "Content-Type: text/html", "<p>"),
        response("<HTTP://A:80/x/../#top>", 200, "Content-Type: text/html", page),
        response("http://a/old.css", 301, "Location: a.css#x", ""),
        response("http://a/a.css", 200, coded, stored_gzip("@import 'b.css'; 9")),
        response(
            "http://a/b",
            201,
            "Content-Type: image/png\nContent-Encoding: br\nLocation: c",
            "no br",
        ),
        response("http://a/gone.css", 404, "Content-Type: text/css", "a {}"),
        record(
            "revisit",
            "http://a/c.css",
            &format!("{HTTP}{refers}"),
            &http(200, "Content-Type: text/css", ""),
        ),
        record(
            "revisit",
            "http://a/d.css",
            &format!("{HTTP}WARC-Payload-Digest: sha1:A200\n"),
            b"",
        ),
        record("resource", "http://a/e.css", "Content-Type: text/css\n", b"e {}"),
        record("resource", "metadata://log", "Content-Type: text/plain\n", b"done"),
        record("metadata", "http://a/", "", b"outlink: none"),
    ]
    .concat()
}

#[test]
fn each_response_has_a_row_that_leads_to_its_sheet_or_its_page() {
    let columns = "url status record type transfer_size payload_digest redirect refers_to refers_to_date sheet page";
    let expected = [
        "http://a/bare|404|response|text/html|3|sha1:A404|-|-|-|-|0",
        "http://a/|200|response|text/html|83|sha1:A200|-|-|-|-|1",
        "http://a/old.css|301|response|-|0|sha1:A301|http://a/a.css|-|-|-|-",
        "http://a/a.css|200|response|text/css|41|sha1:A200|-|-|-|2|-",
        "http://a/b|201|response|image/png|5|sha1:A201|-|-|-|-|-",
        "http://a/gone.css|404|response|text/css|4|sha1:A404|-|-|-|-|-",
        "http://a/c.css|200|revisit|text/css|-|-|-|http://a/a.css|2013-01-01T00:00:00Z|-|-",
        "http://a/d.css|-|revisit|-|-|sha1:A200|-|-|-|-|-",
        "http://a/e.css|-|resource|text/css|4|-|-|-|-|3|-",
    ];
    assert_eq!(lines(Table::Responses, "x.warc", crawl(), columns), expected);
    let wacz =
        stored_zip(&[("datapackage.json", b"{}".into()), ("archive/a.warc.gz", gzip(crawl()))]);
    assert_eq!(lines(Table::Responses, "x.wacz", wacz, columns), expected);
}

#[test]
fn a_page_without_css_has_a_row_and_takes_no_sheet() {
    assert_eq!(
        lines(
            Table::Pages,
            "x.warc",
            crawl(),
            "page source url status date transfer_size bytes truncated"
        ),
        [
            "0|x.warc!http://a/bare|http://a/bare|404|2014-01-26T20:06:24Z|3|3|false",
            "1|x.warc!HTTP://A:80/x/../#top|http://a/|200|2014-01-26T20:06:24Z|83|83|false",
        ]
    );
    assert_eq!(
        lines(
            Table::Sheets,
            "x.warc",
            crawl(),
            "sheet page url date status media transfer_size bytes"
        ),
        [
            "0|1|-|2014-01-26T20:06:24Z|200|print|-|4",
            "1|1|-|2014-01-26T20:06:24Z|200|-|-|8",
            "2|-|http://a/a.css|2014-01-26T20:06:24Z|200|-|41|18",
            "3|-|http://a/e.css|-|-|-|4|4",
        ]
    );
    assert_eq!(lines(Table::Urls, "x.warc", crawl(), "resolved"), ["http://a/b", "http://a/b.css"]);
}

#[test]
fn the_digest_is_that_of_the_bytes_without_their_codings() {
    let coded = "Content-Type: text/css\nTransfer-Encoding: chunked\nContent-Encoding: gzip";
    let crawl = [
        css_response("http://a/", "abc"),
        response("http://b/", 200, coded, chunked(gzip("abc"))),
        css_response("http://c/", ""),
    ];
    // These are what `xxhsum -H3` prints.
    let expected = ["78af5f94892f3950", "78af5f94892f3950", "2d06800538d394c2"];
    assert_eq!(lines(Table::Sheets, "x.warc", crawl.concat(), "digest"), expected);
}

#[test]
fn a_sheet_that_is_skipped_or_refused_still_says_where_it_is_from() {
    let css = "Content-Type: text/css";
    let crawl = [
        response("http://a/large.css", 200, css, " ".repeat(200)),
        response("http://a/deep.css", 200, css, "((((("),
        response("http://a/large", 200, "Content-Type: text/html", " ".repeat(200)),
        response("http://a/deep", 200, "Content-Type: text/html", "<p style=a:(((((>"),
    ];
    let folder = Folder::with(&[("x.warc", crawl.concat())]);
    let rows = |table: &str, columns: [&str; 3]| {
        let run = folder.run(&format!("table {table} --max-size 99 --max-depth 3 x.warc"));
        assert_eq!(run.status, 2);
        json!(run.lines().iter().map(|row| columns.map(|it| row[it].clone())).collect::<Vec<_>>())
    };
    assert_eq!(
        rows("sheets", ["url", "page", "status"]),
        json!([
            ["http://a/large.css", null, 200],
            ["http://a/deep.css", null, 200],
            [null, null, 200],
            [null, 0, 200]
        ])
    );
    assert_eq!(
        rows("responses", ["sheet", "page", "transfer_size"]),
        json!([[0, null, 200], [1, null, 5], [null, null, 200], [null, 0, 17]])
    );
}

#[test]
fn arc_and_har_have_responses_too() {
    let columns = "url status date type transfer_size redirect sheet page";
    let old = arc(&[
        ("http://a/", "text/html", http(302, "Location: /b", "")),
        ("http://a/b", "text/css", b"a {}".into()),
    ]);
    assert_eq!(
        lines(Table::Responses, "x.arc", old, columns),
        [
            "http://a/|302|2008-04-30T20:48:25Z|-|0|http://a/b|-|-",
            "http://a/b|-|2008-04-30T20:48:25Z|text/css|4|-|0|-",
        ]
    );
    let entry = |url: &str, response| json!({"startedDateTime": "2020-03-01T00:30:00.5+01:00", "request": {"url": url}, "response": response});
    let css = json!({"mimeType": "text/css", "text": "a {}", "size": 4});
    let entries = [
        entry("http://a/", json!({"status": 307, "redirectURL": "/b", "bodySize": 0})),
        entry("http://a/failed", json!({"status": 0})),
        entry(
            "http://a/b",
            json!({"status": 304, "content": css, "bodySize": -1, "_transferSize": 90}),
        ),
        entry(
            "http://a/c",
            json!({"status": 200, "content": {"mimeType": "font/woff2"}, "bodySize": "x", "_transferSize": 90}),
        ),
    ];
    assert_eq!(
        lines(Table::Responses, "x.har", json!({"log": {"entries": entries}}).to_string(), columns),
        [
            "http://a/|307|2020-02-29T23:30:00Z|-|0|http://a/b|-|-",
            "http://a/b|304|2020-02-29T23:30:00Z|text/css|0|-|0|-",
            "http://a/c|200|2020-02-29T23:30:00Z|font/woff2|90|-|-|-",
        ]
    );
    let no_url = har(&[json!({"status": 200, "content": css})]);
    assert_eq!(lines(Table::Responses, "x.har", no_url, "url date sheet"), ["-|-|0"]);
}

#[test]
fn bytes_of_a_url_that_are_not_utf_8_are_escaped() {
    let latin1 = |bytes: Vec<u8>| -> Vec<u8> {
        bytes.iter().map(|&it| if it == b'~' { 0xE9 } else { it }).collect()
    };
    let redirect = http(301, "Location: /b~", "");
    let revisit =
        record("revisit", "http://a/é~", "WARC-Refers-To-Target-URI: http://a/c~\n", &redirect);
    let expected = "http://a/%C3%A9%E9|http://a/b%E9|http://a/c%E9";
    assert_eq!(
        lines(Table::Responses, "x.warc", latin1(revisit), "url redirect refers_to"),
        [expected]
    );
    let old = latin1(arc(&[("http://a/~", "text/html", redirect)]));
    assert_eq!(
        lines(Table::Responses, "x.arc", old, "url redirect"),
        ["http://a/%E9|http://a/b%E9"]
    );
}

#[test]
fn a_head_without_its_empty_line_still_has_its_status() {
    let head = b"HTTP/1.1 301 Moved\r\nLocation: /b\r\nContent-Type: text/css\r\n";
    for kind in ["revisit", "response"] {
        let crawl = record(kind, "http://a/", HTTP, head);
        assert_eq!(
            lines(Table::Responses, "x.warc", crawl, "status type redirect"),
            ["301|text/css|http://a/b"]
        );
    }
}

#[test]
fn a_response_that_is_cut_short_is_flagged_whatever_its_type() {
    let (image, flagged) = ("Content-Type: image/png", &format!("{HTTP}WARC-Truncated: length\n"));
    let stated = &format!("{image}\nContent-Length: 5");
    let coded = "Content-Type: text/css\nContent-Encoding: gzip";
    for (crawl, expected) in [
        (response("http://a/", 200, stated, "whole"), "false"),
        (response("http://a/", 200, stated, "cut"), "true"),
        (response("http://a/", 304, stated, ""), "false"),
        (response("http://a/", 206, image, "part"), "true"),
        (response("http://a/", 200, coded, &stored_gzip("a { top: 0 }")[..20]), "true"),
        (record("response", "http://a/", flagged, &http(200, image, "cut")), "true"),
        (record("revisit", "http://a/", flagged, &http(200, stated, "")), "false"),
    ] {
        assert_eq!(lines(Table::Responses, "x.warc", crawl, "truncated"), [expected]);
    }
    let ended = cut(response("http://a/", 200, image, "the file ends"), "the file ends");
    let rows = Folder::with(&[("x.warc", ended)]).run("table responses x.warc").lines();
    assert_eq!(rows[0]["truncated"], true);
}

#[test]
fn a_date_is_in_utc_or_null() {
    for (written, expected) in [
        ("2014-01-26T20:06:24.123456Z", "2014-01-26T20:06:24Z"),
        ("2014-01", "2014-01-01T00:00:00Z"),
        ("2014-01-26T20:06Z", "2014-01-26T20:06:00Z"),
        ("20140126200624123", "2014-01-26T20:06:24Z"),
        ("2014-12-31T23:00:00-0130", "2015-01-01T00:30:00Z"),
        ("2100-03-01T00:00:00+14:00", "2100-02-28T10:00:00Z"),
        ("2015-01-01T00:00:00+01", "2014-12-31T23:00:00Z"),
        ("2016-12-31T23:59:60Z", "2016-12-31T23:59:59Z"),
        ("2015-02-29T00:00:00Z", "-"),
        ("2014-01-26T24:00:00Z", "-"),
        ("2014-01-26T20:06:24+99:00", "-"),
        ("0000-00-00T00:00:00Z", "-"),
        ("Sun, 26 Jan 2014", "-"),
        ("201é", "-"),
    ] {
        let crawl = record("revisit", "http://a/", &format!("WARC-Date: {written}\n"), b"");
        assert_eq!(lines(Table::Responses, "x.warc", crawl, "date"), [expected], "{written}");
    }
}

#[test]
fn a_link_in_a_folder_or_an_archive_has_the_url_of_its_file() {
    let hrefs = ["../css/a.css?v=1#x", "../css/%61 b%23%25!é.css", "c.css%3Fver=6", ".//d.css"];
    let page = hrefs.map(|it| format!("<link rel=stylesheet href='{it}'>")).concat();
    let files = [
        ("css/a b#%!é.css", ""),
        ("css/a.css", "@import '../p/d.css';"),
        ("p/c.css?ver=6", ""),
        ("p/d.css", ""),
        ("p/index.html", &format!("<meta charset=utf-8>{page}")),
    ];
    let folder = Folder::with(&[("x!.tar", tar(&files))]);
    files.iter().for_each(|(name, text)| folder.write(&format!("site/{name}"), text));
    for (input, root) in [("./site/", "file:///site"), ("x!.tar", "file:///x!.tar")] {
        let column = |table: &str, name: &str| {
            let rows = folder.run(&format!("table {table} --include * {input}")).lines();
            let mut urls: Vec<_> =
                rows.iter().map(|row| row[name].as_str().unwrap().replace(root, "")).collect();
            urls.sort();
            urls
        };
        let sheets = ["/css/a%20b%23%25!%C3%A9.css", "/css/a.css", "/p/c.css%3Fver=6", "/p/d.css"];
        assert_eq!(column("sheets", "url"), sheets);
        assert_eq!(column("links", "url"), sheets);
        assert_eq!(column("urls", "resolved"), ["/p/d.css"]);
        assert_eq!(column("pages", "url"), ["/p/index.html"]);
    }
    assert_eq!(folder.pipe("table sheets", "a {}").json()["url"], json!(null));
}

#[test]
fn each_table_has_the_same_rows_alone_and_for_any_number_of_threads() {
    // It is large enough for several threads to share it.
    let large = [crawl(), css_response("http://a/", " ".repeat(9000))].concat().repeat(60);
    let folder = Folder::with(&[("a.warc", large), ("b.html", "<p>".into()), ("c.warc", crawl())]);
    assert_eq!(folder.run("table all -j4 -o t a.warc b.html c.warc").status, 0);
    for name in ["sheets", "urls", "comments", "pages", "links", "responses"] {
        let alone = folder.run(&format!("table {name} -j1 a.warc b.html c.warc")).lines();
        assert!(alone.len() > 60, "{name}");
        assert_eq!(parquet_rows(&folder.path(&format!("t/{name}.parquet"))), alone, "{name}");
    }
    assert_eq!(parquet_rows(&folder.path("t/pages.parquet"))[122]["page"], 122);
}

#[test]
fn pages_alone_are_a_result_for_their_tables_and_for_no_other() {
    let folder = Folder::with(&[("a.html", "<p>"), ("old.jsonl", "earlier")]);
    assert_eq!(folder.run("table sheets -o old.jsonl a.html").status, 2);
    assert_eq!(folder.pipe("table pages --input-format html -o old.jsonl", "").status, 2);
    assert!(folder.run("table links --no-inline -o old.jsonl a.html").stderr.contains("no rows"));
    assert_eq!(folder.read("old.jsonl"), "earlier");
    assert_eq!(folder.run("table pages -o old.jsonl a.html").status, 0);
    assert!(folder.read("old.jsonl").contains("file:///a.html"));
}

fn check_files_in(folder: &Path) -> usize {
    let files =
        fs::read_dir(folder).unwrap().map(|it| it.unwrap().path()).filter(|it| it.is_file());
    let reader = Reader::new().include("*").unwrap();
    files.map(|it| item_laws::check(&reader, it.to_str().unwrap(), &fs::read(&it).unwrap())).count()
}

#[test]
fn details_change_no_sheet_of_any_stored_form_however_it_is_damaged() {
    assert!(
        check_files_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/corpora/data/stored"))
            > 25
    );
    let (reader, plain) = (Reader::new(), crawl());
    let members: Vec<_> = plain.chunks(300).flat_map(stored_gzip).collect();
    for whole in [plain, members] {
        for place in (0..whole.len()).step_by(67) {
            item_laws::check(&reader, "x.warc", &whole[..place]);
            let mut spoiled = whole.clone();
            spoiled[place] ^= 1;
            item_laws::check(&reader, "x.warc", &spoiled);
        }
    }
}

/// The counts are those of its `WARC-Type` lines.
#[test]
#[ignore = "needs the outside data"]
fn a_real_crawl_has_a_row_for_each_response_and_revisit() {
    let crawl = fs::read(support::shared("crawls/iana.warc.gz")).unwrap();
    let records = lines(Table::Responses, "x.warc.gz", &crawl, "record");
    let revisits = records.iter().filter(|it| *it == "revisit").count();
    assert_eq!((records.len(), revisits), (171, 123));
}
