//! Chunks: sheets that follow one another in the input, with their keys. A chunk is tabulated by one
//! thread, into row groups of its own.
//!
//! They are cut while the run's order is locked, so nothing here copies or reads a sheet. A chunk
//! only notes where its messages lie in the pieces that the workers wrote.

use std::ops::Range;
use std::sync::Arc;

use super::message::{Header, Keyed};

/// What a worker passed on at once: whole messages.
pub struct Piece(Arc<Vec<u8>>);

impl Piece {
    pub fn take(bytes: &mut Vec<u8>) -> Piece {
        Piece(Arc::new(std::mem::take(bytes)))
    }

    /// Each message, and where it lies.
    pub fn messages(&self) -> impl Iterator<Item = (Header, Range<usize>)> {
        let mut rest = &self.0[..];
        std::iter::from_fn(move || {
            let start = self.0.len() - rest.len();
            let header = (!rest.is_empty()).then(|| Header::take_from(&mut rest))?;
            Some((header, start..self.0.len() - rest.len()))
        })
    }
}

/// Messages that lie end to end, and whose keys follow one another.
struct Series {
    piece: Arc<Vec<u8>>,
    bytes: Range<usize>,
    keys: Range<i64>,
}

#[derive(Default)]
pub struct Chunk {
    series: Vec<Series>,
    size: usize,
}

impl Chunk {
    /// Adds the [`Keyed`] message that lies at `bytes` in `piece`.
    #[inline]
    pub fn add(&mut self, piece: &Piece, bytes: Range<usize>, key: i64) {
        self.size += bytes.len();
        match self.series.last_mut() {
            Some(last)
                if Arc::ptr_eq(&last.piece, &piece.0)
                    && (last.bytes.end, last.keys.end) == (bytes.start, key) =>
            {
                (last.bytes.end, last.keys.end) = (bytes.end, key + 1);
            }
            _ => {
                self.series.push(Series { piece: Arc::clone(&piece.0), bytes, keys: key..key + 1 })
            }
        }
    }

    /// The bytes of its messages. They depend only on the input, not on the threads that read it.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Gives `each` every message and its key, and frees the pieces as it goes.
    pub fn consume<E>(
        self,
        mut each: impl FnMut(i64, Keyed<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.series.into_iter().try_for_each(|Series { piece, bytes, mut keys }| {
            let mut messages = &piece[bytes];
            keys.try_for_each(|key| each(key, Keyed::take_from(&mut messages)))
        })
    }
}
