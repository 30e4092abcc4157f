//! Peak memory on each stored form, with the stylesheets of the corpus in it and with ten times as
//! many. Each form is one file, and Parquet one row group, so only streaming keeps the two alike.

use std::fs;
use std::io::Write;
use std::path::Path;

use parquet::basic::Compression;
use parquet::data_type::ByteArrayType;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use serde_json::json;
use simdcss::stats::Total;

use crate::{peak_memory, simdcss, stats_of, support};

/// How many times each stylesheet is in the smaller file and in the larger.
const COPIES: [usize; 2] = [3, 30];

/// Makes a file that holds each of these stylesheets so many times.
type Make = fn(&[&str], usize) -> Vec<u8>;

const FORMS: [(&str, Make); 9] = [
    ("x.wacz", |sheets, copies| zip([("archive/x.warc".into(), warc(sheets).repeat(copies))])),
    ("x.warc.zst", warc_with_dictionary),
    ("x.arc.gz", |sheets, copies| gzip(&arc(sheets)).repeat(copies)),
    ("x.har", har),
    ("x.json", |sheets, copies| {
        let rows = sheets.repeat(copies).into_iter().map(|css| json!({"text": css}));
        rows.collect::<serde_json::Value>().to_string().into()
    }),
    ("x.parquet", table),
    ("joined.tar", |sheets, copies| tar(sheets).repeat(copies)),
    ("svg.epub", |sheets, copies| {
        let picture = |css| format!("<svg><style><![CDATA[{css}]]></style></svg>").into_bytes();
        zip(sheets
            .repeat(copies)
            .into_iter()
            .zip(0..)
            .map(|(css, it)| (format!("{it}.svg"), picture(css))))
    }),
    ("pages.warc", |sheets, copies| {
        let record =
            |css| warc_record(&http("text/html", format!("<style>{css}</style>").as_bytes()));
        sheets.iter().flat_map(record).collect::<Vec<_>>().repeat(copies)
    }),
];

pub fn run(root: &Path) {
    let corpus = support::corpus::from_env();
    let sheets: Vec<_> = corpus.iter().map(|sheet| &*sheet.text).collect();
    let sizes = sheets.iter().map(|css| css.len());
    let [small, large] = COPIES.map(|copies| sizes.clone().sum::<usize>() * copies / 1_000_000);
    println!(
        "Peak memory of stats -j2 in MB; the largest sheet has {} kB",
        sizes.max().unwrap_or(0) / 1000
    );
    println!("{:<16}{small:>9} MB{large:>9} MB of CSS", "");
    for (name, make) in FORMS {
        let [small, large] = COPIES.map(|copies| {
            fs::write(root.join(name), make(&sheets, copies)).expect("room for the file");
            let stats = stats_of(&mut simdcss(root, &format!("stats --format json {name}")));
            assert_eq!(stats.total(Total::Sheets), (sheets.len() * copies) as u64, "{name}");
            peak_memory(root, &format!("$TIMED stats -j2 {name}"))
        });
        fs::remove_file(root.join(name)).expect("the file was just written");
        println!("{name:<16}{small:>12}{large:>12}");
    }
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(bytes).and_then(|()| encoder.finish()).expect("gzip")
}

pub fn http(content_type: &str, body: &[u8]) -> Vec<u8> {
    [format!("HTTP/1.1 200 OK\r\nContent-Type: {content_type}\r\n\r\n").as_bytes(), body].concat()
}

pub fn warc_record(response: &[u8]) -> Vec<u8> {
    let head = format!(
        "WARC/1.1\r\nWARC-Type: response\r\nWARC-Target-URI: https://example.com/\r\n\
         Content-Type: application/http; msgtype=response\r\nContent-Length: {}\r\n\r\n",
        response.len()
    );
    [head.as_bytes(), response, b"\r\n\r\n"].concat()
}

fn warc(sheets: &[&str]) -> Vec<u8> {
    sheets.iter().flat_map(|css| warc_record(&http("text/css", css.as_bytes()))).collect()
}

/// It takes the dictionary frame of a test's file, since training one needs more of the library.
fn warc_with_dictionary(sheets: &[&str], copies: usize) -> Vec<u8> {
    let sample = include_bytes!("../../tests/corpora/data/stored/dictionary.warc.zst");
    let frame =
        &sample[..8 + u32::from_le_bytes([sample[4], sample[5], sample[6], sample[7]]) as usize];
    let mut encoder =
        zstd::bulk::Compressor::with_dictionary(3, &frame[8..]).expect("a dictionary");
    let records = sheets.iter().flat_map(|css| encoder.compress(&warc(&[css])).expect("zstd"));
    [frame, &records.collect::<Vec<_>>().repeat(copies)].concat()
}

fn arc(sheets: &[&str]) -> Vec<u8> {
    let record = |url, block: &[u8]| {
        let head = format!("{url} 0.0.0.0 20080101000000 text/css {}\n", block.len());
        [head.as_bytes(), block, b"\n"].concat()
    };
    let responses = sheets
        .iter()
        .flat_map(|css| record("https://example.com/", &http("text/css", css.as_bytes())));
    record("filedesc://x.arc", b"1 0 simdcss\n").into_iter().chain(responses).collect()
}

fn har(sheets: &[&str], copies: usize) -> Vec<u8> {
    let entry = |css| json!({"response": {"status": 200, "content": {"mimeType": "text/css", "text": css}}});
    let entries: Vec<_> = sheets.repeat(copies).into_iter().map(entry).collect();
    json!({"log": {"entries": entries}}).to_string().into()
}

fn table(sheets: &[&str], copies: usize) -> Vec<u8> {
    let write = || {
        let schema = parquet::schema::parser::parse_message_type(
            "message m { required binary text (STRING); }",
        )?;
        let properties = WriterProperties::builder()
            .set_compression(Compression::SNAPPY)
            .set_dictionary_enabled(false)
            .set_write_batch_size(1);
        let mut file =
            SerializedFileWriter::new(Vec::new(), schema.into(), properties.build().into())?;
        let mut group = file.next_row_group()?;
        let mut column = group.next_column()?.expect("the one column");
        let values: Vec<_> = sheets.repeat(copies).into_iter().map(Into::into).collect();
        column.typed::<ByteArrayType>().write_batch(&values, None, None)?;
        column.close()?;
        group.close()?;
        file.into_inner()
    };
    write().expect("Parquet")
}

fn tar(sheets: &[&str]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (index, css) in sheets.iter().enumerate() {
        let mut header = tar::Header::new_gnu();
        header.set_size(css.len() as u64);
        archive.append_data(&mut header, format!("{index}.css"), css.as_bytes()).expect("tar");
    }
    archive.into_inner().expect("tar")
}

/// The members are not compressed, as in WACZ.
fn zip(members: impl IntoIterator<Item = (String, Vec<u8>)>) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in members {
        let (mut entry, config) = archive.new_file(&*name).start().expect("zip");
        let mut writer = config.wrap(&mut entry);
        writer.write_all(&bytes).expect("zip");
        let (_, descriptor) = writer.finish().expect("zip");
        entry.finish(descriptor).expect("zip");
    }
    archive.finish().expect("zip")
}
