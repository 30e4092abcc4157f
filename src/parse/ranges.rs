//! Reads the values of `unicode-range` again, with range tokens allowed (section 5.5.11). All of
//! them go onto one second tape.

use core::ops::Range;

use super::links::link_all;
use super::{Parser, explain};
use crate::arena::{Arena, Region};
use crate::diagnostic::{Severity, Sink};
use crate::error::Error;
use crate::scan::{self, Tag};
use crate::tree::layout::{Entry, Linked, Ranges, ReadAs, Tree};
use crate::tree::{Declaration, Values};

/// Marks the `unicode-range` declarations among the `entries` of `input`, and reads their values.
pub fn read<'a>(
    parser: &Parser,
    arena: &'a Arena,
    input: Values<'a>,
    entries: &mut [Entry],
    sink: &mut Sink<'a>,
) -> Result<Option<&'a Ranges<'a>>, Error> {
    let (main, tape) = (input.linked, input.linked.tape);
    let [start, end] = tape.maybe_ranges.map(|offset| offset as usize);
    let (mut stretches, mut tokens) = (arena.list(Region::Other), 0);
    let before = entries.partition_point(|entry| tape.start(entry.stop) < start);
    for entry in entries[before..].iter_mut().take_while(|entry| tape.start(entry.first) <= end) {
        if entry.is_declaration() && main.token(entry.first).is_ident("unicode-range") {
            let (entries, read_as) = (&[*entry], ReadAs::block_contents(parser.idents));
            let tree = &Tree {
                linked: main,
                end: input.end,
                entries,
                ranges: None,
                read_as,
                parser_drops: None,
            };
            let value = Declaration { tree, index: 0 }.values();
            tokens += value.extent().len() + 1;
            stretches.push(value.span())?;
            entry.next += stretches.len() as u32;
        }
    }
    if stretches.is_empty() {
        return Ok(None);
    }
    tokenize(parser, arena, main, &stretches, tokens, sink).map(Some)
}

fn tokenize<'a>(
    parser: &Parser,
    arena: &'a Arena,
    main: &Linked<'a>,
    stretches: &[Range<usize>],
    tokens: usize,
    sink: &mut Sink<'a>,
) -> Result<&'a Ranges<'a>, Error> {
    let (kernel, source) = (main.tape.kernel, main.tape.source());
    let tape = &scan::tokenize_ranges(kernel, arena, source, parser.idents, stretches, tokens)?;

    // Nearly any error here was one on the main tape too, and is not reported twice.
    let notice = &mut |index: u32| {
        let tag = tape.tag(index);
        let is_same =
            |old: u32| main.tape.tag(old) == tag && (!tag.is_closer() || main.is_stray(old));
        let is_known = main.tape.find(tape.start(index)).is_some_and(is_same);
        match explain::token(tape, index) {
            Some(new) if new.severity() == Severity::Error && !is_known => sink.report(new),
            _ => Ok(()),
        }
    };
    let linked = link_all(arena, Region::RangeLinks, tape, parser.max_depth, notice)?;

    let firsts = arena.filled(Region::Other, stretches.len() + 1, 0)?;
    for (first, end) in
        firsts[1..].iter_mut().zip(memchr::memchr_iter(Tag::End.byte(), tape.tags()))
    {
        *first = end as u32 + 1;
    }
    Ok(arena.alloc(Ranges { linked, firsts })?)
}
