//! Finds all tokens from the masks of their windows. The work is in names and numbers (sections
//! 4.3.3, 4.3.4, 4.3.12, 4.3.13).
//!
//! A word is a run of bytes that can be part of a name or a number. Nearly every word is one token,
//! but `1.5.5`, `2n+1` and `3-4` are two. So one cursor stands on each word, and a round moves all
//! cursors over one token at once. Rounds go on until every cursor has left its word.
//!
//! ```text
//! text        a -1.5em 2n+1
//! word        1.111111.1111
//! cursors     1.1......1...    round 1
//! number end  ......1...1..
//! token end   .1......1..1.
//! cursors     ...........1.    round 2
//! ```

use super::Tag;
use super::mask::{skip_one, skip_run, tokens_with};
use super::roles::Classes;
use super::wide::Masks;

/// The tokens of a window.
pub struct Words<M> {
    /// The last byte of each.
    pub lasts: M,
    /// At those bytes, the four bits of what to add to the byte's own tag, lowest first. A name or a
    /// number ends with a byte whose own tag is 0, and a function with `(`.
    pub addends: [M; 4],
    /// Each `u` before a `+`, which may start a unicode range.
    pub ranges: M,
}

const _: () = {
    assert!(Tag::Ident as u8 == 1 && Tag::AtKeyword as u8 == 2 && Tag::Hash as u8 == 3);
    assert!(Tag::Number as u8 == 4 && Tag::Percentage as u8 == 5 && Tag::Dimension as u8 == 6);
    assert!(Tag::Function as u8 == Tag::OpenParen as u8 + 7);
};

#[inline(always)]
pub fn find<M: Masks>(classes: Classes<M>) -> Words<M> {
    let Classes { joined, kept, .. } = classes;
    let (digit, minus) = (classes.digit(), classes.minus());
    // A cursor never stands on another byte, so only `name` and `word` need to exclude them.
    let open = kept & !joined;
    let name = classes.name & open;
    let plus_or_minus = classes.plus() | minus;

    let point = classes.dot() & digit >> 1;
    let sign = plus_or_minus & (digit | point) >> 1;
    let exponent = classes.letter_e() & (digit | plus_or_minus & digit >> 1) >> 1;
    let starts_number = digit | point | sign;
    let starts_ident = name & !digit & !(minus & !((name & !digit) >> 1));

    let word = name | (point | sign) & open;
    let firsts = word & !(word << 1);
    let hashes = firsts & name & classes.number_sign() << 1;
    let at_keywords = firsts & starts_ident & classes.at_sign() << 1;
    let (hash_ends, at_keyword_ends) = (skip_run(hashes, name), skip_run(at_keywords, name));

    let mut cursors = firsts ^ hashes ^ at_keywords | (hash_ends | at_keyword_ends) & word;
    let [mut starts, mut ident_ends, mut number_ends, mut dimension_ends] = [kept & !kept; 4];
    loop {
        let mut number = skip_run(skip_one(cursors & starts_number, sign), digit);
        number = skip_run(skip_one(number, point), digit);
        let scaled = number & exponent;
        number = number ^ scaled | skip_run(skip_one(scaled << 1, sign), digit);

        let bare = number & !starts_ident;
        let dimension = skip_run(number & starts_ident, name);
        let ident = skip_run(cursors & starts_ident, name);
        let lone_minus = cursors & !(starts_number | starts_ident);

        starts = starts | cursors;
        ident_ends = ident_ends | ident;
        number_ends = number_ends | bare;
        dimension_ends = dimension_ends | dimension;
        cursors = (ident | bare | dimension | lone_minus << 1) & word;
        if cursors.is_empty() {
            break;
        }
    }

    let functions = ident_ends & classes.open_paren();
    let percentages = number_ends & classes.percent();
    let spaces = classes.space & classes.space << 1;
    let continues = word & !starts | functions | percentages | spaces | joined;
    let lasts = kept & !((continues & kept) >> 1);
    let addends = [
        tokens_with(classes.backslash, lasts),
        (ident_ends | hash_ends) >> 1 | percentages | functions,
        (at_keyword_ends | hash_ends | dimension_ends) >> 1 | functions,
        (number_ends | dimension_ends) >> 1 | percentages | functions,
    ];
    Words { lasts, addends, ranges: classes.letter_u() & classes.plus() >> 1 & kept }
}
