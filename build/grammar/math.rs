//! Compiles `tables/math-functions.txt`.

use super::names::variant;
use crate::table;

/// The names and the keywords of the math functions.
pub fn words() -> Vec<String> {
    let words = |line: &String| {
        let columns: Vec<_> = line.split_whitespace().map(String::from).collect();
        [&columns[..1], columns.get(5..).unwrap_or_default()].concat()
    };
    table::lines("math-functions.txt").iter().flat_map(words).collect()
}

/// The function `signature`, which gives the row of a name.
pub fn generate() -> String {
    let mut arms = String::new();
    for line in table::lines("math-functions.txt") {
        let columns: Vec<_> = line.split_whitespace().collect();
        let [name, count, input, result, rest @ ..] = &columns[..] else {
            panic!("math-functions.txt: {line}")
        };
        let (min, max) = count.split_once('-').unwrap_or((count, count));
        let max = if max.is_empty() { "u32::MAX" } else { max };
        let (role, words) = rest.split_first().unwrap_or((&"first:", &[]));
        let words: String = words.iter().map(|it| format!("Keyword::{},", variant(it))).collect();
        let [name, input, result, role] =
            [name, input, result, role.trim_end_matches(':')].map(variant);
        arms += &format!(
            "Keyword::{name} => &Signature {{
                count: ({min}, {max}), input: Operands::{input}, result: Yields::{result},
                role: KeywordRole::{role}, keywords: &[{words}],
            }},\n"
        );
    }
    format!(
        "/// The row of the math function `name`.
        pub fn signature(name: Keyword) -> Option<&'static Signature> {{
            Some(match name {{ {arms} _ => return None }})
        }}\n"
    )
}
