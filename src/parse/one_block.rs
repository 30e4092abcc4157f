//! The shortest way to a tree, for a `style` attribute of less than a block such as `display:none`.
//!
//! Setting up `bulk` would cost more than all the rest of such a parse. But the scanner still has the
//! masks of the text in registers, and a few sums of those find all declarations at once.

use core::mem::MaybeUninit;

use crate::arena::Arena;
use crate::error::Error;
use crate::scan::kernel::{Job, Simd};
use crate::scan::mask::{lowest, skip_run};
use crate::scan::one_block::{self, ShortText};
use crate::scan::{Idents, Kernel, Tape};
use crate::tree::layout::{DECLARATION, Entry, Linked, ReadAs, Tree};

/// The most declarations that there is room for.
const MOST: usize = 5;

/// How far the work on a text has come.
pub enum Progress<'a> {
    Unscanned,
    /// The text is more than a few plain declarations. `bulk` starts from this tape, so that the
    /// arena holds only one.
    Scanned(&'a Tape<'a>),
    Parsed(&'a Tree<'a>),
}

/// Scans `text` if it needs no more than [`one_block::tokenize`], and then parses it as the contents
/// of a block if it is a few declarations with no bracket.
pub struct OneBlock<'a> {
    pub arena: &'a Arena,
    pub text: &'a str,
    pub kernel: Kernel,
    pub idents: Idents,
}

// The job is a reference, because a job is copied on its way to the kernel, and a copy of the whole
// struct would wait for the stores that made it.
impl<'a> Job for &OneBlock<'a> {
    type Output = Result<Progress<'a>, Error>;

    /// ```text
    /// text        top:0; a:b c;      The byte after the text counts as a semicolon.
    /// semicolons  .....1......11
    /// firsts      1......1.....1
    /// names       1......1......
    /// name_ends   ...1....1.....
    /// ```
    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Some(scanned) = one_block::tokenize(simd, self.kernel, self.arena, self.text)? else {
            return Ok(Progress::Unscanned);
        };
        let ShortText { tape, ends, ident_ends, space, colons, mut semicolons, brackets } = scanned;
        let after_text = 1 << self.text.len();
        // No item starts after the semicolon that stands for the end.
        let firsts = skip_run(((semicolons ^ after_text) << 1) | 1, space);
        let mut names = firsts & !after_text;
        let name_ends = skip_run(names << 1, !ends);
        // An empty item, as in `;;`, starts with a semicolon, and so fails this too.
        let not_declarations = name_ends & !(ident_ends & colons);
        if (not_declarations | brackets) != 0 || names.count_ones() as usize > MOST {
            return Ok(Progress::Scanned(self.arena.alloc_with(|| tape)?));
        }

        // All that is left to store takes one allocation.
        let blank = Entry { first: 0, stop: 0, next: 0 };
        let (entries, stops, linked, tree) = self.arena.alloc_with(|| {
            ([blank; MOST], [1 << tape.end()], MaybeUninit::uninit(), MaybeUninit::uninit())
        })?;
        // The token that starts at `bit` comes after as many others as end up to there.
        let token_at = |bit: u64| (ends & (bit | (bit - 1))).count_ones();
        let mut len = 0;
        while names != 0 {
            let (name, semicolon) = (lowest(names), lowest(semicolons));
            debug_assert!(name < semicolon);
            let (first, stop) = (token_at(name), token_at(semicolon));
            entries[len] = Entry { first, stop, next: DECLARATION };
            stops[0] |= 1 << stop;
            (names, semicolons, len) = (names ^ name, semicolons ^ semicolon, len + 1);
        }
        let linked = linked.write(Linked { tape, links: &[], far: &[], stops });
        Ok(Progress::Parsed(tree.write(Tree {
            linked,
            end: tape.end(),
            entries: &entries[..len],
            ranges: None,
            parser_drops: Some(&[]),
            read_as: ReadAs::block_contents(self.idents),
        })))
    }
}
