//! The record of a part: the file that says which inputs its rows are from. Users store it, so it
//! has a version. `docs/data-sets.md` describes its keys.
//!
//! It is JSON Lines. The first line is about the part, and each further one is a [`Stretch`].
//!
//! A stretch counts items as the reader gives them. If a later reader finds other items in the same
//! bytes, it must tell by a new key which inputs are stored in part under the old count.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::ops::Range;
use std::io::{self, BufRead, Write};

use serde_json::{Value, json};

use super::input::{Identity, MOST_ITEMS};

/// The name of the record, in the folder of its part.
pub const RECORD: &str = "inputs.jsonl";

/// It stays the same when a key is added.
const VERSION: u64 = 1;

/// The options that decide the rows, by name. Those that have their default are left out, so a new
/// option does not set a new run apart from the old ones.
pub type Options = BTreeMap<String, String>;

#[derive(Debug, PartialEq)]
pub struct Record {
    /// The name of each of the part's tables, and the size of its file.
    pub tables: BTreeMap<String, u64>,
    pub options: Options,
    pub stretches: Vec<Stretch>,
}

/// Items of one input that follow one another.
#[derive(Debug, PartialEq)]
pub struct Stretch {
    pub input: Identity,
    /// The place in the input of the first.
    pub first: u64,
    pub items: u64,
    /// Whether the input has no item after these.
    pub is_last: bool,
}

impl Stretch {
    /// The keys that it takes up: one for each item. An input has no more sheets or pages than items,
    /// so inputs whose stretches are apart have no `sheet` and no `page` in common.
    ///
    /// The end of an input takes up one, as if it were a further item.
    /// So even an input without items has a key, and no two parts can both hold its end.
    pub fn keys(&self) -> Range<i64> {
        let start = self.input.key + self.first as i64;
        start..start + self.items as i64 + i64::from(self.is_last)
    }

    fn to_json(&self) -> Value {
        let Identity { source, location, stamp, digest, key } = &self.input;
        json!({
            "source": source,
            "location": format!("{location:032x}"),
            "stamp": stamp,
            "digest": format!("{digest:032x}"),
            "key": key,
            "first": self.first,
            "items": self.items,
            "last": self.is_last,
        })
    }

    fn from_json(line: &Value) -> Option<Stretch> {
        let hash = |name: &str| u128::from_str_radix(line[name].as_str()?, 16).ok();
        let count = |name: &str| line[name].as_u64().filter(|&count| count < MOST_ITEMS / 2);
        let is_key = |key: &i64| (0..i64::MAX - MOST_ITEMS as i64).contains(key);
        let input = Identity {
            source: line["source"].as_str()?.into(),
            location: hash("location")?,
            stamp: line["stamp"].as_str()?.into(),
            digest: hash("digest")?,
            key: line["key"].as_i64().filter(is_key)?,
        };
        let (first, items) = (count("first")?, count("items")?);
        let stretch = Stretch { input, first, items, is_last: line["last"].as_bool()? };
        Some(stretch).filter(|stretch| !stretch.keys().is_empty())
    }
}

impl Record {
    pub fn write(&self, to: &mut impl Write) -> io::Result<()> {
        let Record { tables, options, stretches } = self;
        let head = json!({
            "version": VERSION,
            "tables": tables,
            "options": options,
            "lines": stretches.len(),
        });
        writeln!(to, "{head}")?;
        stretches.iter().try_for_each(|stretch| writeln!(to, "{}", stretch.to_json()))
    }

    pub fn read(from: impl BufRead) -> io::Result<Record> {
        let damaged = || io::Error::other("it is damaged or cut short");
        let mut lines =
            from.lines().map(|line| serde_json::from_str(&line?).map_err(|_| damaged()));
        let head: Value = lines.next().ok_or_else(damaged)??;
        match head["version"].as_u64().ok_or_else(damaged)? {
            VERSION => {}
            other => {
                let words = format!("it has version {other}, which needs a later simdcss");
                return Err(io::Error::other(words));
            }
        }
        let tables = serde_json::from_value(head["tables"].clone()).map_err(|_| damaged())?;
        let options = serde_json::from_value(head["options"].clone()).map_err(|_| damaged())?;
        let stretches = lines.map(|line| Stretch::from_json(&line?).ok_or_else(damaged));
        let stretches = stretches.collect::<io::Result<Vec<_>>>()?;
        match head["lines"].as_u64() == Some(stretches.len() as u64) {
            true => Ok(Record { tables, options, stretches }),
            false => Err(damaged()),
        }
    }
}

/// Each option that is not the same in `stored` and in `given`, in words.
pub fn differences(stored: &Options, given: &Options) -> Vec<String> {
    let shown =
        |value: Option<&String>| value.map_or("not set".to_string(), |it| format!("`{it}`"));
    let names = stored.keys().chain(given.keys().filter(|&name| !stored.contains_key(name)));
    let changed = names.filter(|&name| stored.get(name) != given.get(name));
    let words = |name| {
        format!("{name} is {} there and {} here", shown(stored.get(name)), shown(given.get(name)))
    };
    changed.map(words).collect()
}
