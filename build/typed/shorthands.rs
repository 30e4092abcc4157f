//! Compiles `tables/shorthands.txt`, which explains the notation.

use std::collections::BTreeSet;

use super::facts::{Facts, property_list};
use super::patterns::{self, part_index};
use super::split_entry;
use crate::grammar::variant;
use crate::table;

/// The function `rule_of`, which gives the `Rule` of a shorthand.
pub fn generate(facts: &Facts) -> String {
    let (mut arms, mut without_rule) = (String::new(), BTreeSet::from_iter(facts.parts.keys()));
    for line in table::lines("shorthands.txt") {
        let (names, text) = split_entry(&line);
        for name in names.into_iter().map(String::from) {
            assert!(without_rule.remove(&name), "shorthands.txt: {name} is not expected");
            let resets = facts.resets.get(&name).map_or(&[][..], Vec::as_slice);
            arms += &format!(
                "Property::{} => &{},\n",
                variant(&name),
                rule(text, &facts.parts[&name], resets)
            );
        }
    }
    assert!(without_rule.is_empty(), "shorthands.txt has no rule for {without_rule:?}");
    format!(
        "/// The rule of `shorthand`, which must not be an alias.
        #[inline]
        pub fn rule_of(shorthand: Property) -> Option<&'static Rule> {{
            Some(match shorthand {{ {arms} _ => return None }})
        }}\n"
    )
}

fn rule(text: &str, parts: &[String], resets: &[String]) -> String {
    let mut clauses = text.split(" - ").map(str::trim);
    let mut method = clauses.next().expect("a split gives something");
    let mut flag = |word: &str| {
        let rest = method.strip_prefix(word);
        method = rest.unwrap_or(method);
        rest.is_some()
    };
    let (has_layers, has_repeats, has_areas) = (flag("layers "), flag("repeats "), flag("areas "));
    let method = match method {
        "each" | "sides" | "radii" | "position" | "gather" => variant(method),
        pattern => {
            let fallbacks: String = clauses.map(|clause| fallback(clause, parts)).collect();
            format!("Pattern({}, &[{fallbacks}])", patterns::compile(pattern, parts))
        }
    };
    let (parts, resets) = (property_list(parts), property_list(resets));
    format!(
        "Rule {{
            parts: {parts}, resets: {resets}, method: Method::{method},
            has_layers: {has_layers}, has_repeats: {has_repeats}, has_areas: {has_areas},
        }}"
    )
}

fn fallback(clause: &str, parts: &[String]) -> String {
    let index = |name: &str| part_index(name.trim_matches(['<', '>']), parts);
    let (part, rest) = clause.split_once(": ").expect(clause);
    let (value, condition) = rest.split_once(" if ").unwrap_or((rest, ""));
    let condition = condition.split_once(" is ").map(|(other, syntax)| (index(other), syntax));
    let value = match value.strip_prefix("first of ") {
        Some(other) => format!("FirstOf({})", index(other)),
        None if value.starts_with('<') => format!("Copy({})", index(value)),
        None => format!("Text({value:?})"),
    };
    format!(
        "Fallback {{ part: {}, value: Source::{value}, condition: {condition:?} }},",
        index(part)
    )
}
