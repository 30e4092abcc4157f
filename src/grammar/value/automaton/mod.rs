//! A deterministic automaton for the standard grammars. It takes component values, and tells
//! whether they match at the cost of one table lookup a token. It is exact, or it hands over to
//! `search`.
//!
//! Its input is the `class` of each token, and its states are sets of ways in which the grammar can
//! have matched so far. All of it would be far too large, so `derive` works out each transition
//! when it is first needed. What is kept in `transitions` is thus a fact about a grammar and a
//! class, and never about a value.

mod class;
mod derive;
#[cfg(test)]
mod tests;
mod transitions;

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

pub use class::TokenClass;
use derive::{Derivation, MATCHED, Preceding, StackId, Stacks, Successors};
use transitions::{Action, STATE_COUNT, StateId, Transition, Transitions};

use super::explain::Expectation;
use super::node::{GrammarNode, NodeId, Shape};
use super::subject::Subject;
use crate::scan::Tag;
use crate::tree::Values;
use crate::tree::layout::Linked;

/// The state in which the grammar with the root `id` begins is this plus `id`.
const BEGINNINGS: StateId = STATE_COUNT / 2;
/// With more transitions or stacks than this it starts afresh, which bounds its memory to a
/// constant.
const MAX_SIZE: usize = 1 << 15;
const MAX_EXPECTATIONS: usize = 1024;
/// The most ways in one state. Only deep nesting in an ambiguous grammar has more.
const MAX_WAYS: usize = 64;
/// The most terms that one token is tried on: their answers must fit in place of a class.
const MAX_QUESTIONS: usize = TokenClass::COUNT.ilog2() as usize;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Ways {
    stacks: Vec<StackId>,
    preceding: Preceding,
    /// Whether these are all. If some were too hard to follow, a match is still a match, but a
    /// mismatch must be handed over.
    are_all: bool,
}

#[derive(Clone)]
enum AutomatonState {
    /// It is between two tokens.
    Ready(Ways),
    /// It needs to know which of these terms match.
    Asking(Vec<NodeId>),
}

#[derive(Clone, Default)]
pub struct Automaton {
    transitions: Transitions,
    states: Vec<AutomatonState>,
    /// For each of those, whether it is known to accept at the end. This is so much smaller than
    /// the table of transitions that it stays in the cache.
    is_final: Vec<bool>,
    ids: BTreeMap<Ways, StateId>,
    stacks: Stacks,
    /// What the general matcher has said about some of the transitions that reject.
    expectations: BTreeMap<DeadEnd, Expectation>,
}

/// A state, and a class of tokens that it rejects.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct DeadEnd(StateId, u32);

/// A state, and the token that comes next in it.
#[derive(Clone, Copy)]
struct Situation {
    state: StateId,
    at: u32,
    class: TokenClass,
}

impl Automaton {
    /// Whether all of `subject` matches the node `root`, unless only the general matcher can tell.
    /// `nodes` may grow from one call to the next, but must not change.
    pub fn run(
        &mut self,
        nodes: &[GrammarNode],
        root: NodeId,
        subject: &mut Subject<'_, '_>,
    ) -> Option<bool> {
        let answer = self.run_once(nodes, root, subject);
        if answer.is_some() || !self.is_full() {
            return answer;
        }
        // Earlier values may have filled it. To hand over for that reason would let them decide
        // whether a long value is refused.
        *self = Automaton::default();
        self.run_once(nodes, root, subject)
    }

    fn is_full(&self) -> bool {
        self.transitions.len().max(self.stacks.len()) > MAX_SIZE
    }

    #[inline]
    fn run_once(
        &mut self,
        nodes: &[GrammarNode],
        root: NodeId,
        subject: &mut Subject<'_, '_>,
    ) -> Option<bool> {
        let Values { linked, start, end } = subject.values;
        let (mut state, mut at) = (BEGINNINGS + root, start);
        loop {
            let (situation, known) = self.advance(linked, state, at, end);
            let Transition { action, target } = self.resolve(nodes, situation, known, subject);
            (state, at) = match action {
                Action::Advance => (target, situation.at + 1),
                Action::PassBlock => (target, linked.after_block(situation.at)),
                Action::Accept | Action::Reject => return Some(action == Action::Accept),
                Action::Ask | Action::HandOver => return None,
            };
        }
    }

    /// The same as [`run`](Self::run), but it gives up where it would have to learn a transition or
    /// ask a question.
    #[inline(always)]
    pub fn run_known(
        &self,
        root: NodeId,
        Values { linked, start, end }: Values<'_>,
    ) -> Option<bool> {
        match self.advance(linked, BEGINNINGS + root, start, end).1?.action {
            Action::Accept => Some(true),
            Action::Reject => Some(false),
            _ => None,
        }
    }

    /// The token at which the known transitions reject `values`, if they do, and how.
    pub fn dead_end(
        &self,
        root: NodeId,
        Values { linked, start, end }: Values<'_>,
    ) -> Option<(u32, DeadEnd)> {
        let (Situation { state, at, class }, last) =
            self.advance(linked, BEGINNINGS + root, start, end);
        (last?.action == Action::Reject).then_some((at, DeadEnd(state, class.0)))
    }

    pub fn expectation(&self, dead_end: DeadEnd) -> Option<&Expectation> {
        self.expectations.get(&dead_end)
    }

    pub fn set_expectation(&mut self, dead_end: DeadEnd, expectation: Expectation) {
        if self.expectations.len() == MAX_EXPECTATIONS {
            self.expectations.clear();
        }
        self.expectations.insert(dead_end, expectation);
    }

    /// Follows the known transitions from `state` and the token `at` for as long as they only
    /// advance. Gives where that ends, and the transition there if it is known.
    #[inline(always)]
    fn advance(
        &self,
        linked: &Linked<'_>,
        mut state: StateId,
        mut at: u32,
        end: u32,
    ) -> (Situation, Option<Transition>) {
        loop {
            // One whitespace token is too irregular to branch on. Any more have a transition.
            at += u32::from(linked.tape.tags()[at as usize] == Tag::Whitespace.byte());
            if at >= end {
                let situation = Situation { state, at: end, class: TokenClass::END };
                return match self.is_final.get(state as usize) {
                    Some(true) => {
                        (situation, Some(Transition { action: Action::Accept, target: 0 }))
                    }
                    _ => (situation, self.transitions.get(state, TokenClass::END.0)),
                };
            }
            let class = TokenClass::of(linked, at);
            match self.transitions.get(state, class.0) {
                Some(Transition { action: Action::Advance, target }) => {
                    (state, at) = (target, at + 1)
                }
                other => return (Situation { state, at, class }, other),
            }
        }
    }

    /// The transition in `situation`, with its question answered if it has one.
    fn resolve(
        &mut self,
        nodes: &[GrammarNode],
        situation: Situation,
        known: Option<Transition>,
        subject: &mut Subject<'_, '_>,
    ) -> Transition {
        let at = situation.at;
        let first = known.unwrap_or_else(|| self.learn(nodes, situation, None, subject));
        let Transition { action: Action::Ask, target: question } = first else { return first };
        let AutomatonState::Asking(terms) = &self.states[question as usize] else {
            unreachable!("the target of a question is a list of terms")
        };
        let answers = terms.iter().fold(0, |answers, &id| {
            let shape = &nodes[id as usize].shape;
            let is_match =
                matches!(shape, Shape::Term(term) if subject.matches(term, at).is_some());
            2 * answers + u32::from(is_match)
        });
        match self.transitions.get(question, answers) {
            Some(known) => known,
            None => self.learn(nodes, situation, Some((question, answers)), subject),
        }
    }

    /// Works out and stores the transition in `situation`, or else the one that follows when its
    /// question has been `answered` so.
    #[cold]
    fn learn(
        &mut self,
        nodes: &[GrammarNode],
        Situation { state, at, class }: Situation,
        answered: Option<(StateId, u32)>,
        subject: &mut Subject<'_, '_>,
    ) -> Transition {
        if self.is_full() {
            return Transition { action: Action::HandOver, target: 0 };
        }
        let tag = if class == TokenClass::END { Tag::End } else { subject.values.tape().tag(at) };
        if tag.is_trivia() {
            let stay = Transition { action: Action::Advance, target: state };
            self.transitions.insert(state, class.0, stay);
            return stay;
        }
        let beginning;
        let ways = match self.states.get(state as usize) {
            Some(AutomatonState::Ready(ways)) => ways,
            _ => {
                let stacks = [self.stacks.push(MATCHED, state - BEGINNINGS, 0)].into();
                beginning = Ways { stacks, preceding: Preceding::Start, are_all: true };
                &beginning
            }
        };
        let mut derivation =
            Derivation::new(nodes, &mut self.stacks, subject, (at, class), ways.preceding);
        derivation.answers_questions = answered.is_some();
        let mut found = derivation.successors(&ways.stacks);
        found.is_too_hard |= !ways.are_all;

        let (transition, (from, input)) =
            (self.transition(found, tag), answered.unwrap_or((state, class.0)));
        self.transitions.insert(from, input, transition);
        self.is_final.resize(self.states.len(), false);
        if let Some(is_final) = self.is_final.get_mut(from as usize) {
            *is_final |= transition.action == Action::Accept;
        }
        transition
    }

    /// The transition that leads to what was `found` at a token with this `tag`.
    fn transition(&mut self, found: Successors, tag: Tag) -> Transition {
        let Successors { after_value, inside_block, is_complete, questions, is_too_hard } = found;
        let stop = |action| Transition { action, target: 0 };
        // It cannot be both inside a block and after it. Inside is where the stricter ways are.
        let are_all = !is_too_hard && (after_value.is_empty() || inside_block.is_empty());
        let (action, mut stacks, preceding) =
            match (after_value.is_empty(), inside_block.is_empty()) {
                _ if questions.len() > MAX_QUESTIONS => return stop(Action::HandOver),
                _ if !questions.is_empty() => {
                    self.states.push(AutomatonState::Asking(questions));
                    return Transition {
                        action: Action::Ask,
                        target: self.states.len() as StateId - 1,
                    };
                }
                _ if tag == Tag::End && is_complete => return stop(Action::Accept),
                (true, true) => {
                    return stop(if are_all { Action::Reject } else { Action::HandOver });
                }
                (_, false) => (Action::Advance, inside_block, Preceding::Start),
                _ if tag.is_opener() => (Action::PassBlock, after_value, Preceding::Other),
                _ if tag == Tag::Comma => (Action::Advance, after_value, Preceding::Comma),
                _ => (Action::Advance, after_value, Preceding::Other),
            };
        stacks.sort_unstable();
        stacks.dedup();
        if stacks.len() > MAX_WAYS {
            return stop(Action::HandOver);
        }
        let target =
            *self.ids.entry(Ways { stacks, preceding, are_all }).or_insert_with_key(|ways| {
                self.states.push(AutomatonState::Ready(ways.clone()));
                self.states.len() as StateId - 1
            });
        Transition { action, target }
    }
}
