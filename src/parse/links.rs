//! The first pass: matches brackets (sections 5.5.8 to 5.5.10). It takes a tape and gives it
//! [`Linked`], and names the tokens that are worth a diagnostic.
//!
//! It visits only notable tokens, and treats all the expected ones alike, with no branch on which
//! it is: each becomes the link of the block around it, so the link that stays is the closer's.

use crate::arena::{Arena, List, Region};
use crate::error::{Cause, Error};
use crate::scan::kernel::{Job, Simd, WIDTH};
use crate::scan::{Tag, Tape, mask, table};
use crate::tree::layout::{FAR, Linked, STRAY};

/// Is told of each bad token, each closer that matches nothing, and each opener left open.
pub type Notice<'n> = &'n mut dyn FnMut(u32) -> Result<(), Error>;

pub struct Link<'a, 'n> {
    pub arena: &'a Arena,
    pub region: Region,
    pub tape: Tape<'a>,
    pub max_depth: usize,
    pub notice: Notice<'n>,
}

/// A block that is open.
#[derive(Clone, Copy, Default)]
struct Open {
    opener: u32,
    /// The set of tags that need no special care directly inside it.
    expects: u32,
}

const OPENERS: u32 = Tag::Function.bit() | Tag::OpenParen.bit() | Tag::OpenSquare.bit();
const IN_RULES: u32 = OPENERS | Tag::Semicolon.bit() | Tag::OpenCurly.bit();

/// [`Open::expects`] for each opener.
const EXPECTS: [u32; 32] = table!(tag => match Tag::of(2 * tag as u8).closer() {
    Some(Tag::CloseCurly) => IN_RULES | Tag::CloseCurly.bit(),
    Some(closer) => OPENERS | closer.bit(),
    None => 0,
});

/// How each tag changes the depth.
const STEPS: [isize; 32] = table!(tag => {
    let tag = Tag::of(2 * tag as u8);
    tag.is_opener() as isize - tag.is_closer() as isize
});

impl<'a> Job for Link<'a, '_> {
    type Output = Result<Linked<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Self::Output {
        let (arena, tape) = (self.arena, self.tape);
        let chunks = tape.tags().as_chunks::<WIDTH>().0;
        let stops = arena.filled(Region::Other, chunks.len(), 0)?;
        let links = arena.filled(self.region, tape.end() as usize + 1, 0)?;
        let mut far = arena.list(Region::Other);

        let mut shallow = [Open::default(); 32];
        let mut stack = &mut shallow[..self.max_depth.min(30) + 2];
        stack[0] = Open { opener: tape.end(), expects: IN_RULES | Tag::End.bit() };
        let mut depth = 0;

        for (number, chunk) in chunks.iter().enumerate() {
            stops[number] = simd.tags_from(chunk, Tag::STOP);
            for position in mask::positions(simd.tags_from(chunk, Tag::NOTABLE)) {
                let (index, tag) = ((number * WIDTH + position) as u32, Tag::of(chunk[position]));
                if depth + 1 >= stack.len() {
                    stack = self.deeper(stack)?;
                }
                let around = stack[depth];
                if !tag.is_in(around.expects) {
                    let open = &stack[1..=depth];
                    depth = self.unexpected(index, open, links, stops, &mut far)?;
                    if tag != Tag::OpenCurly {
                        continue;
                    }
                }
                let distance = index.wrapping_sub(around.opener).min(FAR.into()) as u16;
                links[around.opener as usize] = distance;
                if (distance == FAR) & tag.is_closer() {
                    far.push((around.opener, index))?;
                }
                stack[depth + 1] = Open { opener: index, expects: EXPECTS[tag as usize] };
                depth = depth.wrapping_add_signed(STEPS[tag as usize]);
            }
        }
        far.sort_unstable();
        Ok(Linked { tape, links, far: far.into_slice(), stops })
    }
}

impl<'a> Link<'a, '_> {
    /// A longer copy of `stack`, which is full.
    #[cold]
    fn deeper(&self, stack: &[Open]) -> Result<&'a mut [Open], Error> {
        let depth = stack.len() - 1;
        if depth > self.max_depth {
            let offset = self.tape.start(stack[depth].opener);
            return Err(Cause::TooDeep { limit: self.max_depth, offset }.into());
        }
        let len = (4 * depth).min(self.max_depth) + 2;
        let longer = self.arena.filled(Region::Other, len, Open::default())?;
        longer[..stack.len()].copy_from_slice(stack);
        Ok(longer)
    }

    /// Deals with a token that the innermost of the `open` blocks does not expect, and gives the
    /// depth after it. A `{` is still to be opened.
    #[cold]
    fn unexpected(
        &mut self,
        index: u32,
        open: &[Open],
        links: &mut [u16],
        stops: &mut [u64],
        far: &mut List<'a, (u32, u32)>,
    ) -> Result<usize, Error> {
        let tag = self.tape.tag(index);
        if tag == Tag::End {
            for &Open { opener, .. } in open {
                let distance = (index - opener).min(FAR.into()) as u16;
                links[opener as usize] = distance;
                if distance == FAR {
                    far.push((opener, index))?;
                }
                (self.notice)(opener)?;
            }
            return Ok(0);
        }
        if let Some(&Open { opener, .. }) = open.last().filter(|_| tag >= Tag::STOP) {
            stops[opener as usize / WIDTH] |= 1 << (opener as usize % WIDTH);
        }
        if tag.is_closer() {
            links[index as usize] = STRAY;
        }
        if !matches!(tag, Tag::Semicolon | Tag::OpenCurly) {
            (self.notice)(index)?;
        }
        Ok(open.len())
    }
}
