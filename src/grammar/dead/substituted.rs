//! Values with `var()` that no value of the variable makes valid. A browser keeps such a
//! declaration, lets it win over earlier ones, and then computes the property as `unset`.
//!
//! To match a value with gaps is slow, and a stylesheet has thousands. But they come in few
//! *shapes*. A shape is the property and the class of each token, in which a substitution function
//! is one token: `calc(var(--a) * 2)` and `calc(var(--b, 1px) * 4)` have the same. So each sound
//! shape is matched only once.

use alloc::format;
use alloc::vec;
use alloc::vec::Vec;

use super::Finding;
use crate::diagnostic::Code;
use crate::grammar::names::{Property, has_vendor_prefix};
use crate::grammar::slips;
use crate::grammar::value::{StandardGrammars, TokenClass, is_plain_var, is_substitution};
use crate::scan::Tag;
use crate::tree::Values;

const SLOTS: usize = 4096;
const FREE: u64 = 0;

/// What is known of a value that does not match its grammar as it is written.
pub enum Recalled {
    Nothing,
    /// It needs no warning, if validation leaves it unchecked.
    AliveIfWellFormed,
    /// Validation has left a value of its shape unchecked, and so will this one. It needs no warning.
    AliveAndWellFormed,
}

/// The hashes of the shapes that could be valid, in a table with linear probing. If two shapes had
/// one hash, that could only cost a diagnostic.
#[derive(Clone)]
pub struct SoundShapes {
    slots: Vec<u64>,
    len: usize,
}

impl SoundShapes {
    pub fn new() -> SoundShapes {
        SoundShapes { slots: vec![FREE; SLOTS], len: 0 }
    }

    /// What is known of `values` without a match.
    #[inline(never)]
    pub fn recall(&self, property: Property, values: Values<'_>) -> Recalled {
        match Shape::of(property, values) {
            Some(shape) if !self.has(shape.hash) => Recalled::Nothing,
            Some(Shape { has_only_plain_gaps: true, .. }) => Recalled::AliveAndWellFormed,
            _ => Recalled::AliveIfWellFormed,
        }
    }

    fn has(&self, hash: u64) -> bool {
        self.slots[self.slot(hash)] == hash
    }

    /// The warning for `values`, which validation has left unchecked.
    pub fn find(
        &mut self,
        grammars: &mut StandardGrammars,
        property: Property,
        values: Values<'_>,
    ) -> Option<Finding> {
        let hash = Shape::of(property, values).filter(|it| !self.has(it.hash))?.hash;
        let root = grammars.root(property as u16);
        if let Some(at) = grammars.dead_end_with_gaps(root, values) {
            return Some(finding(property, values, at));
        }
        if self.len == SLOTS * 3 / 4 {
            *self = SoundShapes::new();
        }
        let slot = self.slot(hash);
        self.slots[slot] = hash;
        self.len += 1;
        None
    }

    /// The slot that has `hash`, or else the free one in which it belongs.
    fn slot(&self, hash: u64) -> usize {
        let mut slot = (hash >> 40) as usize % SLOTS;
        while self.slots[slot] != hash && self.slots[slot] != FREE {
            slot = (slot + 1) % SLOTS;
        }
        slot
    }
}

struct Shape {
    /// It is never [`FREE`].
    hash: u64,
    /// Whether the value has gaps, and each is just `var(--name)`. A shape does not show what is
    /// inside any other, which may be malformed.
    has_only_plain_gaps: bool,
}

impl Shape {
    /// That of `values`, unless there is nothing to match: they are all gaps, or they have a vendor's
    /// name, of which no grammar knows.
    #[inline(always)]
    fn of(property: Property, values: Values<'_>) -> Option<Shape> {
        const GAP: u32 = TokenClass::COUNT;
        // In a calculation it matters whether a token has a space before it, and a number a sign.
        const SPACED: u32 = 2 * GAP;
        const SIGNED: u32 = 4 * GAP;
        let (linked, tape) = (values.linked, values.tape());
        let mix = |hash: u64, class: u32| {
            (hash.rotate_left(23) ^ u64::from(class)).wrapping_mul(0x9E37_79B9_7F4A_7C15)
        };
        let mut hash = mix(1, property as u32);
        let (mut has_plain_gap, mut has_other_gap, mut has_more_than_gaps) = (false, false, false);
        // The space before a token goes into the same step, so that none at either end counts.
        let mut space = 0;
        let mut at = tape.skip_trivia(values.start);
        while at < values.end {
            let token = linked.token(at);
            let class = match token.tag() {
                Tag::Whitespace => {
                    space = SPACED;
                    at += 1;
                    continue;
                }
                tag @ (Tag::Comma | Tag::CloseParen | Tag::Comment) => tag as u32,
                Tag::Function if is_plain_var(token) => {
                    has_plain_gap = true;
                    at += 2;
                    GAP
                }
                _ => {
                    let class = TokenClass::of(linked, at);
                    if class.may_substitute() && is_substitution(token) {
                        has_other_gap = true;
                        at = linked.closer(at);
                        GAP
                    } else if class.is_unknown_name() && has_vendor_prefix(token.name(0, 0)) {
                        return None;
                    } else {
                        let first_byte = tape.source().as_bytes()[tape.start(at)];
                        class.0 + SIGNED * u32::from(matches!(first_byte, b'+' | b'-'))
                    }
                }
            };
            has_more_than_gaps |= class != GAP;
            hash = mix(hash, class + core::mem::take(&mut space));
            at += 1;
        }
        let has_only_plain_gaps = has_plain_gap && !has_other_gap;
        has_more_than_gaps.then_some(Shape { hash: hash | 1, has_only_plain_gaps })
    }
}

/// The warning for `values`, which fail at the token `at` or at the first after it that is no gap.
#[cold]
fn finding(property: Property, values: Values<'_>, mut at: u32) -> Finding {
    let (linked, tape) = (values.linked, values.tape());
    while at < values.end && (tape.tag(at).is_trivia() || is_substitution(linked.token(at))) {
        at = linked.after_value(at);
    }
    let is_at_value = at < values.end && !tape.tag(at).is_closer();
    let span = if is_at_value { tape.span(at..linked.after_value(at)) } else { values.span() };
    let mut words = format!(
        "`{property}` cannot take this, whatever the variables hold, so browsers unset the property"
    );
    if let Some(slip) = slips::in_value(values, at).or_else(|| slips::of_any_place(values, at)) {
        words.extend(["; ", &slip]);
    }
    Finding::new(Code::NeverValidValue, span, words)
}
