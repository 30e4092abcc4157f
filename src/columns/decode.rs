//! Fills the columns, one window of pieces and one column at a time.

use super::Arrays;
use super::numbers::{self, GROUP};
use super::pieces::{self, Counts, Piece};
use super::places::Directory;
use super::runs::Selection;
use super::texts::Unescaped;
use crate::arena::{Arena, Region};
use crate::error::Error;
use crate::filling::{Filling, room};
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::scan::picks::Picks;
use crate::scan::{Span, Tape};
use crate::token::number::unicode_range;
use crate::token::{Number, Text, Token};

/// The most pieces in a window. Its tokens and their text then stay in the first cache.
const PIECES: usize = 16;
const TOKENS: usize = PIECES * WIDTH;

pub(super) struct Decode<'a> {
    pub arena: &'a Arena,
    pub selection: Selection<'a>,
}

/// The columns so far.
struct Filler<'a> {
    texts: Filling<'a, Span>,
    numbers: Filling<'a, f64>,
    units: Filling<'a, Span>,
    ranges: Filling<'a, (u32, u32)>,
    unescaped: Unescaped<'a>,
}

impl<'a> Job for &Decode<'a> {
    type Output = Result<&'a Arrays<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Decode { arena, selection } = *self;
        let pieces = pieces::find(simd, arena, selection)?;
        let (last, with_tokens) = pieces.split_last().expect("an empty piece ends them");
        let mut filler = Filler::new(arena, last.tape.source(), last.before)?;
        let (picks, words) = (&mut room::<u32, TOKENS>(), &mut room::<u64, { TOKENS + GROUP }>());
        for pieces in with_tokens.chunks(PIECES) {
            for window in pieces.chunk_by(|one, next| core::ptr::eq(one.tape, next.tape)) {
                filler.add_texts(simd, window, Picks::new(picks));
                filler.add_numbers(simd, window, Picks::new(picks), Filling::new(words));
                filler.add_rare(window)?;
            }
        }

        let Filler { texts, numbers, units, ranges, unescaped } = filler;
        let directory = Directory::new(arena, selection.tokens(), pieces)?;
        let arrays = arena.alloc_with(|| Arrays {
            store: unescaped.finish(),
            directory,
            pieces,
            texts: texts.into_slice(),
            numbers: numbers.into_slice(),
            units: units.into_slice(),
            ranges: ranges.into_slice(),
        });
        Ok(&*arrays?)
    }
}

impl<'a> Filler<'a> {
    /// Room for `counts`, and for the rest of the last group of numbers.
    #[inline(always)]
    fn new(arena: &'a Arena, source: &'a str, counts: Counts) -> Result<Filler<'a>, Error> {
        // A bump at least doubles when it grows, so the smaller arrays come first.
        Ok(Filler {
            ranges: arena.filling(Region::Columns, counts.ranges as usize)?,
            numbers: arena.filling(Region::Columns, counts.numbers as usize + GROUP)?,
            units: arena.filling(Region::Columns, counts.numbers as usize + GROUP)?,
            texts: arena.filling(Region::Columns, counts.texts as usize)?,
            unescaped: Unescaped::new(arena, source),
        })
    }

    /// Takes every text without its punctuation, which is all that most of them need.
    #[cfg_attr(optimized, inline(always))]
    fn add_texts<S: Simd>(&mut self, simd: S, window: &[Piece<'a>], mut picks: Picks<'_>) {
        let tape = *window[0].tape;
        for piece in window {
            picks.add::<32, S>(simd, piece.base, piece.texts);
        }
        self.texts.push_each_unrolled(&picks, |token| {
            let (byte, span) = tape.byte_and_span(token);
            span.without_punctuation(byte)
        });
    }

    /// Takes every number, and its unit as it is written.
    #[cfg_attr(optimized, inline(always))]
    fn add_numbers<S: Simd>(
        &mut self,
        simd: S,
        window: &[Piece<'a>],
        mut picks: Picks<'_>,
        mut words: Filling<'_, u64>,
    ) {
        let (tape, first) = (*window[0].tape, self.numbers.len());
        for piece in window {
            picks.add::<16, S>(simd, piece.base, piece.numbers);
        }
        let source = tape.source().as_bytes();
        self.units.push_each(&picks, |token| {
            let (_, span) = tape.byte_and_span(token);
            words.push(numbers::word(source, span.start()));
            span
        });
        // The last group is filled up with the number 0.
        words.push_each(&[u64::from(b'0'); GROUP - 1], |word| word);
        self.units.push_each(&[Span::new(0, 1); GROUP - 1], |span| span);

        let groups = self.units[first..].as_chunks_mut::<GROUP>().0.iter_mut();
        for (index, (spans, words)) in groups.zip(words.as_chunks::<GROUP>().0).enumerate() {
            let (mut values, mut units, mut any_unread) = ([0.0; GROUP], *spans, false);
            for lane in 0..GROUP {
                let (len, is_unread);
                (values[lane], len) = numbers::read(words[lane]);
                (units[lane], is_unread) = spans[lane].after(len);
                any_unread |= is_unread;
            }
            self.numbers.push_each(&values, |value| value);
            let tokens = core::mem::replace(spans, units);
            if any_unread {
                mend(&tape, tokens, &mut self.numbers[first + index * GROUP..], spans);
            }
        }
        self.numbers.truncate(first + picks.len());
        self.units.truncate(first + picks.len());
    }

    /// Decodes the ranges, and mends the hard tokens.
    #[inline(always)]
    fn add_rare(&mut self, window: &[Piece<'a>]) -> Result<(), Error> {
        let has_any = |piece: &Piece<'_>| u64::from((piece.hard | piece.ranges) != 0);
        let marked = window.iter().rfold(0, |marked, piece| 2 * marked + has_any(piece));
        for piece in positions(marked).map(|index| &window[index]) {
            let token = |bit: usize| Token::at(piece.tape, piece.base + bit as u32);
            self.ranges
                .extend(positions(piece.ranges).map(|bit| unicode_range(token(bit).source())));
            for bit in positions(piece.hard & piece.texts) {
                let slot = piece.counts_with(below(bit)).texts as usize;
                self.texts[slot] = self.unescaped.add(token(bit).text())?;
            }
            for bit in positions(piece.hard & piece.numbers) {
                let unit = &mut self.units[piece.counts_with(below(bit)).numbers as usize];
                let written = &piece.tape.source()[unit.start()..unit.end()];
                *unit = self.unescaped.add(Text::name(written, true))?;
            }
        }
        Ok(())
    }
}

/// Reads by the definition those of a group of numeric `tokens` that [`numbers::read`] left unread.
#[cold]
fn mend(tape: &Tape<'_>, tokens: [Span; GROUP], values: &mut [f64], units: &mut [Span; GROUP]) {
    for ((token, value), unit) in tokens.into_iter().zip(values).zip(units) {
        // The length of such a number has moved the start beyond the end, or has carried into the end.
        if unit.end() != token.end() || unit.start() > unit.end() {
            let (number, _) = Number::split(&tape.source()[token.start()..token.end()]);
            (*value, *unit) = (number.value(), token.after(number.source().len() as u64).0);
        }
    }
}
