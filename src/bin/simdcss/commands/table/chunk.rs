//! Chunks: items that follow one another in the input, with their keys. A chunk is tabulated by one
//! thread, into row groups of its own.
//!
//! They are cut while the run's order is locked, so nothing here copies or reads a sheet. A chunk
//! only notes where its messages lie in the pieces that the workers wrote.

use std::ops::Range;
use std::sync::Arc;

use simdcss::corpus::{Item, ItemKind};
use simdcss::tables::Keys;

use super::message::{self, Header};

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
    /// Those of its first item, and those after its last.
    first: Keys,
    next: Keys,
}

#[derive(Default)]
pub struct Chunk {
    series: Vec<Series>,
    size: usize,
}

impl Chunk {
    /// Adds the item of this `kind` whose message lies at `bytes` in `piece`, and takes its `keys`.
    #[inline]
    pub fn add(&mut self, piece: &Piece, bytes: Range<usize>, kind: ItemKind, keys: &mut Keys) {
        let (first, next) = (keys.take_for(kind), *keys);
        self.size += bytes.len();
        match self.series.last_mut() {
            Some(last)
                if Arc::ptr_eq(&last.piece, &piece.0)
                    && (last.bytes.end, last.next) == (bytes.start, first) =>
            {
                (last.bytes.end, last.next) = (bytes.end, next);
            }
            _ => self.series.push(Series { piece: Arc::clone(&piece.0), bytes, first, next }),
        }
    }

    /// The bytes of its messages. They depend only on the input, not on the threads that read it.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Gives `each` every item and its keys, and frees the pieces as it goes.
    pub fn consume<E>(
        self,
        mut each: impl FnMut(Keys, &Item<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        self.series.into_iter().try_for_each(|Series { piece, bytes, first, .. }| {
            let (mut messages, mut keys) = (&piece[bytes], first);
            while !messages.is_empty() {
                let item = message::take_item(&mut messages);
                each(keys.take(&item), &item)?;
            }
            Ok(())
        })
    }
}
