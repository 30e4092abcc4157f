//! Adds what one sheet has to the totals and the tables, and says how names are written there.

use alloc::borrow::Cow;
use alloc::collections::BTreeSet;
use std::sync::LazyLock;

use super::{Stats, Table, Total};
use crate::{Text, Token, TokenData};

pub struct Tally<'s> {
    stats: &'s mut Stats,
    /// The number of this sheet, which no other in `stats` has.
    sheet: u64,
}

impl Tally<'_> {
    pub fn begin(stats: &mut Stats) -> Tally<'_> {
        let mut tally = Tally { sheet: stats.total(Total::Sheets).wrapping_add(1), stats };
        tally.total(Total::Sheets, 1);
        tally
    }

    #[inline]
    pub fn total(&mut self, total: Total, more: usize) {
        let total = &mut self.stats.totals[total as usize];
        *total = total.saturating_add(more as u64);
    }

    pub fn row(&mut self, table: Table, name: &str, count: usize) {
        self.stats.tables[table as usize].add(name, count as u64, self.sheet);
    }

    /// Counts a name and its prefix.
    #[inline(never)]
    pub fn name(&mut self, table: Table, name: &str, count: usize) {
        self.row(table, &folded(name), count);
        self.prefix(name, count);
    }

    #[inline(never)]
    pub fn property(&mut self, name: Text<'_>, count: usize) {
        let table =
            if name.starts_with("--") { Table::CustomProperties } else { Table::Properties };
        self.total(Total::Declarations, count);
        self.name(table, &name.to_cow(), count);
    }

    /// Counts a token of a value.
    #[inline(never)]
    pub fn token(&mut self, token: Token<'_>, count: usize) {
        match token.data() {
            TokenData::Function(name) => self.name(Table::Functions, &name.to_cow(), count),
            TokenData::Url(_) => self.row(Table::Functions, "url", count),
            TokenData::Dimension { unit, .. } => self.name(Table::Units, &unit.to_cow(), count),
            TokenData::Percentage(_) => self.row(Table::Units, "%", count),
            TokenData::Ident(name) => self.prefix(&name.to_cow(), count),
            _ => {}
        }
    }

    /// Counts the vendor's prefix of `name`, if it has one.
    fn prefix(&mut self, name: &str, count: usize) {
        if let [b'-', first, rest @ ..] = name.as_bytes()
            && *first != b'-'
            && let Some(len) = rest.iter().position(|&byte| byte == b'-')
            && let Some(prefix) = VENDORS.get(&*folded(&name[..len + 3]))
        {
            self.row(Table::VendorPrefixes, prefix, count);
        }
    }
}

/// The prefixes of vendors, such as `-moz-`.
static VENDORS: LazyLock<BTreeSet<&str>> = LazyLock::new(|| {
    let lines = include_str!("../../tables/vendor-prefixes.txt").lines();
    lines.filter(|line| !line.starts_with('#')).flat_map(str::split_whitespace).collect()
});

/// `name` in lower case, unless the author made it up.
pub fn folded(name: &str) -> Cow<'_, str> {
    let is_kept = name.starts_with("--")
        || !name.bytes().fold(false, |any, it| any | it.is_ascii_uppercase());
    if is_kept { name.into() } else { name.to_ascii_lowercase().into() }
}
