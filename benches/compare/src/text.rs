//! The figures as Markdown tables.

use std::io::{self, Write};

use crate::measure::Table;

pub fn write(out: &mut impl Write, table: &Table, per_file: bool) -> io::Result<()> {
    let title = table.job.title();
    writeln!(out, "| {title:36} |   MB/s |  Ratio | Lowest ratio | Heap, cold | Heap, warm |")?;
    writeln!(out, "|{:-<38}|-------:|-------:|-------------:|-----------:|-----------:|", "")?;
    let files = &table.rows[0].files;
    for row in &table.rows {
        let lowest = row.files.iter().map(|file| file.ratio).fold(f64::INFINITY, f64::min);
        let (label, speed, ratio) = (row.label(), row.mb_per_second, row.ratio);
        write!(out, "| {label:36} | {speed:6.0} | {ratio:6.2} | {lowest:12.2} ")?;
        writeln!(out, "| {:10.2} | {:10.2} |", row.heap_cold, row.heap_warm)?;
    }
    writeln!(out)?;
    for row in table.rows.iter().filter(|row| row.files.len() < files.len()) {
        let failed = files.len() - row.files.len();
        writeln!(
            out,
            "{} stopped at an error in {failed} of the files; they are left out.\n",
            row.name
        )?;
    }
    if per_file {
        let labels: Vec<String> = table.rows.iter().map(|row| row.label()).collect();
        writeln!(out, "| {:24} | {} |", "MB/s (ratio)", labels.join(" | "))?;
        writeln!(out, "|---|{}", "--:|".repeat(labels.len()))?;
        for name in files.iter().map(|file| &file.name) {
            write!(out, "| {name:24} |")?;
            for (row, label) in table.rows.iter().zip(&labels) {
                let file = row.files.iter().find(|file| file.name == *name);
                let cell =
                    file.map(|file| format!("{:.0} ({:.1})", file.mb_per_second, file.ratio));
                write!(out, " {:>1$} |", cell.unwrap_or_default(), label.len())?;
            }
            writeln!(out)?;
        }
        writeln!(out)?;
    }
    Ok(())
}
