//! Keeps a run from chasing the end of a file that grows.
//!
//! After `simdcss stats --per-sheet --include '*' . | tee x.jsonl`, each line that is read from
//! `x.jsonl` adds another. We cannot see through the pipe that this file is our output. But we can
//! stop at the length that a file had when we came to it.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

/// The length is asked for only after this many bytes, which saves most files a system call.
const UNMEASURED: u64 = 64 << 10;

/// A file, without what is added to it while it is read.
pub struct AsFound<'a> {
    file: &'a File,
    position: u64,
    end: Option<u64>,
}

impl<'a> AsFound<'a> {
    /// `file` must be at its start.
    pub fn new(file: &'a File) -> AsFound<'a> {
        AsFound { file, position: 0, end: None }
    }

    fn measure(&self) -> u64 {
        // A pipe has no length, and a file in `/proc` states a false one.
        let metadata = self.file.metadata().ok().filter(|it| it.is_file());
        metadata.map(|it| it.len()).filter(|&len| len >= UNMEASURED).unwrap_or(u64::MAX)
    }
}

impl Read for AsFound<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.end.is_none() && self.position >= UNMEASURED {
            self.end = Some(self.measure());
        }
        let left = self.end.unwrap_or(u64::MAX).saturating_sub(self.position);
        let len = self.file.take(left).read(buffer)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for AsFound<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.file.seek(to)?;
        Ok(self.position)
    }
}
