//! What a node can start with, so that a match need not try those that cannot start at its token.

use core::ops::BitOr;

use crate::scan::Tag;
use crate::token::Token;

/// A set that holds at least the tokens that can start a match, and tells if that may be empty.
///
/// | Bits | Stand for |
/// |---|---|
/// | 0 to 31 | The tags, but for idents and functions |
/// | 32 to 79 | Idents, by a hash of the name |
/// | 80 to 126 | Functions, likewise |
/// | 127 | The empty match |
#[derive(Clone, Copy, PartialEq)]
pub struct Starts(u128);

impl Starts {
    pub const NOTHING: Starts = Starts(0);
    pub const EMPTY: Starts = Starts(1 << 127);
    pub const ANYTHING: Starts = Starts(u128::MAX);
    const IDENTS: u128 = (1 << 80) - (1 << 32);
    const FUNCTIONS: u128 = (1 << 127) - (1 << 80);

    /// Every token whose tag is in the set `tags`.
    pub fn tags(tags: u32) -> Starts {
        let idents = if Tag::Ident.is_in(tags) { Starts::IDENTS } else { 0 };
        let functions = if Tag::Function.is_in(tags) { Starts::FUNCTIONS } else { 0 };
        Starts(u128::from(tags) | idents | functions)
    }

    pub fn ident(name: impl Iterator<Item = char>) -> Starts {
        Starts(1 << (32 + hash(name) % 48))
    }

    pub fn function(name: impl Iterator<Item = char>) -> Starts {
        Starts(1 << (80 + hash(name) % 47))
    }

    /// The set of `token` alone. There is no token at the end of a list.
    pub fn of_token(token: Option<Token<'_>>) -> Starts {
        let Some(token) = token else { return Starts::NOTHING };
        match token.tag() {
            Tag::Ident => Starts::ident(token.name(0, 0).chars()),
            Tag::Function => Starts::function(token.name(0, 1).chars()),
            tag => Starts(tag.bit().into()),
        }
    }

    /// Whether a match is possible where the `token` comes next.
    pub fn allows(self, token: Starts) -> bool {
        self.0 & (token | Starts::EMPTY).0 != 0
    }

    pub fn may_be_empty(self) -> bool {
        self.allows(Starts::NOTHING)
    }

    pub fn with_empty(self, may_be_empty: bool) -> Starts {
        Starts(self.0 & !Starts::EMPTY.0 | u128::from(may_be_empty) << 127)
    }
}

impl BitOr for Starts {
    type Output = Starts;

    fn bitor(self, other: Starts) -> Starts {
        Starts(self.0 | other.0)
    }
}

/// It reads a bounded part of the name, so that a long one costs no more than a step.
fn hash(name: impl Iterator<Item = char>) -> u32 {
    let lower = name.take(16).map(|char| u32::from(char.to_ascii_lowercase()));
    lower.fold(0, |hash: u32, char| hash.wrapping_mul(31).wrapping_add(char))
}
