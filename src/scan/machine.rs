//! The table-driven state machine. It takes text and gives the length and tag of its first token.
//!
//! With the tables built from `tables/css3.tokens` it is all of section 4.3. It defines what the
//! vector path must give, and takes the tokens that the vector path finds hard.

use super::{Idents, Tag};

/// A deterministic automaton over classes of bytes, whose states accept tags of type `T`.
pub struct Machine<T: 'static> {
    class_of: [u8; 256],
    classes: usize,
    /// The class of the end of the input.
    end_class: u8,
    /// `next[state * classes + class]`.
    next: &'static [u16],
    accepts: &'static [Option<T>],
}

const DEAD: usize = 0;
const START: usize = 1;

impl<T: Copy> Machine<T> {
    /// The longest token at the start of `text`, which must not be empty.
    pub fn token(&self, text: &[u8]) -> (usize, T) {
        let mut state = START;
        let mut longest = None;
        for (index, &byte) in text.iter().enumerate() {
            state = self.step(state, self.class_of[usize::from(byte)]);
            if state == DEAD {
                break;
            }
            if let Some(tag) = self.accepts[state] {
                longest = Some((index + 1, tag));
            }
        }
        let at_end = self.accepts[self.step(state, self.end_class)].map(|tag| (text.len(), tag));
        at_end.or(longest).expect("some rule matches any one code point")
    }

    #[inline(always)]
    fn step(&self, state: usize, class: u8) -> usize {
        usize::from(self.next[state * self.classes + usize::from(class)])
    }
}

include!(concat!(env!("OUT_DIR"), "/css3.rs"));

/// The machine for CSS Syntax 3. `ranges` is the specification's "unicode ranges allowed".
pub fn css3(idents: Idents, ranges: bool) -> &'static Machine<Tag> {
    match (idents, ranges) {
        (Idents::Spec, false) => &CSS3,
        (Idents::Spec, true) => &CSS3_RANGES,
        (Idents::Any, false) => &CSS3_ANY,
        (Idents::Any, true) => &CSS3_ANY_RANGES,
    }
}
