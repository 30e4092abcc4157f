//! Decodes the values of many tokens at once. It takes tokens or a tree, and gives [`Columns`].
//!
//! Asking each token what it is costs a mispredicted branch at most of them. So the tokens are sorted
//! by masks first, and each kind is then decoded in a loop of its own:
//!
//! 1. `runs` says which tokens to take: those that the tree kept.
//! 2. `pieces` gives each 64 of them a mask for each column, and counts those to size the columns.
//! 3. `decode` turns the masks into lists of positions, and fills each column from its list. `numbers`
//!    has the arithmetic for one number, and `texts` says how a text is stored.
//!
//! The pieces are kept, and lead `valued` through the columns in source order. `places` finds those of
//! one prelude or value.

mod decode;
mod numbers;
mod pieces;
mod places;
mod runs;
mod texts;
mod valued;

use core::fmt;
use core::ops::Range;

use pieces::{Counts, Piece};
use places::{Directory, Place};
use runs::Selection;
use texts::Store;
pub use texts::{TextIter, Texts};
pub use valued::{ValuedToken, ValuedTokens};

use crate::arena::Arena;
use crate::error::Error;
use crate::scan::Span;
use crate::token::Tokens;
use crate::tree::{Block, Stylesheet, Values};

/// The decoded values of some tokens, as arrays in the arena. Each is in source order, and equals what
/// [`Token::data`](crate::Token::data) gives, bit for bit. Comments are left out.
///
/// This is the fast way to read many values. Use the arrays where the order across them does not
/// matter, and else [`iter`](Columns::iter).
///
/// ```
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, r".w-1\/2 { width: 50%; margin: 0 -1.5em }")?;
/// let columns = sheet.columns(&arena)?;
/// assert!(columns.texts().iter().eq(["w-1/2", "width", "margin"]));
/// assert_eq!(columns.numbers(), [50.0, 0.0, -1.5]);
/// assert!(columns.units().iter().eq(["%", "", "em"]));
///
/// let margin = sheet.rules().next().unwrap().block().unwrap().declarations().last().unwrap();
/// let sides = columns.of(margin.values()).iter().skip_whitespace();
/// assert!(sides.map(|side| (side.number(), side.text())).eq([(Some(0.0), ""), (Some(-1.5), "em")]));
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Columns<'a> {
    all: &'a Arrays<'a>,
    start: Place,
    end: Place,
}

/// All that one call has decoded.
struct Arrays<'a> {
    store: Store<'a>,
    directory: Directory<'a>,
    /// The last has no tokens, and so is the place after all others.
    pieces: &'a [Piece<'a>],
    texts: &'a [Span],
    numbers: &'a [f64],
    units: &'a [Span],
    ranges: &'a [(u32, u32)],
}

impl<'a> Columns<'a> {
    fn new(arena: &'a Arena, selection: Selection<'a>) -> Result<Columns<'a>, Error> {
        let all = selection.tape().kernel.run(&decode::Decode { arena, selection })?;
        Ok(Columns { all, start: Place::first_of(0), end: Place::first_of(all.pieces.len() - 1) })
    }

    /// The name of each ident, function, at-keyword and hash, and the text of each string and url.
    /// They have no punctuation, and their escapes are decoded.
    #[inline]
    pub fn texts(self) -> Texts<'a> {
        Texts::new(self.all.store, self.all.texts, self.slots(|counts| counts.texts))
    }

    /// The value of each number, percentage and dimension.
    #[inline]
    pub fn numbers(self) -> &'a [f64] {
        &self.all.numbers[self.slots(|counts| counts.numbers)]
    }

    /// The unit of each of the [`numbers`](Self::numbers), in the case that it is written in. A
    /// percentage has `%`, and a plain number an empty one.
    #[inline]
    pub fn units(self) -> Texts<'a> {
        Texts::new(self.all.store, self.all.units, self.slots(|counts| counts.numbers))
    }

    /// The first and last code point of each unicode-range token.
    #[inline]
    pub fn unicode_ranges(self) -> &'a [(u32, u32)] {
        &self.all.ranges[self.slots(|counts| counts.ranges)]
    }

    /// Each token with its value, in source order. That includes whitespace and punctuation, unless
    /// the iterator is told to skip them.
    #[inline(always)]
    pub fn iter(self) -> ValuedTokens<'a> {
        ValuedTokens::new(self)
    }

    /// The part of the columns that holds `values`, such as a prelude or the value of a declaration.
    /// Nothing is decoded again, so the part lacks what the columns lack: that of a
    /// [dropped item](crate::Item::Dropped) is empty. To read one, use `values.tokens().columns(arena)`.
    ///
    /// # Panics
    ///
    /// If `values` are from another text, or reach beyond the sheet, block or tokens that were decoded.
    #[inline(always)]
    #[must_use]
    #[track_caller]
    pub fn of(self, values: Values<'a>) -> Columns<'a> {
        self.get(values).expect("the values are not among the tokens of these columns")
    }

    /// The same as [`of`](Self::of), but `None` where that panics.
    #[inline(always)]
    pub fn get(self, values: Values<'a>) -> Option<Columns<'a>> {
        let (start, end) = self.all.directory.find(self.all.pieces, values)?;
        Some(Columns { all: self.all, start, end })
    }

    /// The slots of this part in the column that `count` chooses.
    #[inline(always)]
    fn slots(self, count: impl Fn(Counts) -> u32) -> Range<usize> {
        let before = |place: Place| count(place.counts_before(self.all.pieces)) as usize;
        before(self.start)..before(self.end)
    }
}

impl<'a> IntoIterator for Columns<'a> {
    type Item = ValuedToken<'a>;
    type IntoIter = ValuedTokens<'a>;

    #[inline]
    fn into_iter(self) -> ValuedTokens<'a> {
        self.iter()
    }
}

impl fmt::Debug for Columns<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Columns")
            .field("texts", &self.texts())
            .field("numbers", &self.numbers())
            .field("units", &self.units())
            .field("unicode_ranges", &self.unicode_ranges())
            .finish()
    }
}

impl<'a> Tokens<'a> {
    /// Decodes the values of all these tokens into `arena`.
    ///
    /// # Errors
    ///
    /// If the arena's limit is passed.
    pub fn columns(self, arena: &'a Arena) -> Result<Columns<'a>, Error> {
        Columns::new(arena, Selection::Tokens(self))
    }
}

impl<'a> Block<'a> {
    /// Decodes the values of all its rules and declarations, at any depth, into `arena`. See
    /// [`Stylesheet::columns`].
    ///
    /// # Errors
    ///
    /// If the arena's limit is passed.
    pub fn columns(self, arena: &'a Arena) -> Result<Columns<'a>, Error> {
        Columns::new(arena, Selection::Block(self))
    }
}

impl<'a> Stylesheet<'a> {
    /// Decodes the values of all its rules and declarations into `arena`, with their names and any
    /// `!important`.
    ///
    /// The columns follow the tree: they lack what error recovery or validation dropped, and have the
    /// value of a `unicode-range` as ranges. For those of the text, use `tokens().columns(arena)`.
    ///
    /// # Errors
    ///
    /// If the arena's limit is passed.
    pub fn columns(self, arena: &'a Arena) -> Result<Columns<'a>, Error> {
        self.contents.columns(arena)
    }
}
