//! The error for a corrupt gzip member or zstd frame, after which reading can go on with the next.

use alloc::format;
use alloc::string::String;
use core::fmt;
use std::io;

#[derive(Debug)]
pub struct Damage {
    words: String,
    /// Whether the bytes before it were from the same member or frame.
    pub spoils_earlier: bool,
}

impl Damage {
    /// `format` is the name of the compression.
    pub fn error(format: &str, cause: impl fmt::Display, spoils_earlier: bool) -> io::Error {
        let words = format!("the {format} data is corrupt ({cause})");
        io::Error::other(Damage { words, spoils_earlier })
    }

    pub fn of(error: &io::Error) -> Option<&Damage> {
        error.get_ref()?.downcast_ref()
    }
}

impl fmt::Display for Damage {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.words)
    }
}

impl core::error::Error for Damage {}
