//! gzip, zstd and Brotli. The first two may be a series of members or frames.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use core::fmt;
use std::io::{self, BufRead, ErrorKind, Read};

use flate2::bufread::GzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

use super::split::BUFFER;
use super::stream::Exactly;

#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    Gzip,
    Zstd,
    Brotli,
}

impl Compression {
    /// Brotli has no mark.
    pub fn of_bytes(head: &[u8]) -> Option<Compression> {
        match head {
            [0x1F, 0x8B, ..] => Some(Compression::Gzip),
            [0x28, 0xB5, 0x2F, 0xFD, ..] | [0x50..=0x5F, 0x2A, 0x4D, 0x18, ..] => {
                Some(Compression::Zstd)
            }
            _ => None,
        }
    }

    /// A zstd window may be as large as `max_size`, or as the usual limit of decoders.
    pub fn decoder<'a>(self, from: impl BufRead + 'a, max_size: usize) -> Box<dyn Read + 'a> {
        match self {
            Compression::Gzip => Box::new(Gzip {
                member: Some(GzDecoder::new(from)),
                is_begun: false,
                is_lost: false,
            }),
            Compression::Zstd => {
                let mut frame = FrameDecoder::new();
                frame.set_max_window_size(frame.max_window_size().max(max_size as u64));
                Box::new(Zstd { from, frame, is_in_frame: false, is_begun: false })
            }
            Compression::Brotli => Box::new(brotli_decompressor::Decompressor::new(from, BUFFER)),
        }
    }
}

/// A corrupt gzip member. Reading can go on after it, with the next member.
#[derive(Debug)]
pub struct Damage {
    cause: String,
    /// Whether the bytes before it were from the same member.
    pub spoils_earlier: bool,
}

impl Damage {
    pub fn of(error: &io::Error) -> Option<&Damage> {
        error.get_ref()?.downcast_ref()
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the gzip data is corrupt ({})", self.cause)
    }
}

impl core::error::Error for Damage {}

struct Gzip<R> {
    member: Option<GzDecoder<R>>,
    /// Whether this member has given any bytes.
    is_begun: bool,
    /// Whether there was damage, and no bytes since.
    is_lost: bool,
}

impl<R: BufRead> Gzip<R> {
    /// Moves past padding, or after damage to where a member may start.
    fn next_member(&mut self) -> io::Result<()> {
        let Some(mut from) = self.member.take().map(GzDecoder::into_inner) else { return Ok(()) };
        self.is_begun = false;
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
                    let damage = Damage { cause: error.to_string(), spoils_earlier: self.is_begun };
                    let is_reported = core::mem::replace(&mut self.is_lost, true);
                    self.next_member()?;
                    if !is_reported {
                        return Err(io::Error::other(damage));
                    }
                }
            }
        }
        Ok(0)
    }
}

struct Zstd<R> {
    from: R,
    frame: FrameDecoder,
    is_in_frame: bool,
    is_begun: bool,
}

impl<R: BufRead> Zstd<R> {
    fn error(&mut self, cause: impl fmt::Display) -> io::Error {
        match self.from.fill_buf() {
            Ok([]) => ErrorKind::UnexpectedEof.into(),
            _ => io::Error::other(alloc::format!("the zstd data is not readable ({cause})")),
        }
    }

    fn begin_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.from) {
            Ok(()) => self.is_in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                io::copy(&mut Exactly((&mut self.from).take(length.into())), &mut io::sink())?;
            }
            Err(error) => return Err(self.error(error)),
        }
        self.is_begun = true;
        Ok(())
    }
}

impl<R: BufRead> Read for Zstd<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.is_in_frame {
                if self.is_begun && self.from.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.begin_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                let decoded =
                    self.frame.decode_blocks(&mut self.from, BlockDecodingStrategy::UptoBlocks(1));
                decoded.map_err(|error| self.error(error))?;
            } else {
                self.is_in_frame = false;
                let stored = self.frame.get_checksum_from_data();
                if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("the zstd data is corrupt (wrong checksum)"));
                }
            }
        }
    }
}
