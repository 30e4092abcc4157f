//! How a tree is stored. The parser writes these types, and the handles read them.

use core::ops::Range;

use crate::scan::kernel::WIDTH;
use crate::scan::{Idents, Tag, Tape};
use crate::token::Token;

/// A tape whose opening brackets know their closers. A list of component values is a range of it.
#[derive(Clone, Copy)]
pub struct Linked<'a> {
    pub tape: Tape<'a>,
    /// For an opener, the distance to its closer, or [`FAR`]. For a closer, [`STRAY`] or 0. It may be
    /// empty if there is no bracket.
    pub links: &'a [u16],
    /// The opener and closer of each [`FAR`] pair, in order of the openers.
    pub far: &'a [(u32, u32)],
    /// A bit for each token that the parser of rules must look at: every `;`, `{` and `}`, and
    /// every other opener that has one of those directly inside. A few more openers may be set.
    pub stops: &'a [u64],
}

/// The link of an opener whose closer is this far away or further.
pub const FAR: u16 = u16::MAX;
/// The link of a closer that closes nothing.
pub const STRAY: u16 = 1;

impl<'a> Linked<'a> {
    #[inline(always)]
    pub fn token(&'a self, index: u32) -> Token<'a> {
        Token::at(&self.tape, index)
    }

    /// The token that closes `opener`. That is a [`Tag::End`] if it is never closed.
    #[inline(always)]
    pub fn closer(&self, opener: u32) -> u32 {
        match self.links[opener as usize] {
            FAR => self.far_closer(opener),
            distance => opener + u32::from(distance),
        }
    }

    #[cold]
    fn far_closer(&self, opener: u32) -> u32 {
        self.far[self.far.partition_point(|&(earlier, _)| earlier < opener)].1
    }

    /// The token after the block or function that `opener` starts.
    #[inline(always)]
    pub fn after_block(&self, opener: u32) -> u32 {
        let closer = self.closer(opener);
        closer + u32::from(self.tape.tag(closer) != Tag::End)
    }

    /// The token after the component value that starts at `index`.
    #[inline(always)]
    pub fn after_value(&self, index: u32) -> u32 {
        if self.tape.tag(index).is_opener() { self.after_block(index) } else { index + 1 }
    }

    #[inline(always)]
    pub fn is_stray(&self, closer: u32) -> bool {
        self.links.get(closer as usize) == Some(&STRAY)
    }

    /// The first component value of `tokens` that is a `wanted` token, or their end.
    #[inline]
    pub fn find_value(&self, Range { mut start, end }: Range<u32>, wanted: Tag) -> u32 {
        while start < end && self.tape.tag(start) != wanted {
            start = self.after_value(start);
        }
        start
    }

    /// The first `;`, `{` or `}` of `tokens` that is in no parentheses or square brackets, or else
    /// their end and [`Tag::End`].
    #[inline(always)]
    pub fn first_stop(&self, Range { mut start, end }: Range<u32>) -> (u32, Tag) {
        while start < end {
            let bits = self.stops[start as usize / WIDTH] >> (start as usize % WIDTH);
            if bits == 0 {
                start = (start + 1).next_multiple_of(WIDTH as u32);
                continue;
            }
            start += bits.trailing_zeros();
            match self.tape.tag(start) {
                _ if start >= end => break,
                tag if tag >= Tag::STOP => return (start, tag),
                _ => start = self.after_block(start),
            }
        }
        (end, Tag::End)
    }

    /// Whether the last of `tokens` are inside a block that is never closed.
    #[inline]
    pub fn ends_open(&self, Range { mut start, end }: Range<u32>) -> bool {
        if self.tape.tag(end) != Tag::End {
            return false;
        }
        while start < end {
            if self.tape.tag(start).is_opener() && self.closer(start) == end {
                return true;
            }
            start = self.after_value(start);
        }
        false
    }
}

/// Rules and declarations over a linked tape.
#[derive(Clone, Copy)]
pub struct Tree<'a> {
    pub linked: &'a Linked<'a>,
    /// The token at which the input ends.
    pub end: u32,
    /// In source order, so that each rule comes just before what it contains.
    pub entries: &'a [Entry],
    /// The values of the `unicode-range` declarations, which are read again onto a second tape.
    pub ranges: Option<&'a Ranges<'a>>,
    pub read_as: ReadAs,
    /// What [`known_drops`](Self::known_drops) gives before validation.
    pub parser_drops: Option<&'a [u64]>,
}

/// How the text of a tree was parsed. The editor must read new text in the same way.
#[derive(Clone, Copy)]
#[cfg_attr(not(feature = "edit"), allow(dead_code))]
pub struct ReadAs {
    pub idents: Idents,
    /// Whether the outermost level is that of a stylesheet, and not the contents of a block.
    pub is_stylesheet: bool,
    /// Whether validation has filtered the entries, so that the text may hold well-formed rules and
    /// declarations that the tree does not.
    pub is_validated: bool,
}

impl ReadAs {
    #[inline(always)]
    pub fn block_contents(idents: Idents) -> ReadAs {
        ReadAs { idents, is_stylesheet: false, is_validated: false }
    }
}

#[derive(Clone, Copy)]
pub struct Ranges<'a> {
    pub linked: &'a Linked<'a>,
    /// The first token of each value, and of the one that would follow the last.
    pub firsts: &'a [u32],
}

/// A rule or a declaration.
#[derive(Clone, Copy)]
pub struct Entry {
    pub first: u32,
    /// The token after the prelude or the value: `{`, `;`, `}` or the end of the input.
    pub stop: u32,
    /// For a rule, the entry after all that it contains. For a declaration, [`DECLARATION`] plus,
    /// if its value is among the [`Ranges`], one more than its place there.
    pub next: u32,
}

/// The parser refuses a tree whose indices could reach this.
pub const DECLARATION: u32 = 1 << 31;

impl Entry {
    #[inline(always)]
    pub fn is_declaration(self) -> bool {
        self.next >= DECLARATION
    }

    /// The sibling after this entry, which is at `index`.
    #[inline(always)]
    pub fn sibling(self, index: u32) -> u32 {
        if self.is_declaration() { index + 1 } else { self.next }
    }
}

impl<'a> Tree<'a> {
    /// A bit for the first token of each item that was dropped, if all are known. It ends early, or is
    /// empty, where there are no more. Each such item is in a block, and has no block of its own.
    #[inline(always)]
    pub fn known_drops(&self) -> Option<&'a [u64]> {
        self.parser_drops.filter(|_| !self.read_as.is_validated)
    }

    /// The first token of the entry at `index`.
    #[inline(always)]
    pub fn first_token(&self, index: u32) -> Token<'a> {
        self.linked.token(self.entry(index).first)
    }

    #[inline(always)]
    pub fn entry(&self, index: u32) -> Entry {
        self.entries[index as usize]
    }

    /// Whether `entry` stops at a `tag` that is part of the input.
    #[inline(always)]
    pub fn stops_at(&self, entry: Entry, tag: Tag) -> bool {
        entry.stop < self.end && self.linked.tape.tag(entry.stop) == tag
    }

    /// The token after `entry` and its block or `;`.
    #[inline]
    pub fn after(&self, entry: Entry) -> u32 {
        if self.stops_at(entry, Tag::OpenCurly) {
            return self.linked.after_block(entry.stop);
        }
        entry.stop + u32::from(self.stops_at(entry, Tag::Semicolon))
    }
}
