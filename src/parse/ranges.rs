//! Reads the values of `unicode-range` again, with range tokens allowed (section 5.5.11). All of
//! them go onto one second tape.

use super::links::Link;
use super::{Parser, explain};
use crate::arena::{Arena, Region};
use crate::diagnostic::{Severity, Sink};
use crate::error::Error;
use crate::scan::{self, Tag};
use crate::tree::Declaration;
use crate::tree::layout::{Ranges, Tree};

/// `declarations` are entries of `tree`, in order.
pub fn read<'a>(
    parser: &Parser,
    arena: &'a Arena,
    tree: &Tree<'a>,
    declarations: &[u32],
    sink: &mut Sink<'a>,
) -> Result<Ranges<'a>, Error> {
    let (main, kernel) = (tree.linked, parser.selected_kernel()?);
    let mut stretches = arena.list(Region::Other);
    stretches.reserve(declarations.len())?;
    let mut tokens = 0;
    for &index in declarations {
        let (value, _) = Declaration { tree, index }.written();
        tokens += value.extent().len() + 1;
        stretches.push(value.span())?;
    }
    let source = main.tape.source();
    let tape = scan::tokenize_ranges(kernel, arena, source, parser.idents, &stretches, tokens)?;

    // Nearly any error here was one on the main tape too, and is not reported twice.
    let notice = &mut |index: u32| {
        let tag = tape.tag(index);
        let is_same =
            |old: u32| main.tape.tag(old) == tag && (!tag.is_closer() || main.is_stray(old));
        let is_known = main.tape.find(tape.start(index)).is_some_and(is_same);
        match explain::token(&tape, index) {
            Some(new) if new.severity() == Severity::Error && !is_known => sink.report(new),
            _ => Ok(()),
        }
    };
    let (region, max_depth) = (Region::RangeLinks, parser.max_depth);
    let linked = arena.alloc(kernel.run(Link { arena, region, tape, max_depth, notice })?)?;

    let firsts = arena.filled(Region::Other, declarations.len() + 1, 0)?;
    for (first, end) in
        firsts[1..].iter_mut().zip(memchr::memchr_iter(Tag::End.byte(), tape.tags()))
    {
        *first = end as u32 + 1;
    }
    Ok(Ranges { linked, firsts })
}
