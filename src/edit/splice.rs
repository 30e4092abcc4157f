//! One change to the text, and the order in which changes are made.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;

use super::positions::Positions;
use crate::error::{Error, ErrorKind};

/// What a call does with its target.
#[derive(Clone, Copy, PartialEq)]
pub enum EditAction {
    Before,
    Replace,
    After,
}

impl EditAction {
    /// The positions that the new text takes, if the target has those of `target`.
    pub fn range(self, target: Range<usize>) -> Range<usize> {
        match self {
            EditAction::Before => target.start..target.start,
            EditAction::Replace => target,
            EditAction::After => target.end..target.end,
        }
    }

    pub fn order_among_items(self) -> Order {
        match self {
            EditAction::Before => Order::BeforeItem,
            EditAction::Replace => Order::Replacement,
            EditAction::After => Order::AfterItem,
        }
    }
}

/// New text in the place of a range of positions.
#[derive(Clone)]
pub struct Splice {
    pub range: Range<usize>,
    pub text: Cow<'static, str>,
    pub order: Order,
    pub content: Content,
}

/// The order of splices that start at one position. What belongs to the text before it comes first.
/// Among equals, the order of the calls decides.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Order {
    BeforeEmptyList,
    /// The replacement of a list that has no values.
    EmptyList,
    AfterValue,
    Terminator,
    AfterItem,
    Appended,
    BeforeItem,
    BeforeValue,
    /// The replacement of the prelude of `{}`, which comes after what is put before that rule.
    EmptyPrelude,
    AfterEmptyPrelude,
    Dropped,
    Replacement,
}

/// What the text of a splice is.
#[derive(Clone, Copy)]
pub enum Content {
    /// Rules and declarations. The last one may still need a `;`.
    Items { is_unfinished: bool },
    /// What ends the item before it, so that another can follow.
    Terminator,
    /// Nothing, in the place of text that is not in the tree.
    Dropped,
    /// Whitespace and comments in the place of the same, perhaps within the head of this entry.
    Trivia { entry: Option<u32> },
    /// One URL in the place of another, in the head of this entry.
    Url { entry: u32 },
    /// Any other change to the head of this entry.
    Values { entry: u32, is_top_level: bool },
}

impl Splice {
    /// The entry whose head it changes. The head of a declaration is all of it, and that of a rule is
    /// what comes before its `{` or `;`.
    pub fn entry(&self) -> Option<u32> {
        match self.content {
            Content::Trivia { entry } => entry,
            Content::Url { entry } | Content::Values { entry, .. } => Some(entry),
            Content::Items { .. } | Content::Terminator | Content::Dropped => None,
        }
    }
}

/// `splices` in the order of the text, without those that others make needless.
pub fn arrange<'s>(
    splices: &'s [Splice],
    positions: &Positions<'_>,
) -> Result<Vec<&'s Splice>, Error> {
    let mut sorted = Vec::from_iter(splices);
    sorted.sort_by_key(|splice| (splice.range.start, splice.order));

    let mut arranged: Vec<&Splice> = Vec::with_capacity(sorted.len());
    for splice in sorted {
        if let Some(last) = arranged.last() {
            if is_needless(last, splice) {
                continue;
            } else if overlap(last, splice, positions) {
                let [first, second] = [last, splice].map(|it| positions.offset(it.range.start));
                let message = format_args!("the edits at bytes {first} and {second} overlap");
                return Err(Error::of_edit(ErrorKind::OverlappingEdits, message));
            }
        }
        arranged.push(splice);
    }
    Ok(arranged)
}

/// Whether `last` has already done what `next` would.
fn is_needless(last: &Splice, next: &Splice) -> bool {
    let is_inside = next.range.start < last.range.end;
    let is_adjacent = next.range.start == last.range.end;
    match (last.content, next.content) {
        (Content::Terminator, Content::Terminator) => is_adjacent,
        // The item that was to be ended is gone.
        (Content::Items { is_unfinished: false }, Content::Terminator) => is_inside || is_adjacent,
        (_, Content::Terminator | Content::Dropped) => is_inside,
        (Content::Dropped, Content::Trivia { .. }) => is_inside,
        _ => false,
    }
}

fn overlap(last: &Splice, next: &Splice, positions: &Positions<'_>) -> bool {
    // A value that is put at the very start or end of an item is inside it all the same.
    let holds = |outer: &Splice, inner: &Splice| {
        let first = inner.entry().map(|entry| positions.tree.entry(entry).first as usize);
        matches!(outer.content, Content::Items { .. })
            && first.is_some_and(|first| outer.range.contains(&first))
    };
    let is_same_empty_list = matches!(last.order, Order::EmptyList | Order::EmptyPrelude)
        && next.order == last.order
        && next.range == last.range;
    next.range.start < last.range.end
        || holds(last, next)
        || holds(next, last)
        || is_same_empty_list
}
