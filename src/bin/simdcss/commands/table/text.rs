//! Encodes rows as JSON Lines or CSV.

use simdcss::json::push_string;
use simdcss::tables::Table;

use super::packed::{Unpacked, Unpacker};
use crate::csv;

/// Encodes the packed `rows` of `table` as one JSON object a line.
pub fn json_lines(table: Table, rows: &[u8]) -> Vec<u8> {
    let keys = table.columns().iter().enumerate().map(|(index, column)| {
        format!("{}\"{}\":", if index == 0 { '{' } else { ',' }, column.name())
    });
    let keys: Vec<String> = keys.collect();
    let (mut rows, mut lines) = (Unpacker(rows), Vec::with_capacity(rows.len() * 5));
    while !rows.is_done() {
        for key in &keys {
            lines.extend_from_slice(key.as_bytes());
            let cell = rows.cell();
            push_json(&mut lines, cell, &mut rows);
        }
        lines.extend_from_slice(b"}\n");
    }
    lines
}

pub fn csv_header(table: Table) -> String {
    let names: Vec<_> = table.columns().iter().map(|column| column.name()).collect();
    names.join(",") + "\n"
}

/// Encodes the packed `rows` of `table` as CSV. A null is an empty cell, and a list is its JSON.
pub fn csv_lines(table: Table, rows: &[u8]) -> Vec<u8> {
    let (mut rows, mut lines) = (Unpacker(rows), Vec::with_capacity(rows.len() * 2));
    let mut json = Vec::new();
    while !rows.is_done() {
        for index in 0..table.columns().len() {
            lines.extend((index > 0).then_some(b','));
            match rows.cell() {
                Unpacked::Null => {}
                Unpacked::Text(text) => csv::Cell(as_str(text)).push_to(&mut lines),
                list @ Unpacked::List(_) => {
                    json.clear();
                    push_json(&mut json, list, &mut rows);
                    csv::Cell(as_str(&json)).push_to(&mut lines);
                }
                number_or_boolean => push_json(&mut lines, number_or_boolean, &mut rows),
            }
        }
        lines.push(b'\n');
    }
    lines
}

/// Appends `cell`. If it is a list, its items are read from `rest`.
#[inline(always)]
fn push_json(json: &mut Vec<u8>, cell: Unpacked<'_>, rest: &mut Unpacker<'_>) {
    let mut put = |text: &str| json.extend_from_slice(text.as_bytes());
    match cell {
        Unpacked::Null => put("null"),
        Unpacked::Boolean(value) => put(if value { "true" } else { "false" }),
        Unpacked::Integer(value) => put(itoa::Buffer::new().format(value)),
        Unpacked::Float(value) => put(ryu::Buffer::new().format_finite(value)),
        Unpacked::Text(text) => push_string(json, as_str(text)),
        Unpacked::List(count) => {
            json.push(b'[');
            for index in 0..count {
                json.extend((index > 0).then_some(b','));
                push_string(json, as_str(rest.text()));
            }
            json.push(b']');
        }
    }
}

fn as_str(text: &[u8]) -> &str {
    str::from_utf8(text).expect("it was made from a string")
}
