//! Compiles the files of `tables/dialects/`. Their notation is in the `README.txt` there.

use super::names::variant;
use crate::table;

/// A static list of `Word`s for each dialect, named as its file is but in capitals.
pub fn generate() -> String {
    let folder = std::fs::read_dir("tables/dialects").expect("tables/dialects is a folder");
    let mut files = Vec::from_iter(folder.flatten().flat_map(|it| it.file_name().into_string()));
    files.sort();
    let dialects = files.iter().filter_map(|file| file.strip_suffix(".txt"));
    dialects.filter(|&name| name != "README").map(words).collect()
}

fn words(dialect: &str) -> String {
    let mut words = String::new();
    for line in table::lines(&format!("dialects/{dialect}.txt")) {
        let (line, meaning) = line.split_once(" = ").unwrap_or((&line, "anything"));
        let (kind, names) = line.split_once(' ').unwrap_or_else(|| panic!("{dialect}: {line}"));
        for name in names.split_whitespace() {
            let kind = match kind {
                "pseudo" if name.starts_with("::") => "PseudoElement".into(),
                "pseudo" => "PseudoClass".into(),
                _ => variant(kind),
            };
            let meaning = variant(if kind == "Habit" { name } else { meaning.trim() });
            let name = name.trim_start_matches(':');
            words += &format!(
                "Word {{ kind: WordKind::{kind}, name: {name:?}, meaning: Meaning::{meaning} }},\n"
            );
        }
    }
    format!("static {}: &[Word] = &[{words}];\n", dialect.to_ascii_uppercase())
}
