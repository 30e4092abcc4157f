//! Where a job writes: a buffer that is passed on in large pieces.

use std::io::{self, Write};

const PIECE: usize = 64 << 10;

pub struct Output<'a> {
    /// Append here, and call [`Output::spill`] now and then.
    pub buffer: Vec<u8>,
    /// Lines for standard error.
    pub notes: Vec<String>,
    /// Whether the reader is a terminal.
    pub is_terminal: bool,
    sink: &'a mut dyn Write,
}

impl<'a> Output<'a> {
    pub fn new(sink: &'a mut dyn Write, is_terminal: bool) -> Output<'a> {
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
        self.sink.write_all(&self.buffer)?;
        self.buffer.clear();
        self.sink.flush()
    }
}
