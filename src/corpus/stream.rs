//! Adapters for readers.

use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};

/// A file, or a stream whose `seek` fails.
pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

pub struct Unseekable<R>(pub R);

impl<R: Read> Read for Unseekable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl<R> Seek for Unseekable<R> {
    fn seek(&mut self, _: SeekFrom) -> io::Result<u64> {
        Err(ErrorKind::NotSeekable.into())
    }
}

/// A source whose first bytes have been looked at. Reading it gives them again.
pub struct Peeked<'a> {
    head: Vec<u8>,
    given: usize,
    /// What ended the head early. An error is kept until the bytes before it have been used.
    end: Option<io::Result<()>>,
    rest: &'a mut dyn Source,
}

impl<'a> Peeked<'a> {
    pub fn new(rest: &'a mut dyn Source, len: usize) -> Peeked<'a> {
        let (mut head, mut filled, mut end) = (vec![0; len], 0, None);
        while filled < len && end.is_none() {
            match rest.read(&mut head[filled..]) {
                Ok(0) => end = Some(Ok(())),
                Ok(more) => filled += more,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => end = Some(Err(error)),
            }
        }
        head.truncate(filled);
        Peeked { head, given: 0, end, rest }
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The whole source, if it can seek.
    pub fn seekable(&mut self) -> Option<&mut dyn Source> {
        self.rest.stream_position().is_ok().then_some(self.rest)
    }

    /// All of it, unless that is more than `limit` bytes.
    pub fn into_bytes(self, limit: usize) -> io::Result<Option<Vec<u8>>> {
        let Peeked { head: mut bytes, end, rest, .. } = self;
        if let Some(end) = end {
            return end.map(|()| (bytes.len() <= limit).then_some(bytes));
        }
        // A device may seek, but claim to be empty.
        if let Some(len) = rest.seek(SeekFrom::End(0)).ok().filter(|&len| len > 0) {
            if len > limit as u64 {
                return Ok(None);
            }
            rest.seek(SeekFrom::Start(bytes.len() as u64))?;
            bytes.reserve_exact((len as usize).saturating_sub(bytes.len()));
        }
        read_up_to(rest, limit, &mut bytes)?;
        Ok((bytes.len() <= limit).then_some(bytes))
    }
}

impl Read for Peeked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.given < self.head.len() {
            let len = (&self.head[self.given..]).read(buffer)?;
            self.given += len;
            return Ok(len);
        }
        match self.end.take() {
            Some(end) => end.map(|()| 0),
            None => self.rest.read(buffer),
        }
    }
}

/// Appends to `bytes` until the end, or until they are one more than `limit`.
pub fn read_up_to(from: impl Read, limit: usize, bytes: &mut Vec<u8>) -> io::Result<()> {
    let most = (limit as u64).saturating_add(1).saturating_sub(bytes.len() as u64);
    from.take(most).read_to_end(bytes).map(drop)
}

/// Reads a known number of bytes, and fails if there are fewer.
pub struct Exactly<R>(pub io::Take<R>);

impl<R: Read> Read for Exactly<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.0.read(buffer)? {
            0 if self.0.limit() > 0 && !buffer.is_empty() => Err(ErrorKind::UnexpectedEof.into()),
            len => Ok(len),
        }
    }
}
