//! The fast way from a tape to a tree. It does the work of both plain passes at once, with the
//! scanner's method: the tags are a string of bytes, so 64 of them give a mask for each kind.
//!
//! It takes a *window* of up to 1,024 tokens at a time:
//!
//! 1. `items` finds the first token and the stop of every item, with no loop over them.
//! 2. Those positions, in pairs, are the entries of the tree.
//! 3. `brackets` links the brackets, and tells each rule where its contents end.
//!
//! It settles at-rules with no block, and the declarations that recovery drops, because real sheets
//! have many. For anything else that is unusual it *hands over*: it forgets all since the start of a
//! recent top-level rule, lets the plain passes read to the end of the first such rule after the
//! window, and goes on from there. So no token is read more than once in each way.

mod brackets;
mod items;
mod window;

use super::links::Linker;
use super::rules::{self, Goal};
use super::{Parser, explain};
use crate::arena::{Arena, Region};
use crate::diagnostic::{Code, Sink};
use crate::error::Error;
use crate::filling::Filling;
use crate::scan::Tape;
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::tree::Values;
use crate::tree::layout::{Entry, Linked, Tree};

/// The most chunks in a window.
const CHUNKS: usize = 16;

/// Parses all of `tape`, as a stylesheet or as the contents of a block.
pub struct Bulk<'a, 'b> {
    pub parser: &'b Parser,
    pub arena: &'a Arena,
    pub tape: &'b Tape<'a>,
    pub goal: Goal,
    pub sink: &'b mut Sink<'a>,
}

/// Why masks cannot go on.
enum Refusal {
    HandOver,
    Failed(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Refusal {
        Refusal::Failed(error)
    }
}

/// The tree so far.
struct Builder<'a, 't> {
    linker: Linker<'a, 't>,
    entries: Filling<'a, Entry>,
    goal: Goal,
    /// A bit for the first token of each item that masks have dropped, or empty if there is none.
    /// These are reported last, when no hand-over can take them back.
    dropped: &'a mut [u64],
    /// A token where a top-level item may start, and the number of entries before it. All before it
    /// is final.
    settled: (u32, usize),
    /// The token after the latest window.
    seen: usize,
}

impl<'a> Job for &mut Bulk<'a, '_> {
    type Output = Result<&'a Tree<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let Bulk { parser: &Parser { max_depth, .. }, arena, tape, goal, .. } = *self;
        debug_assert!(matches!(goal, Goal::Stylesheet | Goal::BlockContents));
        let linker = Linker::new(simd, arena, Region::Links, tape, max_depth)?;
        // No more blocks can be left unclosed than may be open at once.
        let entries =
            rules::room_for_entries(arena, linker.stop_count, tape.source().len(), max_depth)?;
        let mut builder =
            Builder { linker, entries, goal, dropped: &mut [], settled: (0, 0), seen: 0 };

        let mut has_handed_over = false;
        while builder.settled.0 < tape.end() {
            match builder.by_masks(simd) {
                Ok(()) => break,
                Err(Refusal::HandOver) => builder.by_plain_passes(self.sink)?,
                Err(Refusal::Failed(error)) => return Err(error),
            }
            has_handed_over = true;
        }
        let Builder { linker, entries, dropped, .. } = builder;
        let linked = linker.finish()?;
        if !dropped.is_empty() {
            report_dropped(linked, dropped, self.sink)?;
        }
        let (input, entries) = (Values::new(linked, 0..tape.end()), entries.into_slice());
        let drops = (!has_handed_over).then_some(&*dropped);
        self.parser.make_tree(arena, input, entries, (goal, drops), self.sink)
    }
}

impl<'a> Builder<'a, '_> {
    #[cold]
    fn note_dropped(&mut self, first: u32) -> Result<(), Error> {
        if self.dropped.is_empty() {
            self.dropped = self.linker.arena.filled(Region::Other, self.linker.stops.len(), 0)?;
        }
        self.dropped[first as usize / WIDTH] |= 1 << (first as usize % WIDTH);
        Ok(())
    }

    /// Forgets what masks found since `settled`, and has the plain passes read all that they saw.
    #[cold]
    fn by_plain_passes(&mut self, sink: &mut Sink<'a>) -> Result<(), Error> {
        let ((start, len), tape) = (self.settled, self.linker.tape);
        self.entries.truncate(len);
        // Pairs are listed as they close, and none that opens before `start` closes after it.
        let first_far = self.linker.far.partition_point(|&(opener, _)| opener < start);
        self.linker.far.truncate(first_far);
        if let Some([first, later @ ..]) =
            self.dropped.get_mut(start as usize / WIDTH..self.seen / WIDTH)
        {
            *first &= below(start as usize % WIDTH);
            later.fill(0);
        }

        // In the contents of a block, a `}` need not end an item, so there is no going on.
        let least = if self.goal == Goal::Stylesheet { self.seen as u32 } else { tape.end() };
        let notice = &mut |index| explain::token(tape, index).map_or(Ok(()), |it| sink.report(it));
        let end = self.linker.link(start..least, notice)?;
        let linked = self.linker.so_far(first_far);
        rules::find(Values::new(&linked, start..end), self.goal, &mut self.entries, sink)?;
        self.settled = (end, self.entries.len());
        Ok(())
    }
}

/// Reports each item whose first token has a bit in `dropped`.
#[cold]
fn report_dropped(linked: &Linked<'_>, dropped: &[u64], sink: &mut Sink<'_>) -> Result<(), Error> {
    for (number, &firsts) in dropped.iter().enumerate() {
        for first in positions(firsts).map(|bit| (number * WIDTH + bit) as u32) {
            let (stop, _) = linked.first_stop(first..linked.tape.end());
            let item = Values::new(linked, first..stop);
            sink.report(explain::dropped(Code::InvalidDeclaration, item))?;
        }
    }
    Ok(())
}
