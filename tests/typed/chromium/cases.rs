//! Collects the distinct values of real stylesheets, and of web-platform-tests.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use simdcss::grammar::Property;
use simdcss::typed::substitute;
use simdcss::{Arena, ComponentValue, Node, Rule, TokenKind, Values};

use crate::{support, values};

#[derive(Default)]
pub struct Cases {
    /// Each hash, ident, number and function at any depth of a value.
    pub words: BTreeSet<String>,
    pub declarations: BTreeSet<(Property, String)>,
    /// The name and the prelude of each at-rule.
    pub preludes: BTreeSet<(String, String)>,
}

/// The benchmark corpus, the sites and the modern packages. A value with `var()` counts with the
/// last value that its file gives each variable.
pub static REAL: LazyLock<Cases> = LazyLock::new(|| {
    let (unpacked, mut cases) = (tempfile::tempdir().unwrap(), Cases::default());
    let mut tar = Command::new("tar");
    tar.arg("xzf").arg(support::shared("modern.tar.gz")).arg("-C").arg(unpacked.path());
    assert!(tar.status().unwrap().success());
    for folder in [&support::shared("corpus"), &support::shared("sites"), unpacked.path()] {
        cases.add_folder(folder);
    }
    cases
});

/// The parsing cases of web-platform-tests, valid or not.
pub static SUITE: LazyLock<Cases> = LazyLock::new(|| {
    let mut cases = Cases::default();
    for file in ["values", "rules"] {
        let path = support::shared(&format!("conformance/wpt-css/{file}.jsonl"));
        for line in std::fs::read_to_string(path).unwrap().lines() {
            let (case, arena): (Value, _) = (serde_json::from_str(line).unwrap(), Arena::new());
            match ["property", "value", "rule"].map(|key| case[key].as_str()) {
                [Some(name), Some(value), _] => {
                    cases.add(Property::named(name), values(&arena, value))
                }
                [.., rule] => cases.add_sheet(rule.unwrap_or("")),
            }
        }
    }
    cases
});

impl Cases {
    pub fn preludes_of(&self, rule: &str) -> Vec<&str> {
        self.preludes.iter().filter(|it| it.0 == rule).map(|it| it.1.as_str()).collect()
    }

    fn add_folder(&mut self, folder: &Path) {
        for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                self.add_folder(&path);
            } else if path.extension().is_some_and(|it| it == "css") {
                self.add_sheet(&String::from_utf8_lossy(&std::fs::read(path).unwrap()));
            }
        }
    }

    fn add_sheet(&mut self, css: &str) {
        let (arena, mut declarations) = (Arena::new(), Vec::new());
        for node in simdcss::parse_stylesheet(&arena, css).unwrap().walk() {
            match node {
                Node::Declaration(declaration) => declarations.push(declaration),
                Node::Rule(Rule::At(rule)) => {
                    let name = rule.name().to_cow().to_lowercase();
                    self.preludes.insert((name, rule.prelude().trim().source().into()));
                }
                _ => {}
            }
        }
        let variables: HashMap<_, _> =
            declarations.iter().map(|it| (it.name().to_cow(), it.values())).collect();
        for declaration in declarations {
            let written = declaration.values();
            let substituted = substitute(&arena, written, |name| variables.get(name).copied());
            self.add(declaration.property(), substituted.unwrap_or(written));
        }
    }

    fn add(&mut self, property: Option<Property>, values: Values) {
        use TokenKind::{Dimension, Hash, Ident, Number, Percentage};
        self.declarations.extend(property.map(|it| (it, values.source().into())));
        for node in values.walk() {
            let Node::Value(value) = node else { continue };
            let is_word = match value {
                ComponentValue::Token(it) => {
                    matches!(it.kind(), Hash | Ident | Number | Percentage | Dimension)
                }
                ComponentValue::Function(it) => !it.name().eq_ignore_ascii_case("url"),
                ComponentValue::Block(_) => false,
            };
            if is_word && !self.words.contains(value.source()) {
                self.words.insert(value.source().into());
            }
        }
    }
}
