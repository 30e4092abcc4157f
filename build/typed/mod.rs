//! Compiles the tables of the feature `typed`: colour names, facts about properties, the rules of
//! the shorthands, and the features that queries test.

mod colors;
mod facts;
mod features;
mod patterns;
mod shorthands;

use facts::Facts;

/// The name and the code of each file to generate.
pub fn generate() -> [(&'static str, String); 4] {
    let facts = Facts::read();
    [
        ("color_names.rs", colors::generate()),
        ("property_facts.rs", facts.generate()),
        ("shorthands.rs", shorthands::generate(&facts)),
        ("query_features.rs", features::generate(&facts)),
    ]
}

/// The two sides of an entry of the form `words = text`.
fn split_entry(line: &str) -> (Vec<&str>, &str) {
    let (head, text) = line.split_once('=').unwrap_or_else(|| panic!("no `=` in: {line}"));
    (head.split_whitespace().collect(), text.trim())
}
