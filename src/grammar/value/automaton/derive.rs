//! Works out one transition: given all the ways in which a grammar can have matched so far, it
//! finds those that also take the next token.
//!
//! A way is a stack of the nodes that are under way, each with its progress. After `rgb(1` it is
//! about this, with the top last:
//!
//! ```text
//! <line-width> || <color>   has its second operand
//! rgb( … )                  needs its `)`
//! <number>#{3}              has one item
//! ```
//!
//! A block is on the stack like any other node, so a state knows which blocks are open. All stacks are
//! made here, once for each transition. A run of the automaton only follows the numbers of states.
//!
//! To find what follows a way, the token is *offered* to whatever may come next in the node on top.
//! An offer goes down through the grammar until it meets a term or a block. If that takes the
//! token, the stack as it then stands is a new way. Every offer also answers one question: can this
//! part be *empty* here, that is, succeed without taking any token? If so, the token is offered to
//! the part after it too, and if the whole node can end, to the node below it on the stack.
//!
//! Take the grammar `a? b | a c`, the token `a`, and the way that has taken no token yet:
//!
//! ```text
//! offered to   takes it   new way                  can be empty
//! a?           yes        `a? b` has one item      yes, so the offer goes on
//! b            no                                  no, so this alternative is done
//! a            yes        `a c` has one item       no
//! ```
//!
//! The next state is the set of those two ways. The token `b` will keep the first, and `c` the
//! second. This is Brzozowski's derivative of a grammar by a token, hence the name of this file.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::class::TokenClass;
use crate::grammar::value::node::{GrammarNode, NodeId, Round, Shape};
use crate::grammar::value::starts::Starts;
use crate::grammar::value::subject::Subject;
use crate::grammar::value::term::Term;
use crate::scan::Tag;
use crate::token::Token;

/// The number of a stack in [`Stacks`].
pub type StackId = u32;
/// The stack with nothing on it: the whole grammar has matched.
pub const MATCHED: StackId = u32::MAX;

/// The top of a stack.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StackTop {
    below: StackId,
    node: NodeId,
    /// How far `node` has come. What the number means depends on its shape, and the general matcher in
    /// `search.rs` counts in the same way:
    ///
    /// | Shape | Progress |
    /// |---|---|
    /// | A sequence | The index of the next item |
    /// | `&&` and `\|\|` | A bit for each operand that has matched |
    /// | A repetition | A [`Round`]: the items so far, and whether a comma came last |
    /// | A block | 1 once its contents have matched |
    progress: u32,
}

/// Gives equal stacks the same number.
#[derive(Clone, Default)]
pub struct Stacks {
    tops: Vec<StackTop>,
    ids: BTreeMap<StackTop, StackId>,
}

impl Stacks {
    pub fn len(&self) -> usize {
        self.tops.len()
    }

    pub fn push(&mut self, below: StackId, node: NodeId, progress: u32) -> StackId {
        let top = StackTop { below, node, progress };
        *self.ids.entry(top).or_insert_with(|| {
            self.tops.push(top);
            self.tops.len() as StackId - 1
        })
    }
}

/// What came before a token, as far as commas care.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Preceding {
    /// The start of the input or of a block.
    Start,
    Comma,
    Other,
}

/// What a derivation has found.
#[derive(Default)]
pub struct Successors {
    /// The ways that take the component value at the token as a whole, or that close a block with
    /// it.
    pub after_value: Vec<StackId>,
    /// The ways that enter the block that the token opens.
    pub inside_block: Vec<StackId>,
    /// Whether the grammar can have matched before the token.
    pub is_complete: bool,
    /// The terms that the token's class does not settle.
    pub questions: Vec<NodeId>,
    /// Whether a way needs the general matcher.
    pub is_too_hard: bool,
}

/// The work on one transition: the token that is being offered, and what has taken it so far.
pub struct Derivation<'d, 'a, 's> {
    nodes: &'d [GrammarNode],
    stacks: &'d mut Stacks,
    subject: &'d mut Subject<'a, 's>,
    at: u32,
    /// There is none at the end of the input or of a block.
    token: Option<Token<'a>>,
    starts: Starts,
    class: TokenClass,
    preceding: Preceding,
    /// Whether a term that the class does not settle is tried on the token. If not, the term is only
    /// noted in [`Successors::questions`], and the offer goes on past it if it could ever be empty.
    /// That finds every question that any token of the class can raise.
    pub answers_questions: bool,
    found: Successors,
}

impl<'d, 'a, 's> Derivation<'d, 'a, 's> {
    pub fn new(
        nodes: &'d [GrammarNode],
        stacks: &'d mut Stacks,
        subject: &'d mut Subject<'a, 's>,
        (at, class): (u32, TokenClass),
        preceding: Preceding,
    ) -> Self {
        let token = subject.token(at);
        Derivation {
            nodes,
            stacks,
            subject,
            at,
            token,
            starts: Starts::of_token(token),
            class,
            preceding,
            answers_questions: false,
            found: Successors::default(),
        }
    }

    /// Offers the token to each of `ways`.
    pub fn successors(mut self, ways: &[StackId]) -> Successors {
        for &way in ways {
            // Each node that can end here lets the one below it go on.
            let mut stack = way;
            while stack != MATCHED {
                let StackTop { below, node, progress } = self.stacks.tops[stack as usize];
                if !self.resume(node, progress, below) {
                    break;
                }
                stack = below;
            }
            self.found.is_complete |= stack == MATCHED;
        }
        self.found
    }

    /// Offers the token to `child`, and tells whether the child can be empty here.
    ///
    /// `progress` is how far `parent` will have come after the child. It is `None` if the child is the
    /// last thing that the parent needs. The parent then stays off the stack, so that ways which differ
    /// only in finished nodes are one way.
    ///
    /// The recursion is as deep as the grammar nests before its first token.
    fn offer(
        &mut self,
        child: NodeId,
        parent: NodeId,
        progress: Option<u32>,
        below: StackId,
    ) -> bool {
        let node = &self.nodes[child as usize];
        // This is a short cut: a child that can be empty allows every token, so this one cannot.
        if !node.starts.allows(self.starts) {
            return false;
        }
        let stack = progress.map_or(below, |progress| self.stacks.push(below, parent, progress));
        match &node.shape {
            Shape::Term(term) => self.term(child, term, stack),
            Shape::Block { opener, function, .. } => {
                let is_named = |token: Token<'_>| {
                    function.as_ref().is_none_or(|it| token.name(0, 1).eq_ignore_ascii_case(it))
                };
                if self.token.is_some_and(|token| token.tag() == *opener && is_named(token)) {
                    self.found.inside_block.push(self.stacks.push(stack, child, 0));
                }
                false
            }
            _ => self.resume(child, 0, stack),
        }
    }

    /// Offers the token to what can come next in the node `id`, and tells whether that can also end
    /// before the token. It has the same cases as `GrammarSearch::expand`.
    fn resume(&mut self, id: NodeId, progress: u32, below: StackId) -> bool {
        match self.nodes[id as usize].shape {
            Shape::Sequence(ref items) => (progress as usize..items.len()).all(|index| {
                let next = (index + 1 < items.len()).then_some(index as u32 + 1);
                self.offer(items[index], id, next, below)
            }),
            Shape::OneOf(ref choices) => {
                let mut can_be_empty = false;
                for &choice in choices {
                    can_be_empty |= self.offer(choice, id, None, below);
                }
                can_be_empty
            }
            Shape::NonEmpty(item) => {
                self.offer(item, id, None, below);
                false
            }
            Shape::AnyOf(ref operands) => {
                // `||` can end once any operand has matched, even if that was empty.
                let can_be_empty = self.offer_to_unmatched(id, operands, progress, below);
                progress != 0 || can_be_empty != 0
            }
            Shape::AllOf(ref operands) => {
                // An operand that is left out could count as empty at any place, which would make many
                // ways that mean the same. So operands count as empty only in their order. In
                // `a? && b? && c`, after `c`, first `a?` is empty, then `b?`, and the node can end.
                // That misses nothing, unless an operand is empty only at some places, as a comma is.
                let depends_on_place =
                    |&it: &NodeId| self.nodes[it as usize].starts == Starts::ANYTHING;
                self.found.is_too_hard |= operands.iter().any(depends_on_place);
                let mut matched = progress;
                loop {
                    let can_be_empty = self.offer_to_unmatched(id, operands, matched, below);
                    let first_unmatched = matched.trailing_ones();
                    if can_be_empty & (1 << first_unmatched) == 0 {
                        break;
                    }
                    matched |= 1 << first_unmatched;
                }
                matched.count_ones() as usize == operands.len()
            }
            Shape::Repeat { item, min, max, comma } => {
                let mut round = Round::of(progress);
                let mut can_end = false;
                // Each turn offers the token to one item or comma. There is another turn only if
                // that can be empty.
                loop {
                    can_end |= round.may_end(min);
                    let (child, next, may_be_empty) = match comma.filter(|_| round.awaits_comma()) {
                        _ if round.count == max => return can_end,
                        // The first item was empty, and a list does not start with a comma.
                        Some(_) if progress == 0 => return can_end,
                        Some(comma) => (comma, round.state_after_comma(), true),
                        None => {
                            (item, round.state_after_item(min, max), round.item_may_be_empty(min))
                        }
                    };
                    round = Round::of(next);
                    let is_empty =
                        self.offer(child, id, (round.count < max).then_some(next), below);
                    if !(is_empty && may_be_empty) {
                        return can_end;
                    }
                }
            }
            Shape::Block { inside, .. } => {
                // The progress is 1 once the contents have matched, and only the closer is left.
                if progress == 1 || self.offer(inside, id, Some(1), below) {
                    if self.class == TokenClass::CLOSER {
                        self.found.after_value.push(below);
                    }
                    // The end of the input closes all blocks at once.
                    self.found.is_too_hard |= self.class == TokenClass::END;
                }
                false
            }
            // The only term on a stack is a comma that was just taken. It stays there for one token, to
            // make sure that something follows it.
            Shape::Term(_) => self.token.is_some(),
        }
    }

    /// Offers the token to the `operands` of `&&` or `||` that are not in the set `matched`. Gives
    /// the set of those that can be empty.
    fn offer_to_unmatched(
        &mut self,
        id: NodeId,
        operands: &[NodeId],
        matched: u32,
        below: StackId,
    ) -> u32 {
        let mut empty = 0;
        for (bit, &operand) in operands.iter().enumerate().filter(|it| matched >> it.0 & 1 == 0) {
            // After its last operand the node has matched, and so does not go on the stack.
            let next =
                Some(matched | 1 << bit).filter(|it| (it.count_ones() as usize) < operands.len());
            empty |= u32::from(self.offer(operand, id, next, below)) << bit;
        }
        empty
    }

    /// Offers the token to a term, and tells whether that is empty here.
    fn term(&mut self, id: NodeId, term: &Term, mut stack: StackId) -> bool {
        let tag = self.token.map_or(Tag::End, Token::tag);
        let is_taken = match term {
            // A comma of the grammar is left out where it would come first, last or after another
            // comma (Values 4, section 2.1). So `a?, b?` takes `a`, `b` and `a, b`, but not `a,`.
            Term::Comma if self.preceding != Preceding::Other || self.token.is_none() => {
                return true;
            }
            Term::Comma => {
                stack = self.stacks.push(stack, id, 0);
                tag == Tag::Comma
            }
            // The comma between the items of `#` is left out only after an item that ended in one.
            Term::ListComma if self.preceding == Preceding::Comma => return true,
            // These take several component values at once.
            Term::AnPlusB { .. } | Term::Sum(_) | Term::Selectors(_) => {
                self.found.is_too_hard = true;
                false
            }
            _ if self.answers_questions || self.class.settles(term, tag) => {
                let end = self.subject.matches(term, self.at);
                if end == Some(self.at) {
                    return true;
                }
                end.is_some()
            }
            _ => {
                if !self.found.questions.contains(&id) {
                    self.found.questions.push(id);
                }
                return self.nodes[id as usize].starts.may_be_empty();
            }
        };
        if is_taken {
            self.found.after_value.push(stack);
        }
        false
    }
}
