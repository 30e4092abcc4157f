//! Turns token rules into a minimal `state × class` transition table.

use std::collections::{BTreeMap, HashMap};
use std::hash::Hash;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::nfa::thompson;
use regex_automata::util::{primitives::StateID, start, syntax};
use regex_automata::{Anchored, MatchKind};

use crate::rules::{EOF, Rules};

/// No token continues from here. `scan::machine` relies on both numbers.
const DEAD: usize = 0;
const START: usize = 1;

#[derive(Clone)]
struct State {
    /// The token that the text so far is, if any.
    accepts: Option<String>,
    /// The next state for each byte.
    next: Vec<usize>,
}

pub struct Machine {
    name: String,
    states: Vec<State>,
}

impl Machine {
    pub fn build(name: &str, rules: &Rules) -> Machine {
        Machine { name: name.to_owned(), states: minimize(explore(rules)) }
    }

    /// The token that `byte` is when it stands alone.
    pub fn lone_tag(&self, byte: u8) -> Option<&str> {
        self.states[self.states[START].next[usize::from(byte)]].accepts.as_deref()
    }

    /// The machine as a `static`, with variants of the enum `tags` for its tokens.
    pub fn generate(&self, tags: &str) -> String {
        let column = |byte: usize| self.states.iter().map(|state| state.next[byte]).collect();
        let (class_of, bytes) = group::<Vec<usize>>((0..256).map(column));
        let next: Vec<u16> = (self.states.iter())
            .flat_map(|state| bytes.iter().map(|&byte| state.next[byte]))
            .map(|state| u16::try_from(state).expect("the machine has too many states"))
            .collect();
        let accepts: String = (self.states.iter())
            .map(|state| match &state.accepts {
                Some(tag) => format!("Some({tags}::{tag}),"),
                None => "None,".to_owned(),
            })
            .collect();
        format!(
            "static {}: Machine<{tags}> = Machine {{ class_of: {class_of:?}, classes: {}, \
             end_class: {}, next: &{next:?}, accepts: &[{accepts}] }};\n",
            self.name,
            bytes.len(),
            class_of[usize::from(EOF)],
        )
    }
}

/// Every state that the rules' automaton can reach, `DEAD` and `START` first.
fn explore(rules: &Rules) -> Vec<State> {
    let patterns: Vec<&str> = rules.0.iter().map(|rule| &*rule.pattern).collect();
    let dfa = dense::Builder::new()
        .configure(dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored))
        .syntax(syntax::Config::new().utf8(false))
        .thompson(thompson::Config::new().utf8(false))
        .build_many(&patterns)
        .unwrap_or_else(|error| panic!("a token rule is malformed: {error:?}"));
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).expect("anchored");

    let mut ids = vec![StateID::ZERO, start];
    assert!(dfa.is_dead_state(ids[DEAD]));
    let mut numbers = BTreeMap::from([(ids[DEAD], DEAD), (start, START)]);
    let mut states = Vec::new();
    while let Some(&id) = ids.get(states.len()) {
        // The automaton reports a match one step late.
        let after = dfa.next_eoi_state(id);
        let matches = if dfa.is_match_state(after) { dfa.match_len(after) } else { 0 };
        let first_rule = (0..matches).map(|index| dfa.match_pattern(after, index)).min();
        let next = (0..=255).map(|byte| {
            let next = dfa.next_state(id, byte);
            *numbers.entry(next).or_insert_with(|| {
                ids.push(next);
                ids.len() - 1
            })
        });
        let accepts = first_rule.map(|rule| rules.0[rule.as_usize()].tag.clone());
        states.push(State { accepts, next: next.collect() });
    }
    states
}

/// Merges the states that no input can tell apart (Moore's algorithm).
fn minimize(states: Vec<State>) -> Vec<State> {
    let column = |byte: usize| states.iter().map(|state| state.next[byte]).collect();
    let (_, bytes) = group::<Vec<usize>>((0..256).map(column));
    let (mut group_of, mut members) = group(states.iter().map(|state| &state.accepts));
    loop {
        let behaviour = |(index, state): (usize, &State)| {
            let next: Vec<usize> = bytes.iter().map(|&byte| group_of[state.next[byte]]).collect();
            (group_of[index], next)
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
