//! The saved form of [`Stats`]. `docs/corpora.md` lists the keys.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

use serde_json::Value;

use super::{Stats, Table, Total};
use crate::json::push_ascii_string;

/// It changes only when an older release would misread the file. New keys do not change it, so a
/// reader must take a key that was added later as empty when it is missing.
const FORMAT_VERSION: u64 = 1;

/// Why [`Stats::from_json`] refused its input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FormatError(String);

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl core::error::Error for FormatError {}

impl Stats {
    /// The counts as one line of JSON in ASCII, which every later release can read. Equal counts
    /// give equal text.
    pub fn to_json(&self) -> String {
        format!("{}", Json(self))
    }

    /// Reads what [`to_json`](Stats::to_json) or `simdcss stats --format json` wrote.
    ///
    /// # Errors
    ///
    /// If `json` is anything else, or has a `format_version` newer than this release.
    pub fn from_json(json: &str) -> Result<Stats, FormatError> {
        let root: Value = serde_json::from_str(json.trim_start_matches('\u{FEFF}'))
            .map_err(|error| FormatError(format!("these are not saved stats: {error}")))?;
        match number(&root, "format_version")? {
            FORMAT_VERSION => {}
            0 => return Err(malformed("format_version")),
            newer => {
                return Err(FormatError(format!(
                    "these stats have format_version {newer}, and this release reads up to \
                     {FORMAT_VERSION}; upgrade simdcss"
                )));
            }
        }
        let max_rows = usize::try_from(number(&root, "max_rows")?).unwrap_or(usize::MAX);
        let mut stats = Stats::with_max_rows(max_rows);
        for &total in Total::ALL {
            stats.totals[total as usize] = number(&root, total.name())?;
        }
        let capped = root["capped"].as_object().ok_or_else(|| malformed("capped"))?;
        for (table, counter) in Table::ALL.iter().map(|it| it.name()).zip(&mut stats.tables) {
            for (name, row) in root[table].as_object().ok_or_else(|| malformed(table))? {
                counter.add_row(name, number(row, "count")?, number(row, "sheets")?);
            }
            if capped.contains_key(table) {
                counter.add_unlisted(number(&root["capped"], table)?);
            }
        }
        for input in root["skipped"].as_array().ok_or_else(|| malformed("skipped"))? {
            let text = |key| input[key].as_str().ok_or_else(|| malformed(key));
            stats.skip(text("source")?, text("reason")?);
        }
        Ok(stats)
    }
}

fn number(object: &Value, key: &str) -> Result<u64, FormatError> {
    object[key].as_u64().ok_or_else(|| malformed(key))
}

fn malformed(key: &str) -> FormatError {
    FormatError(format!("these are not saved stats: \"{key}\" is missing or has a wrong value"))
}

struct Json<'a>(&'a Stats);

impl fmt::Display for Json<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Json(stats) = self;
        let comma = |index: usize| if index == 0 { "" } else { "," };
        write!(f, r#"{{"format_version":{FORMAT_VERSION}"#)?;
        for &total in Total::ALL {
            write!(f, r#","{}":{}"#, total.name(), stats.total(total))?;
        }
        for &table in Table::ALL {
            write!(f, r#","{}":{{"#, table.name())?;
            for (index, row) in stats.rows(table).iter().enumerate() {
                let (name, count, sheets) = (Quoted(row.name()), row.count(), row.sheets());
                write!(f, r#"{}{name}:{{"count":{count},"sheets":{sheets}}}"#, comma(index))?;
            }
            f.write_char('}')?;
        }
        write!(f, r#","max_rows":{},"capped":{{"#, stats.max_rows)?;
        let unlisted = Table::ALL.iter().map(|&table| (table.name(), stats.unlisted(table)));
        for (index, (table, count)) in unlisted.filter(|&(_, count)| count > 0).enumerate() {
            write!(f, r#"{}"{table}":{count}"#, comma(index))?;
        }
        f.write_str(r#"},"skipped":["#)?;
        for (index, (source, reason)) in stats.skipped().into_iter().enumerate() {
            let (source, reason) = (Quoted(source), Quoted(reason));
            write!(f, r#"{}{{"source":{source},"reason":{reason}}}"#, comma(index))?;
        }
        f.write_str("]}")
    }
}

/// A JSON string in printable ASCII.
struct Quoted<'a>(&'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut quoted = Vec::new();
        push_ascii_string(&mut quoted, self.0);
        f.write_str(&String::from_utf8_lossy(&quoted))
    }
}
