//! zip, and so EPUB and WACZ.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::{format, vec};
use core::ops::Range;
use std::io::{self, BufReader, ErrorKind, Read, Seek, SeekFrom};

use rawzip::{CompressionMethod, ReaderAt, ZipArchive, ZipFileHeaderRecord};

use super::member::{Member, Members, Package};
use crate::corpus::bytes::Compression;
use crate::corpus::bytes::stream::{BUFFER, Exactly, Source, Trailing, Unseekable};
use crate::corpus::form::{Container, Form, Leaf, Name};
use crate::corpus::settings::Flow;

const UNLISTED: &str =
    "the zip archive is truncated, corrupt or joined to another: its index lacks some members";

/// The characters of the bytes from 0x80 on. The Encoding Standard does not have this encoding.
const CODE_PAGE_437: &str = "\
    ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒ\
    áíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
    └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀\
    αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// `name` is that of the archive.
pub fn members(from: &mut dyn Source, name: Name<'_>, each: Members<'_>) -> Flow {
    // A header has three parts of up to 64 KiB.
    let mut buffer = vec![0; 256 << 10];
    let damaged = |error| Err(format!("the zip archive is truncated or corrupt ({error})"));
    let archive = match ZipArchive::from_seekable(from, &mut buffer) {
        Ok(archive) => archive,
        Err(error) => return each(damaged(error)),
    };
    let package = package(&archive, name, &mut buffer);
    let (mut headers, mut room) = (archive.entries(&mut buffer), archive.directory_offset());
    let (mut count, mut lists_the_first) = (0, false);
    loop {
        let next = headers.next_entry();
        if let Ok(Some(header)) = &next {
            count += 1;
            lists_the_first |= header.local_header_offset() == 0;
        }
        match next {
            Ok(None) if is_all_listed(&archive, count, lists_the_first) => {
                return Flow::Continue(());
            }
            Ok(None) => return each(Err(UNLISTED.into())),
            Ok(Some(header)) if header.is_dir() || header.mode().is_symlink() => {}
            Ok(Some(header)) => {
                let name = &path(&header);
                each(Ok(Member {
                    name,
                    size: header.uncompressed_size_hint(),
                    package,
                    open: &mut |read| {
                        Ok(read(&mut *unzip(&archive, &header, Name::new(name), &mut room)?))
                    },
                }))?;
            }
            Err(error) => return each(damaged(error)),
        }
    }
}

/// Whether the index, which had `count` members, is that of the whole file.
///
/// It is found by a search from the end. In a file that was cut, the search can find the index of
/// an archive that is a member, and of archives that were joined it finds only the last.
fn is_all_listed(archive: &ZipArchive<impl ReaderAt>, count: u64, lists_the_first: bool) -> bool {
    let has_member_at = |offset| {
        let mut mark = [0; 4];
        archive.get_ref().read_exact_at(&mut mark, offset).is_ok() && mark == *b"PK\x03\x04"
    };
    count >= archive.entries_hint()
        && (lists_the_first || !has_member_at(0))
        && !has_member_at(archive.end_offset())
}

/// A path is in UTF-8 or else, as the format first had it, in code page 437. Many tools write UTF-8
/// without the flag that says so. The format allows only `/`, but some tools for Windows write `\`.
fn path(header: &ZipFileHeaderRecord<'_>) -> String {
    let bytes = header.file_path().as_bytes();
    let of_code_page = |&byte: &u8| match byte.checked_sub(0x80) {
        Some(index) => CODE_PAGE_437.chars().nth(index.into()).unwrap_or_default(),
        None => char::from(byte),
    };
    let path = match header.flags().is_utf8() || str::from_utf8(bytes).is_ok() {
        true => String::from_utf8_lossy(bytes),
        false => bytes.iter().map(of_code_page).collect(),
    };
    path.replace('\\', "/")
}

/// Tells a package by its name, or by the members that its specification requires.
fn package(archive: &ZipArchive<impl ReaderAt>, name: Name<'_>, buffer: &mut [u8]) -> Package {
    let (mut is_book, mut has_manifest, mut has_crawl) = (name.has_extension("epub"), false, false);
    let mut headers = archive.entries(buffer);
    while let Ok(Some(header)) = headers.next_entry() {
        match header.file_path().as_bytes() {
            b"mimetype" | b"META-INF/container.xml" => is_book = true,
            b"datapackage.json" => has_manifest = true,
            path => has_crawl |= is_crawl(Name::new(&String::from_utf8_lossy(path))),
        }
    }
    match is_book {
        true => Package::Epub,
        false if has_crawl && (has_manifest || name.has_extension("wacz")) => Package::Wacz,
        false => Package::Plain,
    }
}

/// Whether this member of a WACZ file is input. One WACZ file can also hold several others.
pub fn is_crawl(name: Name<'_>) -> bool {
    let form = name.uncompressed().form();
    matches!(form, Some(Form::Leaf(Leaf::Warc | Leaf::Arc))) || name.has_extension("wacz")
}

/// Whether this member of a WACZ file only describes its crawls.
pub fn is_index(path: &str) -> bool {
    let is_list = path.starts_with("pages/") && path.contains(".jsonl");
    is_list || ["indexes/", "logs/", "datapackage"].iter().any(|start| path.starts_with(start))
}

/// `room` is the data of the archive that no member has claimed. Those of a bomb all share theirs.
fn unzip<'a>(
    archive: &'a ZipArchive<impl ReaderAt>,
    header: &ZipFileHeaderRecord<'_>,
    name: Name<'_>,
    room: &mut u64,
) -> io::Result<Box<dyn Source + 'a>> {
    if header.flags().is_encrypted() {
        return Err(io::Error::other("it is encrypted"));
    }
    let left = room.checked_sub(header.compressed_size_hint());
    *room = left.ok_or_else(|| io::Error::other("it overlaps other members"))?;
    let missing = |_| io::Error::other("it is not where the index of the zip archive says");
    let member = archive.get_entry(header.wayfinder()).map_err(missing)?;
    let needs_to_seek =
        matches!(name.form(), Some(Form::Container(Container::Zip) | Form::Leaf(Leaf::Parquet)));
    let stored = || BufReader::with_capacity(BUFFER, member.reader());
    let plain: Box<dyn Read> = match header.compression_method() {
        CompressionMethod::STORE if needs_to_seek => {
            let (start, end) = member.compressed_data_range();
            return Ok(Box::new(ZipPart {
                file: archive.get_ref(),
                range: start..end,
                position: 0,
            }));
        }
        CompressionMethod::STORE => Box::new(member.reader()),
        CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(stored())),
        CompressionMethod::ZSTD => Compression::Zstd.decoder(stored(), 0, Trailing::Reported),
        other => return Err(io::Error::other(format!("the method {other} is not supported"))),
    };
    let checked = member.verifying_reader(plain).take(header.uncompressed_size_hint());
    Ok(Box::new(Unseekable(Exactly(checked))))
}

/// A member that is stored as it is, read in place, so that it need not be held in memory to seek.
struct ZipPart<R> {
    file: R,
    range: Range<u64>,
    /// From the start of `range`.
    position: u64,
}

impl<R> ZipPart<R> {
    fn len(&self) -> u64 {
        self.range.end.saturating_sub(self.range.start)
    }
}

impl<R: ReaderAt> Read for ZipPart<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let most = self.len().saturating_sub(self.position).min(buffer.len() as u64) as usize;
        let offset = self.range.start + self.position.min(self.len());
        let len = self.file.read_at(&mut buffer[..most], offset)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl<R> Seek for ZipPart<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.len().checked_add_signed(offset),
        };
        self.position = position.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}
