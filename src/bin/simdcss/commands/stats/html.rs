//! One page with bar charts. It has no script and loads nothing.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use simdcss::stats::{Stats, Total};

use super::labels::{Excerpt, excerpts, grouped, totals};
use crate::terminal::Inert;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Stylesheet survey</title>"#;

pub fn write(stats: &Stats, top: usize, out: &mut impl Write) -> io::Result<()> {
    writeln!(out, "{HEAD}\n<style>\n{}</style>", include_str!("page.css"))?;
    writeln!(out, "<h1>Stylesheet survey</h1>\n<dl>")?;
    for (heading, count) in totals(stats) {
        writeln!(out, "<div><dt>{heading}</dt><dd>{count}</dd></div>")?;
    }
    writeln!(out, "</dl>\n<main>")?;
    excerpts(stats, top).try_for_each(|table| chart(&table, stats.total(Total::Sheets), out))?;
    writeln!(out, "</main>")?;
    if let skipped @ [_, ..] = &stats.skipped()[..] {
        writeln!(out, "<section><h2>Skipped</h2>\n<ul>")?;
        for (source, reason) in skipped {
            writeln!(out, "<li><code>{}</code>: {}</li>", Escaped(source), Escaped(reason))?;
        }
        writeln!(out, "</ul></section>")?;
    }
    writeln!(out, "</html>")
}

fn chart(table: &Excerpt<'_>, all_sheets: u64, out: &mut impl Write) -> io::Result<()> {
    let percent = |part: u64, whole: u64| 100.0 * part as f64 / whole.max(1) as f64;
    let most = table.rows.iter().map(|row| row.count()).max().unwrap_or_default();
    writeln!(out, "<section><h2>{} <small>{}</small></h2>", table.heading, table.extent)?;
    writeln!(out, "<table><tr><th>Name<th><th>Count<th colspan=\"2\">Sheets")?;
    for row in &table.rows {
        let (name, width) = (Escaped(row.name()), percent(row.count(), most));
        let (count, sheets) = (grouped(row.count()), grouped(row.sheets()));
        writeln!(
            out,
            "<tr><td><code>{name}</code><td><div style=\"width:{width:.1}%\"></div>\
             <td>{count}<td>{sheets}<td>{:.0}%",
            percent(row.sheets(), all_sheets)
        )?;
    }
    writeln!(out, "</table>")?;
    table.caveat.iter().try_for_each(|caveat| writeln!(out, "<p>{caveat}</p>"))?;
    writeln!(out, "</section>")
}

struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Inert(self.0).to_string().chars().try_for_each(|char| match char {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(char)),
            _ => f.write_char(char),
        })
    }
}
