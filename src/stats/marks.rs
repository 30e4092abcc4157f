//! The tokens of a sheet that are in values, as a bit for each.
//!
//! Most values are a token or two, and a loop over each would mostly be mispredicted. Marking them
//! takes no loop, and afterwards the tokens of one kind are found 64 at a time.

use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Table;
use super::spellings::Spellings;
use super::tally::Tally;
use crate::scan::{Tag, Tape};
use crate::{Token, TokenData, Values};

pub struct Marks<'a> {
    tape: &'a Tape<'a>,
    /// The token of the first bit.
    first: usize,
    words: Vec<u64>,
}

impl<'a> Marks<'a> {
    /// No marks, and room for those of `all`.
    pub fn new(all: Values<'a>) -> Marks<'a> {
        let first = all.start as usize / 64 * 64;
        Marks { tape: all.tape(), first, words: vec![0; (all.end as usize - first) / 64 + 2] }
    }

    /// Marks `values`, unless they were read again onto another tape.
    #[inline(always)]
    pub fn mark(&mut self, values: Values<'a>) -> bool {
        if !core::ptr::eq(values.tape(), self.tape) {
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

    /// Does what [`Tally::token`] would for each marked token, with the common ones in bulk.
    #[inline(never)]
    pub fn count(&self, source: &str, tally: &mut Tally<'_>) {
        let mut names = Spellings::<2>::new(source);
        let mut count = |name: &str, count| tally.name(Table::Functions, name, count);
        self.each(Tag::Function, |token| names.add(token.name(0, 1), &mut count));
        names.drain(count);

        let mut count = |name: &str, count| tally.name(Table::Units, name, count);
        self.each(Tag::Dimension, |token| {
            if let TokenData::Dimension { unit, .. } = token.data() {
                names.add(unit, &mut count);
            }
        });
        names.drain(count);

        self.each(Tag::Ident, |token| {
            let start = token.name(0, 0).as_str().map(|it| [0, 1].map(|at| it.as_bytes().get(at)));
            if start.is_none_or(|[one, two]| (one == Some(&b'-')) & (two != Some(&b'-'))) {
                tally.token(token);
            }
        });
        let mut percentages = 0;
        self.each(Tag::Percentage, |_| percentages += 1);
        if percentages > 0 {
            tally.row(Table::Units, "%", percentages);
        }
        self.each(Tag::Url, |token| tally.token(token));
        self.each(Tag::UnclosedUrl, |token| tally.token(token));
    }

    /// Gives `each` the marked tokens that have `tag`.
    #[inline(always)]
    fn each(&self, tag: Tag, mut each: impl FnMut(Token<'a>)) {
        let blocks = self.tape.tags()[self.first..].as_chunks::<64>().0;
        for (index, (block, marks)) in blocks.iter().zip(&self.words).enumerate() {
            let mut found = marks & having(block, tag);
            while found != 0 {
                let index = (self.first + index * 64) as u32 + found.trailing_zeros();
                each(Token { tape: self.tape, index });
                found &= found - 1;
            }
        }
    }
}

/// A bit for each byte of a tape that has `tag`.
#[inline(always)]
fn having(block: &[u8; 64], tag: Tag) -> u64 {
    let mut flags = [0; 64];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(Tag::of(byte) == tag);
    }
    // The product has the lowest bit of each of eight bytes in its highest byte.
    let gather = |eight: &[u8; 8]| u64::from_le_bytes(*eight).wrapping_mul(0x0102_0408_1020_4080);
    flags.as_chunks().0.iter().fold(0, |bits, eight| bits >> 8 | gather(eight) & 0xFF << 56)
}
