//! gzip (RFC 1952): a series of members. A corrupt one costs only itself.

use std::io::{self, BufRead, ErrorKind, Read};

use flate2::bufread::GzDecoder;

use super::damage::Damage;
use super::stream::Trailing;

pub struct Gzip<R> {
    /// The member that is being read, until the stream ends.
    member: Option<GzDecoder<R>>,
    trailing: Trailing,
    /// Whether this member has given any bytes.
    is_begun: bool,
    /// Whether there was damage, and no bytes since.
    is_lost: bool,
}

impl<R: BufRead> Gzip<R> {
    pub fn new(from: R, trailing: Trailing) -> Gzip<R> {
        Gzip { member: Some(GzDecoder::new(from)), trailing, is_begun: false, is_lost: false }
    }

    /// Moves past padding, or after damage to where a member may start.
    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut from) = self.member.take().map(GzDecoder::into_inner) else { return Ok(()) };
        self.is_begun = false;
        if self.trailing == Trailing::Ignored && !from.fill_buf()?.starts_with(&[0x1F, 0x8B]) {
            return Ok(());
        }
        loop {
            let bytes = from.fill_buf()?;
            let is_start = |at: &usize| match bytes[*at..] {
                [0x1F] | [0x1F, 0x8B] | [0x1F, 0x8B, 8, ..] => true,
                _ => !self.is_lost && !matches!(bytes[*at], 0 | b'\r' | b'\n' | b' '),
            };
            let (len, start) = (bytes.len(), (0..bytes.len()).find(is_start));
            from.consume(start.unwrap_or(len));
            if start.is_some() || len == 0 {
                self.member = start.map(|_| GzDecoder::new(from));
                return Ok(());
            }
        }
    }
}

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = self.member.as_mut().filter(|_| !buffer.is_empty()) {
            match member.read(buffer) {
                Ok(0) => self.next_member()?,
                Ok(len) => {
                    (self.is_begun, self.is_lost) = (true, false);
                    return Ok(len);
                }
                Err(error) if error.kind() != ErrorKind::InvalidInput => return Err(error),
                Err(error) => {
                    let damage = Damage::error("gzip", error, self.is_begun);
                    let is_reported = core::mem::replace(&mut self.is_lost, true);
                    self.next_member()?;
                    if !is_reported {
                        return Err(damage);
                    }
                }
            }
        }
        Ok(0)
    }
}
