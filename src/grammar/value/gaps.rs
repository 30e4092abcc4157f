//! Tells whether a value with `var()` in it could match a grammar, for any value of its variables.
//!
//! A substitution function is a *gap*: it becomes any number of component values, or none. So
//! `rgb(var(--a), 0.5)` can be a color, and `rbg(var(--a))` cannot.
//!
//! The component values of one level of brackets are numbered, and a *place* is the number of the
//! one that comes next. Matching a node turns the set of places where it may start into the set of
//! those where it may end. A gap can hold whatever a node needs and still have more, so a node that
//! starts at a gap may end at the same gap. And since a gap may be over at any time, a set that has
//! a gap also has the place after it:
//!
//! ```text
//! value                    1px   var(--a)   red   (end)
//! place                    0     1          2     3
//! at first                 x
//! after <length>                 x          x
//! after <line-style>             x          x             it was in the gap
//! after <color>                  x          x     x       it was in the gap, or it is `red`
//! ```
//!
//! Every doubt counts for the value: one that is too long, too deep or too ambiguous could match.
//! Tokens are judged only by their [`TokenClass`], so two values of the same classes get the same
//! answer, and a caller may remember it.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::RangeInclusive;

use super::automaton::TokenClass;
use super::math::{self, MathType, Notation};
use super::node::{GrammarNode, NodeId, Shape};
use super::numeric::Numeric;
use super::published::is_substitution;
use super::starts::Starts;
use super::subject::{Subject, Workspace};
use super::term::Term;
use crate::grammar::cursor::{Cursor, inside};
use crate::scan::Tag;
use crate::tree::Values;

/// A set of places, with the bit `1 << place` for each.
type Places = u64;

/// What is in more brackets than this could match. That bounds the recursion.
const DEEPEST: usize = 6;
/// After so many nodes have been tried, the value could match.
const MAX_STEPS: usize = 50_000;

/// The component values of one level of brackets.
struct Level {
    /// The first token of each, and what that can start.
    values: Vec<(u32, Starts)>,
    gaps: Places,
    commas: Places,
    /// The places from which only gaps are left, but for the end itself. Whatever must still match
    /// fits in there.
    last_gaps: Places,
    depth: usize,
    /// The last question to [`starts`](Self::starts), which the next nearly always repeats.
    last_asked: Cell<(Places, Starts)>,
}

impl Level {
    fn end(&self) -> Places {
        1 << self.values.len()
    }

    /// `places`, and those that follow them if their gaps are over.
    fn past_gaps(&self, places: Places) -> Places {
        // Adding a run of gaps to one of its places carries up to the place after the run, and the
        // bits that this changes are the places on the way.
        places | (self.gaps + (places & self.gaps)) ^ self.gaps
    }

    /// What the values at `places` can start.
    fn starts(&self, places: Places) -> Starts {
        if self.last_asked.get().0 != places {
            let values = each(places & !self.gaps & !self.end()).map(|place| self.values[place].1);
            self.last_asked.set((places, values.fold(Starts::NOTHING, |all, one| all | one)));
        }
        self.last_asked.get().1
    }
}

/// The number of each place in the set.
fn each(mut places: Places) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let place = (places != 0).then(|| places.trailing_zeros() as usize)?;
        places &= places - 1;
        Some(place)
    })
}

/// One match of a value with gaps.
pub struct GapSearch<'g, 'a, 's> {
    nodes: &'g [GrammarNode],
    /// For each node, all the tokens that it can take at its own level, once that is worked out.
    takes: &'g mut Vec<Option<Starts>>,
    subject: Subject<'a, 's>,
    steps: usize,
    /// The token after the last one that anything has matched.
    furthest: u32,
}

impl<'g, 'a, 's> GapSearch<'g, 'a, 's> {
    /// `None` if `values` could match the node `root`, and else the token at which they fail.
    pub fn dead_end(
        nodes: &'g [GrammarNode],
        takes: &'g mut Vec<Option<Starts>>,
        root: NodeId,
        values: Values<'a>,
        workspace: &'s mut Workspace,
    ) -> Option<u32> {
        takes.resize(nodes.len(), None);
        let subject = Subject::new(values.into(), workspace);
        let mut search = GapSearch { nodes, takes, subject, steps: 0, furthest: values.start };
        let could_match = search.could_match(root, values, 0) || search.steps > MAX_STEPS;
        (!could_match).then_some(search.furthest)
    }

    /// Whether all of `values`, which are in `depth` brackets, could match `node`.
    fn could_match(&mut self, node: NodeId, values: Values<'a>, depth: usize) -> bool {
        let (linked, tape) = (values.linked, values.tape());
        let mut level = Level {
            values: Vec::new(),
            gaps: 0,
            commas: 0,
            last_gaps: 0,
            depth,
            last_asked: Cell::new((0, Starts::NOTHING)),
        };
        let mut at = tape.skip_trivia(values.start);
        while at < values.end {
            // One bit is left for the end, and one for the carry of `past_gaps`.
            if level.values.len() + 2 == Places::BITS as usize {
                return true;
            }
            let (token, place) = (linked.token(at), level.end());
            if is_substitution(token) {
                level.gaps |= place;
                level.last_gaps |= place;
            } else {
                level.last_gaps = 0;
            }
            if token.tag() == Tag::Comma {
                level.commas |= place;
            }
            level.values.push((at, Starts::of_token(Some(token))));
            at = tape.skip_trivia(linked.after_value(at));
        }
        depth > DEEPEST || self.after(&level, node, level.past_gaps(1)) & level.end() != 0
    }

    /// The places where the node `id` may end, if it starts at any of the places `from`.
    fn after(&mut self, level: &Level, id: NodeId, from: Places) -> Places {
        self.steps += 1;
        // From the last gaps the end is reached whatever comes, so there is no more to learn.
        if from == 0 || from & level.last_gaps != 0 || self.steps > MAX_STEPS {
            return from;
        }
        let node = &self.nodes[id as usize];
        let within_gaps = level.past_gaps(from & level.gaps);
        if let Shape::Term(term) = &node.shape {
            return within_gaps | self.after_term(level, node, term, from);
        }
        // A gap can hold the beginning of the node, so any part of it may meet the next value.
        let first = if within_gaps == 0 { node.starts } else { self.takes(id) };
        let next = level.starts(from);
        if !first.with_empty(false).allows(next) {
            return if node.starts.may_be_empty() { from } else { within_gaps };
        }
        let ends = match node.shape {
            Shape::Term(_) => 0,
            Shape::Sequence(ref items) => {
                items.iter().fold(from, |places, &item| self.after(level, item, places))
            }
            Shape::OneOf(ref choices) => self.after_choices(level, choices, from),
            Shape::NonEmpty(item) => self.after(level, item, from),
            Shape::AnyOf(_) | Shape::AllOf(_) => each(from).fold(0, |ends, place| {
                ends | self.after_operands(level, &node.shape, place, 0, false)
            }),
            Shape::Repeat { item, min, max, comma } => {
                self.after_repeat(level, item, min..=max, comma, from)
            }
            Shape::Block { opener, ref function, inside: contents } => {
                self.step(level, from, |search, at| {
                    let linked = search.subject.values.linked;
                    let token = linked.token(at);
                    let is_named = |name: &str| token.name(0, 1).eq_ignore_ascii_case(name);
                    if token.tag() != opener || !function.as_deref().is_none_or(is_named) {
                        return false;
                    }
                    search.furthest = search.furthest.max(at + 1);
                    search.could_match(contents, inside(linked, at), level.depth + 1)
                })
            }
        };
        within_gaps | ends
    }

    /// The places where any of the `choices` may end.
    fn after_choices(&mut self, level: &Level, choices: &[NodeId], from: Places) -> Places {
        let (next, is_at_gap) = (level.starts(from), from & level.gaps != 0);
        let mut ends = 0;
        for &choice in choices {
            // A color has hundreds of keywords, and this rules them out at little cost. A choice of
            // several values may begin in a gap, and then what it starts with does not matter.
            let GrammarNode { shape, starts, .. } = &self.nodes[choice as usize];
            let may_begin_in_gap =
                is_at_gap && !matches!(shape, Shape::Term(_) | Shape::Block { .. });
            if may_begin_in_gap || starts.allows(next) {
                ends |= self.after(level, choice, from);
                if ends & level.last_gaps != 0 {
                    break;
                }
            }
        }
        ends
    }

    /// The places where any of these `counts` of `item` may end, perhaps with a `comma` between them.
    fn after_repeat(
        &mut self,
        level: &Level,
        item: NodeId,
        counts: RangeInclusive<u32>,
        comma: Option<NodeId>,
        from: Places,
    ) -> Places {
        let (mut ends, mut places) = (0, from);
        for count in 1..=*counts.end() {
            if let Some(comma) = comma.filter(|_| count > 1) {
                places = self.after(level, comma, places);
            }
            // To come to a place again with more items leads to nothing new.
            places = self.after(level, item, places) & !ends;
            if places == 0 {
                break;
            } else if counts.contains(&count) {
                ends |= places;
            }
        }
        if counts.contains(&0) { ends | from } else { ends }
    }

    /// The places where the `&&` or `||` of `shape` may end, if the operands in the set `matched`
    /// have led to `place`. If the way there `has_met` a gap, any other operand can have been in it.
    fn after_operands(
        &mut self,
        level: &Level,
        shape: &Shape,
        place: usize,
        matched: u32,
        has_met: bool,
    ) -> Places {
        let here = level.past_gaps(1 << place);
        let has_met = has_met || here & level.gaps != 0;
        let (mut ends, mut are_all_done, mut is_any_done) = (0, true, matched != 0);
        for (bit, &operand) in shape.operands().iter().enumerate() {
            if matched & 1 << bit != 0 {
                continue;
            }
            let reached = self.after(level, operand, here);
            let needs_no_value = has_met || reached & here != 0;
            are_all_done &= needs_no_value;
            is_any_done |= needs_no_value;
            for next in each(reached & !here) {
                // The operand may have passed a gap on its way.
                let has_met = has_met || level.gaps & ((1 << next) - (1 << place)) != 0;
                ends |= self.after_operands(level, shape, next, matched | 1 << bit, has_met);
            }
            if ends & level.last_gaps != 0 {
                return ends;
            }
        }
        let is_done = if matches!(shape, Shape::AllOf(_)) { are_all_done } else { is_any_done };
        if is_done { ends | here } else { ends }
    }

    /// The places after `term`, which is the shape of `node`, where it is not in a gap.
    fn after_term(
        &mut self,
        level: &Level,
        node: &GrammarNode,
        term: &Term,
        from: Places,
    ) -> Places {
        let after_commas = level.commas << 1;
        match term {
            // It is left out where it would come first, last or after another.
            Term::Comma => {
                let not_last = from & level.commas & !(level.end() >> 1);
                self.step(level, not_last, |_, _| true) | from & (1 | level.end() | after_commas)
            }
            Term::ListComma => {
                self.step(level, from & level.commas, |_, _| true) | from & after_commas
            }
            Term::NoWhitespace | Term::ValueRule(_) | Term::Semicolon => from,
            // These take several values, and may end at any later place.
            Term::AnPlusB { .. } | Term::Sum(_) | Term::Selectors(_) => {
                (level.end() << 1) - (1 << from.trailing_zeros())
            }
            _ if !node.starts.allows(level.starts(from)) => 0,
            _ => self.step(level, from, |search, at| {
                let linked = search.subject.values.linked;
                let token = linked.token(at);
                match term {
                    _ if !node.starts.allows(Starts::of_token(Some(token))) => false,
                    Term::Numeric(numeric) if token.tag() == Tag::Function => {
                        search.could_calculate(numeric, at, level.depth)
                    }
                    _ if !TokenClass::of(linked, at).settles(term, token.tag()) => true,
                    _ => search.subject.matches(term, at).is_some(),
                }
            }),
        }
    }

    /// Whether the function `at`, in `depth` brackets, could be a calculation of the type `numeric`.
    fn could_calculate(&mut self, numeric: &Numeric, at: u32, depth: usize) -> bool {
        let Some((wanted, percentage)) = numeric.calculation() else { return false };
        let (linked, furthest) = (self.subject.values.linked, self.furthest);
        let value = |first: u32| Values::new(linked, first..linked.after_value(first));
        // An operand such as `anchor()` has a grammar of its own.
        let other = |first| {
            let (its_type, node) = numeric.operand?;
            self.could_match(node, value(first), depth + 1).then_some(its_type)
        };
        let (cursor, stack) = (&mut Cursor::new(value(at)), &mut Vec::new());
        let found = math::type_of::<true>(cursor, Notation::Function, percentage, stack, other);
        // A calculation fails as a whole, however far its operands have come.
        self.furthest = furthest;
        found.is_some_and(|found| found == wanted || found == MathType::UNKNOWN)
    }

    /// The places after those values at `from` that are no gap, and whose first token `fits`.
    fn step(
        &mut self,
        level: &Level,
        from: Places,
        mut fits: impl FnMut(&mut Self, u32) -> bool,
    ) -> Places {
        let mut ends = 0;
        for place in each(from & !level.gaps & !level.end()) {
            let at = level.values[place].0;
            if fits(self, at) {
                self.furthest = self.furthest.max(self.subject.values.linked.after_value(at));
                ends |= 2 << place;
            }
        }
        level.past_gaps(ends)
    }

    /// All that the node `id` can take at its own level, first or later. No standard grammar holds
    /// itself but in brackets, so the recursion ends.
    fn takes(&mut self, id: NodeId) -> Starts {
        if let Some(known) = self.takes[id as usize] {
            return known;
        }
        let node = &self.nodes[id as usize];
        let own = match node.shape {
            Shape::Term(Term::Comma) | Shape::Repeat { comma: Some(_), .. } => {
                Starts::tags(Tag::Comma.bit())
            }
            Shape::Term(_) | Shape::Block { .. } => node.starts,
            _ => Starts::NOTHING,
        };
        let all = node.shape.operands().iter().fold(own, |all, &it| all | self.takes(it));
        self.takes[id as usize] = Some(all);
        all
    }
}
