//! One page with bar charts. It has no script and loads nothing.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use simdcss::stats::{Stats, Total};

use super::labels::{Excerpt, Ranking, excerpts, grouped, totals};
use crate::terminal::Inert;

const HEAD: &str = r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Stylesheet survey</title>"#;

/// From this many sheets on, rows are ranked by the share of the sheets that have them.
const MANY_SHEETS: u64 = 10;
/// The page names this many inputs, and counts the others.
const NAMED_INPUTS: usize = 20;

/// `inputs` says where the counts came from.
pub fn write(stats: &Stats, inputs: &[String], top: usize, out: &mut impl Write) -> io::Result<()> {
    let sheets = stats.total(Total::Sheets);
    let (ranking, order) = match sheets {
        MANY_SHEETS.. => (Ranking::Sheets, "the share of the sheets that have them"),
        _ => (Ranking::Occurrences, "how often they occur"),
    };
    writeln!(out, "{HEAD}\n<style>\n{}</style>", include_str!("page.css"))?;
    write!(out, "<h1>Stylesheet survey</h1>\n<header>Of ")?;
    for (index, input) in inputs.iter().take(NAMED_INPUTS).enumerate() {
        write!(out, "{}<code>{}</code>", if index > 0 { ", " } else { "" }, Escaped(input))?;
    }
    if let others @ 1.. = inputs.len().saturating_sub(NAMED_INPUTS) {
        write!(out, " and {} more", grouped(others as u64))?;
    }
    let version = env!("CARGO_PKG_VERSION");
    writeln!(out, ", by simdcss {version}. Names are ranked by {order}.</header>\n<dl>")?;
    for (heading, count) in totals(stats) {
        writeln!(out, "<div><dt>{heading}</dt><dd>{count}</dd></div>")?;
    }
    writeln!(out, "</dl>\n<main>")?;
    excerpts(stats, top, ranking).try_for_each(|table| chart(&table, ranking, sheets, out))?;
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

fn chart(
    table: &Excerpt<'_>,
    ranking: Ranking,
    all_sheets: u64,
    out: &mut impl Write,
) -> io::Result<()> {
    // Most sheets of a crawl are `style` attributes, which have no selector or at-rule. Bars that
    // were scaled to all sheets would be too short to compare.
    let full_bar = table.rows.iter().map(|row| ranking.of(row)).max().unwrap_or_default();
    writeln!(out, "<section><h2>{} <small>{}</small></h2>", table.heading, table.extent)?;
    writeln!(out, "<table><tr><th>Name<th><th>Count<th colspan=\"2\">Sheets")?;
    for row in &table.rows {
        let (name, width) = (Escaped(row.name()), percent(ranking.of(row), full_bar));
        let (count, sheets) = (grouped(row.count()), grouped(row.sheets()));
        writeln!(
            out,
            "<tr><td><code>{name}</code><td><div style=\"width:{width:.1}%\"></div>\
             <td>{count}<td>{sheets}<td>{}",
            share(row.sheets(), all_sheets)
        )?;
    }
    writeln!(out, "</table>")?;
    table.caveat.iter().try_for_each(|caveat| writeln!(out, "<p>{caveat}</p>"))?;
    writeln!(out, "</section>")
}

fn percent(part: u64, whole: u64) -> f64 {
    100.0 * part as f64 / whole.max(1) as f64
}

/// A percentage as HTML. Rounding never makes it claim none of the sheets, or all of them.
fn share(sheets: u64, all_sheets: u64) -> String {
    match percent(sheets, all_sheets) {
        _ if sheets == all_sheets => "100%".into(),
        ..0.1 => "&lt;0.1%".into(),
        share if share > 99.9 => "&gt;99.9%".into(),
        share => format!("{share:.1}%"),
    }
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
