//! Long rows for a spreadsheet or a data frame: `table,name,count,sheets,reason`.

use std::io::{self, Write};

use simdcss::stats::{Stats, Table, Total};

use crate::csv::Cell;

pub fn write(stats: &Stats, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "table,name,count,sheets,reason")?;
    for &total in Total::ALL {
        writeln!(out, "totals,{},{},,", total.name(), stats.total(total))?;
    }
    for &table in Table::ALL {
        for row in stats.rows(table) {
            let (name, count, sheets) = (Cell(row.name()), row.count(), row.sheets());
            writeln!(out, "{},{name},{count},{sheets},", table.name())?;
        }
        if let unlisted @ 1.. = stats.unlisted(table) {
            writeln!(out, "capped,{},{unlisted},,", table.name())?;
        }
    }
    let mut skipped = stats.skipped().into_iter();
    skipped.try_for_each(|(source, why)| writeln!(out, "skipped,{},,,{}", Cell(source), Cell(why)))
}
