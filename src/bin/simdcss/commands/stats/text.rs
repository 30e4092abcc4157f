//! The summary for a terminal.

use std::io::{self, Write};

use simdcss::stats::Stats;

use super::labels::{Ranking, excerpts, grouped, totals};
use crate::terminal::Inert;

pub fn write(stats: &Stats, top: usize, out: &mut impl Write) -> io::Result<()> {
    let totals = totals(stats);
    let width = totals.iter().map(|(_, count)| count.len()).fold("sheets".len(), usize::max);
    for (heading, count) in totals {
        writeln!(out, "{heading:<17} {count:>width$}")?;
    }
    // Names come last, since they can have any width.
    for table in excerpts(stats, top, Ranking::Occurrences) {
        writeln!(out, "\n{}, {}", table.heading, table.extent)?;
        writeln!(out, "  {:>width$}  {:>width$}", "count", "sheets")?;
        for row in table.rows {
            let (count, sheets) = (grouped(row.count()), grouped(row.sheets()));
            writeln!(out, "  {count:>width$}  {sheets:>width$}  {}", Inert(row.name()))?;
        }
        table.caveat.iter().try_for_each(|caveat| writeln!(out, "  {caveat}"))?;
    }
    for (index, (source, reason)) in stats.skipped().into_iter().enumerate() {
        let heading = if index == 0 { "\nSkipped\n" } else { "" };
        writeln!(out, "{heading}  {}: {}", Inert(source), Inert(reason))?;
    }
    Ok(())
}
