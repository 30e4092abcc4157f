//! One table: for each name, its occurrences and the sheets that have it.
//!
//! Which names a full table keeps depends on the names alone. A name that is among the first of
//! the whole corpus is among the first of every part of it, so it is never dropped and its counts
//! are exact, however the parts were cut. Keeping the most frequent would depend on the order.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Reverse;
use std::collections::HashMap;

/// The most bytes in a name that has a row.
const LONGEST: usize = 256;

/// A name in a table, with its counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Row<'a> {
    name: &'a str,
    count: u64,
    sheets: u64,
}

impl<'a> Row<'a> {
    /// What was counted. It is text from a stylesheet, and can hold any character.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// How often it occurs.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// How many sheets have it.
    pub fn sheets(&self) -> u64 {
        self.sheets
    }
}

#[derive(Clone, Copy, Default)]
struct Cell {
    count: u64,
    sheets: u64,
    /// The number of the last sheet that had it. Those start at 1.
    seen_in: u64,
}

/// It may hold more rows than the cap, so that pruning is rare. Those are never shown.
#[derive(Clone, Default)]
pub struct Counter {
    cells: HashMap<Box<str>, Cell, foldhash::fast::RandomState>,
    /// The occurrences of names that have no cell.
    dropped: u64,
}

impl Counter {
    /// Counts `count` occurrences of `name` in the sheet with the number `sheet`.
    pub fn add(&mut self, name: &str, count: u64, sheet: u64) {
        self.update(name, count, |cell| {
            cell.sheets = cell.sheets.saturating_add(u64::from(cell.seen_in != sheet));
            cell.seen_in = sheet;
        });
    }

    /// Adds counts that were made elsewhere.
    pub fn add_row(&mut self, name: &str, count: u64, sheets: u64) {
        self.update(name, count, |cell| cell.sheets = cell.sheets.saturating_add(sheets));
    }

    pub fn add_unlisted(&mut self, count: u64) {
        self.dropped = self.dropped.saturating_add(count);
    }

    fn update(&mut self, name: &str, count: u64, sheets: impl FnOnce(&mut Cell)) {
        let cell = match self.cells.get_mut(name) {
            Some(cell) => cell,
            None if name.len() > LONGEST => return self.add_unlisted(count),
            None => self.cells.entry(name.into()).or_default(),
        };
        cell.count = cell.count.saturating_add(count);
        sheets(cell);
    }

    pub fn merge(&mut self, other: &Counter) {
        other.all().for_each(|row| self.add_row(row.name, row.count, row.sheets));
        self.add_unlisted(other.dropped);
    }

    /// Drops the rows past `cap`, once there are many.
    pub fn prune(&mut self, cap: usize) {
        if self.cells.len() / 2 > cap {
            let mut kept = Counter { dropped: self.unlisted(cap), ..Counter::default() };
            self.kept(cap).iter().for_each(|row| kept.add_row(row.name, row.count, row.sheets));
            *self = kept;
        }
    }

    fn all(&self) -> impl Iterator<Item = Row<'_>> {
        self.cells.iter().map(|(name, &Cell { count, sheets, .. })| Row { name, count, sheets })
    }

    /// All rows, with the first `cap` by [`rank`] before the others.
    fn ranked(&self, cap: usize) -> Vec<Row<'_>> {
        let mut rows: Vec<_> = self.all().collect();
        if rows.len() > cap {
            rows.select_nth_unstable_by_key(cap, |row| rank(row.name));
        }
        rows
    }

    fn kept(&self, cap: usize) -> Vec<Row<'_>> {
        let mut rows = self.ranked(cap);
        rows.truncate(cap);
        rows
    }

    pub fn rows(&self, cap: usize) -> Vec<Row<'_>> {
        let mut rows = self.kept(cap);
        rows.sort_unstable_by_key(|row| (Reverse(row.count), row.name));
        rows
    }

    pub fn unlisted(&self, cap: usize) -> u64 {
        self.ranked(cap).iter().skip(cap).fold(self.dropped, |sum, it| sum.saturating_add(it.count))
    }
}

/// Standard names are plain, and generated ones are not. Saved tables were cut by this order, so it
/// is part of the format.
fn rank(name: &str) -> (usize, usize, &str) {
    let odd = name.bytes().filter(|&byte| !byte.is_ascii_alphabetic() && byte != b'-').count();
    (odd, name.len(), name)
}
