//! Reads a `.tokens` file into one regular expression for each rule.

use std::collections::BTreeMap;

use crate::sets::Sets;
use crate::table;

/// The byte that stands for the end of the input. `scan::machine` relies on it.
const EOF: u8 = 0xFF;

pub struct Rule {
    pub tag: String,
    pub pattern: String,
}

/// The rules in order of precedence.
pub struct Rules(pub Vec<Rule>);

impl Rules {
    /// Reads the lines of `file` that have no `[word]`, or one of `words`.
    pub fn read(file: &str, words: &[&str], sets: &Sets) -> Rules {
        let mut names: BTreeMap<String, String> =
            sets.0.iter().map(|(name, set)| (name.clone(), set.pattern())).collect();
        names.insert("eof".to_owned(), format!(r"(?-u:\x{EOF:X})"));

        let mut rules = Vec::new();
        for line in table::lines(file) {
            let line = match line.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                Some((word, rest)) if words.contains(&word) => rest,
                Some(_) => continue,
                None => &line,
            };
            let sign = line.find(['=', ':']).unwrap_or_else(|| panic!("{file}: {line}"));
            let name = line[..sign].trim().to_owned();
            let pattern = format!("(?:{})", expand(&line[sign + 1..], &names));
            if line[sign..].starts_with('=') {
                names.insert(name, pattern);
            } else {
                rules.push(Rule { tag: name, pattern });
            }
        }
        Rules(rules)
    }
}

/// Replaces each `{name}`, and makes each letter match in both cases. The regular expression's own
/// flag for that would also fold U+212A into `k` and U+017F into `s`.
fn expand(pattern: &str, names: &BTreeMap<String, String>) -> String {
    let mut expanded = String::new();
    let mut chars = pattern.chars();
    while let Some(char) = chars.next() {
        match char {
            '\\' => expanded.extend([char, chars.next().expect("a backslash ends a pattern")]),
            '{' if chars.as_str().starts_with(char::is_alphabetic) => {
                let name: String = chars.by_ref().take_while(|&char| char != '}').collect();
                expanded += names.get(&name).unwrap_or_else(|| panic!("`{name}` is not defined"));
            }
            'a'..='z' => expanded.extend(['[', char, char.to_ascii_uppercase(), ']']),
            ' ' => {}
            _ => expanded.push(char),
        }
    }
    expanded
}
