//! The hot loop of the second pass. Nearly every item is `name:value` or a prelude and `{`, with at
//! most whitespace and comments before it. This takes those with no branch on which is which, since
//! that cannot be predicted, and leaves the first other one to `rules`.

use crate::scan::{Tag, Tape, only, table};
use crate::tree::layout::{DECLARATION, Entry};

/// How far the second pass is, and what it has found.
pub struct RuleProgress<'a> {
    /// The first token of the next item, or of the whitespace before it.
    pub at: u32,
    /// The first `len` are in use. A later one is a spare, which stands for the outermost level.
    pub entries: &'a mut [Entry],
    pub len: u32,
    /// The levels up to `depth` are in use.
    pub open: &'a mut [OpenRule],
    pub depth: u32,
}

/// A rule whose block is open.
#[derive(Clone, Copy)]
pub struct OpenRule {
    pub entry: u32,
    /// The set of stops at which an item directly inside it can be usual.
    pub stops: u32,
}

pub const OPEN: u32 = only(Tag::OpenCurly.byte());
pub const SEMICOLON: u32 = only(Tag::Semicolon.byte());
const ENDS: u32 = SEMICOLON | only(Tag::CloseCurly.byte());
pub const ANY: u32 = OPEN | ENDS;

/// The set of stops at which an item is usual, by the bytes of its first two tokens that are not
/// whitespace.
///
/// | First | Second | Usual at | As |
/// |---|---|---|---|
/// | A name | `:` | `;` or `}` | A declaration. At `{`, the block might be part of its value |
/// | `;` or `}` | | That token | Nothing |
/// | A comment, `<!--`, `-->` or `{` | | Nowhere | |
/// | A name | A comment | Nowhere | |
/// | Anything else | | `{` | A rule |
struct Meanings {
    /// By the first token: the stops at which the item is usual whatever follows.
    always: [u32; 256],
    /// By the first token: the stops at which the second decides.
    depends: [u32; 256],
    /// By the second token.
    second: [u32; 256],
    /// By the stop: the change of depth.
    step: [isize; 256],
}

static MEANINGS: Meanings = Meanings {
    always: table!(byte => match Tag::of(byte as u8) {
        Tag::Semicolon | Tag::CloseCurly => ENDS,
        Tag::Ident | Tag::Comment | Tag::Cdo | Tag::Cdc | Tag::OpenCurly => 0,
        _ => OPEN,
    }),
    depends: table!(byte => if matches!(Tag::of(byte as u8), Tag::Ident) { ANY } else { 0 }),
    second: table!(byte => match Tag::of(byte as u8) {
        Tag::Colon => ENDS,
        Tag::Comment => 0,
        _ => OPEN,
    }),
    step: table!(byte => Tag::of(byte as u8).step() as isize),
};

/// For the item that `tags` start with: how many tokens come before its first, and the set of stops
/// at which it is usual.
#[inline(always)]
fn look_ahead(tags: &[u8; 4]) -> (usize, u32) {
    let skip_space = |at: usize| at + usize::from(tags[at] == Tag::Whitespace.byte());
    let skipped = skip_space(0);
    let (first, second) = (usize::from(tags[skipped]), usize::from(tags[skip_space(skipped + 1)]));
    (skipped, MEANINGS.always[first] | (MEANINGS.depends[first] & MEANINGS.second[second]))
}

impl RuleProgress<'_> {
    /// Takes the items that end at the next stops, given by their `bytes` and `indices` on `tape`,
    /// for as long as they are usual. Gives how many it took.
    #[inline(always)]
    pub fn take_usual(&mut self, tape: &Tape<'_>, bytes: &[u8], indices: &[u32]) -> usize {
        let mut taken = 0;
        loop {
            taken += self.take_uncommented(tape.tags(), &bytes[taken..], &indices[taken..]);
            let first = self.at + u32::from(tape.tag(self.at) == Tag::Whitespace);
            if taken == bytes.len() || tape.tag(first) != Tag::Comment {
                return taken;
            }
            self.at = first + 1;
        }
    }

    /// Every stop gets the same three stores, and those that do not apply to it are overwritten:
    ///
    /// 1. The item is stored as a declaration. If it is empty, as between `;` and `}`, `len` does not
    ///    grow and the next item takes its place.
    /// 2. It is stored as the rule one level further in. That counts only if the stop is `{`, and
    ///    so makes that level the current one.
    /// 3. The rule around it is told that its contents end here. Each later stop in the rule tells it
    ///    again, and its `}` comes last. This also turns the entry of a rule, which step 1 stored as
    ///    a declaration, into that of a rule.
    ///
    /// This is a function of its own so that all it needs stays in registers.
    #[inline(never)]
    fn take_uncommented(&mut self, tags: &[u8], bytes: &[u8], indices: &[u32]) -> usize {
        let (entries, open) = (&mut *self.entries, &mut *self.open);
        let (mut at, mut len, mut depth) =
            (self.at as usize, self.len as usize, self.depth as usize);
        let (Some(last_head), Some(deepest)) =
            (tags.len().checked_sub(4), open.len().checked_sub(2))
        else {
            return 0;
        };
        let is_unusual = |(&byte, &stop): (&u8, &u32)| {
            if at > last_head || depth > deepest {
                return true;
            }
            let (skipped, usual) = look_ahead(tags[at..].first_chunk().expect("checked above"));
            let around = open[depth];
            if (usual & around.stops & only(byte)) == 0 {
                return true;
            }
            let first = (at + skipped) as u32;
            debug_assert!(first <= stop);
            entries[len] = Entry { first, stop, next: DECLARATION };
            open[depth..][1].entry = len as u32;
            len += usize::from(first < stop);
            entries[around.entry as usize].next = len as u32;
            depth = depth.wrapping_add_signed(MEANINGS.step[usize::from(byte)]);
            at = stop as usize + 1;
            false
        };
        let taken = bytes.iter().zip(indices).position(is_unusual).unwrap_or(bytes.len());
        (self.at, self.len, self.depth) = (at as u32, len as u32, depth as u32);
        taken
    }

    /// Adds a declaration or a rule without a block.
    #[inline(always)]
    pub fn push(&mut self, entry: Entry) {
        self.entries[self.len as usize] = entry;
        self.len += 1;
    }

    /// Adds a rule, and goes into its block.
    #[inline(always)]
    pub fn enter(&mut self, first: u32, stop: u32) {
        self.depth += 1;
        self.open[self.depth as usize].entry = self.len;
        self.push(Entry { first, stop, next: 0 });
    }

    /// Ends the innermost open rule.
    #[inline(always)]
    pub fn leave(&mut self) {
        self.entries[self.open[self.depth as usize].entry as usize].next = self.len;
        self.depth -= 1;
    }
}
