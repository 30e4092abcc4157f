//! The named sets of code points.

use std::collections::BTreeMap;

use crate::table;

/// Inclusive ranges of code points.
#[derive(Clone, Default)]
pub struct Set(pub Vec<(u32, u32)>);

impl Set {
    pub fn contains(&self, code_point: u32) -> bool {
        self.0.iter().any(|&(first, last)| (first..=last).contains(&code_point))
    }

    /// The set as a class of a regular expression.
    pub fn pattern(&self) -> String {
        let range = |&(first, last): &(u32, u32)| format!(r"\x{{{first:X}}}-\x{{{last:X}}}");
        format!("[{}]", self.0.iter().map(range).collect::<String>())
    }
}

pub struct Sets(pub BTreeMap<String, Set>);

impl Sets {
    pub fn read(file: &str) -> Sets {
        let mut sets = Sets(BTreeMap::new());
        for line in table::lines(file) {
            let (name, members) = line.split_once('=').unwrap_or_else(|| panic!("{file}: {line}"));
            let ranges = members.split_whitespace().flat_map(|member| sets.member(member).0);
            let set = Set(ranges.collect());
            sets.0.insert(name.trim().to_owned(), set);
        }
        sets
    }

    pub fn get(&self, name: &str) -> &Set {
        self.0.get(name).unwrap_or_else(|| panic!("no set of code points is named `{name}`"))
    }

    fn member(&self, member: &str) -> Set {
        let Some(range) = member.strip_prefix("U+") else { return self.get(member).clone() };
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        let hex = |digits| u32::from_str_radix(digits, 16).unwrap_or_else(|_| panic!("{member}"));
        Set(vec![(hex(first), hex(last))])
    }
}
