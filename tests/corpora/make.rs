//! Builds containers.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use parquet::data_type::ByteArrayType;
use parquet::file::properties::WriterProperties;
use parquet::file::writer::SerializedFileWriter;
use parquet::schema::parser::parse_message_type;
use serde_json::json;

/// [`REPEATED`] as Google's encoder compresses it.
pub const BROTLI: &[u8] =
    b"\x1b\x3f\x00\xf8\xc5\x31\x0e\x75\xde\x6c\xa0\x87\xed\x8e\x7f\xc2\x01\xa2\xd5\x21\x0e";
pub const REPEATED: &str = "a{top:0}a{top:0}a{top:0}a{top:0}a{top:0}a{top:0}a{top:0}a{top:0}";

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    gzip_at(Compression::fast(), bytes)
}

/// gzip in which the bytes stand as they are, so that a test can cut or spoil them at a known
/// place.
pub fn stored_gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    gzip_at(Compression::none(), bytes)
}

fn gzip_at(level: Compression, bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn zstd(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = zstd::Encoder::new(Vec::new(), 1).unwrap();
    encoder.include_checksum(true).unwrap();
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn tar<B: AsRef<[u8]>>(members: &[(&str, B)]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.as_ref().len() as u64);
        archive.append_data(&mut header, name, bytes.as_ref()).unwrap();
    }
    archive.into_inner().unwrap()
}

pub fn zip<B: AsRef<[u8]>>(members: &[(&str, B)]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in members {
        let file = archive.new_file(*name).compression_method(rawzip::CompressionMethod::DEFLATE);
        let (mut entry, config) = file.start().unwrap();
        let mut writer = config.wrap(DeflateEncoder::new(&mut entry, Compression::none()));
        writer.write_all(bytes.as_ref()).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

/// A zip archive whose members are not compressed.
pub fn stored_zip(members: &[(&str, Vec<u8>)]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in members {
        let (mut entry, config) = archive.new_file(*name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(bytes).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

/// A WARC record. Each of the `headers` ends with a line break.
pub fn record(kind: &str, url: &str, headers: &str, block: &[u8]) -> Vec<u8> {
    let head = format!(
        "WARC/1.1\nWARC-Type: {kind}\nWARC-Target-URI: {url}\n{headers}Content-Length: {}\n\n",
        block.len()
    );
    [head.replace('\n', "\r\n").as_bytes(), block, b"\r\n\r\n"].concat()
}

pub const HTTP: &str = "Content-Type: application/http; msgtype=response\n";

pub fn http(status: u16, headers: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    let head = format!("HTTP/1.1 {status} Words\n{headers}\n\n").replace('\n', "\r\n");
    [head.as_bytes(), body.as_ref()].concat()
}

pub fn css_response(url: &str, body: impl AsRef<[u8]>) -> Vec<u8> {
    record("response", url, HTTP, &http(200, "Content-Type: text/css", body))
}

/// An ARC file of records, each with its URL, its type and its block.
pub fn arc(records: &[(&str, &str, Vec<u8>)]) -> Vec<u8> {
    let version = [("filedesc://x.arc", "text/plain", b"1 0 test\nURL IP-address\n".to_vec())];
    let record = |(url, kind, block): &(&str, &str, Vec<u8>)| {
        let head = format!("{url} 127.0.0.1 20080430204825 {kind} {}\n", block.len());
        [head.as_bytes(), block, b"\n"].concat()
    };
    version.iter().chain(records).flat_map(record).collect()
}

/// A HAR file with these responses, whose URLs are their numbers from 1.
pub fn har(responses: &[serde_json::Value]) -> Vec<u8> {
    let entry = |(response, url): (_, u32)| json!({"request": {"url": url.to_string()}, "response": response});
    let entries: Vec<_> = responses.iter().zip(1..).map(entry).collect();
    let log = json!({"log": {"creator": {"name": "]}\""}, "entries": entries, "version": "1.2"}});
    serde_json::to_vec_pretty(&log).unwrap()
}

/// The values of a column, in which `None` is null.
pub type Cells<'a> = &'a [Option<&'a [u8]>];

/// A Parquet file with these `fields` in its schema, and these columns in each of its row groups.
pub fn parquet(fields: &str, properties: WriterProperties, groups: &[&[Cells<'_>]]) -> Vec<u8> {
    let schema = parse_message_type(&format!("message m {{ {fields} }}")).unwrap();
    let mut file = SerializedFileWriter::new(Vec::new(), schema.into(), properties.into()).unwrap();
    for columns in groups {
        let mut group = file.next_row_group().unwrap();
        for cells in *columns {
            let mut column = group.next_column().unwrap().unwrap();
            let writer = column.typed::<ByteArrayType>();
            let present = writer.get_descriptor().max_def_level();
            let levels: Vec<_> = cells.iter().map(|it| it.map_or(0, |_| present)).collect();
            let values: Vec<_> = cells.iter().flatten().map(|it| it.to_vec().into()).collect();
            writer.write_batch(&values, Some(&levels), None).unwrap();
            column.close().unwrap();
        }
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

pub fn chunked(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let frame = |it: &[u8]| [format!("{:X};x=y\r\n", it.len()).as_bytes(), it, b"\r\n"].concat();
    bytes.as_ref().chunks(11).chain([&[][..]]).flat_map(frame).collect()
}

pub fn position(bytes: &[u8], text: impl AsRef<[u8]>) -> usize {
    memchr::memmem::find(bytes, text.as_ref()).unwrap()
}

/// `bytes` with one bit changed where `text` starts.
pub fn spoiled(mut bytes: Vec<u8>, text: &str) -> Vec<u8> {
    let place = position(&bytes, text);
    bytes[place] ^= 1;
    bytes
}

/// `bytes` up to the middle of `text`.
pub fn cut(mut bytes: Vec<u8>, text: &str) -> Vec<u8> {
    bytes.truncate(position(&bytes, text) + text.len() / 2);
    bytes
}
