//! Brotli (RFC 7932). The crate's own reader has one error for a stream that is corrupt, cut short
//! or followed by other bytes, and those three are treated differently here.

use alloc::boxed::Box;
use std::io::{self, BufRead, ErrorKind, Read};

use brotli_decompressor::{BrotliDecompressStream, BrotliResult, BrotliState, StandardAlloc};

use super::stream::Trailing;

pub struct Brotli<R> {
    from: R,
    state: Box<BrotliState<StandardAlloc, StandardAlloc, StandardAlloc>>,
    trailing: Trailing,
}

impl<R: BufRead> Brotli<R> {
    pub fn new(from: R, trailing: Trailing) -> Brotli<R> {
        let heap = StandardAlloc::default();
        Brotli { from, state: Box::new(BrotliState::new(heap, heap, heap)), trailing }
    }
}

impl<R: BufRead> Read for Brotli<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let input = self.from.fill_buf()?;
            let (mut left, mut read, mut room, mut written) = (input.len(), 0, buffer.len(), 0);
            let is_at_end = input.is_empty();
            let result = BrotliDecompressStream(
                &mut left,
                &mut read,
                input,
                &mut room,
                &mut written,
                buffer,
                &mut 0,
                &mut self.state,
            );
            self.from.consume(read);
            // The decoder repeats its last result, so an error can wait until the next call.
            return match result {
                _ if written > 0 || buffer.is_empty() => Ok(written),
                BrotliResult::ResultFailure => Err(io::Error::other("the Brotli data is corrupt")),
                BrotliResult::ResultSuccess => match self.from.fill_buf()? {
                    [_, ..] if self.trailing == Trailing::Reported => {
                        Err(io::Error::other("other data follows the Brotli stream"))
                    }
                    _ => Ok(0),
                },
                _ if is_at_end => Err(ErrorKind::UnexpectedEof.into()),
                _ => continue,
            };
        }
    }
}
