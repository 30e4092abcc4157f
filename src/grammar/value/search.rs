//! Searches for a way in which a grammar matches its input: depth first, with an explicit stack.
//!
//! A node is tried at most once at each place. That try is a [`Call`]; whoever needs the same again
//! waits on it and is given each place at which it can end. So nothing is matched twice, and left
//! recursion ends. Earlier alternatives and longer repetitions are tried first.
//!
//! One case would upset that order: a call that has matched nothing, and has more ways to try. If
//! what follows it needed the same call and waited on it, those ways would come too late. So such a
//! call is hidden while what follows it runs, and is begun anew there.
//!
//! Whatever is stored costs a step, so the budget bounds memory as well as time.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;
use core::mem::replace;

use super::furthest::{END, Furthest};
use super::node::{GrammarNode, NodeId, Round, Shape};
use super::starts::Starts;
use super::subject::Subject;
use crate::error::{Error, ErrorDetail};

/// The index of nothing.
const NONE: u32 = u32::MAX;
/// The state of a call that has matched.
const DONE: u32 = u32::MAX;

/// A named node and the tokens that it matched. The captures inside it follow it.
#[derive(Clone, Copy)]
pub struct Capture {
    pub node: NodeId,
    pub start: u32,
    pub end: u32,
    /// How many captures it takes, with those inside it.
    pub size: usize,
}

/// A node that is being matched from one place.
struct Call {
    node: NodeId,
    start: u32,
    /// The outermost named node that starts here too. A mismatch at the start names that.
    label: Option<NodeId>,
    /// The heads of its lists in [`GrammarSearch::waits`] and [`GrammarSearch::results`].
    last_wait: u32,
    last_result: u32,
    /// How many tasks there were when it began. While there are more, it has ways left to try.
    tasks_before: u32,
}

/// How far a call has come, and by which last step.
#[derive(Clone, Copy)]
struct Partial {
    call: u32,
    /// The children matched so far: a set for `&&` and `||`, a [`Round`] for a repetition, and
    /// else a count.
    state: u32,
    at: u32,
    previous: u32,
    /// The child that matched since `previous`, and its result unless it is a term.
    child: NodeId,
    from: u32,
    result: u32,
}

/// An item that needs `child` to match `from` a place, and is then in `state`.
#[derive(Clone, Copy)]
struct Wait {
    item: u32,
    child: NodeId,
    from: u32,
    state: u32,
    may_be_empty: bool,
}

enum Task {
    Reach(Partial),
    Call(Wait),
    /// Lets this hidden call be found again.
    Reveal(u32),
}

struct GrammarSearch<'g, 'a, 's> {
    nodes: &'g [GrammarNode],
    subject: &'g mut Subject<'a, 's>,
    /// The place that was last looked at, and what its token can start.
    lookahead: (u32, Starts),
    tasks: Vec<Task>,
    calls: Vec<Call>,
    call_of: BTreeMap<(u32, NodeId), u32>,
    /// Who waits on a call, each with the index of the one before on the same call.
    waits: Vec<(Wait, u32)>,
    /// The items in the state [`DONE`], linked likewise.
    results: Vec<(u32, u32)>,
    items: Vec<Partial>,
    reached: BTreeSet<(u32, u32, u32)>,
    furthest: Furthest,
}

/// Matches all of `subject` against the node `root`. Gives the captures, or how far it came.
pub fn run(
    nodes: &[GrammarNode],
    root: NodeId,
    subject: &mut Subject<'_, '_>,
    max_steps: usize,
) -> Result<Result<Vec<Capture>, Furthest>, Error> {
    // Every index then fits a `u32`.
    let (values, max_steps) = (subject.values, max_steps.min(i32::MAX as usize));
    let mut search = GrammarSearch {
        nodes,
        subject,
        lookahead: (NONE, Starts::NOTHING),
        tasks: Vec::new(),
        calls: Vec::new(),
        call_of: BTreeMap::new(),
        waits: Vec::new(),
        results: Vec::new(),
        items: Vec::new(),
        reached: BTreeSet::new(),
        furthest: Furthest::default(),
    };
    let start = search.subject.place(values.start);
    search.begin(root, start, None);
    while let Some(task) = search.tasks.pop() {
        if search.subject.steps > max_steps {
            return Err(
                ErrorDetail::TooComplex { limit: max_steps, offset: values.span().start }.into()
            );
        }
        match task {
            Task::Call(wait) => search.call(wait),
            Task::Reach(item) if (item.call, item.state, item.at) == (0, DONE, values.end) => {
                return Ok(Ok(search.captures(item)));
            }
            Task::Reach(item) => search.reach(item),
            Task::Reveal(call) => {
                let Call { node, start, .. } = search.calls[call as usize];
                search.call_of.insert((start, node), call);
            }
        }
    }
    Ok(Err(search.furthest))
}

impl<'g> GrammarSearch<'g, '_, '_> {
    fn node(&self, id: NodeId) -> &'g GrammarNode {
        &self.nodes[id as usize]
    }

    /// A task costs one step to store and one to run.
    fn add(&mut self, task: Task) {
        self.subject.steps += 2;
        self.tasks.push(task);
    }

    fn begin(&mut self, node: NodeId, start: u32, label: Option<NodeId>) -> u32 {
        let call = self.calls.len() as u32;
        let tasks_before = self.tasks.len() as u32;
        self.calls.push(Call {
            node,
            start,
            label,
            last_wait: NONE,
            last_result: NONE,
            tasks_before,
        });
        self.subject.steps += 1;
        self.call_of.insert((start, node), call);
        let (previous, child, result) = (NONE, NONE, NONE);
        self.add(Task::Reach(Partial {
            call,
            state: 0,
            at: start,
            previous,
            child,
            from: start,
            result,
        }));
        call
    }

    /// What to call `wait.child` if it does not match.
    fn label(&self, wait: Wait) -> Option<NodeId> {
        let caller = &self.calls[self.items[wait.item as usize].call as usize];
        let own = (!self.node(wait.child).name.is_empty()).then_some(wait.child);
        caller.label.filter(|_| caller.start == wait.from).or(own)
    }

    fn call(&mut self, wait: Wait) {
        let call = match self.call_of.get(&(wait.from, wait.child)) {
            Some(&call) => call,
            None => self.begin(wait.child, wait.from, self.label(wait)),
        } as usize;
        let before = replace(&mut self.calls[call].last_wait, self.waits.len() as u32);
        self.waits.push((wait, before));
        let mut next = self.calls[call].last_result;
        while let Some(&(result, before)) = self.results.get(next as usize) {
            self.resume(wait, self.items[result as usize].at, result);
            next = before;
        }
    }

    /// Goes on with `wait`, whose child has matched up to `at`.
    fn resume(&mut self, wait: Wait, at: u32, result: u32) {
        let Wait { item: previous, child, from, state, may_be_empty } = wait;
        self.subject.steps += 1;
        if may_be_empty || at > from {
            let call = self.items[previous as usize].call;
            self.add(Task::Reach(Partial { call, state, at, previous, child, from, result }));
        }
    }

    fn reach(&mut self, item: Partial) {
        // Only its beginning puts a call in the state 0.
        if item.state != 0 && !self.reached.insert((item.at, item.call, item.state)) {
            return;
        }
        let (index, call) = (self.items.len() as u32, item.call as usize);
        self.items.push(item);
        self.subject.steps += 1;
        if item.state != DONE {
            return self.expand(index, item);
        }
        if call == 0 {
            self.furthest.note(item.at, END);
        }
        let before = replace(&mut self.calls[call].last_result, self.results.len() as u32);
        self.results.push((index, before));
        if item.at == self.calls[call].start {
            self.hide_if_unfinished(item.call);
        }
        let mut next = self.calls[call].last_wait;
        while let Some(&(wait, before)) = self.waits.get(next as usize) {
            self.resume(wait, item.at, index);
            next = before;
        }
    }

    /// Hides `call`, which has just matched nothing, until the tasks that are added next are done.
    fn hide_if_unfinished(&mut self, call: u32) {
        let Call { node, start, last_wait, tasks_before, .. } = self.calls[call as usize];
        // A second wait on an unfinished call is left recursion, which ends only if that is found.
        let has_one_wait = self.waits.get(last_wait as usize).is_some_and(|it| it.1 == NONE);
        if has_one_wait && self.tasks.len() > tasks_before as usize {
            self.call_of.remove(&(start, node));
            self.add(Task::Reveal(call));
        }
    }

    /// Adds a task for each way on from `item`, the preferred one last.
    fn expand(&mut self, index: u32, item: Partial) {
        let Partial { state, at, .. } = item;
        let Call { node, start, .. } = self.calls[item.call as usize];
        let wait =
            |child, state, may_be_empty| Wait { item: index, child, from: at, state, may_be_empty };
        let shape = &self.node(node).shape;
        match *shape {
            Shape::Sequence(ref children) => match children.get(state as usize) {
                Some(&child) => {
                    let is_last = state as usize + 1 == children.len();
                    self.attempt(wait(child, if is_last { DONE } else { state + 1 }, true));
                }
                None => self.finish(index, at),
            },
            Shape::OneOf(ref children) => {
                children.iter().rev().for_each(|&child| self.attempt(wait(child, DONE, true)));
            }
            Shape::NonEmpty(child) => self.attempt(wait(child, DONE, false)),
            Shape::Term(_) => self.finish(index, at),
            Shape::AllOf(ref children) | Shape::AnyOf(ref children) => {
                let needs_all = matches!(shape, Shape::AllOf(_));
                if state.count_ones() as usize >= if needs_all { children.len() } else { 1 } {
                    self.finish(index, at);
                }
                for (bit, &child) in children.iter().enumerate().rev() {
                    // Empty operands could come in any order, so only one order is tried. But one
                    // that starts with a comma may be empty only at some places.
                    let is_its_turn = bit as u32 == state.trailing_ones()
                        || self.node(child).starts == Starts::ANYTHING;
                    let may_be_empty = if needs_all { is_its_turn } else { state == 0 };
                    if state >> bit & 1 == 0 {
                        self.attempt(wait(child, state | 1 << bit, may_be_empty));
                    }
                }
            }
            Shape::Repeat { item: child, min, max, comma } => {
                let round = Round::of(state);
                if round.may_end(min) {
                    self.finish(index, at);
                }
                let next = round.state_after_item(min, max);
                match comma.filter(|_| round.awaits_comma()) {
                    _ if round.count == max => {}
                    Some(_) if at == start => {}
                    Some(comma) => self.attempt(wait(comma, round.state_after_comma(), true)),
                    None => self.attempt(wait(child, next, round.item_may_be_empty(min))),
                }
            }
            Shape::Block { inside, .. } if state == 0 => {
                let from = self.subject.place(at + 1);
                self.attempt(Wait { from, ..wait(inside, 1, true) });
            }
            Shape::Block { .. } if self.subject.token(at).is_some() => self.furthest.note(at, END),
            Shape::Block { .. } => {
                let end = self.subject.after(start);
                self.finish(index, end);
            }
        }
    }

    fn finish(&mut self, index: u32, at: u32) {
        let item =
            Partial { state: DONE, at, previous: index, child: NONE, ..self.items[index as usize] };
        self.add(Task::Reach(item));
    }

    /// Matches a term at once, and leaves a task for any other child that can start here.
    fn attempt(&mut self, wait: Wait) {
        if self.lookahead.0 != wait.from {
            self.lookahead = (wait.from, Starts::of_token(self.subject.token(wait.from)));
        }
        let child = self.node(wait.child);
        match &child.shape {
            _ if !child.starts.allows(self.lookahead.1) => {}
            Shape::Term(term) => {
                if let Some(end) = self.subject.matches(term, wait.from) {
                    return self.resume(wait, end, NONE);
                }
            }
            Shape::Block { opener, function, .. } => {
                if let Some(token) = self.subject.token(wait.from).filter(|it| it.tag() == *opener)
                    && function.as_ref().is_none_or(|it| token.name(0, 1).eq_ignore_ascii_case(it))
                {
                    return self.add(Task::Call(wait));
                }
            }
            _ => return self.add(Task::Call(wait)),
        }
        self.furthest.note(wait.from, self.label(wait).unwrap_or(wait.child));
    }

    /// The named nodes that matched something on the way to `last`, each before those inside it.
    fn captures(&self, last: Partial) -> Vec<Capture> {
        enum Visit {
            Child(Partial),
            Close(usize),
        }
        let (mut captures, mut visits) = (Vec::<Capture>::new(), Vec::new());
        let add_children = |visits: &mut Vec<Visit>, mut item: Partial| {
            while let Some(&previous) = self.items.get(item.previous as usize) {
                visits.extend(
                    (item.child != NONE && item.from < item.at).then_some(Visit::Child(item)),
                );
                item = previous;
            }
        };
        add_children(&mut visits, last);
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Close(index) => captures[index].size = captures.len() - index,
                Visit::Child(Partial { child: node, from, at, result, .. }) => {
                    if !self.node(node).name.is_empty() {
                        visits.push(Visit::Close(captures.len()));
                        captures.push(Capture { node, start: from, end: at, size: 1 });
                    }
                    if let Some(&result) = self.items.get(result as usize) {
                        add_children(&mut visits, result);
                    }
                }
            }
        }
        captures
    }
}
