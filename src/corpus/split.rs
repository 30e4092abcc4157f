//! Opens a file or a member: finds its format, and hands it to the reader of that.

use alloc::format;
use alloc::string::String;
use std::io::{self, BufReader, Cursor};

use super::compression::Compression;
use super::entry::{Content, Entry, too_large, unreadable};
use super::format::{Format, Kind, is_text, uncompressed};
use super::stream::{Peeked, Source, Unseekable};
use super::{Flow, Reader};

/// The most containers around a stylesheet. An archive can hold itself.
const DEEPEST: usize = 6;
/// The most characters of a member's name or a URL in a source.
const LONGEST_NAME: usize = 4096;
/// How much of a file is read at first. That is all of most stylesheets.
const FILE_HEAD: usize = 32 << 10;
/// How much it takes to tell the format.
const HEAD: usize = 512;
pub const BUFFER: usize = 64 << 10;

#[derive(Clone, Copy)]
pub struct Origin<'a> {
    /// What to call it.
    pub source: &'a str,
    /// The name whose extension tells its format.
    pub name: &'a str,
    /// The format that the caller gave it.
    pub format: Option<Format>,
    /// How many containers are around it.
    pub depth: usize,
}

pub struct Splitter<'a> {
    pub reader: &'a Reader,
    pub each: &'a mut dyn FnMut(Entry) -> Flow,
}

/// The source of something in `container`. Each sheet of a page repeats it, so it is kept short.
pub fn inner_source(container: &str, name: &str) -> String {
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{container}!{}…", &name[..end]),
        None => format!("{container}!{name}"),
    }
}

impl Splitter<'_> {
    pub fn skip(&mut self, source: &str, reason: impl Into<String>) -> Flow {
        (self.each)(Entry::new(source, Content::Skipped(reason.into()), [].into()))
    }

    pub fn fail(&mut self, source: &str, error: &io::Error) -> Flow {
        self.skip(source, unreadable(error))
    }

    pub fn open(&mut self, origin: Origin<'_>, from: &mut dyn Source) -> Flow {
        let Origin { source, depth, .. } = origin;
        if depth > DEEPEST {
            return self.skip(source, format!("it is inside more than {DEEPEST} containers"));
        }
        let mut from = Peeked::new(from, if depth == 0 { FILE_HEAD } else { HEAD });
        let limit = self.reader.max_size;
        match self.kind(origin, from.head()) {
            Kind::Css => self.whole(source, Content::Css, from),
            Kind::Html(_) if !self.reader.inline => Flow::Continue(()),
            Kind::Html(dialect) => self.whole(source, Content::Html(dialect), from),
            Kind::JsonLines => self.json_lines(source, &mut BufReader::with_capacity(BUFFER, from)),
            Kind::Warc => self.warc(source, &mut BufReader::with_capacity(BUFFER, from)),
            Kind::Tar => self.tar(origin, &mut BufReader::with_capacity(BUFFER, from)),
            Kind::Zip => match from.seekable() {
                Some(file) => self.zip(origin, file),
                None => match from.into_bytes(limit) {
                    Ok(Some(bytes)) => self.zip(origin, &mut Cursor::new(bytes)),
                    Ok(None) => self.skip(source, too_large("zip archive in a stream", limit)),
                    Err(error) => self.fail(source, &error),
                },
            },
            Kind::Compressed(compression) => {
                let format = origin.format.filter(|&format| format != Format::Brotli);
                let inner =
                    Origin { source, name: uncompressed(origin.name), format, depth: depth + 1 };
                let plain = compression.decoder(BufReader::with_capacity(BUFFER, from), limit);
                self.open(inner, &mut Unseekable(plain))
            }
            Kind::Unsupported(name) => {
                self.skip(source, format!("it is in the {name} format, which is not supported"))
            }
        }
    }

    fn kind(&self, origin: Origin<'_>, head: &[u8]) -> Kind {
        const BROTLI: Kind = Kind::Compressed(Compression::Brotli);
        let (given, named) = (origin.format.map(Kind::of_format), Kind::of_name(origin.name));
        match (Kind::of_bytes(head), named) {
            (Some(kind), _) => kind,
            (_, Some(BROTLI)) => BROTLI,
            // A container without its first bytes is damaged or old, unless it is plain text.
            (_, Some(kind @ (Kind::Tar | Kind::Zip | Kind::Compressed(_))))
                if given.is_none() && (head.is_empty() || !is_text(head)) =>
            {
                kind
            }
            _ => given.unwrap_or_else(|| match Kind::of_name(uncompressed(origin.name)) {
                Some(kind @ (Kind::Css | Kind::Html(_) | Kind::JsonLines | Kind::Warc)) => kind,
                _ if self.reader.field.is_some() => Kind::JsonLines,
                _ => Kind::Css,
            }),
        }
    }

    fn whole(&mut self, source: &str, content: Content, from: Peeked<'_>) -> Flow {
        match from.into_bytes(self.reader.max_size) {
            Ok(Some(bytes)) => (self.each)(Entry::new(source, content, bytes)),
            Ok(None) => self.skip(source, too_large(content.noun(), self.reader.max_size)),
            Err(error) => self.fail(source, &error),
        }
    }
}
