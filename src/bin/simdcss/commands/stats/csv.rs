//! Long rows for a spreadsheet or a data frame: `table,name,count,sheets,reason`.

use std::fmt;
use std::io::{self, Write};

use simdcss::stats::{Stats, Table, Total};

use crate::terminal::Inert;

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

/// Text that a spreadsheet does not take for a formula, even one that splits at semicolons.
/// A reader gets the name back by removing the `'` at the start and after each `;`.
struct Cell<'a>(&'a str);

impl fmt::Display for Cell<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const STARTS: [char; 9] = ['=', '+', '-', '@', '＝', '＋', '－', '＠', '\''];
        let text = Inert(self.0).to_string();
        let parts = text.split(';').map(|part| {
            let is_formula = part.trim_start_matches([' ', '"']).starts_with(STARTS);
            format!("{}{part}", if is_formula { "'" } else { "" })
        });
        match parts.collect::<Vec<_>>().join(";") {
            text if text.contains([',', ';', '"']) => {
                write!(f, "\"{}\"", text.replace('"', "\"\""))
            }
            text => f.write_str(&text),
        }
    }
}
