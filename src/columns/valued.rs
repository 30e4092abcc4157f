//! Goes through the columns in source order, and gives each token with its value.

use core::fmt;
use core::iter::FusedIterator;
use core::slice::Iter;

use super::Columns;
use super::pieces::Piece;
use super::texts::Store;
use crate::scan::Span;
use crate::token::{Token, TokenKind};

/// A token and its decoded value, from [`Columns::iter`].
///
/// ```
/// use simdcss::TokenKind;
///
/// let arena = simdcss::Arena::new();
/// let columns = simdcss::tokenize(&arena, r"1.5em 'a\62 '")?.columns(&arena)?;
/// for token in columns.iter().skip_whitespace() {
///     match (token.kind(), token.number()) {
///         (TokenKind::Dimension, Some(number)) => assert_eq!((number, token.text()), (1.5, "em")),
///         (TokenKind::String, _) => assert_eq!(token.text(), "ab"),
///         _ => unreachable!(),
///     }
/// }
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct ValuedToken<'a> {
    piece: &'a Piece<'a>,
    bit: u32,
    text: &'a str,
    value: Value,
}

/// What a token has besides a text.
#[derive(Clone, Copy)]
enum Value {
    Nothing,
    Number(f64),
    UnicodeRange((u32, u32)),
}

impl<'a> ValuedToken<'a> {
    /// The token, which knows its place and how it is written.
    #[inline(always)]
    pub fn token(self) -> Token<'a> {
        Token::at(self.piece.tape, self.piece.base + self.bit)
    }

    /// What kind of token this is.
    #[inline(always)]
    pub fn kind(self) -> TokenKind {
        self.token().kind()
    }

    /// Its entry in [`Columns::texts`], or if it is numeric, in [`Columns::units`]. For any other
    /// token this is empty, also for a delim, whose character is its [source](Token::source).
    #[inline(always)]
    pub fn text(self) -> &'a str {
        self.text
    }

    /// The value of a number, a percentage or a dimension.
    #[inline(always)]
    pub fn number(self) -> Option<f64> {
        if let Value::Number(number) = self.value { Some(number) } else { None }
    }

    /// The first and last code point of a unicode-range token.
    #[inline(always)]
    pub fn unicode_range(self) -> Option<(u32, u32)> {
        if let Value::UnicodeRange(range) = self.value { Some(range) } else { None }
    }
}

impl fmt::Debug for ValuedToken<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.token().fmt(f)
    }
}

/// The iterator of [`Columns`]. A clone of it is a cheap way to look ahead.
#[derive(Clone)]
pub struct ValuedTokens<'a> {
    store: Store<'a>,
    piece: &'a Piece<'a>,
    /// The tokens of `piece` that are still to be given.
    rest: u64,
    later: &'a [Piece<'a>],
    /// The tokens that are wanted of the last piece.
    of_last: u64,
    skipped: Skipped,
    /// What is left of each column.
    texts: Iter<'a, Span>,
    numbers: Iter<'a, f64>,
    units: Iter<'a, Span>,
    ranges: Iter<'a, (u32, u32)>,
}

/// Each leaves out more than the one before. None leaves out a token that has a slot.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Skipped {
    Nothing,
    Whitespace,
    Punctuation,
}

impl Skipped {
    #[inline(always)]
    fn leaves_of(self, piece: &Piece<'_>) -> u64 {
        match self {
            Skipped::Nothing => piece.kept,
            Skipped::Whitespace => piece.solid,
            Skipped::Punctuation => piece.texts | piece.numbers | piece.ranges,
        }
    }
}

impl<'a> ValuedTokens<'a> {
    #[inline(always)]
    pub(super) fn new(Columns { all, start, end }: Columns<'a>) -> ValuedTokens<'a> {
        let pieces = &all.pieces[start.piece as usize..=end.piece as usize];
        let (piece, later) = pieces.split_first().expect("the end is not before the start");
        let of_first = if later.is_empty() { end.earlier() } else { u64::MAX };
        let before = start.counts_before(all.pieces);
        ValuedTokens {
            store: all.store,
            piece,
            rest: piece.kept & of_first & !start.earlier(),
            later,
            of_last: end.earlier(),
            skipped: Skipped::Nothing,
            texts: all.texts[before.texts as usize..].iter(),
            numbers: all.numbers[before.numbers as usize..].iter(),
            units: all.units[before.numbers as usize..].iter(),
            ranges: all.ranges[before.ranges as usize..].iter(),
        }
    }

    /// Leaves out whitespace.
    #[inline(always)]
    #[must_use]
    pub fn skip_whitespace(self) -> ValuedTokens<'a> {
        self.skipping(Skipped::Whitespace)
    }

    /// Leaves out every token that has no entry in a column: whitespace, delims, brackets, `:`, `;`,
    /// `,`, `<!--`, `-->`, and bad strings and urls.
    #[inline(always)]
    #[must_use]
    pub fn skip_punctuation(self) -> ValuedTokens<'a> {
        self.skipping(Skipped::Punctuation)
    }

    #[inline(always)]
    fn skipping(self, skipped: Skipped) -> ValuedTokens<'a> {
        let skipped = skipped.max(self.skipped);
        ValuedTokens { skipped, rest: self.rest & skipped.leaves_of(self.piece), ..self }
    }
}

impl<'a> Iterator for ValuedTokens<'a> {
    type Item = ValuedToken<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<ValuedToken<'a>> {
        while self.rest == 0 {
            (self.piece, self.later) = self.later.split_first()?;
            let wanted = if self.later.is_empty() { self.of_last } else { u64::MAX };
            self.rest = self.skipped.leaves_of(self.piece) & wanted;
        }
        let (piece, bit) = (self.piece, self.rest.trailing_zeros());
        self.rest &= self.rest - 1;

        let is_in = |mask: u64| (mask >> bit) & 1 == 1;
        let (text, value) = if is_in(piece.texts) {
            (self.store.get(*self.texts.next()?), Value::Nothing)
        } else if is_in(piece.numbers) {
            (self.store.get(*self.units.next()?), Value::Number(*self.numbers.next()?))
        } else if is_in(piece.ranges) {
            ("", Value::UnicodeRange(*self.ranges.next()?))
        } else {
            ("", Value::Nothing)
        };
        Some(ValuedToken { piece, bit, text, value })
    }
}

impl FusedIterator for ValuedTokens<'_> {}

impl fmt::Debug for ValuedTokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
