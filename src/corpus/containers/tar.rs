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
    let fence = Cell::new(HEADERS);
    let mut archive = tar::Archive::new(Fenced { from, position: 0, fence: &fence });
    for member in archive.entries()? {
        let mut member = member?;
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
