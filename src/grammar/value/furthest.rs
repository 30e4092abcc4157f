//! How far a search came before it failed, and what it would have taken there.

use alloc::vec::Vec;
use core::ops::Range;

use super::node::{GrammarNode, NodeId, Shape};
use crate::grammar::cursor::span_at;
use crate::tree::Values;

/// Stands for the end of the input or of a block among the nodes that were expected.
pub const END: NodeId = NodeId::MAX;

/// The last place at which something did not match, and all that was tried there.
#[derive(Default)]
pub struct Furthest {
    pub at: u32,
    /// In ascending order.
    tried: Vec<NodeId>,
}

impl Furthest {
    pub fn note(&mut self, at: u32, node: NodeId) {
        if at > self.at {
            self.at = at;
            self.tried.clear();
        }
        if at == self.at {
            insert(&mut self.tried, node);
        }
    }

    /// The bytes of the token at that place.
    pub fn span(&self, values: Values<'_>) -> Range<usize> {
        span_at(values, self.at.max(values.start))
    }

    /// The nodes that could have started at that place. A node that `is_shown` rejects gives way to
    /// those that it can start with, down to terms and blocks.
    pub fn expected(
        &self,
        nodes: &[GrammarNode],
        is_shown: impl Fn(&GrammarNode) -> bool,
    ) -> Vec<NodeId> {
        let (mut pending, mut opened, mut shown) = (self.tried.clone(), Vec::new(), Vec::new());
        while let Some(id) = pending.pop() {
            let node = nodes.get(id as usize).filter(|node| !is_shown(node));
            match node.map(|node| &node.shape) {
                None | Some(Shape::Term(_) | Shape::Block { .. }) => shown.push(id),
                _ if !insert(&mut opened, id) => {}
                Some(Shape::Sequence(items)) => {
                    let may_be_empty =
                        |&&item: &&NodeId| nodes[item as usize].starts.may_be_empty();
                    pending.extend(
                        items.iter().take(items.iter().take_while(may_be_empty).count() + 1),
                    );
                }
                Some(shape) => pending.extend(shape.operands()),
            }
        }
        shown
    }
}

/// Adds `id` to an ascending list, and tells whether it was new.
fn insert(ids: &mut Vec<NodeId>, id: NodeId) -> bool {
    ids.binary_search(&id).inspect_err(|&index| ids.insert(index, id)).is_err()
}
