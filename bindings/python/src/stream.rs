//! A file of pyarrow as a reader for the library. It takes a `pyarrow.NativeFile`, which may be an
//! object in a store or a value in memory, and gives `Read` and `Seek`.
//!
//! In a store each read is a request, so the file is fetched in large blocks. A few are kept, since
//! zip and Parquet read from several places by turns.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::sync::OnceLock;

use pyo3::exceptions::{PyOSError, PyRuntimeError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

const BLOCK: u64 = 4 << 20;
const KEPT_BLOCKS: usize = 8;

/// The first exception of a file.
///
/// The library takes a failed read for damage, and makes a row of it. But a lost connection says
/// nothing about the input, and the next attempt may succeed. So the caller must ask here before it
/// passes anything on.
#[derive(Default)]
pub struct Fault(OnceLock<PyErr>);

impl Fault {
    pub fn check(&self) -> PyResult<()> {
        self.0.get().map_or(Ok(()), |error| attach(|py| Err(error.clone_ref(py))))
    }
}

/// Reads a file. Use it without the GIL.
pub struct Stream<'a> {
    file: &'a Py<PyAny>,
    fault: &'a Fault,
    size: u64,
    position: u64,
    /// With the offset of each. The first was used last.
    blocks: VecDeque<(u64, PyBackedBytes)>,
}

impl<'a> Stream<'a> {
    pub fn new(file: &'a Py<PyAny>, fault: &'a Fault) -> PyResult<Stream<'a>> {
        let size = attach(|py| file.call_method0(py, "size")?.extract(py))?;
        Ok(Stream { file, fault, size, position: 0, blocks: VecDeque::new() })
    }

    fn block_at(&mut self, start: u64) -> PyResult<&[u8]> {
        match self.blocks.iter().position(|&(offset, _)| offset == start) {
            Some(index) => self.blocks.make_contiguous()[..=index].rotate_right(1),
            None => {
                self.fault.check()?;
                self.blocks.truncate(KEPT_BLOCKS - 1);
                self.blocks.push_front((start, self.fetch(start)?));
            }
        }
        Ok(&self.blocks[0].1)
    }

    fn fetch(&self, start: u64) -> PyResult<PyBackedBytes> {
        let len = BLOCK.min(self.size - start);
        let bytes: PyBackedBytes = attach(|py| {
            py.check_signals()?;
            Ok(self.file.bind(py).call_method1("read_at", (len, start))?.extract()?)
        })?;
        match bytes.len() as u64 == len {
            true => Ok(bytes),
            false => Err(PyOSError::new_err("a file became shorter while it was read")),
        }
    }
}

impl Read for Stream<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.position >= self.size {
            return Ok(0);
        }
        let (within, fault) = (self.position % BLOCK, self.fault);
        let block = self.block_at(self.position - within).map_err(|error| {
            fault.0.get_or_init(|| error);
            ErrorKind::Other
        })?;
        let len = (&block[within as usize..]).read(buffer)?;
        self.position += len as u64;
        Ok(len)
    }
}

impl Seek for Stream<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        let position = match to {
            SeekFrom::Start(position) => Some(position),
            SeekFrom::Current(offset) => self.position.checked_add_signed(offset),
            SeekFrom::End(offset) => self.size.checked_add_signed(offset),
        };
        self.position = position.ok_or(ErrorKind::InvalidInput)?;
        Ok(self.position)
    }
}

/// Does `work` with the GIL. A thread that reads can outlive the interpreter.
pub fn attach<T>(work: impl FnOnce(Python<'_>) -> PyResult<T>) -> PyResult<T> {
    Python::try_attach(work).unwrap_or_else(|| Err(PyRuntimeError::new_err("Python has ended")))
}
