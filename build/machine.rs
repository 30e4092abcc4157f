//! Turns token rules into a minimal `class × state` transition table.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{primitives::StateID, start, syntax};
use regex_automata::{Anchored, MatchKind};

use crate::rules::Rules;

/// No token continues from here. `scan::machine` relies on both numbers.
const DEAD: usize = 0;
const START: usize = 1;

#[derive(Clone)]
struct State {
    /// The token that the text so far is, if any.
    accepts: Option<String>,
    /// The next state for each class of bytes.
    next: Vec<usize>,
}

pub struct Machine {
    name: String,
    class_of: Vec<usize>,
    states: Vec<State>,
}

impl Machine {
    pub fn build(name: &str, rules: &Rules) -> Machine {
        let (class_of, states) = explore(rules);
        Machine { name: name.to_owned(), class_of, states: minimize(states) }
    }

    /// The token that `byte` is when it stands alone.
    pub fn lone_tag(&self, byte: u8) -> Option<&str> {
        self.states[self.states[START].next[self.class_of[usize::from(byte)]]].accepts.as_deref()
    }

    /// The machine as a `static`, with variants of the enum `tags` for its tokens.
    pub fn generate(&self, tags: &str) -> String {
        let (states, inner) = chain(&self.states);
        let number = |state: usize| u16::try_from(state).expect("the machine has too many states");
        let column = |class: usize| states.iter().map(move |state| number(state.next[class]));
        let classes = 0..states[START].next.len();
        let (merged, classes) = group::<Vec<u16>>(classes.map(|class| column(class).collect()));
        let next: Vec<u16> = classes.into_iter().flat_map(column).collect();
        let columns: Vec<usize> =
            self.class_of.iter().map(|&class| merged[class] * states.len()).collect();
        let accepts: String = (states.iter())
            .map(|state| match &state.accepts {
                Some(tag) => format!("Some({tags}::{tag}),"),
                None => "None,".to_owned(),
            })
            .collect();
        format!(
            "static {}: Machine<{tags}> = \
             Machine::new({columns:?}, &{next:?}, &[{accepts}], {inner});\n",
            self.name,
        )
    }
}

/// The class of each byte, and every state that the rules' automaton can reach, `DEAD` and `START`
/// first.
fn explore(rules: &Rules) -> (Vec<usize>, Vec<State>) {
    let patterns: Vec<&str> = rules.0.iter().map(|rule| &*rule.pattern).collect();
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored))
        .syntax(syntax::Config::new().utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build_many(&patterns)
        .unwrap_or_else(|error| panic!("a token rule is malformed: {error:?}"));
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).expect("anchored");
    let (class_of, bytes) = group((0..=255).map(|byte| dfa.byte_classes().get(byte)));

    let mut ids = vec![StateID::ZERO, start];
    assert!(dfa.is_dead_state(ids[DEAD]));
    let mut numbers = BTreeMap::from([(ids[DEAD], DEAD), (start, START)]);
    let mut states = Vec::new();
    while let Some(&id) = ids.get(states.len()) {
        // The automaton reports a match one step late.
        let after = dfa.next_eoi_state(id);
        let matches = if dfa.is_match_state(after) { dfa.match_len(after) } else { 0 };
        let first_rule = (0..matches).map(|index| dfa.match_pattern(after, index)).min();
        let next = bytes.iter().map(|&byte| {
            let next = dfa.next_state(id, byte as u8);
            *numbers.entry(next).or_insert_with(|| {
                ids.push(next);
                ids.len() - 1
            })
        });
        let accepts = first_rule.map(|rule| rules.0[rule.as_usize()].tag.clone());
        states.push(State { accepts, next: next.collect() });
    }
    (class_of, states)
}

/// Merges the states that no input can tell apart (Moore's algorithm).
fn minimize(states: Vec<State>) -> Vec<State> {
    let column = |class: usize| states.iter().map(|state| state.next[class]).collect();
    let (_, classes) = group::<Vec<usize>>((0..states[START].next.len()).map(column));
    let (mut group_of, mut members) = group(states.iter().map(|state| &state.accepts));
    loop {
        let behaviour = |(index, state): (usize, &State)| {
            let next = classes.iter().map(|&class| group_of[state.next[class]]);
            (group_of[index], next.collect::<Vec<usize>>())
        };
        let (finer, finer_members) = group(states.iter().enumerate().map(behaviour));
        if finer_members.len() == members.len() {
            break;
        }
        (group_of, members) = (finer, finer_members);
    }
    assert_eq!(group_of[START], START, "the rules match nothing");
    let merged = |&member: &usize| State {
        accepts: states[member].accepts.clone(),
        next: states[member].next.iter().map(|&next| group_of[next]).collect(),
    };
    members.iter().map(merged).collect()
}

/// Leads from the end of each token straight into the next. The states after a token's first byte
/// are copied to just behind `START`, so that a state's number tells whether a token has just
/// begun. Gives the states, and the number of the first behind those copies.
fn chain(states: &[State]) -> (Vec<State>, usize) {
    let mut firsts = states[START].next.clone();
    firsts.retain(|&first| first != DEAD);
    firsts.sort_unstable();
    firsts.dedup();
    let begin = |class: usize| {
        firsts.binary_search(&states[START].next[class]).map_or(DEAD, |copy| START + 1 + copy)
    };
    let chained = |old: usize| {
        let State { accepts, next } = &states[old];
        let next = next.iter().enumerate().map(|(class, &next)| match next {
            _ if old == START => begin(class),
            DEAD if accepts.is_some() => begin(class),
            DEAD => DEAD,
            START => panic!("a rule leads back to the start"),
            _ => next + firsts.len(),
        });
        State { accepts: accepts.clone(), next: next.collect() }
    };
    let order = [DEAD, START].into_iter().chain(firsts.clone()).chain(START + 1..states.len());
    (order.map(chained).collect(), START + 1 + firsts.len())
}

/// Numbers equal keys alike, in order of first appearance. Gives the number of each key, and the
/// index of the first key with each number.
fn group<K: Eq + Hash>(keys: impl Iterator<Item = K>) -> (Vec<usize>, Vec<usize>) {
    let mut numbers = HashMap::new();
    let mut firsts = Vec::new();
    let number = |(index, key): (usize, K)| {
        *numbers.entry(key).or_insert_with(|| {
            firsts.push(index);
            firsts.len() - 1
        })
    };
    (keys.enumerate().map(number).collect(), firsts)
}
