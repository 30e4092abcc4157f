//! The first plain pass: matches brackets (sections 5.5.8 to 5.5.10). It takes a tape and gives it
//! [`Linked`], and names the tokens that are worth a diagnostic.
//!
//! It visits only the *notable* tokens: brackets, semicolons and bad tokens. It takes any input, and
//! is the definition that `bulk` is tested against.

use core::ops::Range;

use crate::arena::{Arena, List, Region};
use crate::error::{Error, ErrorDetail};
use crate::filling::Filling;
use crate::scan::kernel::{Portable, Simd, WIDTH};
use crate::scan::mask::{below, positions};
use crate::scan::{Tag, Tape};
use crate::tree::layout::{FAR, Linked, STRAY};

/// Is told of each bad token, each closer that matches nothing, and each opener left open.
pub type Notice<'n> = &'n mut dyn FnMut(u32) -> Result<(), Error>;

/// A tape whose brackets are being matched. The fields become those of [`Linked`].
pub struct Linker<'a, 't> {
    pub arena: &'a Arena,
    pub tape: &'t Tape<'a>,
    /// [`Tape::maybe_ranges`], widened by the bad tokens that were met.
    maybe_ranges: [u32; 2],
    /// Those of the tokens so far. Each chunk is cleared just before it is used, and so is then in
    /// the cache.
    pub links: Filling<'a, u16>,
    /// In the order in which the pairs close.
    pub far: List<'a, (u32, u32)>,
    pub stops: &'a mut [u64],
    /// How many bits `stops` had at first.
    pub stop_count: usize,
    pub max_depth: usize,
}

/// Matches all brackets of `tape`, and puts their links in `region`.
pub fn link_all<'a>(
    arena: &'a Arena,
    region: Region,
    tape: &Tape<'a>,
    max_depth: usize,
    notice: Notice<'_>,
) -> Result<&'a Linked<'a>, Error> {
    let mut linker = Linker::new(Portable, arena, region, tape, max_depth)?;
    linker.link(0..tape.end(), notice)?;
    linker.finish()
}

impl<'a, 't> Linker<'a, 't> {
    /// A linker that has marked each `;`, `{` and `}` as a stop, and has matched nothing yet.
    #[inline(always)]
    pub fn new<S: Simd>(
        simd: S,
        arena: &'a Arena,
        region: Region,
        tape: &'t Tape<'a>,
        max_depth: usize,
    ) -> Result<Linker<'a, 't>, Error> {
        let chunks = tape.chunks();
        let mut stops = arena.filling(Region::Other, chunks.len())?;
        let mut stop_count = 0;
        for chunk in chunks {
            let found = simd.tags_from(chunk, Tag::STOP);
            stops.push(found);
            stop_count += found.count_ones() as usize;
        }
        let links = arena.filling(region, chunks.len() * WIDTH)?;
        let (far, stops) = (arena.list(Region::Other), stops.into_slice());
        let maybe_ranges = tape.maybe_ranges;
        Ok(Linker { arena, tape, maybe_ranges, links, far, stops, stop_count, max_depth })
    }

    /// Makes room for the links of the chunk with this `number`, unless there is some already.
    #[inline(always)]
    pub fn clear_links(&mut self, number: usize) {
        debug_assert!(self.links.len() >= number * WIDTH, "a chunk was left out");
        if self.links.len() == number * WIDTH {
            self.links.push_each(&[(); WIDTH], |()| 0);
        }
    }

    /// Matches the brackets of `tokens`, which start outside of any block. It goes on beyond them to
    /// the end of an outermost `{}` block or of the tape, and gives the token after that block.
    pub fn link(&mut self, tokens: Range<u32>, notice: Notice<'_>) -> Result<u32, Error> {
        let mut open = self.arena.list(Region::Other);
        let first = tokens.start as usize;
        let mut passed = below(first % WIDTH);
        for (number, chunk) in self.tape.chunks().iter().enumerate().skip(first / WIDTH) {
            self.clear_links(number);
            let notable = Portable.tags_from(chunk, Tag::NOTABLE) & !core::mem::take(&mut passed);
            for index in positions(notable).map(|bit| (number * WIDTH + bit) as u32) {
                let closed = self.visit(index, &mut open, notice)?;
                if closed == Some(Tag::CloseCurly) && open.is_empty() && index >= tokens.end {
                    return Ok(index + 1);
                }
            }
        }
        Ok(self.tape.end())
    }

    /// Deals with the notable token at `index`, inside the blocks of the `open` tokens. Gives its
    /// tag if it closes the innermost of those.
    #[inline(always)]
    fn visit(
        &mut self,
        index: u32,
        open: &mut List<'a, u32>,
        notice: Notice<'_>,
    ) -> Result<Option<Tag>, Error> {
        let (tag, innermost) = (self.tape.tag(index), open.last().copied());
        // A `;`, `{` or `}` inside `(` or `[` ends no item. Marking the opener as a stop makes the
        // second pass jump over the whole block.
        if let Some(opener) = innermost.filter(|_| tag >= Tag::STOP) {
            self.stops[opener as usize / WIDTH] |= 1 << (opener as usize % WIDTH);
        }
        if tag.is_opener() {
            if open.len() == self.max_depth {
                let (limit, offset) = (self.max_depth, self.tape.start(index));
                return Err(ErrorDetail::TooDeep { limit, offset }.into());
            }
            open.push(index)?;
        } else if let Some(opener) = innermost.filter(|&it| self.tape.tag(it).closer() == Some(tag))
        {
            open.truncate(open.len() - 1);
            self.links[opener as usize] = link_far(&mut self.far, opener, index)?;
            return Ok(Some(tag));
        } else if tag == Tag::End {
            for &opener in open.iter() {
                self.links[opener as usize] = link_far(&mut self.far, opener, index)?;
                notice(opener)?;
            }
            open.truncate(0);
        } else if tag != Tag::Semicolon {
            if matches!(tag, Tag::BadString | Tag::OddDelim) {
                // These too read differently at the end of a `unicode-range` value.
                let (offset, [start, end]) = (self.tape.start(index) as u32, self.maybe_ranges);
                self.maybe_ranges = [start.min(offset), end.max(offset)];
            }
            self.links[index as usize] = STRAY;
            notice(index)?;
        }
        Ok(None)
    }

    /// What is linked so far. Of the far pairs, it has those from number `first_far` on.
    pub fn so_far(&mut self, first_far: usize) -> Linked<'_> {
        let far = &mut self.far[first_far..];
        far.sort_unstable();
        Linked { tape: *self.tape, links: &self.links, far, stops: self.stops }
    }

    #[inline(always)]
    pub fn finish(mut self) -> Result<&'a Linked<'a>, Error> {
        if self.far.len() > 1 {
            self.far.sort_unstable();
        }
        let (links, far, stops) = (self.links.into_slice(), self.far.into_slice(), self.stops);
        let linked = self.arena.alloc_with(|| Linked { tape: *self.tape, links, far, stops })?;
        linked.tape.maybe_ranges = self.maybe_ranges;
        Ok(linked)
    }
}

/// The link from `opener` to `closer`. If that is [`FAR`], the pair is added to `far`.
#[inline(always)]
pub fn link_far(far: &mut List<'_, (u32, u32)>, opener: u32, closer: u32) -> Result<u16, Error> {
    #[cold]
    fn add(far: &mut List<'_, (u32, u32)>, pair: (u32, u32)) -> Result<u16, Error> {
        far.push(pair).map(|()| FAR)
    }
    let distance = closer - opener;
    if distance < FAR.into() { Ok(distance as u16) } else { add(far, (opener, closer)) }
}
