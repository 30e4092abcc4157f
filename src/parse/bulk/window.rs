//! Takes a tape one window at a time, for as long as masks can.

use super::brackets::{self, DEEPEST};
use super::items::{self, ItemFinder, Items, Odd};
use super::{Builder, CHUNKS, Refusal};
use crate::filling::{Filling, room};
use crate::parse::rules::Goal;
use crate::scan::Tag;
use crate::scan::kernel::{Portable, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::scan::picks::Picks;
use crate::scan::planes::Planes;
use crate::scan::wide::Masks;
use crate::tree::layout::{DECLARATION, Entry};

/// Room for a list of all tokens of a window, and for one from the window before.
const ROOM: usize = CHUNKS * WIDTH + 1;

/// The masks of a window, with a slot for each chunk. The slots after its last chunk may hold
/// anything, because sums carry only forwards.
#[repr(align(64))]
struct Window {
    tags: Planes<[u64; CHUNKS]>,
    items: Items<[u64; CHUNKS]>,
    /// How many entries end before each chunk.
    entries_before: [u32; CHUNKS],
}

/// A bit for each chunk of a window that has an odd item, and for each that has value events.
struct Marked {
    odd: u32,
    brackets: u32,
}

impl Window {
    const EMPTY: Window = {
        let none = [0; CHUNKS];
        let items =
            Items { firsts: none, stops: none, odd: none, rule_events: none, value_events: none };
        Window { tags: Planes::NONE, items, entries_before: [0; CHUNKS] }
    };

    /// How many entries have their stop at or before this token of the window.
    #[inline(always)]
    fn entries_through(&self, token: usize) -> u32 {
        let chunk = token / WIDTH % CHUNKS;
        let later_tokens = WIDTH - 1 - token % WIDTH;
        self.entries_before[chunk] + (self.items.stops[chunk] << later_tokens).count_ones()
    }

    /// Finds the items of `chunks`, but not among the `passed` tokens of the first.
    #[cfg_attr(optimized, inline(always))]
    fn find_items<S: Simd>(
        &mut self,
        simd: S,
        finder: &mut ItemFinder,
        chunks: &[[u8; WIDTH]],
        passed: u64,
    ) -> Result<Marked, Refusal> {
        for (index, chunk) in chunks.iter().enumerate() {
            simd.prefetch(chunk.as_ptr().wrapping_add(CHUNKS * WIDTH));
            self.tags.set(simd, index, chunk);
        }
        if passed != 0 {
            self.tags.blank_out(passed);
        }
        // A sum over a register takes as long as a dozen over one mask, and the finder has four in a row.
        if chunks.len() <= 6 {
            self.run_finder(Portable, finder, chunks.len())
        } else {
            self.run_finder(simd, finder, chunks.len())
        }
    }

    /// Runs `finder` over the `tags` of this many `chunks`, with the registers of `simd`.
    #[cfg_attr(optimized, inline(always))]
    fn run_finder<S: Simd>(
        &mut self,
        simd: S,
        finder: &mut ItemFinder,
        chunks: usize,
    ) -> Result<Marked, Refusal> {
        let (mut has_odd, mut has_brackets, mut has_hard) = (0, 0, 0);
        for register in 0..chunks.div_ceil(S::Masks::BLOCKS) {
            let first = register * S::Masks::BLOCKS;
            let (found, hard) = finder.find(self.tags.load(simd, first));
            found.firsts.store(&mut self.items.firsts[first..]);
            found.stops.store(&mut self.items.stops[first..]);
            found.odd.store(&mut self.items.odd[first..]);
            found.rule_events.store(&mut self.items.rule_events[first..]);
            found.value_events.store(&mut self.items.value_events[first..]);
            has_odd |= found.odd.marked_blocks() << first;
            has_brackets |= found.value_events.marked_blocks() << first;
            has_hard |= hard.marked_blocks() << first;
        }
        let in_window = below(chunks) as u32;
        let marked = Marked { odd: has_odd & in_window, brackets: has_brackets & in_window };
        if (has_hard & in_window) == 0 { Ok(marked) } else { Err(Refusal::HandOver) }
    }
}

impl Builder<'_, '_> {
    /// Reads from `settled` to the end of the tape.
    #[cfg_attr(optimized, inline(always))]
    pub(super) fn by_masks<S: Simd>(&mut self, simd: S) -> Result<(), Refusal> {
        let (start, is_stylesheet) = (self.settled.0 as usize, self.goal == Goal::Stylesheet);
        let (tags, max_depth) = (self.linker.tape.tags(), self.linker.max_depth);
        let (mut window, mut finder) = (Window::EMPTY, ItemFinder::new(is_stylesheet));
        let stacks = (&mut room::<_, DEEPEST>(), &mut room::<_, DEEPEST>());
        let (mut values, mut rules) = (Filling::new(stacks.0), Filling::new(stacks.1));
        // Neither family of brackets knows the depth of the other, so each may use half of the limit.
        let deepest = DEEPEST.min(max_depth / 2);
        if deepest == 0 {
            self.seen = tags.len();
            return Err(Refusal::HandOver);
        }
        // The first token of an item whose stop is in a later window.
        let mut unfinished = None;
        let rooms = (&mut room::<_, ROOM>(), &mut room::<_, ROOM>(), &mut room::<_, ROOM>());

        self.seen = start / WIDTH * WIDTH;
        let mut passed = below(start % WIDTH);
        for chunks in tags[self.seen..].as_chunks().0.chunks(CHUNKS) {
            let first_token = self.seen as u32;
            self.seen += chunks.len() * WIDTH;
            let passed = core::mem::take(&mut passed);
            let marked = window.find_items(simd, &mut finder, chunks, passed)?;
            let has_statement = marked.odd != 0
                && self.mend(&mut window.items, marked.odd, first_token, &mut unfinished)?;

            // The first token and the stop of each item, in turn.
            let mut bounds = Picks::new(rooms.0);
            bounds.extend(unfinished);
            let (mut rule_events, mut value_events) = (Picks::new(rooms.1), Picks::new(rooms.2));
            let (items, mut count) = (&window.items, self.entries.len() as u32);
            for index in 0..chunks.len() {
                let base = first_token + (index * WIDTH) as u32;
                bounds.add::<32, S>(simd, base, items.firsts[index] | items.stops[index]);
                rule_events.add::<8, S>(simd, base, items.rule_events[index]);
                self.linker.clear_links(base as usize / WIDTH);
                window.entries_before[index] = count;
                count += items.stops[index].count_ones();
                self.prefetch_for_next_window(simd, base, count);
            }
            for index in positions(marked.brackets.into()) {
                let base = first_token + (index * WIDTH) as u32;
                value_events.add::<8, S>(simd, base, items.value_events[index % CHUNKS]);
            }
            unfinished = self.add_entries(&bounds, has_statement);

            brackets::link_values(&mut self.linker, &value_events, &mut values, deepest)?;
            let count = |index: u32| window.entries_through((index - first_token) as usize);
            let (linker, entries) = (&mut self.linker, &mut *self.entries);
            brackets::link_rules(linker, &rule_events, &mut rules, deepest, entries, count)?;

            // All is final up to the top-level rule that is open, or else through the last that closed.
            // But inside parentheses, what looked like a rule may yet prove to be none.
            if is_stylesheet && values.is_empty() {
                let is_close = |index: &&u32| self.linker.tape.tag(**index) == Tag::CloseCurly;
                if let Some(outermost) = rules.first() {
                    self.settled = (self.entries[outermost.entry()].first, outermost.entry());
                } else if let Some(&close) = rule_events.last().filter(is_close) {
                    self.settled = (close + 1, count(close) as usize);
                }
            }
        }
        // Only in the contents of a block may a declaration end with the input.
        let end = self.linker.tape.end();
        let is_cut_short = is_stylesheet && self.entries.last().is_some_and(|it| it.stop == end);
        if values.is_empty() && rules.is_empty() && !is_cut_short {
            Ok(())
        } else {
            Err(Refusal::HandOver)
        }
    }

    /// Asks for the memory that will be written one window after the chunk at `base`, up to whose end
    /// there are `count` entries. A chunk has two cache lines of links, and about as many of entries.
    #[inline(always)]
    fn prefetch_for_next_window<S: Simd>(&self, simd: S, base: u32, count: u32) {
        let links = self.linker.links.as_ptr().wrapping_add(base as usize + CHUNKS * WIDTH);
        let entries = self.entries.as_ptr().wrapping_add(count as usize + CHUNKS * 8);
        for line in [0, 64] {
            simd.prefetch(links.wrapping_byte_add(line));
            simd.prefetch(entries.wrapping_byte_add(line));
        }
    }

    /// Settles the odd items of the window from `first_token`, in the chunks that `has_odd` marks.
    /// One that is dropped loses its first and its stop, and so gets no entry. Says whether one is a
    /// statement.
    #[cold]
    fn mend(
        &mut self,
        items: &mut Items<[u64; CHUNKS]>,
        has_odd: u32,
        first_token: u32,
        unfinished: &mut Option<u32>,
    ) -> Result<bool, Refusal> {
        let mut has_statement = false;
        let token = |(chunk, bit): (usize, usize)| first_token + (chunk * WIDTH + bit) as u32;
        for chunk in positions(has_odd.into()) {
            for bit in positions(items.odd[chunk]) {
                let place = last_before(&items.firsts, chunk, bit);
                let first = place.map(token).or(*unfinished).expect("each stop follows a first");
                match items::look_closer(self.linker.tape, first, token((chunk, bit))) {
                    Odd::Rule => {}
                    Odd::Statement => {
                        has_statement = true;
                        // This semicolon may be outside of any block.
                        if self.linker.tape.tag(token((chunk, bit))) == Tag::Semicolon {
                            items.rule_events[chunk] &= !(1 << bit);
                        }
                    }
                    Odd::Dropped => {
                        self.note_dropped(first)?;
                        items.stops[chunk] ^= 1 << bit;
                        match place {
                            Some((chunk, bit)) => items.firsts[chunk] ^= 1 << bit,
                            None => *unfinished = None,
                        }
                    }
                    Odd::Hard => return Err(Refusal::HandOver),
                }
            }
        }
        Ok(has_statement)
    }

    /// Adds an entry for each pair of `bounds`, and gives the one that is left over. Rules with a block
    /// are stored as declarations, until [`brackets::link_rules`] gets to them.
    #[inline(always)]
    fn add_entries(&mut self, bounds: &[u32], has_statement: bool) -> Option<u32> {
        let ((pairs, rest), before) = (bounds.as_chunks(), self.entries.len());
        self.entries.push_each(pairs, |[first, stop]| {
            let is_stop = |index: u32| self.linker.tape.tag(index) >= Tag::STOP;
            debug_assert!(!is_stop(first) && is_stop(stop), "firsts and stops take turns");
            Entry { first, stop, next: DECLARATION }
        });
        if has_statement {
            for (index, entry) in self.entries.iter_mut().enumerate().skip(before) {
                if self.linker.tape.tag(entry.first) == Tag::AtKeyword {
                    entry.next = index as u32 + 1;
                }
            }
        }
        rest.first().copied()
    }
}

/// The chunk and the bit of the last mark before `bit` of `chunk`.
fn last_before(masks: &[u64], chunk: usize, bit: usize) -> Option<(usize, usize)> {
    let earlier = masks[..chunk].iter().copied().enumerate();
    let mut all = earlier.chain([(chunk, masks[chunk] & below(bit))]);
    all.rfind(|&(_, mask)| mask != 0).map(|(chunk, mask)| (chunk, mask.ilog2() as usize))
}
