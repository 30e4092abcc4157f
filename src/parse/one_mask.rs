//! The shortest way to a tree, for a `style` attribute that one mask covers.
//!
//! Setting up `bulk` would cost more than all the rest of such a parse. But nearly every attribute is a
//! few plain declarations, and a few sums of masks find them all at once. The masks have one of two sources:
//!
//! - For a text of under 64 bytes, such as `display:none`, they are the scanner's own, with a bit for each
//!   byte. Those are still in registers.
//! - For a longer one of under 64 tokens, they come from its tags, with a bit for each token.
//!
//! Anything else is handed over: an error, a rule, whitespace before a colon, or brackets in brackets.

use core::mem::MaybeUninit;

use super::Parser;
use crate::arena::Arena;
use crate::error::Error;
use crate::filling::{Filling, room};
use crate::scan::kernel::{Job, Portable, Simd, WIDTH};
use crate::scan::mask::{lowest, positions, skip_run};
use crate::scan::one_block::{self, Outline};
use crate::scan::planes::Planes;
use crate::scan::{Kernel, Tag, Tape};
use crate::tree::layout::{DECLARATION, Entry, Linked, ReadAs, Tree};

/// The most declarations in one mask. Each takes three bits, as in `a:;`.
const MOST: usize = WIDTH / 3;

/// How far the work on a text has come.
pub enum Progress<'a> {
    Unscanned,
    /// The bytes did not settle it. The next way starts from this tape, so that the arena holds only one.
    Scanned(&'a Tape<'a>),
    Parsed(&'a Tree<'a>),
}

/// Scans `text` if it needs no more than [`one_block::tokenize`], and then parses it by the masks of its bytes.
pub struct ByBytes<'a, 'p> {
    pub parser: &'p Parser,
    pub arena: &'a Arena,
    pub text: &'a str,
    pub kernel: Kernel,
}

// The job is a reference, because a job is copied on its way to the kernel, and a copy of the whole
// struct would wait for the stores that made it.
impl<'a> Job for &ByBytes<'a, '_> {
    type Output = Result<Progress<'a>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let ByBytes { parser, arena, text, kernel } = *self;
        let Some((tape, outline)) = one_block::tokenize(simd, kernel, arena, text)? else {
            return Ok(Progress::Unscanned);
        };
        // Few such texts have brackets, so those are left to `ByTags`.
        Ok(match names(outline).filter(|_| outline.brackets == 0) {
            Some(names) => Progress::Parsed(tree(parser, arena, &tape, (outline, names), &[])?),
            None => Progress::Scanned(arena.alloc_with(|| tape)?),
        })
    }
}

/// Parses a `tape` that [`fits`] by the masks of its tags.
pub struct ByTags<'a, 'p> {
    pub parser: &'p Parser,
    pub arena: &'a Arena,
    pub tape: &'p Tape<'a>,
}

/// Whether `tape` is one chunk, with no `unicode-range` whose value has to be read again.
#[inline(always)]
pub fn fits(tape: &Tape<'_>) -> bool {
    (tape.end() as usize) < WIDTH && !tape.may_have_ranges()
}

impl<'a> Job for &ByTags<'a, '_> {
    type Output = Result<Option<&'a Tree<'a>>, Error>;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> Self::Output {
        let ByTags { parser, arena, tape } = *self;
        debug_assert!(fits(tape));
        let mut planes = Planes::<[u64; 1]>::NONE;
        planes.set(simd, 0, &tape.chunks()[0]);
        let tags = planes.load(Portable, 0);
        let after_text = 1 << tape.end();
        let semicolons = tags.of(Tag::Semicolon) | after_text;
        let outline = Outline {
            // Each token is one bit long.
            ends: !1,
            ident_ends: tags.of(Tag::Ident) << 1,
            space: tags.between(Tag::Whitespace, Tag::Comment),
            colons: tags.of(Tag::Colon),
            semicolons,
            brackets: tags.from(Tag::NOTABLE) & !semicolons,
            after_text,
        };
        // The tags that fill the chunk after the text are of none of these kinds.
        debug_assert!((semicolons | outline.brackets | outline.colons) >> tape.end() == 1);
        let Some(names) = names(outline) else { return Ok(None) };
        let mut links: &[u16] = &[];
        if outline.brackets != 0 {
            let openers = tags.of(Tag::Function) | tags.of(Tag::OpenParen);
            let closers = tags.of(Tag::CloseParen);
            if parser.max_depth == 0 || !are_flat_pairs(openers, closers, outline) {
                return Ok(None);
            }
            let room = arena.alloc_with(|| [0; WIDTH])?;
            for (opener, closer) in positions(openers).zip(positions(closers)) {
                room[opener] = (closer - opener) as u16;
            }
            links = room;
        }
        tree(parser, arena, tape, (outline, names), links).map(Some)
    }
}

/// The first bit of each item, if each is a name and a colon and so starts a declaration.
///
/// ```text
/// text        top:0; a:b c;      The place after the text counts as a semicolon.
/// semicolons  .....1......11
/// firsts      1......1.....1
/// names       1......1......
/// name_ends   ...1....1.....
/// ```
#[inline(always)]
fn names(outline: Outline) -> Option<u64> {
    let Outline { ends, ident_ends, space, colons, semicolons, after_text, .. } = outline;
    // No item starts after the semicolon that stands for the end.
    let firsts = skip_run(((semicolons ^ after_text) << 1) | 1, space);
    let names = firsts & !after_text;
    let name_ends = skip_run(names << 1, !ends);
    // An empty item, as in `;;`, starts with a semicolon, and so fails this too.
    ((name_ends & !(ident_ends & colons)) == 0).then_some(names)
}

/// Whether all brackets are pairs of one of the `openers` and one of the `closers`, with no bracket and no
/// semicolon inside. The search from each opener must then arrive at a closer, and one must arrive at each.
///
/// ```text
/// tokens    a : f( 1 ) ; b : g( h( ) )
/// openers   . . 1  . . . . . 1  1  . .
/// closers   . . .  . 1 . . . .  .  1 1
/// arrivals  . . .  . 1 . . . .  1  1 .    the next bracket or semicolon, so this is refused
/// ```
#[inline(always)]
fn are_flat_pairs(openers: u64, closers: u64, outline: Outline) -> bool {
    let arrivals = skip_run(openers << 1, !(outline.brackets | outline.semicolons));
    arrivals == closers && (openers | closers) == outline.brackets
}

/// The tree of `tape`, which has a declaration from each of the `names` to the next semicolon.
#[inline(always)]
fn tree<'a>(
    parser: &Parser,
    arena: &'a Arena,
    tape: &Tape<'a>,
    (outline, mut names): (Outline, u64),
    links: &'a [u16],
) -> Result<&'a Tree<'a>, Error> {
    // All that is left to store takes one allocation.
    let (entries, stops, linked, tree) = arena.alloc_with(|| {
        (room::<_, MOST>(), [1 << tape.end()], MaybeUninit::uninit(), MaybeUninit::uninit())
    })?;
    let (mut entries, mut semicolons) = (Filling::new(entries), outline.semicolons);
    while names != 0 {
        let (name, semicolon) = (lowest(names), lowest(semicolons));
        debug_assert!(name < semicolon);
        let (first, stop) = (outline.token_at(name), outline.token_at(semicolon));
        entries.push(Entry { first, stop, next: DECLARATION });
        stops[0] |= 1 << stop;
        (names, semicolons) = (names ^ name, semicolons ^ semicolon);
    }
    let linked = linked.write(Linked { tape: *tape, links, far: &[], stops });
    Ok(tree.write(Tree {
        linked,
        end: tape.end(),
        entries: entries.into_slice(),
        ranges: None,
        parser_drops: Some(&[]),
        read_as: ReadAs::block_contents(parser.idents),
    }))
}
