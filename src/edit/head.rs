//! Checks that a declaration or a rule whose values were edited is still what it was.
//!
//! Values that are harmless alone may not be so together with those beside them: `important` after
//! a `!`, or a `{}` beside any other value, which makes a declaration a rule. Rather than list such
//! cases, this writes the edited head and parses it. The head of a declaration is all of it, and that
//! of a rule is what comes before its `{` or `;`.

use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use super::splice::{Content, Splice};
use super::target::covers;
use super::{assemble, gaps, refusal, text};
use crate::arena::Arena;
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::layout::Tree;
use crate::tree::{Declaration, Rule};

/// The positions of the head of the entry at `index`.
pub fn range(positions: &Positions<'_>, index: u32) -> Range<usize> {
    let entry = positions.tree.entry(index);
    if entry.is_declaration() {
        positions.range(gaps::extent_of(positions.tree, index))
    } else {
        positions.range(entry.first..entry.stop)
    }
}

/// Checks each head that `splices`, which are in order, could spoil.
pub fn check_all(positions: &Positions<'_>, splices: &[&Splice]) -> Result<(), Error> {
    let in_heads = Vec::from_iter(splices.iter().copied().filter(|it| it.entry().is_some()));
    let mut arena = Arena::new();
    in_heads.chunk_by(|a, b| a.entry() == b.entry()).try_for_each(|splices| {
        arena.reset();
        check(&arena, positions, splices)
    })
}

/// Checks `splice` at once if it replaces a whole value or prelude, so that its call can fail. Any
/// other must wait for the rest of the edits of its head.
pub fn check_early(positions: &Positions<'_>, splice: &Splice) -> Result<(), Error> {
    let (Content::Values { entry: index, .. }, tree) = (splice.content, positions.tree) else {
        return Ok(());
    };
    let values = match tree.entry(index).is_declaration() {
        true => Declaration { tree, index }.written().0,
        false => Rule::at(tree, index).prelude().trim(),
    };
    if values.start == values.end || covers(splice.range.clone(), positions.range(values.extent()))
    {
        check(&Arena::new(), positions, &[splice])?;
    }
    Ok(())
}

/// Checks the head that all of `splices` are in. Comments and URLs alone cannot spoil it.
fn check(arena: &Arena, positions: &Positions<'_>, splices: &[&Splice]) -> Result<(), Error> {
    let Some((index, is_top_level)) = splices.iter().find_map(|splice| match splice.content {
        Content::Values { entry, is_top_level } => Some((entry, is_top_level)),
        _ => None,
    }) else {
        return Ok(());
    };
    let (tree, old) = (positions.tree, Shape::of(positions.tree, index));
    let mut css = assemble::assemble(positions, range(positions, index), splices).text;
    let block = if old.has_block { "{}" } else { "" };
    css.push_str(block);

    let new = text::parse_items(arena, &css, tree.read_as.idents, is_top_level)?.0.tree;
    let tokens = new.linked.tape.skip_trivia(0)..new.end - block.len() as u32;
    let is_whole = matches!(new.entries, [only] if (only.first..only.stop) == tokens);
    let reason = match is_whole.then(|| Shape::of(new, 0)) {
        Some(new) if new == old => return Ok(()),
        Some(new) if Shape { is_important: old.is_important, ..new } == old => {
            "the new value would make the declaration important; replace the whole declaration"
        }
        _ if old.is_declaration => "with the new value this would not be one declaration",
        _ => "with the new prelude this would not be one rule of the same kind",
    };
    Err(refusal(positions.offset(splices[0].range.start), reason))
}

/// What an edit of values must not change about an entry.
#[derive(Clone, Copy, PartialEq)]
struct Shape {
    is_declaration: bool,
    is_important: bool,
    is_at_rule: bool,
    has_block: bool,
}

impl Shape {
    fn of(tree: &Tree<'_>, index: u32) -> Shape {
        let entry = tree.entry(index);
        Shape {
            is_declaration: entry.is_declaration(),
            is_important: entry.is_declaration() && Declaration { tree, index }.is_important(),
            is_at_rule: tree.first_token(index).tag() == Tag::AtKeyword,
            has_block: tree.stops_at(entry, Tag::OpenCurly),
        }
    }
}
