//! Runs every row of the table of differences in `docs/syntaxes.md`.

use crate::support::simdcss;

const SYNTAXES: [&str; 4] = ["css3", "css3-2013", "css22", "css2"];

/// The text of a code span, in which `‹9›` is U+0009.
fn code(cell: &str) -> String {
    let span = cell.strip_prefix('`').and_then(|rest| rest.strip_suffix('`')).expect(cell);
    let parts = span.split(['‹', '›']).enumerate().map(|(index, part)| match index % 2 {
        0 => part.replace("\\|", "|"),
        _ => char::from_u32(u32::from_str_radix(part, 16).unwrap()).unwrap().to_string(),
    });
    parts.collect()
}

fn assert_reads_as(syntax: &str, css: &str, cell: &str) {
    if let Some(status) = ["passes", "fails"].iter().position(|&verdict| verdict == cell) {
        let run = simdcss(&["check", "--syntax", syntax], css);
        return assert_eq!(run.status, status as i32, "{syntax}: {css:?}: {run:?}");
    }
    let wanted = code(cell);
    let tokens = simdcss(&["tokens", "--syntax", syntax, "--comments"], css).lines();
    let tokens = tokens.iter().map(|token| {
        let kind = token["type"].as_str().unwrap();
        match token["value"].as_str().filter(|_| wanted.contains('=')) {
            Some(value) => format!("{kind}={value}"),
            None => kind.to_owned(),
        }
    });
    assert_eq!(tokens.collect::<Vec<_>>().join(" "), wanted, "{syntax}: {css:?}");
}

#[test]
fn every_row_of_the_table_is_true() {
    let page = include_str!("../../docs/syntaxes.md");
    let table = page.lines().skip_while(|line| !line.starts_with("| Difference |")).skip(2);
    let rows: Vec<&str> = table.take_while(|line| line.starts_with('|')).collect();
    assert!(rows.len() > 30);
    for row in rows {
        let cells: Vec<&str> = row[2..row.len() - 2].split(" | ").collect();
        assert_eq!(cells.len(), 2 + SYNTAXES.len(), "{row}");
        for (syntax, cell) in SYNTAXES.iter().zip(&cells[2..]) {
            assert_reads_as(syntax, &code(cells[1]), cell);
        }
    }
}
