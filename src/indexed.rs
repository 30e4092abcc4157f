//! Turns handles into indices and back, for a binding whose host holds numbers and not references.
//!
//! A rule or a declaration has the index of its entry, and a token that of its place on its tape.
//! Parsing the same input again gives the same indices. This module is not promised to stay.

use core::ops::Range;

use crate::token::Token;
use crate::tree::{Block, Declaration, Node, Rule, Values};

/// The indices of all rules and declarations in `block`, at any depth.
#[inline]
pub fn entries(block: Block<'_>) -> Range<u32> {
    block.entries()
}

/// The rule or declaration at `index` in the tree that `block` is a part of.
#[inline(always)]
pub fn item(block: Block<'_>, index: u32) -> Node<'_> {
    let tree = block.tree;
    if tree.entry(index).is_declaration() {
        Node::Declaration(Declaration { tree, index })
    } else {
        Node::Rule(Rule::at(tree, index))
    }
}

/// A block that holds just this rule or declaration. A component value has none.
pub fn block_around(node: Node<'_>) -> Option<Block<'_>> {
    let (tree, index) = match node {
        Node::Rule(Rule::Qualified(rule)) => (rule.tree, rule.index),
        Node::Rule(Rule::At(rule)) => (rule.tree, rule.index),
        Node::Declaration(declaration) => (declaration.tree, declaration.index),
        Node::Value(_) => return None,
    };
    let entry = tree.entry(index);
    Some(Block::new(tree, index..entry.sibling(index), entry.first..tree.after(entry)))
}

/// The index of the rule or declaration that holds `url`.
#[cfg(feature = "edit")]
pub fn entry(url: crate::urls::Url<'_>) -> u32 {
    url.entry
}

/// The index of `token` on its tape.
#[inline]
pub fn index(token: Token<'_>) -> u32 {
    token.index
}

/// The indices of the tokens of `values` on their tape.
#[inline]
pub fn extent(values: Values<'_>) -> Range<u32> {
    values.extent()
}

/// Other `tokens` of the tape that `values` are on. They must be whole component values.
#[inline]
pub fn with_extent(values: Values<'_>, tokens: Range<u32>) -> Values<'_> {
    Values::new(values.linked, tokens)
}

/// All of the second tape of the tree of `block`, which holds the values of `unicode-range`.
pub fn range_tape(block: Block<'_>) -> Option<Values<'_>> {
    block.tree.ranges.map(|ranges| Values::new(ranges.linked, 0..ranges.linked.tape.end()))
}

/// Whether both lists are on one tape.
#[inline]
pub fn share_tape(one: Values<'_>, other: Values<'_>) -> bool {
    core::ptr::addr_eq(one.linked, other.linked)
}
