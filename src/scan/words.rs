//! Splits the words of a window into names and numbers (sections 4.3.3, 4.3.4, 4.3.12, 4.3.13).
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

use super::class::{
    ASCII_IDENT, AT_SIGN, DIGIT, DOT, LETTER_E, MINUS, NUMBER_SIGN, OPEN_PAREN, PERCENT, PLUS,
};
use super::hidden::Hidden;
use super::kernel::Simd;
use super::mask::{skip_one, skip_run};

/// The last byte of each token of a kind.
pub struct Words {
    pub idents: u64,
    pub functions: u64,
    pub at_keywords: u64,
    pub hashes: u64,
    pub numbers: u64,
    pub percentages: u64,
    pub dimensions: u64,
    /// Every byte of those tokens but the first.
    pub continues: u64,
    pub hard: u64,
}

impl Words {
    #[inline(always)]
    pub fn find<S: Simd>(simd: S, block: S::Block, hidden: &Hidden) -> Words {
        // A cursor never stands on a hidden byte, so only `name` and `word` need to exclude them.
        let name =
            simd.class(block, &ASCII_IDENT) & !hidden.enclosed | hidden.escapes | hidden.wide;
        let digit = simd.class(block, &DIGIT);
        let minus = simd.class(block, &MINUS);
        let plus_or_minus = simd.class(block, &PLUS) | minus;

        let point = simd.class(block, &DOT) & digit >> 1;
        let sign = plus_or_minus & (digit | point) >> 1;
        let exponent = simd.class(block, &LETTER_E) & (digit | plus_or_minus & digit >> 1) >> 1;
        let starts_number = digit | point | sign;
        let starts_ident = name & !digit & !(minus & !((name & !digit) >> 1));

        let word = name | (point | sign) & !hidden.enclosed;
        let firsts = word & !(word << 1);
        let hashes = firsts & name & simd.class(block, &NUMBER_SIGN) << 1;
        let at_keywords = firsts & starts_ident & simd.class(block, &AT_SIGN) << 1;
        let (hash_ends, at_keyword_ends) = (skip_run(hashes, name), skip_run(at_keywords, name));

        let mut cursors = firsts ^ hashes ^ at_keywords | (hash_ends | at_keyword_ends) & word;
        let (mut starts, mut ident_ends, mut number_ends, mut dimension_ends) = (0, 0, 0, 0);
        loop {
            let mut number = skip_run(skip_one(cursors & starts_number, sign), digit);
            number = skip_run(skip_one(number, point), digit);
            let scaled = number & exponent;
            number = number ^ scaled | skip_run(skip_one(scaled << 1, sign), digit);

            let bare = number & !starts_ident;
            let dimension = skip_run(number & starts_ident, name);
            let ident = skip_run(cursors & starts_ident, name);
            let lone_minus = cursors & !(starts_number | starts_ident);

            starts |= cursors;
            ident_ends |= ident;
            number_ends |= bare;
            dimension_ends |= dimension;
            cursors = (ident | bare | dimension | lone_minus << 1) & word;
            if cursors == 0 {
                break;
            }
        }

        let functions = ident_ends & simd.class(block, &OPEN_PAREN);
        let percentages = number_ends & simd.class(block, &PERCENT);
        Words {
            idents: ident_ends >> 1,
            functions,
            at_keywords: at_keyword_ends >> 1,
            hashes: hash_ends >> 1,
            numbers: number_ends >> 1,
            percentages,
            dimensions: dimension_ends >> 1,
            continues: word & !starts | functions | percentages,
            // The name `--` may be the start of `-->`.
            hard: starts & minus & minus >> 1 & !name >> 2,
        }
    }
}
