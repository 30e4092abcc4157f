//! The one error type. Bad CSS is never an error: it gives a tree and diagnostics.

use core::fmt;

/// Why a call gave no result: a limit was passed, or the kernel asked for cannot run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Cause);

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is longer than [`Parser::max_size`](crate::Parser::max_size).
    TooLarge,
    /// Blocks and functions nest deeper than [`Parser::max_depth`](crate::Parser::max_depth).
    TooDeep,
    /// The arena reached its [limit](crate::Arena::with_limit), or the allocator failed.
    OutOfMemory,
    /// No kernel of that name runs on this processor.
    UnknownKernel,
    /// A match against a grammar needs more than `Grammar::max_steps`.
    TooComplex,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "only the feature `grammar` has a limit on steps")]
pub(crate) enum Cause {
    TooLarge { limit: usize },
    TooDeep { limit: usize, offset: usize },
    OutOfMemory { limit: Option<usize> },
    UnknownKernel { usable: alloc::string::String },
    TooComplex { limit: usize, offset: usize },
}

impl Error {
    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0 {
            Cause::TooLarge { .. } => ErrorKind::TooLarge,
            Cause::TooDeep { .. } => ErrorKind::TooDeep,
            Cause::OutOfMemory { .. } => ErrorKind::OutOfMemory,
            Cause::UnknownKernel { .. } => ErrorKind::UnknownKernel,
            Cause::TooComplex { .. } => ErrorKind::TooComplex,
        }
    }

    /// The same error, if the input that it is about came after `bytes` others.
    #[cfg(feature = "stream")]
    pub(crate) fn shifted(mut self, bytes: usize) -> Error {
        if let Cause::TooDeep { offset, .. } = &mut self.0 {
            *offset += bytes;
        }
        self
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Error {
        Error(cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Cause::TooLarge { limit } => {
                write!(f, "the stylesheet is larger than the limit of {limit} bytes (max_size)")
            }
            Cause::TooDeep { limit, offset } => write!(
                f,
                "blocks and functions nest deeper than the limit of {limit} (max_depth) \
                 at byte {offset}"
            ),
            Cause::OutOfMemory { limit: Some(limit) } => {
                write!(f, "the arena needs more than its limit of {limit} bytes")
            }
            Cause::OutOfMemory { limit: None } => f.write_str("out of memory"),
            Cause::UnknownKernel { usable } => {
                write!(f, "no kernel of that name runs on this processor; use one of: {usable}")
            }
            Cause::TooComplex { limit, offset } => write!(
                f,
                "matching a grammar takes more than the limit of {limit} steps (max_steps) \
                 at byte {offset}"
            ),
        }
    }
}

impl core::error::Error for Error {}
