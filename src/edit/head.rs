//! Checks that a declaration or a rule whose values were edited is still what it was.
//!
//! Values that are harmless alone may not be so together with those beside them: `important` after
//! a `!`, or a `{}` beside any other value, which makes a declaration a rule. Rather than list such
//! cases, this writes the edited head and parses it. The head of a declaration is all of it, and that
//! of a rule is what comes before its `{` or `;`.

use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use super::splice::{Content, Order, Splice};
use super::target::covers;
use super::{Editor, assemble, refusal, text};
use crate::arena::Arena;
use crate::error::Error;
use crate::scan::Tag;
use crate::tree::layout::{Entry, Tree};
use crate::tree::{Declaration, Rule};

/// The positions of the parts of a head.
#[derive(Clone)]
pub struct Head {
    pub all: Range<usize>,
    /// Where values may be: the prelude, or from the colon up to any `!important`.
    pub room: Range<usize>,
    /// The values that it has, without the whitespace around them.
    pub values: Range<usize>,
}

impl Head {
    fn of(positions: &Positions<'_>, index: u32) -> Head {
        let (tree, tape) = (positions.tree, positions.tape());
        let Entry { first, stop, .. } = tree.entry(index);
        if !tree.entry(index).is_declaration() {
            let prelude = Rule::at(tree, index).prelude();
            let ranges = [first..stop, prelude.extent(), prelude.trim().extent()];
            let [all, room, values] = ranges.map(|tokens| positions.range(tokens));
            return Head { all, room, values };
        }
        let declaration = Declaration { tree, index };
        let (all, (values, is_important)) =
            (positions.range(declaration.extent()), declaration.written());
        let after_colon = positions.of(tape.skip_trivia(first + 1) + 1, first);
        let end = if is_important { tape.skip_trivia(values.end) as usize } else { all.end };
        Head { all, room: after_colon..end, values: positions.range(values.extent()) }
    }
}

impl Editor<'_> {
    /// The head of the entry at `index`. Finding it may read all of its tokens, so a long one is
    /// remembered: it may get as many edits as it has tokens.
    pub(super) fn head(&mut self, index: u32) -> Head {
        const LONG: u32 = 64;
        let (entry, find) = (self.root.tree.entry(index), || Head::of(&self.positions, index));
        if entry.stop - entry.first < LONG {
            return find();
        }
        self.long_heads.entry(index).or_insert_with(find).clone()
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

/// Checks `splice` at once if it replaces all the values of `head`, so that its call can fail. Any
/// other must wait for the rest of the edits of that head.
pub fn check_early(positions: &Positions<'_>, head: Head, splice: &Splice) -> Result<(), Error> {
    let replaces_all = match splice.order {
        Order::EmptyList | Order::EmptyPrelude => head.values.is_empty(),
        Order::Replacement => covers(splice.range.clone(), head.values),
        _ => false,
    };
    if replaces_all { check(&Arena::new(), positions, &[splice]) } else { Ok(()) }
}

/// Checks the head that all of `splices` are in. Comments and URLs alone cannot spoil it.
fn check(arena: &Arena, positions: &Positions<'_>, splices: &[&Splice]) -> Result<(), Error> {
    let Some((index, is_top_level)) = splices.iter().find_map(|splice| match splice.content {
        Content::Values { entry, is_top_level } => Some((entry, is_top_level)),
        _ => None,
    }) else {
        return Ok(());
    };
    let (tree, old) = (positions.tree, HeadShape::of(positions.tree, index));
    let mut css = assemble::assemble(positions, Head::of(positions, index).all, splices).text;
    let block = if old.has_block { "{}" } else { "" };
    css.push_str(block);

    let new = text::parse_items(arena, &css, tree.read_as.idents, is_top_level)?.0.tree;
    let tokens = new.linked.tape.skip_trivia(0)..new.end - block.len() as u32;
    let is_whole = matches!(new.entries, [only] if (only.first..only.stop) == tokens);
    let reason = match is_whole.then(|| HeadShape::of(new, 0)) {
        Some(new) if new == old => return Ok(()),
        Some(new) if HeadShape { is_important: old.is_important, ..new } == old => {
            "the new value would make the declaration important; replace the whole declaration"
        }
        _ if old.is_declaration => "with the new value this would not be one declaration",
        _ => "with the new prelude this would not be one rule of the same kind",
    };
    Err(refusal(positions.offset(splices[0].range.start), reason))
}

/// What an edit of values must not change about an entry.
#[derive(Clone, Copy, PartialEq)]
struct HeadShape {
    is_declaration: bool,
    is_important: bool,
    is_at_rule: bool,
    has_block: bool,
}

impl HeadShape {
    fn of(tree: &Tree<'_>, index: u32) -> HeadShape {
        let entry = tree.entry(index);
        HeadShape {
            is_declaration: entry.is_declaration(),
            is_important: entry.is_declaration() && Declaration { tree, index }.is_important(),
            is_at_rule: tree.first_token(index).tag() == Tag::AtKeyword,
            has_block: tree.stops_at(entry, Tag::OpenCurly),
        }
    }
}
