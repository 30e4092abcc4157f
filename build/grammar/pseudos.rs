//! Compiles `tables/pseudos.txt`.

use std::collections::BTreeMap;

use super::names::{self, variant};
use crate::table;

/// The groups that `src/grammar/selector` asks about by name.
const NAMED_GROUPS: [&str; 5] = [":logical", ":structural", ":has", "::legacy", "::other"];

/// `NAMES`, and `ROWS` with the pseudo-class and the pseudo-element of each name.
pub fn generate() -> String {
    let lines = table::lines("pseudos.txt");
    let mut groups = Vec::from(NAMED_GROUPS);
    let mut rows = BTreeMap::<&str, [Option<String>; 2]>::new();
    for line in &lines {
        let words: Vec<_> = line.split_whitespace().collect();
        let arguments = arguments(&field(&words, Some("takes")));
        let [is, then] = ["is", "then"].map(|name| set(&mut groups, &field(&words, Some(name))));
        for written in field(&words, None) {
            let form = match written.find('(').map(|at| &written[at..]) {
                None => "Plain".to_owned(),
                Some("()") => format!("Function({arguments})"),
                Some(_) => format!("Either({arguments})"),
            };
            let row = rows.entry(written.trim_matches([':', '(', '?', ')'])).or_default();
            row[usize::from(written.starts_with("::"))] = Some(format!(
                "Some(PseudoRow {{ form: PseudoForm::{form}, groups: {is}, followers: {then} }})"
            ));
        }
    }

    let mut code = names::table("NAMES", &rows.keys().copied().collect::<Vec<_>>());
    code += &format!("static ROWS: [[Option<PseudoRow>; 2]; {}] = [\n", rows.len());
    for row in rows.into_values() {
        code += &format!("[{}],\n", row.map(|it| it.unwrap_or("None".into())).join(", "));
    }
    code += "];\n";
    for (bit, group) in NAMED_GROUPS.iter().enumerate() {
        let name = group.trim_start_matches(':').to_ascii_uppercase();
        code += &format!("pub const {name}: Groups = 1 << {bit};\n");
    }
    code
}

/// The words after the heading `name`, or else those before the first heading.
fn field<'a>(words: &[&'a str], name: Option<&str>) -> Vec<&'a str> {
    let start = match name {
        Some(name) => words.iter().position(|&word| word == name).map_or(words.len(), |at| at + 1),
        None => 0,
    };
    let is_heading = |word: &&str| matches!(*word, "takes" | "is" | "then");
    words[start..].iter().copied().take_while(|word| !is_heading(word)).collect()
}

/// A bit for each of `members`. A group gets its bit when it is first met.
fn set<'a>(groups: &mut Vec<&'a str>, members: &[&'a str]) -> u32 {
    let mut set = 0;
    for member in members {
        if !groups.contains(member) {
            groups.push(member);
        }
        set |= 1 << groups.iter().take_while(|group| *group != member).count();
    }
    set
}

fn arguments(words: &[&str]) -> String {
    match words {
        [] => String::new(),
        ["selectors", limits @ ..] => {
            let with = |limit: &&str| {
                format!(".with(ListLimits::{})", limit.to_ascii_uppercase().replace('-', "_"))
            };
            let limits: String = limits.iter().map(with).collect();
            format!("PseudoArguments::Selectors(ListLimits::NONE{limits})")
        }
        ["one-of", choices @ ..] => format!("PseudoArguments::OneOf(&{choices:?})"),
        [kind] => format!("PseudoArguments::{}", variant(kind)),
        _ => panic!("pseudos.txt: no pseudo takes {words:?}"),
    }
}
