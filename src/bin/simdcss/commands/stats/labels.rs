//! The words and numbers that the summary and the page share.

use std::cmp::Reverse;

use simdcss::stats::{Row, Stats, Table, Total};

/// A key of the JSON as a heading.
fn heading(key: &str) -> String {
    match key {
        "important" => "!important".into(),
        "errors" => "Parse errors".into(),
        "diagnostics" => "Parse errors and warnings".into(),
        "specificity" => "Specificity (ids, classes, types)".into(),
        "at_rules" => "At-rules".into(),
        _ => key[..1].to_uppercase() + &key[1..].replace("seudo_", "seudo-").replace('_', " "),
    }
}

/// A number with commas between its thousands.
pub fn grouped(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// Each total with its heading. Those about rare things are left out when they are 0.
pub fn totals(stats: &Stats) -> Vec<(String, String)> {
    let is_rare = |total| matches!(total, Total::StyleAttributes | Total::Truncated);
    let shown = Total::ALL.iter().filter(|&&it| !is_rare(it) || stats.total(it) > 0);
    let counts = shown.map(|&total| (total.name(), stats.total(total)));
    let counts = counts.chain([("skipped", stats.skipped().len() as u64)]);
    counts.map(|(key, count)| (heading(key), grouped(count))).collect()
}

/// The top of a table.
pub struct Excerpt<'a> {
    pub heading: String,
    pub rows: Vec<Row<'a>>,
    /// How many of the table's rows these are.
    pub extent: String,
    /// What the cap left out, if it was reached.
    pub caveat: Option<String>,
}

/// What puts a row at the top.
#[derive(Clone, Copy, PartialEq)]
pub enum Ranking {
    Occurrences,
    /// The sheets that have it. One huge sheet then counts as one, and cannot fill the top.
    Sheets,
}

impl Ranking {
    pub fn of(self, row: &Row<'_>) -> u64 {
        match self {
            Ranking::Occurrences => row.count(),
            Ranking::Sheets => row.sheets(),
        }
    }
}

/// The first `top` rows of each table that has any counts.
pub fn excerpts(stats: &Stats, top: usize, ranking: Ranking) -> impl Iterator<Item = Excerpt<'_>> {
    Table::ALL.iter().filter_map(move |&table| {
        let (mut rows, unlisted) = (stats.rows(table), stats.unlisted(table));
        if rows.is_empty() && unlisted == 0 {
            return None;
        }
        let all = grouped(rows.len() as u64);
        let extent = if rows.len() > top { format!("top {top} of {all}") } else { format!("all {all}") };
        rows.sort_by_key(|row| Reverse(ranking.of(row)));
        rows.truncate(top);
        if table == Table::NestingDepth {
            rows.sort_by_key(|row| (row.name().len(), row.name()));
        }
        let caveat = (unlisted > 0).then(|| {
            let (cap, unlisted) = (grouped(stats.max_rows() as u64), grouped(unlisted));
            format!("Capped at {cap} names (--max-rows) of up to 256 bytes; occurrences left out: {unlisted}")
        });
        Some(Excerpt { heading: heading(table.name()), rows, extent, caveat })
    })
}
