//! A pass over the rules and declarations of a tree that hands a state from each rule to its block.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use super::layout::Tree;
use super::{Block, Declaration, Item, Rule};

/// Visits each rule and declaration at any depth, in source order, with the state of the block that
/// it stands in. [`Block::descend`] makes one.
///
/// A node does not know its parent, so this is how to carry something down to it, such as what `&`
/// stands for. Unlike a [`Walk`](super::Walk), it does not look at values. It does not recurse.
///
/// ```
/// use simdcss::{Item, Rule};
///
/// let arena = simdcss::Arena::new();
/// let sheet = simdcss::parse_stylesheet(&arena, "@media print { a { top: 0 } } b { left: 0 }")?;
/// let (mut descent, mut conditional) = (sheet.contents().descend(false), Vec::new());
/// while let Some((item, &mut is_in_media)) = descent.advance() {
///     match item {
///         Item::Rule(Rule::At(rule)) if rule.name() == "media" => descent.set_inside(true),
///         Item::Declaration(declaration) if is_in_media => conditional.push(declaration.name()),
///         _ => {}
///     }
/// }
/// assert_eq!(conditional, ["top"]);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone)]
pub struct Descent<'a, S> {
    tree: &'a Tree<'a>,
    /// The entries that are left.
    entries: Range<u32>,
    /// The outermost block, and then each rule that is open: the entry after all that it contains, and the
    /// state inside it. The rule that was visited last is already among them.
    open: Vec<(u32, S)>,
    /// The place in `open` of the block that the last item stands in.
    depth: usize,
}

impl<'a> Block<'a> {
    /// Starts a pass over its rules and declarations at any depth. `state` is that of this block.
    #[inline]
    pub fn descend<S: Copy>(self, state: S) -> Descent<'a, S> {
        let open = Vec::from([(u32::MAX, state)]);
        Descent { tree: self.tree, entries: self.entries(), open, depth: 0 }
    }
}

impl<'a, S: Copy> Descent<'a, S> {
    /// The next rule or declaration, and the state of its block. A change to that state holds for the
    /// later items of that block.
    ///
    /// The block of a rule starts with a copy of the state that is given here, as it is before any change,
    /// unless [`set_inside`](Self::set_inside) replaces it.
    #[inline(always)]
    pub fn advance(&mut self) -> Option<(Item<'a>, &mut S)> {
        let (tree, index) = (self.tree, self.entries.next()?);
        while self.open.pop_if(|(end, _)| *end <= index).is_some() {}
        self.depth = self.open.len() - 1;
        let entry = tree.entry(index);
        let item = if entry.is_declaration() {
            Item::Declaration(Declaration { tree, index })
        } else {
            self.open.push((entry.sibling(index), self.open[self.depth].1));
            Item::Rule(Rule::at(tree, index))
        };
        Some((item, &mut self.open[self.depth].1))
    }

    /// Sets the state for the block of the rule that was just visited. After a declaration it does nothing.
    #[inline(always)]
    pub fn set_inside(&mut self, state: S) {
        if let Some((_, inside)) = self.open.get_mut(self.depth + 1) {
            *inside = state;
        }
    }

    /// How many rules are around the item that was just visited, within the block where the pass began.
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }
}

impl<S> fmt::Debug for Descent<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Descent").field("depth", &self.depth).finish_non_exhaustive()
    }
}
