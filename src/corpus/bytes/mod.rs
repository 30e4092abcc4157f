//! The first layer: plain bytes out of stored ones. It undoes compression, and tells text from
//! binary data.

mod brotli;
pub mod damage;
mod gzip;
pub mod stream;
pub mod text;
mod zstd;

use alloc::boxed::Box;
use std::io::{BufRead, Read};

use stream::Trailing;

/// A way to compress a stream. gzip and zstd may be a series of members or frames.
#[derive(Clone, Copy, PartialEq)]
pub enum Compression {
    Gzip,
    Zstd,
    Brotli,
}

impl Compression {
    /// The compression whose mark `head` starts with. Brotli has none.
    pub fn of_bytes(head: &[u8]) -> Option<Compression> {
        match head {
            [0x1F, 0x8B, ..] => Some(Compression::Gzip),
            _ => zstd::is_frame(head).then_some(Compression::Zstd),
        }
    }

    /// Reads what is compressed in `from`. If that ends too soon, it gives all that can be decoded,
    /// and then the error `UnexpectedEof`.
    ///
    /// A zstd window may be as large as `max_size`, or as the usual limit of decoders.
    pub fn decoder<'a>(
        self,
        from: impl BufRead + 'a,
        max_size: usize,
        trailing: Trailing,
    ) -> Box<dyn Read + 'a> {
        match self {
            Compression::Gzip => Box::new(gzip::Gzip::new(from, trailing)),
            Compression::Zstd => Box::new(zstd::Zstd::new(from, max_size, trailing)),
            Compression::Brotli => Box::new(brotli::Brotli::new(from, trailing)),
        }
    }
}
