//! Merges `tables/retired.txt`, `tables/webref.txt`, `tables/corrections.txt` and the productions of
//! `tables/at-rules.txt` into one set of grammars. `corrections.txt` explains the notation.

use std::collections::{BTreeMap, BTreeSet};

use super::names::variant;
use crate::table;

#[derive(Default)]
pub struct Standard {
    /// The syntax of each production, by its name without `<` and `>`. For an alias it holds only
    /// the alternatives that the alias adds.
    pub syntaxes: BTreeMap<String, String>,
    aliases: BTreeMap<String, String>,
    /// The grammars of the at-rules, and a reference to each production that we wrote ourselves.
    roots: Vec<String>,
}

impl Standard {
    pub fn read() -> Standard {
        // The constants of the math functions are keywords too.
        let mut standard = Standard { roots: vec!["<calc-keyword>".into()], ..Standard::default() };
        for file in ["retired.txt", "webref.txt", "corrections.txt", "at-rules.txt"] {
            for line in table::lines(file) {
                standard.apply(&line, file);
            }
        }
        for (alias, target) in &standard.aliases {
            let shared = standard.syntaxes.get(target).unwrap_or_else(|| panic!("no {target}"));
            let syntax = shared.clone() + &standard.syntaxes[alias];
            standard.syntaxes.insert(alias.clone(), syntax);
        }
        standard.forget_unused();
        standard
    }

    fn apply(&mut self, line: &str, file: &str) {
        let words: Vec<_> = line.split_whitespace().collect();
        let is_operator = |word: &&str| matches!(*word, "=" | "|=" | "aliases" | "withdrawn");
        let Some(operator) = words.iter().position(is_operator) else {
            assert!(file == "at-rules.txt", "{file}: {line}");
            return self.roots.extend(line.split(" - ").next().map(String::from));
        };
        let syntax = words[operator + 1..].join(" ");
        for &written in &words[..operator] {
            let name = written.trim_matches(['<', '>']).to_owned();
            if file != "webref.txt" {
                self.roots.push(written.into());
            }
            match words[operator] {
                "|=" => {
                    let earlier = self.syntaxes.get_mut(&name);
                    *earlier.unwrap_or_else(|| panic!("{file}: no {written} to add to")) +=
                        &format!(" | {syntax}");
                }
                "aliases" => {
                    self.aliases.insert(name.clone(), syntax.trim_matches(['<', '>']).into());
                    self.syntaxes.insert(name, String::new());
                }
                operator => {
                    self.aliases.remove(&name);
                    self.syntaxes.remove(&name);
                    self.syntaxes.extend((operator == "=").then(|| (name, syntax.clone())));
                }
            }
        }
    }

    /// Keeps only what a property, a descriptor or one of the `roots` can reach.
    fn forget_unused(&mut self) {
        let names = self.syntaxes.keys().map(String::as_str);
        let mut pending: Vec<_> = names.filter(|name| name.starts_with(['\'', '@'])).collect();
        pending.extend(self.roots.iter().flat_map(|root| split(root).0));
        let mut used = BTreeSet::new();
        while let Some(name) = pending.pop() {
            if let Some(syntax) = self.syntaxes.get(name).filter(|_| used.insert(name.to_owned())) {
                pending.extend(split(syntax).0);
            }
        }
        self.syntaxes.retain(|name, _| used.contains(name));
    }

    pub fn properties(&self) -> Vec<&str> {
        let names = self.syntaxes.keys().filter(|name| name.starts_with('\''));
        names.map(|name| name.trim_matches('\'')).collect()
    }

    /// Every keyword and function name in the grammars, in lower case.
    pub fn keywords(&self) -> BTreeSet<String> {
        let texts = self.syntaxes.values().chain(&self.roots);
        texts.flat_map(|text| split(text).1).map(str::to_ascii_lowercase).collect()
    }

    /// `SYNTAXES` in the order of the names, the indices that are needed too often to search, and
    /// `SUBSTITUTING` with the names of the substitution functions.
    pub fn generate(&self) -> String {
        let pairs: Vec<_> = self.syntaxes.iter().collect();
        let mut code = format!("static SYNTAXES: [(&str, &str); {}] = {pairs:?};\n", pairs.len());
        for name in ["substitution-function", "dashed-function"] {
            let index = pairs.iter().position(|pair| pair.0 == name).expect(name);
            let constant = name.to_ascii_uppercase().replace('-', "_");
            code += &format!("pub const {constant}: u16 = {index};\n");
        }
        let names = split(&self.syntaxes["substitution-function"]).1;
        let keywords: String =
            names.iter().map(|it| format!("Keyword::{},", variant(it))).collect();
        code + &format!("const SUBSTITUTING: &[Keyword] = &[{keywords}];\n")
    }

    /// The function `unaliased`, which gives the present name of a property for an old one.
    pub fn generate_aliases(&self) -> String {
        let pairs = self.aliases.iter().filter(|(alias, _)| alias.starts_with('\''));
        let arms = pairs.map(|(alias, target)| {
            let [alias, target] = [alias, target].map(|name| variant(name.trim_matches('\'')));
            format!("Property::{alias} => Property::{target},\n")
        });
        let arms: String = arms.collect();
        format!("fn unaliased(it: Property) -> Property {{ match it {{ {arms} _ => it }} }}\n")
    }
}

/// The productions that `syntax` refers to, and the keywords and function names in it.
pub fn split(syntax: &str) -> (Vec<&str>, Vec<&str>) {
    let (mut references, mut literals, mut rest) = (Vec::new(), Vec::new(), syntax);
    while let Some(start) = rest.find(['<', '\'']) {
        let closer = if rest[start..].starts_with('<') { '>' } else { '\'' };
        let (inside, after) = rest[start + 1..].split_once(closer).expect(syntax);
        literals.push(&rest[..start]);
        if closer == '>' {
            let (named, exceptions) = inside.split_once(" except ").unwrap_or((inside, ""));
            // The last word of `<number with number rgb-channel>` is a production too.
            references.extend(named.split([' ', '[']));
            literals.push(exceptions);
        }
        rest = after;
    }
    literals.push(rest);
    let is_in_word = |char: char| char.is_ascii_alphanumeric() || matches!(char, '-' | '@');
    let words = literals.into_iter().flat_map(|text| text.split(|char| !is_in_word(char)));
    let is_name = |word: &&str| word.trim_start_matches('-').starts_with(char::is_alphabetic);
    (references, words.filter(is_name).collect())
}
