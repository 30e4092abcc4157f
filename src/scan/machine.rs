//! The table-driven state machine. It takes text and gives the length and tag of its first token.
//!
//! With the tables built from `tables/` it is all of section 4.3. It defines what the
//! vector path must give, and takes the tokens that the vector path finds hard.

use super::{Idents, Tag};

/// A deterministic automaton over classes of bytes, whose states accept tags of type `T`.
///
/// Where a byte cannot continue a whole token, it leads straight into the next one, so that a
/// scanner can pass from token to token without a branch.
pub struct Machine<T: 'static> {
    /// Where the column of each byte's class starts in `next`.
    columns: [u32; 256],
    /// `next[column + state]`.
    next: &'static [State],
    accepts: &'static [Option<T>],
    /// The states between [`START`] and this one are those after the first byte of a token.
    inner: State,
}

pub type State = u16;

/// The text so far is no token, and cannot become one.
pub const DEAD: State = 0;
pub const START: State = 1;

/// The byte that stands for the end of the input. It occurs in no UTF-8 text.
const EOF: u8 = 0xFF;

/// The longest token at the start of a text.
pub struct Longest<T> {
    pub len: usize,
    pub tag: T,
    /// The state at its end, and how many bytes after that were read in vain.
    #[cfg_attr(not(feature = "legacy"), expect(dead_code, reason = "CSS 3 reads only a few"))]
    pub overrun: (State, usize),
}

impl<T: Copy> Machine<T> {
    pub const fn new(
        columns: [u32; 256],
        next: &'static [State],
        accepts: &'static [Option<T>],
        inner: State,
    ) -> Machine<T> {
        Machine { columns, next, accepts, inner }
    }

    /// The longest token at the start of `text`, which must not be empty.
    pub fn token(&self, text: &[u8]) -> (usize, T) {
        let Longest { len, tag, .. } = self.longest(text, |_, _| false);
        (len, tag)
    }

    /// The same. `is_futile` is told each byte and the state after it, and ends the search if it
    /// knows that no token lies that way.
    #[inline]
    pub fn longest(&self, text: &[u8], mut is_futile: impl FnMut(u8, State) -> bool) -> Longest<T> {
        let (mut state, mut read) = (self.step(START, text[0]), 1);
        let mut longest = (0, DEAD);
        loop {
            if self.accepts(state).is_some() {
                longest = (read, state);
            }
            if is_futile(text[read - 1], state) {
                break;
            }
            let Some(&byte) = text.get(read) else {
                longest = self.proceed(state, EOF).map_or(longest, |last| (read, last));
                break;
            };
            let Some(next) = self.proceed(state, byte) else { break };
            (state, read) = (next, read + 1);
        }
        let (len, state) = longest;
        let tag = self.accepts(state).expect("some rule matches any one code point");
        Longest { len, tag, overrun: (state, read - len) }
    }

    /// The state after `byte`, in this token or the next.
    #[inline(always)]
    pub fn step(&self, state: State, byte: u8) -> State {
        // The column is found first, so that one step waits for the last by only a load.
        let column = self.columns[usize::from(byte)] as usize;
        self.next[column..column + self.accepts.len()][usize::from(state)]
    }

    /// The state after `byte`, if that can be part of the same token.
    #[inline(always)]
    pub fn proceed(&self, state: State, byte: u8) -> Option<State> {
        Some(self.step(state, byte)).filter(|&next| self.is_inner(next))
    }

    /// Whether the step to `state` stayed within a token.
    #[inline(always)]
    pub fn is_inner(&self, state: State) -> bool {
        state >= self.inner
    }

    /// The token that the text up to `state` is, if any.
    #[inline(always)]
    pub fn accepts(&self, state: State) -> Option<T> {
        self.accepts[usize::from(state)]
    }
}

include!(concat!(env!("OUT_DIR"), "/css3.rs"));

/// The machine for CSS Syntax 3, without unicode-range tokens.
pub fn css3(idents: Idents) -> &'static Machine<Tag> {
    match idents {
        Idents::Spec => &CSS3,
        Idents::Any => &CSS3_ANY,
    }
}

/// The length of the unicode-range token that `text` starts with, if it does. `text` must not be empty.
pub fn unicode_range(text: &[u8]) -> Option<usize> {
    let (len, tag) = UNICODE_RANGE.token(text);
    (tag == Tag::UnicodeRange).then_some(len)
}
