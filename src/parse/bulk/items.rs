//! Finds the items of many tokens at once, by sums of masks over their tags.
//!
//! An *item* is a rule or a declaration. It runs from its *first* token to the next *stop*: a `;`,
//! `{` or `}`, or the end of the input. Nearly every item is either a name, a colon and a value up to
//! `;` or `}`, or a prelude up to `{`. The masks below find those, and mark any other as *odd*.
//!
//! ```text
//! tokens       a { b : c ; * d : e ; }
//! stops        . 1 . . . 1 . . . . 1 1
//! firsts       1 . 1 . . . 1 . . . . 1    after a stop, past whitespace and comments
//! empty        . . . . . . . . . . . 1    a stop that is also a first ends no item
//! names        1 . 1 . . . . . . . . .
//! colons       . . . 1 . . . . . . . .    after a name
//! after_colon  . . . . . 1 . . . . . .    the stop after such a colon
//! odd          . . . . . . . . . . 1 .    neither `{` nor after a colon, or both
//! ```
//!
//! All of this supposes that no stop is inside parentheses, and that no semicolon is outside a
//! block. To be sure of that takes the depth, so `brackets` checks it.

use crate::scan::planes::Planes;
use crate::scan::wide::Masks;
use crate::scan::{Tag, Tape};
use crate::token::Token;

/// What the tags say. `M` is the mask of one chunk or of several, or an array of masks.
pub struct Items<M> {
    /// The first token of each item.
    pub firsts: M,
    /// The stop of each item. Firsts and stops take turns.
    pub stops: M,
    /// Those of the `stops` whose item needs a [closer look](look_closer).
    pub odd: M,
    /// Each `{` and `}`, and the stops that must be inside a block.
    pub rule_events: M,
    /// The other brackets, and each bad token.
    pub value_events: M,
}

/// Takes registers of chunks in order. Each flag says whether a search of one kind goes on from one
/// register into the next.
pub struct ItemFinder {
    is_stylesheet: bool,
    seeks_first: bool,
    seeks_colon: bool,
    seeks_stop_after_colon: bool,
    seeks_stop_after_block: bool,
    seeks_bracket: bool,
}

impl ItemFinder {
    /// A finder that starts where an item may begin, outside of any block.
    #[inline(always)]
    pub fn new(is_stylesheet: bool) -> ItemFinder {
        ItemFinder {
            is_stylesheet,
            seeks_first: true,
            seeks_colon: false,
            seeks_stop_after_colon: false,
            seeks_stop_after_block: true,
            seeks_bracket: false,
        }
    }

    /// The items of `tags`, and the tokens that only the plain passes can deal with.
    #[cfg_attr(optimized, inline(always))]
    pub fn find<M: Masks>(&mut self, tags: Planes<M>) -> (Items<M>, M) {
        let trivia = tags.between(Tag::Whitespace, Tag::Comment);
        let (stops, semicolons) = (tags.from(Tag::STOP), tags.of(Tag::Semicolon));
        let (opens, closes) = (tags.of(Tag::OpenCurly), tags.of(Tag::CloseCurly));
        let brackets = tags.from(Tag::NOTABLE) & !stops;

        let firsts = stops.next_after(trivia, &mut self.seeks_first);
        let (empty, item_stops) = (stops & firsts, stops & !firsts);
        let names = firsts & tags.of(Tag::Ident);
        let colons = names.next_after(trivia, &mut self.seeks_colon) & tags.of(Tag::Colon);
        let after_colon = next_stop(colons, stops, &mut self.seeks_stop_after_colon);
        let odd = item_stops & !(opens ^ after_colon);

        // A block with no prelude is an item with no first token. `<!--` and `-->` are passed over
        // between top-level rules. A `)` that is the first bracket after a stop has that stop inside
        // it, or else closes nothing.
        //
        // tokens        a : f( 1 ) ; b : g( ; 2 ) ;
        // after_stops   . . .  . . . . . 1  . . 1 .    the next bracket or stop
        // late_closers  . . .  . . . . . .  . . 1 .
        let html_marks = firsts & tags.between(Tag::Cdo, Tag::Cdc);
        let after_stops = stops.next_after(!(stops | brackets), &mut self.seeks_bracket);
        let late_closers = after_stops & tags.between(Tag::CloseParen, Tag::CloseSquare);
        let hard = (empty & opens) | html_marks | late_closers;

        // If a stylesheet has semicolons outside of any block, the first of them is the first stop
        // after a block or after a statement. Only in nested rules is that common.
        //
        // tokens       a { b : c ; } d : e ; f : g ;
        // block_ends   . . . . . . 1 . . . . . . . .    the start of the input counts as one too
        // suspects     . 1 . . . . . . . . 1 . . . .
        // rule_events  . 1 . . . . 1 . . . 1 . . . .    `brackets` finds no block open at this `;`
        let mut rule_events = opens | closes;
        if self.is_stylesheet {
            let block_ends = closes | (odd & semicolons);
            let suspects = next_stop(block_ends, stops, &mut self.seeks_stop_after_block);
            rule_events = rule_events | (suspects & semicolons);
        }
        let firsts = firsts & !stops;
        debug_assert!((odd & !item_stops).is_empty() && (brackets & rule_events).is_empty());
        (Items { firsts, stops: item_stops, odd, rule_events, value_events: brackets }, hard)
    }
}

/// For each of `marks`, the first of `stops` after it.
#[inline(always)]
fn next_stop<M: Masks>(marks: M, stops: M, carry: &mut bool) -> M {
    marks.next_after(!(marks | stops), carry) & stops
}

/// What an odd item turns out to be.
pub enum Odd {
    /// A rule whose prelude starts as a declaration does, such as `a:hover`.
    Rule,
    /// An at-rule with no block.
    Statement,
    /// An error, such as `*zoom: 1`.
    Dropped,
    /// The plain passes must say, as for `--a: {}`, whose block is a value.
    Hard,
}

/// Looks at the odd item from `first` to `stop`.
pub fn look_closer(tape: &Tape<'_>, first: u32, stop: u32) -> Odd {
    debug_assert!(first < stop);
    match (tape.tag(first), tape.tag(stop)) {
        (_, Tag::OpenCurly) => {
            let is_custom = Token::at(tape, first).name(0, 0).starts_with("--");
            let is_whole_value = tape.tag(tape.trim_trivia(first, stop) - 1) == Tag::Colon;
            if is_custom || is_whole_value { Odd::Hard } else { Odd::Rule }
        }
        (Tag::AtKeyword, _) => Odd::Statement,
        (_, Tag::End) => Odd::Hard,
        _ => Odd::Dropped,
    }
}
