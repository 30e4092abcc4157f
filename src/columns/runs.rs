//! Says which tokens go into columns, as runs of a tape in source order.
//!
//! Those of a block are one run, unless something was dropped, which leaves a hole, or it has a
//! `unicode-range`, whose value is on the tree's second tape.
//!
//! ```text
//! text         a { *zoom: 1; unicode-range: U+26; top: 0 }
//! main tape    1111         2222222222222222    4444444444
//! second tape                               3333
//! ```

use core::mem::replace;
use core::ops::Range;

use crate::scan::kernel::WIDTH;
use crate::scan::mask::below;
use crate::scan::{Tag, Tape};
use crate::token::Tokens;
use crate::tree::layout::DECLARATION;
use crate::tree::{Block, Declaration, Values, dropped};

/// What to decode.
#[derive(Clone, Copy)]
pub enum Selection<'a> {
    /// All of these.
    Tokens(Tokens<'a>),
    /// The tokens of its rules and declarations.
    Block(Block<'a>),
}

impl<'a> Selection<'a> {
    /// All tokens from the first to the last, on the main tape.
    #[inline(always)]
    pub fn tokens(self) -> Tokens<'a> {
        match self {
            Selection::Tokens(tokens) => tokens,
            Selection::Block(block) => block.values().tokens(),
        }
    }

    #[inline(always)]
    pub fn tape(self) -> &'a Tape<'a> {
        self.tokens().tape()
    }

    #[inline(always)]
    pub fn runs(self) -> Runs<'a> {
        let to_check = if let Selection::Block(block) = self { Some(block) } else { None };
        let (rest, entry) = (self.tokens(), to_check.map_or(0, |block| block.entries().start));
        let checked = rest.extent().start;
        Runs { rest, block: to_check, entry, checked, top_level: (entry, checked), waiting: None }
    }
}

/// The runs of a [`Selection`]. Some may be empty.
pub struct Runs<'a> {
    /// The tokens of the main tape that are still to be given or left out.
    rest: Tokens<'a>,
    /// The block, if the selection is one.
    block: Option<Block<'a>>,
    /// The next entry to check, and the first token that is not checked of the gap before it.
    entry: u32,
    checked: u32,
    /// An entry of the block's own level, and the token after the one before it at that level.
    top_level: (u32, u32),
    /// A run of the second tape that comes next.
    waiting: Option<Tokens<'a>>,
}

impl<'a> Runs<'a> {
    /// The next tokens of the main tape that are left out.
    fn next_hole(&mut self, block: Block<'a>) -> Option<Range<u32>> {
        let (tree, tags) = (block.tree, block.tape().tags());
        // Usually the parser has noted what it dropped. If not, each gap between entries is searched.
        if let Some(drops) = tree.known_drops().filter(|_| tree.ranges.is_none()) {
            let end = block.extent().end;
            let first = first_marked(drops, self.rest.extent())?;
            return dropped::first_in(Values::new(tree.linked, first..end), false);
        }
        let entries = &tree.entries[..block.entries().end as usize];
        loop {
            let (mut index, mut checked) = (self.entry as usize, self.checked);
            // Only a declaration whose value is on the second tape has a `next` above `DECLARATION`.
            while let Some(entry) = entries.get(index)
                && entry.next <= DECLARATION
                && dropped::is_plainly_none(tags, checked..entry.first)
            {
                (index, checked) = (index + 1, entry.stop + 1);
            }
            (self.entry, self.checked) = (index as u32, checked);

            let entry = entries.get(index);
            let gap_end = entry.map_or(block.extent().end, |entry| entry.first);
            if let Some(hole) = self.dropped_before(block, gap_end) {
                self.checked = hole.end;
                return Some(hole);
            }
            (self.entry, self.checked) = (self.entry + 1, entry?.stop + 1);
            if entry?.next > DECLARATION {
                let declaration = Declaration { tree, index: index as u32 };
                self.waiting = Some(declaration.values().tokens());
                return Some(declaration.written().0.extent());
            }
        }
    }

    /// The first item that was dropped from `checked` up to `end`, which is where `entry` starts.
    fn dropped_before(&mut self, block: Block<'a>, end: u32) -> Option<Range<u32>> {
        // A gap may start in nested rules, and go on at the block's own level after they close.
        while self.top_level.0 < self.entry {
            let passed = block.tree.entry(self.top_level.0);
            self.top_level = (passed.sibling(self.top_level.0), block.tree.after(passed));
        }
        // A `}` that closes nothing ends a `style` attribute. It can be an entry's stop, and is dropped too.
        let is_after_closer = self.checked > self.rest.extent().start
            && block.tape().tag(self.checked - 1) == Tag::CloseCurly;
        let start = (self.checked - u32::from(is_after_closer)).min(end);
        let middle = self.top_level.1.clamp(start, end);
        let part = |tokens: Range<u32>| Values::new(block.tree.linked, tokens);
        dropped::first_in(part(start..middle), false)
            .or_else(|| dropped::first_in(part(middle..end), block.is_stylesheet()))
    }
}

/// The first of `tokens` that has a bit in `masks`.
#[inline(always)]
fn first_marked(masks: &[u64], Range { start, end }: Range<u32>) -> Option<u32> {
    let mut wanted = !below(start as usize % WIDTH);
    let chunks = start as usize / WIDTH..masks.len().min((end as usize).div_ceil(WIDTH));
    let mut marked = chunks.map(|chunk| (chunk, masks[chunk] & replace(&mut wanted, u64::MAX)));
    let (chunk, mask) = marked.find(|&(_, mask)| mask != 0)?;
    Some((chunk * WIDTH) as u32 + mask.trailing_zeros()).filter(|&token| token < end)
}

impl<'a> Iterator for Runs<'a> {
    type Item = Tokens<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Tokens<'a>> {
        if let Some(run) = self.waiting.take() {
            return Some(run);
        }
        let (tape, Range { start, end }) = (self.rest.tape(), self.rest.extent());
        if start == end {
            return None;
        }
        let hole = self.block.and_then(|block| self.next_hole(block)).unwrap_or(end..end);
        self.rest = Tokens::new(tape, hole.end..end);
        Some(Tokens::new(tape, start..hole.start))
    }
}
