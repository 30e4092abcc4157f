//! Where a job writes: a buffer that is passed on in large pieces.

use std::io::{self, Write};

const PIECE: usize = 64 << 10;

/// What an [`Output`] passes its buffer to.
pub trait Sink {
    /// Takes the bytes of `piece`. It may keep the buffer itself, and so save a copy.
    fn put(&mut self, piece: &mut Vec<u8>) -> io::Result<()>;
}

pub struct Output<'a> {
    /// Append here, and call [`Output::spill`] now and then.
    pub buffer: Vec<u8>,
    /// Lines for standard error.
    pub notes: Vec<String>,
    /// Whether the reader is a terminal.
    pub is_terminal: bool,
    sink: &'a mut dyn Sink,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Sink, is_terminal: bool) -> Output<'a> {
        Output { buffer: Vec::new(), notes: Vec::new(), is_terminal, sink }
    }

    #[inline]
    pub fn put(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    /// Whether the buffer is large enough to be passed on.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.buffer.len() >= PIECE
    }

    /// Passes the buffer on if it is large.
    #[inline]
    pub fn spill(&mut self) -> io::Result<()> {
        if self.is_full() { self.flush() } else { Ok(()) }
    }
}

impl Write for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.extend_from_slice(bytes);
        self.spill().map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        if !self.buffer.is_empty() {
            self.sink.put(&mut self.buffer)?;
            self.buffer.clear();
        }
        Ok(())
    }
}
