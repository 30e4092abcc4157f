//! Compiles `urls.txt` into two lists of names, each with the kind of URL that it holds.

use crate::table;

/// The constants `FUNCTIONS` and `AT_RULES`.
pub fn generate() -> String {
    let (mut functions, mut at_rules) = (String::new(), String::new());
    for line in table::lines("urls.txt") {
        let mut words = line.split_whitespace();
        let kind = match words.next().expect("no line is blank") {
            "Nothing" => "None".to_owned(),
            kind => format!("Some(UrlKind::{kind})"),
        };
        for word in words {
            let (list, name) = match (word.strip_prefix('@'), word.strip_suffix("()")) {
                (Some(name), None) => (&mut at_rules, name),
                (None, Some(name)) => (&mut functions, name),
                _ => panic!("urls.txt: `{word}` is neither `name()` nor `@name`"),
            };
            list.push_str(&format!("({name:?}, {kind}),"));
        }
    }
    format!("const FUNCTIONS: &Roles = &[{functions}];\nconst AT_RULES: &Roles = &[{at_rules}];\n")
}
