//! Adapters for readers.

use alloc::vec;
use alloc::vec::Vec;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom};

/// The size of the buffers between one reader and the next.
pub const BUFFER: usize = 64 << 10;

/// What a decoder makes of other bytes after the end of its stream.
#[derive(Clone, Copy, PartialEq)]
pub enum Trailing {
    /// An error. In a file they may be data that would otherwise be lost in silence.
    Reported,
    /// Nothing, as in browsers: servers and caches append comments to compressed responses.
    Ignored,
}

/// A file, or a stream whose `seek` fails.
pub trait Source: Read + Seek {}

impl<T: Read + Seek> Source for T {}

/// Makes a [`Source`] of a stream.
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

    /// The error that came before the head was full, if any.
    pub fn error(&self) -> Option<&io::Error> {
        self.end.as_ref()?.as_ref().err()
    }

    /// Lets `read` seek in the whole source, for a format whose index is at its end. A stream is
    /// held in memory for that, and `None` means that it is more than `limit` bytes.
    pub fn seeking<T>(
        self,
        limit: usize,
        read: impl FnOnce(&mut dyn Source) -> T,
    ) -> io::Result<Option<T>> {
        if self.rest.stream_position().is_ok() {
            return Ok(Some(read(self.rest)));
        }
        Ok(self.into_bytes(limit)?.map(|bytes| read(&mut io::Cursor::new(bytes))))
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

/// Passes over the bytes that `is_skipped`, and gives the next one without taking it.
pub fn skip_while(
    from: &mut dyn BufRead,
    is_skipped: impl Fn(u8) -> bool,
) -> io::Result<Option<u8>> {
    loop {
        let bytes = from.fill_buf()?;
        let len = bytes.iter().take_while(|&&byte| is_skipped(byte)).count();
        let next = bytes.get(len).copied();
        from.consume(len);
        if next.is_some() || len == 0 {
            return Ok(next);
        }
    }
}
