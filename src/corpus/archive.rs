//! tar and zip, and so npm packages and EPUB.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::{format, vec};
use core::cell::Cell;
use std::io::{self, BufReader, ErrorKind, Read};

use rawzip::{CompressionMethod, ReaderAt, ZipArchive, ZipFileHeaderRecord};

use super::Flow;
use super::compression::Compression;
use super::entry::too_large;
use super::format::Kind;
use super::split::{Origin, Splitter, inner_source};
use super::stream::{Exactly, Source, Unseekable};

/// The most bytes of headers between two members of a tar archive. They are held in memory.
const TAR_HEADERS: u64 = 1 << 20;

impl Splitter<'_> {
    /// Reads a member of `size` bytes, if it is wanted.
    fn member<R: Read>(
        &mut self,
        archive: Origin<'_>,
        (name, size): (&[u8], u64),
        open: impl FnOnce() -> io::Result<R>,
    ) -> Flow {
        let name = String::from_utf8_lossy(name);
        let (name, limit) = (name.trim_start_matches("./"), self.reader.max_size);
        // macOS stores the attributes of `a.css` as `._a.css`.
        let is_metadata = name.starts_with("._") || name.contains("/._");
        if is_metadata || !self.reader.selection.has_member(archive.source, name) {
            return Flow::Continue(());
        }
        let source = &inner_source(archive.source, name);
        if Kind::of_name(name) == Some(Kind::Css) && size > limit as u64 {
            return self.skip(source, too_large("stylesheet", limit));
        }
        let origin = Origin { source, name, format: None, depth: archive.depth + 1 };
        match open() {
            Ok(member) => self.open(origin, &mut Unseekable(member)),
            Err(error) => self.fail(source, &error),
        }
    }

    pub(super) fn tar(&mut self, origin: Origin<'_>, from: &mut dyn Read) -> Flow {
        let fence = Cell::new(TAR_HEADERS);
        let mut archive = tar::Archive::new(Fenced { from, position: 0, fence: &fence });
        let members = match archive.entries() {
            Ok(members) => members,
            Err(error) => return self.fail(origin.source, &error),
        };
        for member in members {
            let member = match member {
                Ok(member) => member,
                Err(error) => return self.fail(origin.source, &error),
            };
            let (kind, size) = (member.header().entry_type(), member.size());
            fence.set(member.raw_file_position().saturating_add(size).saturating_add(TAR_HEADERS));
            if kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse() {
                let name = member.path_bytes().into_owned();
                self.member(origin, (&name, size), || Ok(member))?;
            }
        }
        // The checksum of a compressed archive comes after the padding.
        match io::copy(&mut archive.into_inner().from.take(TAR_HEADERS), &mut io::sink()) {
            Ok(_) => Flow::Continue(()),
            Err(error) => self.fail(origin.source, &error),
        }
    }

    pub(super) fn zip(&mut self, origin: Origin<'_>, from: &mut dyn Source) -> Flow {
        // A header has three parts of up to 64 KiB.
        let mut buffer = vec![0; 256 << 10];
        let damaged = |error| format!("the zip archive is truncated or corrupt ({error})");
        let archive = match ZipArchive::from_seekable(from, &mut buffer) {
            Ok(archive) => archive,
            Err(error) => return self.skip(origin.source, damaged(error)),
        };
        let (mut headers, mut room) = (archive.entries(&mut buffer), archive.directory_offset());
        loop {
            match headers.next_entry() {
                Ok(None) => return Flow::Continue(()),
                Ok(Some(header)) if header.is_dir() || header.mode().is_symlink() => {}
                Ok(Some(header)) => {
                    let path = header.file_path();
                    let member = (path.as_bytes(), header.uncompressed_size_hint());
                    self.member(origin, member, || unzip(&archive, &header, &mut room))?;
                }
                Err(error) => return self.skip(origin.source, damaged(error)),
            }
        }
    }
}

/// `room` is the data of the archive that no member has claimed. Those of a bomb all share theirs.
fn unzip<'a>(
    archive: &'a ZipArchive<impl ReaderAt>,
    header: &ZipFileHeaderRecord<'_>,
    room: &mut u64,
) -> io::Result<impl Read + 'a> {
    if header.flags().is_encrypted() {
        return Err(io::Error::other("it is encrypted"));
    }
    let left = room.checked_sub(header.compressed_size_hint());
    *room = left.ok_or_else(|| io::Error::other("it overlaps other members"))?;
    let member = archive.get_entry(header.wayfinder()).map_err(io::Error::other)?;
    let stored = BufReader::new(member.reader());
    let plain: Box<dyn Read> = match header.compression_method() {
        CompressionMethod::STORE => Box::new(stored),
        CompressionMethod::DEFLATE => Box::new(flate2::bufread::DeflateDecoder::new(stored)),
        CompressionMethod::ZSTD => Compression::Zstd.decoder(stored, 0),
        other => return Err(io::Error::other(format!("the method {other} is not supported"))),
    };
    Ok(Exactly(member.verifying_reader(plain).take(header.uncompressed_size_hint())))
}

/// The bytes of a tar archive. It has a mark at its end, so they must not end while they are read.
struct Fenced<'a> {
    from: &'a mut dyn Read,
    position: u64,
    /// The position that must not be passed.
    fence: &'a Cell<u64>,
}

impl Read for Fenced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position > self.fence.get() {
            return Err(io::Error::other("a member has more than 1 MiB of headers"));
        }
        match self.from.read(buffer) {
            Ok(0) if !buffer.is_empty() => Err(ErrorKind::UnexpectedEof.into()),
            Ok(len) => {
                self.position += len as u64;
                Ok(len)
            }
            Err(error) => Err(error),
        }
    }
}
