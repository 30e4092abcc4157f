//! Accepts the usual selector list with a small automaton, which has no branch for a class, an ID,
//! a type, a combinator or a comma. Whatever it does not accept goes to `parse`, which is the
//! definition and finds the fault if there is one.

use core::ops::Range;

use super::pseudo::{self, PseudoArguments, PseudoForm};
use super::{ListLimits, SelectorParser, piece};
use crate::grammar::cursor::{Cursor, inside};
use crate::scan::Tag;
use crate::tree::Values;
use crate::tree::layout::Linked;

// A state is the position of its six bits in a row of `ROWS`, which hold the next state. So a step
// is one shift, and the load of the row does not wait for the step before.

/// A selector must start.
const START: u64 = 0;
/// The same, but it may start with a combinator.
const RELATIVE_START: u64 = 6;
/// After `>`, `+` or `~`.
const COMBINATOR: u64 = 12;
const DOT: u64 = 18;
/// After a simple selector. In this state and the next two, a selector can end.
const COMPOUND: u64 = 24;
/// After a compound selector and whitespace.
const SPACE: u64 = 30;
/// After a pseudo-element.
const ELEMENT: u64 = 36;
/// At a `:` or a `[`, which needs a closer look.
const LOOK: u64 = 42;
const UNUSUAL: u64 = 48;
const STATE_MASK: u64 = 63;

/// The row of a token that leads from each of the states `from` to the state `to`, and else as in
/// `row`.
const fn with(mut row: u64, from: &[u64], to: u64) -> u64 {
    let mut index = 0;
    while index < from.len() {
        row = row & !(STATE_MASK << from[index]) | to << from[index];
        index += 1;
    }
    row
}

/// The rows of the tags come first, then those of the delims by their byte, and then those of the
/// hashes by the byte after `#`.
const DELIMS: usize = 256;
const HASHES: usize = 512;

/// How to find the row of a token without a branch: read the byte that is `skip` after its start,
/// keep the bits in `mask`, and add `base`.
#[derive(Clone, Copy)]
struct RowFinder {
    skip: u8,
    mask: u8,
    base: u16,
}

/// For each byte of the tape.
static FINDERS: [RowFinder; 256] = {
    let (mut finders, mut byte) = ([RowFinder { skip: 0, mask: 0, base: 0 }; _], 0);
    while byte < finders.len() {
        finders[byte] = match Tag::of(byte as u8) {
            Tag::Delim => RowFinder { skip: 0, mask: 0xFF, base: DELIMS as u16 },
            Tag::Hash => RowFinder { skip: 1, mask: 0xFF, base: HASHES as u16 },
            tag => RowFinder { skip: 0, mask: 0, base: tag as u16 },
        };
        byte += 1;
    }
    finders
};

static ROWS: [u64; 1024] = {
    let unusual =
        with(0, &[START, RELATIVE_START, COMBINATOR, DOT, COMPOUND, SPACE, ELEMENT], UNUSUAL);
    let before_compound = &[START, RELATIVE_START, COMBINATOR, SPACE];
    let before_simple = &[START, RELATIVE_START, COMBINATOR, SPACE, COMPOUND];
    let (first, simple) =
        (with(unusual, before_compound, COMPOUND), with(unusual, before_simple, COMPOUND));
    let combinator = with(unusual, &[RELATIVE_START, COMPOUND, SPACE], COMBINATOR);

    let mut space = with(with(unusual, &[COMPOUND, SPACE], SPACE), &[ELEMENT], ELEMENT);
    space = with(with(space, &[START], START), &[RELATIVE_START], RELATIVE_START);

    let mut rows = [unusual; _];
    rows[Tag::Whitespace as usize] = with(space, &[COMBINATOR], COMBINATOR);
    rows[Tag::Ident as usize] = with(first, &[DOT], COMPOUND);
    rows[Tag::Comma as usize] = with(unusual, &[COMPOUND, SPACE, ELEMENT], START);
    rows[Tag::Colon as usize] = with(unusual, before_simple, LOOK);
    rows[Tag::OpenSquare as usize] = with(unusual, before_simple, LOOK);
    rows[DELIMS + b'.' as usize] = with(unusual, before_simple, DOT);
    rows[DELIMS + b'*' as usize] = first;
    rows[DELIMS + b'&' as usize] = simple;
    rows[DELIMS + b'>' as usize] = combinator;
    rows[DELIMS + b'+' as usize] = combinator;
    rows[DELIMS + b'~' as usize] = combinator;
    let mut byte = 0u8;
    while byte < 128 {
        if byte.is_ascii_alphabetic() || byte == b'_' {
            rows[HASHES + byte as usize] = simple;
        }
        byte += 1;
    }
    rows
};

impl SelectorParser {
    /// Whether `list` is a usual one, and so surely valid.
    #[inline(always)]
    pub(crate) fn is_usual(&self, list: Values<'_>, limits: ListLimits) -> bool {
        let start = if limits.has(ListLimits::RELATIVE) { RELATIVE_START } else { START };
        limits.with(ListLimits::RELATIVE) == ListLimits::RELATIVE
            && run::<true>(self, list.linked, list.extent(), start)
    }
}

/// Only the `OUTERMOST` list may hold pseudo-elements and further lists.
#[inline(never)]
fn run<const OUTERMOST: bool>(
    parser: &SelectorParser,
    linked: &Linked<'_>,
    tokens: Range<u32>,
    mut state: u64,
) -> bool {
    let list = Values::new(linked, tokens);
    let (tape, mut at) = (list.tape(), list.start);
    let source = tape.source().as_bytes();
    while at < list.end {
        let RowFinder { skip, mask, base } = FINDERS[usize::from(tape.tags()[at as usize])];
        let byte = source[tape.start(at) + usize::from(skip)] & mask;
        state =
            ROWS[(usize::from(base) + usize::from(byte)) % ROWS.len()].wrapping_shr(state as u32);
        at += 1;
        if state & STATE_MASK >= LOOK {
            let next =
                (state & STATE_MASK == LOOK).then(|| look::<OUTERMOST>(parser, list, at - 1));
            let Some(next) = next.flatten() else { return false };
            (state, at) = next;
        }
    }
    state & STATE_MASK >= COMPOUND
}

/// The state and the token after the attribute selector or the pseudo that starts `at`, if it is
/// usual.
#[inline(never)]
fn look<const OUTERMOST: bool>(
    parser: &SelectorParser,
    list: Values<'_>,
    at: u32,
) -> Option<(u64, u32)> {
    let (linked, tape) = (list.linked, list.tape());
    if tape.tag(at) == Tag::OpenSquare {
        let tags = &tape.tags()[at as usize + 1..][..4];
        let is_plain = |value: Tag| {
            *tags == [Tag::Ident.byte(), Tag::Delim.byte(), value.byte(), Tag::CloseSquare.byte()]
        };
        if (is_plain(Tag::Ident) || is_plain(Tag::String)) && tape.text(at + 2) == "=" {
            return Some((COMPOUND, at + 5));
        }
        let test = piece::test(Cursor::new(inside(linked, at))).ok()?;
        return test.name.prefix.is_none().then(|| (COMPOUND, linked.after_block(at)));
    }
    let has_two_colons = tape.tag(at + 1) == Tag::Colon;
    let name = linked.token(at + 1 + u32::from(has_two_colons));
    if name.index >= list.end || !matches!(name.tag(), Tag::Ident | Tag::Function) {
        return None;
    }
    let (row, is_element) = pseudo::find(name, has_two_colons);
    // A pseudo that is in no standard is left to `parse`, which makes a note of it.
    let form = row?.form;
    if !parser.knows(name, row, is_element) || is_element && !OUTERMOST {
        return None;
    }
    let state = if is_element { ELEMENT } else { COMPOUND };
    let is_valid = match (form, name.tag()) {
        (PseudoForm::Plain | PseudoForm::Either(_), Tag::Ident) => true,
        (PseudoForm::Function(PseudoArguments::Selectors(limits)), Tag::Function) => {
            let is_plain_list = !limits.has(ListLimits::NO_COMMAS.with(ListLimits::NO_COMBINATORS));
            OUTERMOST
                && is_plain_list
                && run::<false>(parser, linked, inside(linked, name.index).extent(), START)
        }
        (PseudoForm::Function(arguments), Tag::Function) => {
            matches!(arguments.check(inside(linked, name.index)), Ok(None))
        }
        _ => false,
    };
    is_valid.then(|| (state, linked.after_value(name.index)))
}
