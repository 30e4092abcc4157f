//! Merges `tables/webref-facts.txt` and `tables/properties.txt`, which explains the notation.

use std::collections::BTreeMap;

use super::split_entry;
use crate::grammar::variant;
use crate::table;

#[derive(Default)]
pub struct Facts {
    /// Whether each property is inherited, and its initial value.
    defaults: BTreeMap<String, (bool, String)>,
    /// The parts of each shorthand, and what else it resets.
    pub parts: BTreeMap<String, Vec<String>>,
    pub resets: BTreeMap<String, Vec<String>>,
    /// For each `@rule/feature`, whether it is a range feature, and its syntax.
    pub features: BTreeMap<String, (bool, String)>,
}

impl Facts {
    pub fn read() -> Facts {
        let mut facts = Facts::default();
        for line in ["webref-facts.txt", "properties.txt"].into_iter().flat_map(table::lines) {
            let (head, text) = split_entry(&line);
            let (kind, names) = head.split_last().expect("an entry has a kind");
            let words: Vec<_> = text.split_whitespace().map(String::from).collect();
            for name in names.iter().map(|&name| name.to_owned()) {
                let entry = |flag: &str| (*kind == flag, words.join(" "));
                match *kind {
                    "inherited" | "not-inherited" => {
                        drop(facts.defaults.insert(name, entry("inherited")))
                    }
                    "range" | "discrete" => drop(facts.features.insert(name, entry("range"))),
                    "sets" => drop(facts.parts.insert(name, words.clone())),
                    "resets" => drop(facts.resets.insert(name, words.clone())),
                    _ => panic!("unknown kind of fact: {line}"),
                }
            }
        }
        facts.parts.retain(|_, parts| !parts.is_empty());
        facts.defaults.retain(|name, _| !facts.parts.contains_key(name));

        // CSS Cascade 5, section 3.2.
        let longhands = facts.defaults.keys().cloned();
        let all = longhands.filter(|name| name != "direction" && name != "unicode-bidi");
        facts.parts.insert("all".into(), all.collect());
        facts
    }

    /// The longhands that `name` sets and then those that it resets, or else `name` itself.
    fn longhands<'f>(&'f self, name: &'f str) -> Vec<&'f str> {
        let Some(parts) = self.parts.get(name) else { return vec![name] };
        let resets = self.resets.get(name).into_iter().flatten();
        parts.iter().chain(resets).flat_map(|part| self.longhands(part)).collect()
    }

    /// The functions `defaults` and `longhands`, which give the facts of a property.
    pub fn generate(&self) -> String {
        let (mut defaults, mut longhands) = (String::new(), String::new());
        for (name, (is_inherited, initial)) in &self.defaults {
            defaults += &format!("Property::{} => ({is_inherited}, {initial:?}),\n", variant(name));
        }
        for name in self.parts.keys() {
            let all = self.longhands(name);
            assert!(all.iter().all(|&it| self.defaults.contains_key(it)), "{name} lacks facts");
            longhands += &format!("Property::{} => {},\n", variant(name), property_list(&all));
        }
        format!(
            "fn defaults(it: Property) -> (bool, &'static str) {{
                match it {{ {defaults} _ => (false, \"\") }}
            }}
            #[inline]
            fn longhands(it: Property) -> &'static [Property] {{
                match it {{ {longhands} _ => &[] }}
            }}\n"
        )
    }
}

/// The code of a slice of these properties.
pub fn property_list(names: &[impl AsRef<str>]) -> String {
    let items = names.iter().map(|name| format!("Property::{},", variant(name.as_ref())));
    format!("&[{}]", items.collect::<String>())
}
