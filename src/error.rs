//! The one error type. Bad CSS is never an error: it gives a tree and diagnostics.

use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

/// Why a call gave no result: a limit was passed, the kernel asked for cannot run, or an edit was
/// refused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(ErrorDetail);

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
    /// An edit would change the parse around it, or its target cannot be edited.
    InvalidEdit,
    /// Two edits are of the same part of the text, or one is inside what another replaces.
    OverlappingEdits,
    /// The edited text cannot be written in the encoding of the original bytes.
    Unencodable,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "the last two are for the features `grammar` and `edit`")]
pub(crate) enum ErrorDetail {
    TooLarge { limit: usize },
    TooDeep { limit: usize, offset: usize },
    OutOfMemory { limit: Option<usize> },
    UnknownKernel { usable: String },
    TooComplex { limit: usize, offset: usize },
    // The box keeps small every `Result` of the parser.
    Edit(Box<(ErrorKind, String)>),
}

impl Error {
    /// An error of the editor.
    #[cfg(feature = "edit")]
    #[cold]
    pub(crate) fn of_edit(kind: ErrorKind, message: impl fmt::Display) -> Error {
        Error(ErrorDetail::Edit(Box::new((kind, alloc::format!("{message}")))))
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        match self.0 {
            ErrorDetail::TooLarge { .. } => ErrorKind::TooLarge,
            ErrorDetail::TooDeep { .. } => ErrorKind::TooDeep,
            ErrorDetail::OutOfMemory { .. } => ErrorKind::OutOfMemory,
            ErrorDetail::UnknownKernel { .. } => ErrorKind::UnknownKernel,
            ErrorDetail::TooComplex { .. } => ErrorKind::TooComplex,
            ErrorDetail::Edit(ref refusal) => refusal.0,
        }
    }

    /// The same error, if the input that it is about came after `bytes` others.
    #[cfg(feature = "stream")]
    pub(crate) fn shifted(mut self, bytes: usize) -> Error {
        if let ErrorDetail::TooDeep { offset, .. } = &mut self.0 {
            *offset += bytes;
        }
        self
    }
}

impl From<ErrorDetail> for Error {
    fn from(detail: ErrorDetail) -> Error {
        Error(detail)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            ErrorDetail::TooLarge { limit } => {
                write!(f, "the stylesheet is larger than the limit of {limit} bytes (max_size)")
            }
            ErrorDetail::TooDeep { limit, offset } => write!(
                f,
                "blocks and functions nest deeper than the limit of {limit} (max_depth) \
                 at byte {offset}"
            ),
            ErrorDetail::OutOfMemory { limit: Some(limit) } => {
                write!(f, "the arena needs more than its limit of {limit} bytes")
            }
            ErrorDetail::OutOfMemory { limit: None } => f.write_str("out of memory"),
            ErrorDetail::UnknownKernel { usable } => {
                write!(f, "no kernel of that name runs on this processor; use one of: {usable}")
            }
            ErrorDetail::TooComplex { limit, offset } => write!(
                f,
                "matching a grammar takes more than the limit of {limit} steps (max_steps) \
                 at byte {offset}"
            ),
            ErrorDetail::Edit(refusal) => f.write_str(&refusal.1),
        }
    }
}

impl core::error::Error for Error {}
