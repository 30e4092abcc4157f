//! Tells formats apart: binary ones by their first bytes, and the others by name.

use super::compression::Compression;
use super::html::Dialect;

/// A format that its first bytes may not reveal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// One stylesheet.
    Css,
    /// A page with `<style>` elements and `style` attributes.
    Html,
    /// One JSON object a line, each with a stylesheet.
    JsonLines,
    /// A web archive.
    Warc,
    /// Brotli. What is inside goes by its first bytes and the name.
    Brotli,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Css,
    Html(Dialect),
    JsonLines,
    Warc,
    Tar,
    Zip,
    Compressed(Compression),
    /// A format that is known, but is not read.
    Unsupported(&'static str),
}

const EXTENSIONS: [(&str, Kind); 15] = [
    ("css", Kind::Css),
    ("html", Kind::Html(Dialect::Html)),
    ("htm", Kind::Html(Dialect::Html)),
    ("xhtml", Kind::Html(Dialect::Xml)),
    ("jsonl", Kind::JsonLines),
    ("ndjson", Kind::JsonLines),
    ("warc", Kind::Warc),
    ("tar", Kind::Tar),
    ("tgz", Kind::Tar),
    ("zip", Kind::Zip),
    ("epub", Kind::Zip),
    ("gz", Kind::Compressed(Compression::Gzip)),
    ("zst", Kind::Compressed(Compression::Zstd)),
    ("zstd", Kind::Compressed(Compression::Zstd)),
    ("br", Kind::Compressed(Compression::Brotli)),
];

impl Kind {
    pub fn of_format(format: Format) -> Kind {
        match format {
            Format::Css => Kind::Css,
            Format::Html => Kind::Html(Dialect::Html),
            Format::JsonLines => Kind::JsonLines,
            Format::Warc => Kind::Warc,
            Format::Brotli => Kind::Compressed(Compression::Brotli),
        }
    }

    /// What the last extension of `name` says.
    pub fn of_name(name: &str) -> Option<Kind> {
        let (_, extension) = name.rsplit_once('.')?;
        EXTENSIONS.iter().find(|(it, _)| it.eq_ignore_ascii_case(extension)).map(|&(_, kind)| kind)
    }

    /// What the first bytes say. No text starts with any of these, but for a WARC file.
    pub fn of_bytes(head: &[u8]) -> Option<Kind> {
        let has =
            |offset: usize, magic: &[u8]| head.get(offset..offset + magic.len()) == Some(magic);
        Some(match Compression::of_bytes(head) {
            Some(compression) => Kind::Compressed(compression),
            _ if has(257, b"ustar\0") || has(257, b"ustar  \0") => Kind::Tar,
            _ if has(0, b"PK\x03\x04") || has(0, b"PK\x05\x06") => Kind::Zip,
            _ if has(0, b"WARC/1.") || has(0, b"WARC/0.") => Kind::Warc,
            _ if has(0, b"BZh") && has(4, b"1AY&SY") => Kind::Unsupported("bzip2"),
            _ if has(0, b"\xFD7zXZ\0") => Kind::Unsupported("xz"),
            _ if has(0, b"7z\xBC\xAF\x27\x1C") => Kind::Unsupported("7z"),
            _ if has(0, b"PAR1\x15") => Kind::Unsupported("Parquet"),
            _ => return None,
        })
    }
}

/// The name of what is inside a compressed file.
pub fn uncompressed(name: &str) -> &str {
    match (Kind::of_name(name), name.rsplit_once('.')) {
        (Some(Kind::Compressed(_)), Some((stem, _))) => stem,
        _ => name,
    }
}

pub fn has_utf16_mark(bytes: &[u8]) -> bool {
    matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// Whether `bytes` start as text does. Of compressed bytes, about one in ten is a control.
pub fn is_text(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| *byte < b' ' && !byte.is_ascii_whitespace() && *byte != 0x1B;
    has_utf16_mark(bytes) || !bytes.iter().take(512).any(is_control)
}
