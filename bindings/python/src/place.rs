//! One input as Python names it, and the one way to read its sheets, whether it is on this machine,
//! in an object store or in memory.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use pyo3::prelude::*;
use simdcss::corpus::{Body, Entry, Item, Reader, Skipped};

use crate::stream::{Fault, Stream, attach};

/// From Python it is a tuple of the two.
#[derive(FromPyObject)]
pub struct Place(
    /// Its path or URI, which starts the sources of its sheets.
    PathBuf,
    /// `None` for a file or a folder of this machine.
    Option<Access>,
);

#[derive(FromPyObject)]
enum Access {
    /// It is only to be listed as skipped, for this reason.
    Skipped(String),
    /// A function that opens it as a `pyarrow.NativeFile`.
    Opener(Py<PyAny>),
}

type Flow = ControlFlow<()>;

/// A sheet, or the source of what was skipped and the reason.
pub type Found<'a> = Result<Body<'a>, (&'a str, &'a str)>;

/// What is to be read next at a place.
enum Step<'a> {
    /// A file or a folder, which the reader opens by itself.
    Local(&'a Path),
    Entry(Entry),
    Skipped {
        source: &'a str,
        reason: &'a str,
    },
}

impl Place {
    pub fn local(path: PathBuf) -> Place {
        Place(path, None)
    }

    /// Whether it is a pipe or the like, whose bytes are gone once they are read.
    pub fn is_fleeting(&self) -> bool {
        self.1.is_none() && !self.0.is_file() && !self.0.is_dir()
    }

    /// Gives `each` the sheets that `reader` finds here, until it breaks. Call it without the GIL.
    ///
    /// It fails with any exception of a file that Python has opened. `each` has then got only a
    /// start of what is here.
    pub fn read(&self, reader: &Reader, mut each: impl FnMut(Found<'_>) -> Flow) -> PyResult<Flow> {
        self.steps(reader, |step| {
            let mut give = |found: Result<Body<'_>, Skipped>| match found {
                Ok(body) => each(Ok(body)),
                Err(it) => each(Err((it.source(), it.reason()))),
            };
            match step {
                Step::Local(path) => reader.read(path, &mut give),
                Step::Entry(entry) => reader.unpack(&entry, &mut give),
                Step::Skipped { source, reason } => each(Err((source, reason))),
            }
        })
    }

    /// The same with the items for the tables.
    pub fn read_items(
        &self,
        reader: &Reader,
        mut each: impl FnMut(Item<'_>) -> Flow,
    ) -> PyResult<Flow> {
        self.steps(reader, |step| match step {
            Step::Local(path) => reader.read_items(path, &mut each),
            Step::Entry(entry) => reader.unpack_items(&entry, &mut each),
            Step::Skipped { source, reason } => each(Item::skipped(source, reason)),
        })
    }

    fn steps(&self, reader: &Reader, mut take: impl FnMut(Step<'_>) -> Flow) -> PyResult<Flow> {
        let Place(path, access) = self;
        let source = &path.to_string_lossy();
        let open = match access {
            None => return Ok(take(Step::Local(path))),
            Some(Access::Skipped(reason)) => return Ok(take(Step::Skipped { source, reason })),
            Some(Access::Opener(open)) => open,
        };
        let (file, fault) = (attach(|py| open.call0(py))?, Fault::default());
        let flow = reader.split(source, Stream::new(&file, &fault)?, |entry| match fault.check() {
            Ok(()) => take(Step::Entry(entry)),
            Err(_) => Flow::Break(()),
        });
        let closed = attach(|py| file.call_method0(py, "close"));
        fault.check().and(closed).map(|_| flow)
    }
}
