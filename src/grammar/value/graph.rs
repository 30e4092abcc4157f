//! The nodes of grammars while they are being compiled, with the productions that have a name.

use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::format;
use alloc::vec::Vec;

use super::node::{GrammarNode, NodeId, Shape};
use super::starts::Starts;

#[derive(Clone, Default)]
pub struct Graph {
    pub nodes: Vec<GrammarNode>,
    named: BTreeMap<(Names, Box<str>), NodeId>,
    /// The productions that have a node but no body yet.
    pub undefined: Vec<Reference>,
}

/// Whose names a text uses. One graph can hold a caller's `<color>` and that of the standards.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Names {
    Callers,
    Standard,
}

/// A production, and where it was first named.
#[derive(Clone)]
pub struct Reference {
    pub names: Names,
    pub name: Box<str>,
    pub node: NodeId,
    pub within: Option<Box<str>>,
    pub offset: usize,
}

impl Graph {
    pub fn add(&mut self, name: &str, shape: Shape) -> NodeId {
        self.nodes.push(GrammarNode { shape, name: name.into(), starts: Starts::NOTHING });
        self.nodes.len() as NodeId - 1
    }

    /// The one node of the production `name`, which is named at `offset` of the one `within`.
    pub fn reference(
        &mut self,
        names: Names,
        name: &str,
        within: Option<&str>,
        offset: usize,
    ) -> NodeId {
        let key = (names, name.into());
        if let Some(&node) = self.named.get(&key) {
            return node;
        }
        let node = self.add(&format!("<{name}>"), Shape::Sequence(Vec::new()));
        self.named.insert(key, node);
        let within = within.map(Box::from);
        self.undefined.push(Reference { names, name: name.into(), node, within, offset });
        node
    }

    /// Works out what each node from the index `first` on can start with. Productions may form
    /// cycles, so a node is looked at again whenever the set of one of its children has grown.
    pub fn find_starts(&mut self, first: usize) {
        let ids = first as NodeId..self.nodes.len() as NodeId;
        let mut edges: Vec<(NodeId, NodeId)> = Vec::new();
        for parent in ids.clone() {
            edges.extend(self.children(parent).iter().map(|&child| (child, parent)));
        }
        edges.sort_unstable();
        let mut pending = Vec::new();
        for turn in ids {
            pending.push(turn);
            while let Some(id) = pending.pop() {
                let starts = self.starts_from_children(id);
                if core::mem::replace(&mut self.nodes[id as usize].starts, starts) != starts {
                    let from_child = &edges[edges.partition_point(|&(child, _)| child < id)..];
                    let parents = from_child.iter().take_while(|&&(child, _)| child == id);
                    // The nodes after this turn will have their own.
                    pending.extend(parents.map(|edge| edge.1).filter(|&parent| parent <= turn));
                }
            }
        }
    }

    fn children(&self, id: NodeId) -> &[NodeId] {
        self.nodes[id as usize].shape.operands()
    }

    fn starts_from_children(&self, id: NodeId) -> Starts {
        let mut children = self.children(id).iter().map(|&it| self.nodes[it as usize].starts);
        let any = children.clone().fold(Starts::NOTHING, |all, child| all | child);
        match &self.nodes[id as usize].shape {
            Shape::Term(term) => term.starts(),
            Shape::Block { function: Some(name), .. } => Starts::function(name.chars()),
            Shape::Block { opener, .. } => Starts::tags(opener.bit()),
            Shape::Sequence(_) => children.fold(Starts::EMPTY, |so_far, child| {
                if so_far.may_be_empty() { so_far.with_empty(false) | child } else { so_far }
            }),
            Shape::AllOf(_) => any.with_empty(children.all(Starts::may_be_empty)),
            Shape::Repeat { min: 0, .. } => any.with_empty(true),
            Shape::NonEmpty(_) => any.with_empty(false),
            Shape::AnyOf(_) | Shape::OneOf(_) | Shape::Repeat { .. } => any,
        }
    }
}
