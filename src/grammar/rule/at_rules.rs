//! Reads `tables/at-rules.txt`.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::grammar::{Grammar, Productions, table};

const TABLE: &str = include_str!("../../../tables/at-rules.txt");

/// A kind of block. The table says what each is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Place {
    Sheet,
    Group,
    Scope,
    Style,
    Keyframes,
    Page,
    FontFeatures,
    Function,
    Properties,
    Descriptors,
    /// The block of a rule that the caller added, or any block inside that.
    Unchecked,
}

impl Place {
    fn named(name: &str) -> Place {
        match name {
            "sheet" => Place::Sheet,
            "group" => Place::Group,
            "scope" => Place::Scope,
            "style" => Place::Style,
            "keyframes" => Place::Keyframes,
            "page" => Place::Page,
            "font-features" => Place::FontFeatures,
            "function" => Place::Function,
            "properties" => Place::Properties,
            "descriptors" => Place::Descriptors,
            _ => unreachable!("at-rules.txt has no place {name}"),
        }
    }
}

/// How far a stylesheet has come through the rules that must be at its start.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Stage {
    Layers,
    Imports,
    Namespaces,
    Body,
}

#[derive(Clone)]
pub struct Definition {
    pub grammar: Grammar,
    pub places: Vec<Place>,
    /// The place inside its block, unless that goes on with the place around it.
    pub holds: Option<Place>,
    pub stage: Stage,
}

/// The definitions of each at-keyword. Those of qualified rules are under the empty name.
#[derive(Clone, Default)]
pub struct AtRules {
    definitions: Vec<Definition>,
    by_name: BTreeMap<String, Vec<usize>>,
}

impl AtRules {
    pub fn standard() -> AtRules {
        const SOUND: &str = "at-rules.txt is well-formed";
        let (mut rules, mut productions) = (AtRules::default(), Productions::new());
        for entry in table::entries(TABLE) {
            if let Some((name, syntax)) = table::production(entry) {
                productions.define(name, syntax).expect(SOUND);
                continue;
            }
            let mut fields = entry.split("\n    - ");
            let grammar = productions.compile(fields.next().expect(SOUND)).expect(SOUND);
            let mut rule =
                Definition { grammar, places: Vec::new(), holds: None, stage: Stage::Body };
            for field in fields {
                match field.trim().split_once(' ').expect(SOUND) {
                    ("in", places) => rule.places = places.split(' ').map(Place::named).collect(),
                    ("holds", place) => rule.holds = Some(Place::named(place)),
                    ("among", "layers") => rule.stage = Stage::Layers,
                    ("among", "imports") => rule.stage = Stage::Imports,
                    ("among", "namespaces") => rule.stage = Stage::Namespaces,
                    _ => unreachable!("{SOUND}"),
                }
            }
            rules.add(rule);
        }
        rules
    }

    pub fn add(&mut self, rule: Definition) {
        let is_qualified = rule.grammar.at_keywords().next().is_none();
        for name in rule.grammar.at_keywords().chain(is_qualified.then_some("")) {
            self.by_name.entry(name.into()).or_default().push(self.definitions.len());
        }
        self.definitions.push(rule);
    }

    /// `name` is in lower case.
    pub fn named(&self, name: &str) -> Option<impl Iterator<Item = &Definition> + use<'_>> {
        Some(self.by_name.get(name)?.iter().map(|&index| &self.definitions[index]))
    }
}
