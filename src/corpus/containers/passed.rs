//! Counts the files that could have given stylesheets, but were not chosen.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// What a user would call a file that can be read.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Crawl,
    Archive,
    DataSet,
    Page,
    Image,
    CompressedSheet,
}

/// In the order of [`Kind`].
const NOUNS: [&str; 6] =
    ["crawl", "archive", "data set", "page", "SVG image", "compressed stylesheet"];

/// Counts the crawls, archives, data sets and pages in folders and archives that a
/// [`Reader`](crate::corpus::Reader) passed over, and that the glob `*` would have chosen. What was
/// excluded is not counted.
///
/// Clones share their counts. It displays as `2 crawls, 1 archive and 40 pages`.
///
/// ```
/// use simdcss::corpus::{PassedOver, Reader};
///
/// let passed = PassedOver::new();
/// let reader = Reader::new().count_passed_over(&passed);
/// assert_eq!(reader.files("docs".as_ref()).count(), 0);
/// assert_eq!(passed.to_string(), "1 SVG image");
/// ```
#[derive(Clone, Debug, Default)]
pub struct PassedOver(Arc<[AtomicUsize; NOUNS.len()]>);

impl PassedOver {
    /// Counts of nothing.
    pub fn new() -> PassedOver {
        PassedOver::default()
    }

    /// How many files there are of all kinds.
    pub fn total(&self) -> usize {
        self.0.iter().map(|count| count.load(Relaxed)).sum()
    }

    pub(super) fn add(&self, kind: Kind) {
        self.0[kind as usize].fetch_add(1, Relaxed);
    }
}

impl fmt::Display for PassedOver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let counts = self.0.iter().map(|count| count.load(Relaxed)).zip(NOUNS);
        let counts: Vec<_> = counts.filter(|&(count, _)| count > 0).collect();
        for (index, &(count, noun)) in counts.iter().enumerate() {
            let joint = match index {
                0 => "",
                _ if index + 1 == counts.len() => " and ",
                _ => ", ",
            };
            write!(f, "{joint}{count} {noun}{}", if count == 1 { "" } else { "s" })?;
        }
        if counts.is_empty() { f.write_str("nothing") } else { Ok(()) }
    }
}
