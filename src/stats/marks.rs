//! The tokens of a sheet that are in values, as a bit for each.
//!
//! Most values are a token or two, and a loop over each would mostly be mispredicted. Marking them
//! takes no loop, and afterwards those that count are found 64 at a time.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::spellings::Spellings;
use super::tally::Tally;
use crate::scan::{Tag, Tape};
use crate::{Token, TokenData, Values};

/// The tokens that [`Tally::token`] counts. It counts keywords too, but only those with a prefix.
const COUNTED: [Tag; 5] =
    [Tag::Function, Tag::Dimension, Tag::Percentage, Tag::Url, Tag::UnclosedUrl];

pub struct Marks<'a> {
    all: Values<'a>,
    /// The token of the first bit.
    first: usize,
    words: Vec<u64>,
}

impl<'a> Marks<'a> {
    /// No marks, and room for those of `all`.
    pub fn new(all: Values<'a>) -> Marks<'a> {
        let Range { start, end } = all.extent();
        let first = start as usize / 64 * 64;
        Marks { all, first, words: vec![0; (end as usize - first) / 64 + 2] }
    }

    /// Marks `values`, unless they were read again onto another tape.
    #[inline(always)]
    pub fn mark(&mut self, values: Values<'a>) -> bool {
        if !core::ptr::eq(values.tape(), self.all.tape()) {
            return false;
        }
        let Range { mut start, end } = values.extent();
        loop {
            let (len, bit) = ((end - start).min(64), start as usize - self.first);
            let bits = ((1_u128 << len) - 1) << (bit % 64);
            self.words[bit / 64] |= bits as u64;
            self.words[bit / 64 + 1] |= (bits >> 64) as u64;
            start += len;
            if start == end {
                return true;
            }
        }
    }

    /// Counts the marked tokens.
    #[inline(never)]
    pub fn count(&self, tally: &mut Tally<'_>) {
        let tape = self.all.tape();
        let mut spellings = Spellings::<_, 2>::new(tape.source());
        // The token after the last `selector()`. What that holds is a selector, in which `:not(` is
        // no function and `2n` no length.
        let mut after_selector = 0;
        let blocks = tape.tags()[self.first..].as_chunks::<64>().0;
        for (first, (block, marks)) in
            (self.first as u32..).step_by(64).zip(blocks.iter().zip(&self.words))
        {
            let mut counted =
                marks & having(block, |tag| COUNTED.iter().fold(false, |is, &it| is | (it == tag)));
            let mut keywords = marks & having(block, |tag| tag == Tag::Ident);
            while keywords != 0 {
                let bit = keywords.trailing_zeros();
                counted |= u64::from(may_have_prefix(tape, first + bit)) << bit;
                keywords &= keywords - 1;
            }
            while counted != 0 {
                let index = first + counted.trailing_zeros();
                counted &= counted - 1;
                if index < after_selector {
                    continue;
                }
                let token = Token::at(tape, index);
                if opens_selector(token) {
                    after_selector = self.all.after_value(index);
                }
                if !spellings.hold(token.span(), index) {
                    tally.token(token, 1);
                }
            }
        }
        spellings.counts().for_each(|(index, count)| tally.token(Token::at(tape, index), count));
    }
}

#[inline(always)]
fn opens_selector(token: Token<'_>) -> bool {
    // Few tokens pass this first test, so it is well predicted.
    let may_be = (token.span().len() == "selector(".len()) | token.is_escaped();
    may_be
        && matches!(token.data(), TokenData::Function(name) if name.eq_ignore_ascii_case("selector"))
}

/// Whether the keyword at the token `ident` starts with a single hyphen, or has an escape that may
/// hide one.
#[inline(always)]
fn may_have_prefix(tape: &Tape<'_>, ident: u32) -> bool {
    let start = tape.source().as_bytes()[tape.start(ident)..].first_chunk();
    tape.is_escaped(ident) | start.is_some_and(|&[one, two]| (one == b'-') & (two != b'-'))
}

/// A bit for each byte of a tape whose tag `is_wanted`.
#[inline(always)]
fn having(block: &[u8; 64], is_wanted: impl Fn(Tag) -> bool) -> u64 {
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(is_wanted(Tag::of(byte)));
    }
    // The product has the lowest bit of each of eight bytes in its highest byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080);
    flags.as_chunks().0.iter().fold(0, |bits, eight| bits >> 8 | gather(eight) & 0xFF << 56)
}
