//! Reads the cases in `tests/data/`, and outlines the rules of a stylesheet as those files do.

use simdcss::grammar::{ChildRule, ChildRules, Productions};
use simdcss::{Block, Rule, Values};

/// A line of `validity.txt`.
pub struct SheetCase {
    pub css: &'static str,
    pub kept: &'static str,
    /// What Chromium keeps, and the name of the rule that explains why that differs.
    pub chromium: Option<(&'static str, &'static str)>,
}

pub const VALIDITY: &str = include_str!("../data/validity.txt");

pub fn sheet_cases() -> Vec<SheetCase> {
    let cases = VALIDITY.lines().filter(|line| !line.starts_with("# ")).filter_map(|line| {
        let (css, outcome) = line.split_once(" ⇒")?;
        let mut fields = outcome.split('¦').map(str::trim);
        Some(SheetCase { css, kept: fields.next()?, chromium: fields.next().zip(fields.next()) })
    });
    cases.collect()
}

pub struct Property {
    pub name: &'static str,
    pub syntax: String,
    /// Values, and whether each is valid.
    pub values: Vec<(&'static str, bool)>,
}

pub fn properties() -> (Productions, Vec<Property>) {
    let mut entries = Vec::<Property>::new();
    for line in include_str!("../data/properties.txt").lines().filter(|it| !it.starts_with('#')) {
        match (line.split_once(" = "), line.split_at_checked(4), entries.last_mut()) {
            (Some((name, syntax)), ..) => {
                entries.push(Property { name, syntax: syntax.into(), values: Vec::new() });
            }
            (_, Some((sign @ ("  + " | "  - "), values)), Some(entry)) => {
                entry.values.extend(values.split(" ¦ ").map(|value| (value, sign == "  + ")));
            }
            (.., Some(entry)) => entry.syntax.push_str(line),
            _ => {}
        }
    }
    let mut productions = Productions::new();
    entries.iter().for_each(|entry| productions.define(entry.name, &entry.syntax).unwrap());
    entries.retain(|entry| entry.name.starts_with("<'"));
    entries.iter_mut().for_each(|entry| entry.name = entry.name.trim_matches(['<', '\'', '>']));
    (productions, entries)
}

/// The rules of `block` as CSSOM has them, with `label` for each qualified rule.
pub fn outline(block: Block, parent: &str, label: &mut dyn FnMut(Values) -> String) -> String {
    let mut children = ChildRules::new(block);
    if parent.is_empty() {
        children.leading_declarations();
    }
    let is_group = "media supports container layer scope starting-style function".split(' ');
    let has_runs = parent.is_empty() || is_group.into_iter().any(|name| name == parent);
    let outlines = children.filter_map(|child| match child {
        ChildRule::Declarations(_) => has_runs.then(|| "declarations".into()),
        // CSSOM shows these as maps.
        ChildRule::Rule(_) if parent == "font-feature-values" => None,
        ChildRule::Rule(Rule::Qualified(rule)) if parent.ends_with("keyframes") => {
            Some(nest("keyframe".into(), outline(rule.block(), "keyframe", label)))
        }
        ChildRule::Rule(Rule::Qualified(rule)) => {
            Some(nest(label(rule.prelude()), outline(rule.block(), "", label)))
        }
        ChildRule::Rule(Rule::At(rule)) => {
            let name = rule.name().to_cow().to_ascii_lowercase();
            let inside = rule.block().map(|block| outline(block, &name, label));
            Some(nest(format!("@{name}"), inside.unwrap_or_default()))
        }
    });
    outlines.collect::<Vec<_>>().join(" ")
}

pub fn nest(label: String, inside: String) -> String {
    if inside.is_empty() { label } else { format!("{label}{{{inside}}}") }
}

/// Sorts the cases in which we differ from an outside judge into the kinds that a file explains.
///
/// In that file, a line `keeps: REASON` or `drops: REASON` begins a kind and says what we do. Each
/// indented line after it is a pattern for the cases of that kind, in which `…` stands for any
/// text.
pub struct Differences {
    /// Each kind's first line and patterns, and how many cases it has explained.
    kinds: Vec<(&'static str, Vec<&'static str>, usize)>,
    unexplained: Vec<String>,
}

impl Differences {
    pub fn new(file: &'static str) -> Differences {
        let mut kinds = Vec::<(_, Vec<_>, _)>::new();
        for line in file.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            match line.strip_prefix("  ") {
                Some(pattern) => kinds.last_mut().unwrap().1.push(pattern),
                None => kinds.push((line, Vec::new(), 0)),
            }
        }
        Differences { kinds, unexplained: Vec::new() }
    }

    pub fn add(&mut self, is_kept: bool, css: &str) {
        let action = if is_kept { "keeps: " } else { "drops: " };
        let mut kinds = self.kinds.iter_mut().filter(|kind| kind.0.starts_with(action));
        match kinds.find(|kind| kind.1.iter().any(|pattern| fits(pattern, css))) {
            Some((.., count)) => *count += 1,
            None => self.unexplained.push(format!("{action}{css}")),
        }
    }

    /// Prints how many cases each kind has.
    #[track_caller]
    pub fn assert_all_explained(&self) {
        for (reason, _, count) in self.kinds.iter().filter(|kind| kind.2 > 0) {
            println!("{count:>6} {reason}");
        }
        assert!(self.unexplained.is_empty(), "unexplained:\n{}", self.unexplained.join("\n"));
    }
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once('…') else { return pattern == text };
    let Some(text) = text.strip_prefix(start) else { return false };
    (0..=text.len()).any(|skipped| text.get(skipped..).is_some_and(|rest| fits(pattern, rest)))
}
