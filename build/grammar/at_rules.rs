//! Takes from `tables/at-rules.txt` what the reader of selectors must know. Validation reads the
//! rest of that table when it runs.

use crate::table;

/// The places in which a qualified rule is a style rule, of those that follow `holds`.
const WITH_STYLE_RULES: [&str; 2] = ["scope", "nested-scope"];

/// A function that tells the at-rules whose blocks hold no style rules.
pub fn generate() -> String {
    let mut names = Vec::new();
    for entry in table::lines("at-rules.txt") {
        let Some((rule, place)) = entry.split_once("- holds ") else { continue };
        if !place.split(' ').any(|word| WITH_STYLE_RULES.contains(&word)) {
            let keywords = rule.split_whitespace().filter_map(|word| word.strip_prefix('@'));
            names.extend(keywords.map(|name| format!("{name:?}")));
        }
    }
    format!(
        "/// Whether `name`, in lower case, is that of a standard at-rule with no style rules in it.\n\
         fn holds_no_style_rules(name: &str) -> bool {{ matches!(name, {}) }}\n",
        names.join(" | ")
    )
}
