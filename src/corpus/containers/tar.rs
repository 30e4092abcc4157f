//! tar, and so npm packages. Archives that were joined end to end are read as one.

use alloc::string::String;
use core::cell::Cell;
use std::io::{self, BufRead, ErrorKind, Read};

use super::member::{Member, Members, Package};
use crate::corpus::bytes::stream::{Unseekable, skip_while};
use crate::corpus::settings::{Flow, unreadable};

/// The most bytes of headers between two members. They are held in memory.
const HEADERS: u64 = 1 << 20;

pub fn members(from: &mut dyn BufRead, each: Members<'_>) -> Flow {
    archives(from, each).unwrap_or_else(|error| each(Err(unreadable(&error))))
}

fn archives(from: &mut dyn BufRead, each: Members<'_>) -> io::Result<Flow> {
    loop {
        let flow = one_archive(from, each)?;
        // Zeros pad an archive. Reading past them also reaches the checksum of a compressed one.
        if flow.is_break() || skip_while(from, |byte| byte == 0)?.is_none() {
            return Ok(flow);
        }
    }
}

/// Reads up to the first block of zeros.
fn one_archive(from: &mut dyn Read, each: Members<'_>) -> io::Result<Flow> {
    let (fence, has_failed) = (Cell::new(HEADERS), Cell::new(false));
    let mut archive =
        tar::Archive::new(Fenced { from, position: 0, fence: &fence, has_failed: &has_failed });
    // The crate's own words for a bad header quote its bytes.
    let reworded = |error| match has_failed.get() {
        true => error,
        false => io::Error::other("the tar archive is corrupt (a header is not valid)"),
    };
    for member in archive.entries()? {
        let mut member = member.map_err(reworded)?;
        let (kind, size) = (member.header().entry_type(), member.size());
        fence.set(member.raw_file_position().saturating_add(size).saturating_add(HEADERS));
        if kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse() {
            let name = &String::from_utf8_lossy(&member.path_bytes()).into_owned();
            let flow = each(Ok(Member {
                name,
                size,
                package: Package::Plain,
                open: &mut |read| Ok(read(&mut Unseekable(&mut member))),
            }));
            if flow.is_break() {
                return Ok(flow);
            }
        }
    }
    Ok(Flow::Continue(()))
}

/// The bytes of a tar archive. It has a mark at its end, so they must not end while they are read.
struct Fenced<'a> {
    from: &'a mut dyn Read,
    position: u64,
    /// The position that must not be passed.
    fence: &'a Cell<u64>,
    /// Whether the last read gave an error.
    has_failed: &'a Cell<bool>,
}

impl Read for Fenced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_failed.set(true);
        if self.position > self.fence.get() {
            return Err(io::Error::other("a member has more than 1 MiB of headers"));
        }
        let len = self.from.read(buffer)?;
        if len == 0 && !buffer.is_empty() {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        self.position += len as u64;
        self.has_failed.set(false);
        Ok(len)
    }
}
