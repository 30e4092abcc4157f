//! Counts over many stylesheets: totals, and tables of the names that they use.
//!
//! ```
//! use simdcss::stats::{Stats, Table, Total};
//!
//! let arena = simdcss::Arena::new();
//! let (mut here, mut there) = (Stats::new(), Stats::new());
//! here.add(simdcss::parse_stylesheet(&arena, "a { COLOR: red } b { color: blue }")?);
//! there.add(simdcss::parse_stylesheet(&arena, "c { color: red; top: 0 }")?);
//!
//! here.merge(&Stats::from_json(&there.to_json())?);
//! assert_eq!(here.total(Total::Rules), 3);
//! let top = here.rows(Table::Properties)[0];
//! assert_eq!((top.name(), top.count(), top.sheets()), ("color", 3, 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod count;
mod counter;
mod json;
mod keys;
mod marks;
mod media;
mod sample;
mod selectors;
mod spellings;
mod tally;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use counter::Counter;
pub use counter::Row;
pub use json::FormatError;
pub use keys::{Table, Total};
pub use sample::Sample;

/// The counts of any number of stylesheets.
///
/// The result depends only on which sheets were added: not on their order, nor on how they were
/// shared out among values that were then [merged](Stats::merge).
#[derive(Clone)]
pub struct Stats {
    totals: [u64; Total::ALL.len()],
    tables: [Counter; Table::ALL.len()],
    max_rows: usize,
    /// Each source with its reason, in any order.
    skipped: Vec<(String, String)>,
}

impl Default for Stats {
    fn default() -> Stats {
        Stats::new()
    }
}

impl Stats {
    /// No counts, and a cap of 100,000 rows a table.
    pub fn new() -> Stats {
        Stats::with_max_rows(100_000)
    }

    /// No counts, and a cap of `rows` rows a table.
    ///
    /// A full table keeps the plainest names: those with the fewest characters other than letters
    /// and hyphens, and among those the shortest. Their counts are exact. The occurrences of all
    /// other names, and of any name over 256 bytes, are summed in [`unlisted`](Stats::unlisted).
    pub fn with_max_rows(rows: usize) -> Stats {
        let (totals, tables) = Default::default();
        Stats { totals, tables, max_rows: rows, skipped: Vec::new() }
    }

    /// Counts one sheet: a [`Stylesheet`](crate::Stylesheet), the parsed contents of a `style`
    /// attribute, or a [`Sample`] that says more about either.
    pub fn add<'a>(&mut self, sheet: impl Into<Sample<'a>>) {
        count::sheet(self, &sheet.into());
        self.tables.iter_mut().for_each(|table| table.prune(self.max_rows));
    }

    /// Notes an input that could not be counted.
    pub fn skip(&mut self, source: impl Into<String>, reason: impl Into<String>) {
        self.skipped.push((source.into(), reason.into()));
    }

    /// Adds the counts of `other`. The lower of the two caps holds from then on.
    pub fn merge(&mut self, other: &Stats) {
        self.max_rows = self.max_rows.min(other.max_rows);
        for (total, more) in self.totals.iter_mut().zip(other.totals) {
            *total = total.saturating_add(more);
        }
        for (table, more) in self.tables.iter_mut().zip(&other.tables) {
            table.merge(more);
            table.prune(self.max_rows);
        }
        self.skipped.extend_from_slice(&other.skipped);
    }

    /// One of the totals.
    pub fn total(&self, total: Total) -> u64 {
        self.totals[total as usize]
    }

    /// The rows of `table`, the most frequent first, and then by name.
    pub fn rows(&self, table: Table) -> Vec<Row<'_>> {
        self.tables[table as usize].rows(self.max_rows)
    }

    /// The occurrences that have no row in `table`. This is 0 unless it reached a cap.
    pub fn unlisted(&self, table: Table) -> u64 {
        self.tables[table as usize].unlisted(self.max_rows)
    }

    /// The most rows that a table has.
    pub fn max_rows(&self) -> usize {
        self.max_rows
    }

    /// The source and the reason of each input that was skipped, sorted.
    pub fn skipped(&self) -> Vec<(&str, &str)> {
        let mut all: Vec<_> = self.skipped.iter().map(|(one, why)| (&**one, &**why)).collect();
        all.sort_unstable();
        all
    }
}

impl PartialEq for Stats {
    fn eq(&self, other: &Stats) -> bool {
        let is_same =
            |&it| self.rows(it) == other.rows(it) && self.unlisted(it) == other.unlisted(it);
        (self.totals, self.max_rows) == (other.totals, other.max_rows)
            && Table::ALL.iter().all(is_same)
            && self.skipped() == other.skipped()
    }
}

impl Eq for Stats {}

impl fmt::Debug for Stats {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Stats({})", self.to_json())
    }
}
