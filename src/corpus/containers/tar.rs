//! tar, and so npm packages. Archives that were joined end to end are read as one.

use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use std::io::{self, BufRead, ErrorKind, Read};

use super::member::{Member, Members, Package};
use crate::corpus::bytes::stream::{Unseekable, skip_while};
use crate::corpus::settings::{Flow, unreadable};

/// The most bytes of headers between two members. They are held in memory.
const HEADERS: u64 = 1 << 20;

/// A member is padded to a whole number of these.
const BLOCK: u64 = 512;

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

/// Reads up to the first block of zeros. As in GNU tar, the end of the file after a whole member
/// does as well.
fn one_archive(from: &mut dyn Read, each: Members<'_>) -> io::Result<Flow> {
    let (member_end, has_failed) = (Cell::new(0), Cell::new(false));
    let fenced = Fenced { from, position: 0, member_end: &member_end, has_failed: &has_failed };
    let mut archive = tar::Archive::new(fenced);
    // The crate's own words for a bad header quote its bytes.
    let reworded = |error| match has_failed.get() {
        true => error,
        false => io::Error::other("the tar archive is corrupt (a header is not valid)"),
    };
    for member in archive.entries()? {
        let mut member = member.map_err(reworded)?;
        let (kind, size) = (member.header().entry_type(), member.size());
        // The size of a sparse file counts its holes, which are not stored.
        let stored = if kind.is_gnu_sparse() { member.header().entry_size()? } else { size };
        let end = member.raw_file_position().saturating_add(stored);
        member_end.set(end.checked_next_multiple_of(BLOCK).unwrap_or(end));
        if kind.is_file() || kind.is_contiguous() || kind.is_gnu_sparse() {
            let sparse_name = pax_sparse_name(&mut member);
            let name = sparse_name.as_deref().map_or_else(|| member.path_bytes(), Into::into);
            let name = &String::from_utf8_lossy(&name).into_owned();
            let flow = each(Ok(Member {
                name,
                size,
                package: Package::Plain,
                open: &mut |read| match sparse_name {
                    Some(_) => Err(io::Error::other("it is a sparse file in the pax format")),
                    None => Ok(read(&mut Unseekable(&mut member))),
                },
            }));
            if flow.is_break() {
                return Ok(flow);
            }
        }
    }
    Ok(Flow::Continue(()))
}

/// The true name of `member`, if it is a sparse file in the pax format. What is stored for that is
/// not the file, but its pieces and perhaps a map of them.
fn pax_sparse_name(member: &mut tar::Entry<'_, impl Read>) -> Option<Vec<u8>> {
    let (mut is_sparse, mut name) = (false, None);
    for field in member.pax_extensions().ok()??.flatten() {
        is_sparse |= field.key_bytes().starts_with(b"GNU.sparse.");
        if field.key_bytes() == b"GNU.sparse.name" {
            name = Some(field.value_bytes().to_vec());
        }
    }
    is_sparse.then(|| name.unwrap_or_else(|| member.path_bytes().into()))
}

/// The bytes of a tar archive, which must not end inside a member or have endless headers.
struct Fenced<'a> {
    from: &'a mut dyn Read,
    position: u64,
    /// The position after the latest member and its padding, or 0 before the first.
    member_end: &'a Cell<u64>,
    /// Whether the last read gave an error.
    has_failed: &'a Cell<bool>,
}

impl Read for Fenced<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.has_failed.set(true);
        if self.position > self.member_end.get().saturating_add(HEADERS) {
            return Err(io::Error::other("a member has more than 1 MiB of headers"));
        }
        let len = self.from.read(buffer)?;
        let is_after_member = self.position > 0 && self.position == self.member_end.get();
        if len == 0 && !buffer.is_empty() && !is_after_member {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        self.position += len as u64;
        self.has_failed.set(false);
        Ok(len)
    }
}
