//! The figures as a bar chart in SVG.

use std::io::{self, Write};

use crate::jobs::{Job, Role};
use crate::measure::{Row, Table};

const WIDTH: f64 = 760.0;
const LABELS: f64 = 230.0;
const LONGEST_BAR: f64 = 390.0;
const LINE: f64 = 22.0;

pub fn write(out: &mut impl Write, tables: &[Table]) -> io::Result<()> {
    let tables =
        || tables.iter().filter(|it| matches!(it.job, Job::Tokenize | Job::Tree | Job::Valued));
    let is_drawn = |row: &&Row| !matches!(row.role, Role::ColdArena | Role::Limit);
    let rows = || tables().flat_map(|table| &table.rows).filter(is_drawn);
    let fastest = rows().map(|row| row.mb_per_second).fold(1.0, f64::max);
    let height = (rows().count() as f64 + 1.5 * tables().count() as f64 + 0.8) * LINE;

    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height:.0}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>Speed of simdcss and its peers on one thread</title>
<rect width="100%" height="100%" rx="6" fill="#fff"/>"##
    )?;
    let mut y = 0.0;
    for table in tables() {
        y += 1.5 * LINE;
        writeln!(out, r#"<text x="16" y="{y}" font-weight="bold">{}</text>"#, table.job.title())?;
        for row in table.rows.iter().filter(is_drawn) {
            y += LINE;
            let (label, speed, ratio) = (row.label(), row.mb_per_second, row.ratio);
            let (top, length) = (y - 12.0, speed / fastest * LONGEST_BAR);
            let (before, after) = (LABELS - 8.0, LABELS + length + 8.0);
            let (fill, times) = match row.role {
                Role::Simdcss => ("#2f6fde", format!(", {ratio:.1}×")),
                Role::Baseline => ("#8c959f", ", 1×".to_owned()),
                _ => ("#8c959f", String::new()),
            };
            writeln!(
                out,
                r#"<text x="{before}" y="{y}" text-anchor="end">{label}</text>
<rect x="{LABELS}" y="{top}" width="{length:.1}" height="15" fill="{fill}"/>
<text x="{after:.1}" y="{y}">{speed:.0} MB/s{times}</text>"#
            )?;
        }
    }
    writeln!(out, "</svg>")
}
