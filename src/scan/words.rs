//! Finds where all tokens end, from the roles of their bytes. The work is in names and numbers
//! (sections 4.3.3, 4.3.4, 4.3.12 and 4.3.13).
//!
//! A *word* is a run of bytes that can be part of a name or a number. Nearly every word is one token,
//! but `1.5.5`, `2n+1` and `3-4` are more. So one *cursor* stands on each word, and a round moves all
//! cursors over one token at once. Rounds go on until every cursor has left its word.
//!
//! ```text
//! text          a -1.5em 2n+1;
//! word          1.111111.1111.
//! cursors       1.1......1....    round 1
//! after_number  ......1...1...
//! token ends    .1......1..1..
//! cursors       ...........1..    round 2
//! token ends    .............1
//! ```
//!
//! An *end* is the byte just after a token, and so the first of the next.

use core::mem::{replace, take};

use super::Tag;
use super::roles::Roles;
use super::wide::Masks;

/// The tokens of one register of blocks.
pub struct Words<M> {
    pub ends: M,
    /// The ends of the tokens that hold an escape.
    pub escaped: M,
    /// At each end, the three bits of what to add to the tag of the token's last byte, lowest first.
    /// That tag is 0 for a name, a number or `%`, and that of `(` for a function.
    pub tag: [M; 3],
    /// Each `u` before a `+`, which may start a unicode range.
    pub ranges: M,
}

// `Words::tag` spells these numbers.
const _: () = {
    assert!(Tag::Ident as u8 == 0b001 && Tag::AtKeyword as u8 == 0b010 && Tag::Hash as u8 == 0b011);
    assert!(Tag::Number as u8 == 0b100 && Tag::Percentage as u8 == 0b101);
    assert!(Tag::Dimension as u8 == 0b110 && Tag::Function as u8 == Tag::OpenParen as u8 + 0b111);
};

/// One step of the cursors, and whether a cursor left the last register in the middle of it.
#[derive(Clone, Copy, Default)]
struct Step {
    /// The cursor that arrives from the register before. It joins the first round.
    arriving: bool,
    /// The cursor that goes on into the next register, from any round.
    leaving: bool,
}

impl Step {
    /// [`skip_run`](super::mask::skip_run), for a run that may go on into the next register.
    #[inline(always)]
    fn skip<M: Masks>(&mut self, cursors: M, class: M) -> M {
        let (sum, carry) = cursors.add(class, take(&mut self.arriving));
        debug_assert!(!(carry && self.leaving), "only one word reaches the end of a register");
        self.leaving |= carry;
        sum & !class
    }

    #[inline(always)]
    fn next_register(&mut self) {
        debug_assert!(!self.arriving, "a cursor was left behind");
        self.arriving = take(&mut self.leaving);
    }
}

/// A mask that is moved on by one byte, and what that mask was in the register before.
#[derive(Clone, Copy)]
struct Shift<M>(M);

impl<M: Masks> Shift<M> {
    /// The byte after each of `mask`.
    #[inline(always)]
    fn after(&mut self, mask: M) -> M {
        mask.after(replace(&mut self.0, mask))
    }
}

/// Takes the registers of a batch in order, and holds what each leaves to the next.
pub struct WordFinder<M> {
    integer: Step,
    fraction: Step,
    exponent: Step,
    /// One for each bit of a tag.
    name: [Step; 3],
    escape: Step,
    backslash: Shift<M>,
    number_sign: Shift<M>,
    at_sign: Shift<M>,
    word: Shift<M>,
    minus: Shift<M>,
    letter_e: Shift<M>,
    space: Shift<M>,
    function: Shift<M>,
    percentage: Shift<M>,
}

impl<M: Masks> WordFinder<M> {
    /// `none` is an empty mask.
    #[inline(always)]
    pub fn new(none: M) -> WordFinder<M> {
        let (step, shift) = (Step::default(), Shift(none));
        WordFinder {
            integer: step,
            fraction: step,
            exponent: step,
            name: [step; 3],
            escape: step,
            backslash: shift,
            number_sign: shift,
            at_sign: shift,
            word: shift,
            minus: shift,
            letter_e: shift,
            space: shift,
            function: shift,
            percentage: shift,
        }
    }

    /// The tokens of the bytes of `here`. `next` is one block further on. `hidden` marks the bytes
    /// of the tokens that are already taken, and `begins` the first byte of each.
    #[cfg_attr(optimized, inline(always))]
    pub fn find(&mut self, here: Roles<M>, next: Roles<M>, begins: M, hidden: M) -> Words<M> {
        let visible = !hidden;
        // A backslash that is not hidden makes the byte after it part of a name.
        let escaped = self.backslash.after(here.backslash() & visible);
        let name = (here.name() & visible) | escaped;
        let literal = visible & !escaped;

        // These bytes start or continue a number only if the right bytes follow them.
        //
        // text      -.5e+3 a.b-c
        // point     .1..........
        // sign      1...1.......
        // exponent  ...1........
        let (digit, minus, plus_or_minus) = (here.digit(), here.minus(), here.plus_or_minus());
        let before_digit = digit.before(next.digit(), 1);
        let two_before_digit = digit.before(next.digit(), 2);
        let before_dot = here.dot().before(next.dot(), 1);
        let before_plus_or_minus = plus_or_minus.before(next.plus_or_minus(), 1);
        let before_name = here.name().before(next.name(), 1);
        let point = here.dot() & before_digit;
        let sign = plus_or_minus & (before_digit | (before_dot & two_before_digit));
        let before_signed_digit = before_plus_or_minus & two_before_digit;
        let exponent = here.letter_e() & (before_digit | before_signed_digit);
        // The sign in `1e+3` continues a number, though elsewhere it would start one.
        let exponent_sign = plus_or_minus & self.letter_e.after(exponent);

        // A minus starts a name only before a letter or another minus.
        let before_letter = before_name & !before_digit;
        let starts_name = name & !digit & (!minus | before_letter);
        let after_minus = self.minus.after(minus);

        let word = name | ((point | sign) & visible);
        let firsts = word & !self.word.after(word);
        // The name after `#` is no number, even if it looks like one. These cursors stand after the
        // `#` or `@` and are left out of `starts`, so their name continues the token of that byte.
        let mut hashes = name & self.number_sign.after(here.number_sign() & literal);
        let mut at_keywords = starts_name & self.at_sign.after(here.at_sign() & literal);
        let mut cursors = firsts & !(hashes | at_keywords);

        // An empty mask. `Masks` has no constants, since only a kernel may make one.
        let none = word & !word;
        let (mut starts, mut number_ends, mut name_ends) = (none, none, [none; 3]);
        loop {
            // A cursor passes a sign, a point or an `e` because that one byte is added to the digits.
            // A number's first byte is a sign unless it is a digit or a point.
            //
            // text           -1.5 .5
            // numbers        1....1.
            // class          11.1..1    the digits, and the sign under a cursor
            // after_integer  ..1..1.
            // class          .111.11    the digits, and the points under a cursor
            // after_number   ....1..1
            let (idents, numbers) = (cursors & starts_name, cursors & !starts_name);
            let after_integer = self.integer.skip(numbers, digit | (numbers & !point));
            let mut after_number =
                self.fraction.skip(after_integer, digit | (after_integer & point));
            let at_exponent = after_number & exponent;
            if self.exponent.arriving || !at_exponent.is_empty() {
                after_number =
                    self.exponent.skip(after_number, digit | at_exponent | exponent_sign);
            }
            let (units, bare) = (after_number & starts_name, after_number & !starts_name);

            // Cursors cannot say where they came from. So a name is passed once for each bit that
            // is set in its tag, and its end is then marked in the masks of just those bits.
            //
            // text   a @b #c 1d;
            // bit_0  .1.....1...    an ident is 001, and a hash is 011
            // bit_1  ....1..1..1    an at-keyword is 010
            // bit_2  ..........1    a dimension is 110
            let [bit_0, bit_1, bit_2] = &mut self.name;
            let bit_0 = bit_0.skip(idents | hashes, name);
            let bit_1 = bit_1.skip(at_keywords | hashes | units, name);
            let bit_2 = bit_2.skip(units, name);

            starts = starts | cursors;
            number_ends = number_ends | bare;
            name_ends = [name_ends[0] | bit_0, name_ends[1] | bit_1, name_ends[2] | bit_2];
            (hashes, at_keywords) = (none, none);
            cursors = (bit_0 | bit_1 | bare) & word;
            if cursors.is_empty() {
                break;
            }
        }
        // The minus in `a - b` went the way of a number, but is a delim. No number ends with one.
        let number_ends = number_ends & !after_minus;
        let [bit_0, bit_1, bit_2] = name_ends;

        // A byte ends the token before it unless it continues that token.
        //
        // text       f(50%  x
        // continues  .1.11.1.
        // ends       1.1..1.1
        let functions = bit_0 & !bit_1 & here.open_paren();
        let percentages = number_ends & here.percent();
        let space = here.space() & visible;
        let later_spaces = space & self.space.after(space);
        let continues =
            (word & !starts) | functions | percentages | later_spaces | (hidden & !begins);

        // Each escape is a cursor that runs to the end of its token.
        let mut escaped_ends = none;
        if self.escape.arriving || !escaped.is_empty() {
            escaped_ends = self.escape.skip(escaped, continues);
        }
        let function_ends = self.function.after(functions);
        let percentage_ends = self.percentage.after(percentages);
        let tag = [
            bit_0 | function_ends | percentage_ends,
            bit_1 | function_ends,
            bit_2 | function_ends | percentage_ends | number_ends,
        ];

        let [first, second, third] = &mut self.name;
        let (integer, fraction) = (&mut self.integer, &mut self.fraction);
        for step in [integer, fraction, &mut self.exponent, first, second, third, &mut self.escape]
        {
            step.next_register();
        }
        // A minus is a name byte, and a plus is not.
        let before_plus = before_plus_or_minus & !before_name;
        let ranges = here.letter_u() & before_plus & !continues;
        Words { ends: !continues, escaped: escaped_ends, tag, ranges }
    }
}
