//! What a rule or a declaration takes from the rules around it.
//!
//! A node does not know its parent. So one pass over the tree notes a state for each node, and a
//! node finds its own by where it starts.

use simdcss::grammar::{Context, Nesting, SelectorParser, Validator, Validity};
use simdcss::{Error, Item, Node, Rule};

use crate::tree::{List, Root};

/// The state of the block that each rule and declaration stands in, in source order.
pub struct Surroundings<S>(Vec<(usize, S)>);

impl<S: Copy> Surroundings<S> {
    /// `top` is the state of the top level. `enter` takes the state that a rule stands in, and gives
    /// the one inside it.
    fn new<'a>(root: Root<'a>, mut top: S, mut enter: impl FnMut(&mut S, Rule<'a>) -> S) -> Self {
        let mut states = Vec::new();
        let block = match root {
            Root::List(list) => list.block(),
            Root::Node(node) => {
                states.push((node.span().start, top));
                let Node::Rule(rule) = node else { return Surroundings(states) };
                top = enter(&mut top, rule);
                rule.block()
            }
            Root::Nothing => None,
        };
        let Some(mut descent) = block.map(|block| block.descend(top)) else {
            return Surroundings(states);
        };
        while let Some((item, state)) = descent.advance() {
            states.push((item.span().start, *state));
            if let Item::Rule(rule) = item {
                let inside = enter(state, rule);
                descent.set_inside(inside);
            }
        }
        Surroundings(states)
    }

    /// The state for the rule or declaration of this tree that starts at the byte `start`.
    pub fn at(&self, start: usize) -> S {
        self.0[self.0.partition_point(|&(earlier, _)| earlier < start)].1
    }
}

/// Whether the top level is that of a stylesheet, and not that of a `style` attribute.
fn is_sheet(root: Root<'_>) -> bool {
    matches!(root, Root::List(List::Rules(_)) | Root::Node(Node::Rule(_)))
}

/// What `&` stands for in each rule.
pub fn nestings(root: Root<'_>) -> Surroundings<Nesting> {
    let top = if is_sheet(root) { Nesting::TOP_LEVEL } else { Nesting::STYLE_ATTRIBUTE };
    let mut parser = SelectorParser::new();
    Surroundings::new(root, top, |nesting, rule| parser.parse_rule(rule, *nesting).1)
}

/// The context in which to judge each declaration.
pub struct Contexts {
    /// An `Err` is an index into `limits`.
    states: Surroundings<Result<Option<Context>, usize>>,
    /// The error of each rule that passed a limit, and so could not be judged.
    limits: Vec<Error>,
}

impl Contexts {
    pub fn new(root: Root<'_>, validator: &mut Validator) -> Contexts {
        let top = if is_sheet(root) { validator.stylesheet() } else { validator.style_attribute() };
        let mut limits = Vec::new();
        let states = Surroundings::new(root, Ok(Some(top)), |state, rule| {
            let Ok(Some(context)) = state else { return *state };
            match validator.rule(context, rule).map_err(|rejection| rejection.into_error()) {
                Ok(inside) => Ok(Some(inside)),
                Err(None) => Ok(None),
                Err(Some(error)) => {
                    limits.push(error);
                    Err(limits.len() - 1)
                }
            }
        });
        Contexts { states, limits }
    }

    /// That of the declaration that starts at the byte `start`. There is none inside a rule that is
    /// not valid, and an error inside one that could not be judged.
    pub fn at(&self, start: usize) -> Result<Option<Context>, Error> {
        self.states.at(start).map_err(|index| self.limits[index].clone())
    }
}
