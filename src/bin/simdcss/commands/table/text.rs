//! Encodes rows as JSON Lines or CSV.

use simdcss::json::push_string;
use simdcss::tables::{Cell, Keep, Row, Table};

use crate::csv;

/// Appends `row` as one JSON object and a line break.
pub fn push_json_line(lines: &mut Vec<u8>, row: Row<'_>, keep: &Keep) {
    for (index, (column, &cell)) in row.table().columns().iter().zip(row.cells()).enumerate() {
        lines.extend_from_slice(if index == 0 { b"{\"" } else { b",\"" });
        lines.extend_from_slice(column.name().as_bytes());
        lines.extend_from_slice(b"\":");
        push_json(lines, cell);
    }
    for (&cell, (name, _)) in row.cells()[row.table().columns().len()..].iter().zip(keep.columns())
    {
        lines.push(b',');
        push_string(lines, name);
        lines.push(b':');
        push_json(lines, cell);
    }
    lines.extend_from_slice(b"}\n");
}

pub fn csv_header(table: Table, keep: &Keep) -> Vec<u8> {
    let names: Vec<_> = table.columns().iter().map(|column| column.name()).collect();
    let mut line = names.join(",").into_bytes();
    for (name, _) in keep.columns().filter(|_| table == Table::Sheets) {
        line.push(b',');
        csv::Cell(name).push_to(&mut line);
    }
    line.push(b'\n');
    line
}

/// Appends `row` as a line of CSV. A null is an empty cell, and a list is its JSON.
pub fn push_csv_line(lines: &mut Vec<u8>, row: Row<'_>, _: &Keep) {
    for (index, &cell) in row.cells().iter().enumerate() {
        if index > 0 {
            lines.push(b',');
        }
        match cell {
            Cell::Null => {}
            Cell::Text(text) => csv::Cell(text).push_to(lines),
            Cell::TextList(list) if list.iter().len() > 0 => {
                let mut json = Vec::with_capacity(64);
                push_json(&mut json, cell);
                csv::Cell(str::from_utf8(&json).expect("JSON is text")).push_to(lines);
            }
            // A number, a boolean and `[]` need no quotes.
            _ => push_json(lines, cell),
        }
    }
    lines.push(b'\n');
}

#[inline(always)]
fn push_json(json: &mut Vec<u8>, cell: Cell<'_>) {
    let mut put = |text: &str| json.extend_from_slice(text.as_bytes());
    match cell {
        Cell::Null => put("null"),
        Cell::Boolean(value) => put(if value { "true" } else { "false" }),
        Cell::Integer(value) => put(itoa::Buffer::new().format(value)),
        Cell::Float(value) => put(ryu::Buffer::new().format_finite(value)),
        Cell::Text(text) => push_string(json, text),
        Cell::TextList(list) => {
            json.push(b'[');
            for (index, text) in list.iter().enumerate() {
                json.extend((index > 0).then_some(b','));
                push_string(json, text);
            }
            json.push(b']');
        }
        _ => unreachable!("the library has no other cell"),
    }
}
