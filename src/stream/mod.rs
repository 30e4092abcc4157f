//! Streaming. It takes bytes in chunks, and gives each top-level rule once it is complete.
//!
//! `decode` appends the text of each chunk to a buffer, and `split` finds the last place in it that
//! is between two rules. What comes before that goes to the ordinary parser, and is then dropped.
//! No push goes back over the chunks before it, so time is linear however they fall.

mod batch;
mod brackets;
mod decode;
mod split;
mod stops;

use alloc::string::String;
use core::fmt;

pub use batch::Batch;
use batch::BatchOrigin;
use decode::Decoding;
use split::Splitter;

use crate::arena::Arena;
use crate::decode::{Decoder, Encoding};
use crate::diagnostic::{Code, Diagnostic};
use crate::error::{Error, ErrorDetail};
use crate::parse::{Input, Parser};

/// Parses a stylesheet as its bytes arrive. However they are split, the rules and diagnostics are
/// those of one parse of them all.
///
/// ```
/// let mut stream = simdcss::Stream::new();
///
/// let batch = stream.push(b"a { top: 0 }\nb { le")?;
/// assert_eq!(batch.rules().map(|rule| rule.source()).collect::<Vec<_>>(), ["a { top: 0 }"]);
///
/// let batch = stream.push(b"ft: 0 }\n@import 'c'")?;
/// let rule = batch.rules().next().unwrap();
/// assert_eq!(rule.source(), "b { left: 0 }");
/// assert_eq!(batch.absolute(rule.span()), 13..26);
/// assert_eq!(batch.position(rule.span().start).line, 2);
///
/// assert_eq!(stream.finish()?.rules().count(), 1);
/// # Ok::<(), simdcss::Error>(())
/// ```
///
/// It holds the latest chunk and the top-level rule or comment that is not yet complete, and no
/// more. The limits of the [`Parser`] apply to the stylesheet as a whole.
#[derive(Default)]
pub struct Stream {
    parser: Parser,
    decoder: Decoder,
    arena: Arena,
    /// The text of the latest batch, and then the text that is in no batch yet.
    text: String,
    progress: Progress,
}

/// How far one stylesheet has come.
#[derive(Default)]
struct Progress {
    decoding: Decoding,
    splitter: Splitter,
    /// Where the buffer starts in the stylesheet.
    origin: BatchOrigin,
    /// The bytes of the buffer that were in the latest batch.
    given: usize,
    diagnostics: usize,
    /// Whether any batch had more than whitespace and comments.
    has_begun: bool,
    error: Option<Error>,
    is_finished: bool,
}

impl Stream {
    /// A stream with the defaults of [`Parser`] and [`Decoder`].
    pub fn new() -> Stream {
        Stream::default()
    }

    /// A stream that decodes with `decoder`, and parses each batch with `parser` into `arena`.
    pub fn with_options(parser: Parser, decoder: Decoder, arena: Arena) -> Stream {
        Stream { parser, decoder, arena, ..Stream::default() }
    }

    /// Takes the next bytes, and gives the rules that they complete, which may be none.
    ///
    /// # Errors
    ///
    /// Only if a limit is passed or `SIMDCSS_KERNEL` is wrong. Every later call gives the same
    /// error, up to and including [`finish`](Stream::finish).
    pub fn push(&mut self, bytes: &[u8]) -> Result<Batch<'_>, Error> {
        self.advance(bytes, false)
    }

    /// Ends the stylesheet, and gives what was left of it. The next `push` starts a new one, in the
    /// same memory.
    ///
    /// # Errors
    ///
    /// As for [`push`](Stream::push).
    pub fn finish(&mut self) -> Result<Batch<'_>, Error> {
        self.advance(&[], true)
    }

    /// The encoding of the stylesheet, once enough bytes have come to decide it.
    pub fn encoding(&self) -> Option<Encoding> {
        self.progress.decoding.encoding()
    }

    /// The bytes that the stream has taken from the heap for text and trees.
    pub fn allocated_bytes(&self) -> usize {
        self.text.capacity() + self.arena.allocated_bytes()
    }

    fn advance(&mut self, bytes: &[u8], is_last: bool) -> Result<Batch<'_>, Error> {
        let Stream { parser, decoder, arena, text, progress } = self;
        if progress.is_finished {
            text.clear();
            *progress = Progress::default();
        }
        progress.is_finished = is_last;
        if let Some(error) = &progress.error {
            return Err(error.clone());
        }
        arena.reset();
        progress.drop_batch(text);
        let batch = progress
            .read(parser, decoder, bytes, is_last, text)
            .and_then(|()| progress.parse(parser, arena, &text[..progress.given]));
        batch.inspect_err(|error| progress.error = Some(error.clone()))
    }
}

impl Progress {
    fn drop_batch(&mut self, text: &mut String) {
        let len = core::mem::take(&mut self.given);
        self.origin = self.origin.after(&text[..len]);
        text.drain(..len);
    }

    /// Appends `bytes` to `text`, and sets how much of that is the next batch.
    fn read(
        &mut self,
        parser: &Parser,
        decoder: &Decoder,
        bytes: &[u8],
        is_last: bool,
        text: &mut String,
    ) -> Result<(), Error> {
        self.decoding.push(decoder, bytes, is_last, &mut |piece| {
            parser.check_size((self.origin.offset + text.len()).saturating_add(piece.len()))?;
            text.try_reserve(piece.len()).map_err(|_| ErrorDetail::OutOfMemory { limit: None })?;
            text.push_str(piece);
            Ok(())
        })?;
        self.given = if is_last { text.len() } else { self.splitter.split(parser, text)? };
        Ok(())
    }

    fn parse<'a>(
        &mut self,
        parser: &Parser,
        arena: &'a Arena,
        text: &'a str,
    ) -> Result<Batch<'a>, Error> {
        let offset = self.origin.offset;
        let warning = match self.decoding.take_warning(offset + text.len()) {
            Some((span, message)) => {
                let span = span.start - offset..span.end - offset;
                Some(Diagnostic::new(Code::InvalidEncoding, span).saying(arena.str(&message)?))
            }
            None => None,
        };
        let sheet = parser
            .max_diagnostics(parser.max_diagnostics - self.diagnostics)
            .parse_part(arena, Input::decoded(text, warning), !self.has_begun)
            .map_err(|error| error.shifted(offset))?;
        self.diagnostics += sheet.diagnostics().len();
        self.has_begun = self.has_begun || !sheet.contents().values().trim().is_empty();
        Ok(Batch::new(sheet, self.origin))
    }
}

impl fmt::Debug for Stream {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stream")
            .field("parser", &self.parser)
            .field("encoding", &self.encoding())
            .field("offset", &self.progress.origin.offset)
            .finish_non_exhaustive()
    }
}
