//! Finds in the standard grammars where a colour can stand, and which functions give one.

use std::collections::BTreeSet;

use super::names::variant;
use super::standard::{Standard, split};

/// The functions `takes_color` and `is_color_function`.
pub fn generate(standard: &Standard) -> String {
    let holders = holders_of_colors(standard);
    let properties = holders.iter().filter_map(|name| name.strip_prefix('\'')?.strip_suffix('\''));
    let properties: Vec<_> = properties.map(|it| format!("Property::{}", variant(it))).collect();
    let functions = color_functions(standard).into_iter();
    let functions: Vec<_> = functions.map(|it| format!("Keyword::{}", variant(it))).collect();
    format!(
        "fn takes_color(it: Property) -> bool {{ matches!(it, {}) }}
        fn is_color_function(it: Keyword) -> bool {{ matches!(it, {}) }}\n",
        properties.join(" | "),
        functions.join(" | ")
    )
}

/// The productions that lead to `<color>`, at any depth.
fn holders_of_colors(standard: &Standard) -> BTreeSet<&str> {
    let mut others: Vec<_> =
        standard.syntaxes.iter().map(|(name, syntax)| (name.as_str(), split(syntax).0)).collect();
    let mut holders = BTreeSet::from(["color"]);
    loop {
        let leads_there = |(_, references): &mut (&str, Vec<&str>)| {
            references.iter().any(|name| holders.contains(name))
        };
        let found: Vec<_> = others.extract_if(.., leads_there).map(|(name, _)| name).collect();
        if found.is_empty() {
            return holders;
        }
        holders.extend(found);
    }
}

/// The names of the functions among the alternatives of `<color>`.
fn color_functions(standard: &Standard) -> BTreeSet<&str> {
    let (mut functions, mut pending, mut seen) = (BTreeSet::new(), vec!["color"], BTreeSet::new());
    while let Some(name) = pending.pop() {
        let Some(syntax) = standard.syntaxes.get(name).filter(|_| seen.insert(name)) else {
            continue;
        };
        match syntax.split_once('(').filter(|(start, _)| !start.contains(['<', ' '])) {
            Some((function, _)) => drop(functions.insert(function)),
            None => pending.extend(split(syntax).0),
        }
    }
    functions
}
