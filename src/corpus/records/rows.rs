//! Rows of JSON: objects with a stylesheet in one of their keys. They are one a line (JSON Lines),
//! in an array, or indented one after another, as `jq` writes them.

use alloc::format;
use alloc::vec::Vec;
use std::io::{self, BufRead, BufReader, Read};

use super::entry::{Content, Entries};
use super::json::{NOT_UTF_8, cut_value, has_item, not_json, peek, takes};
use crate::corpus::bytes::damage::Damage;
use crate::corpus::bytes::stream::{BUFFER, Peeked};
use crate::corpus::bytes::text::{is_utf16, unmarked};
use crate::corpus::settings::Flow;

pub fn split(file: &str, from: Peeked<'_>, entries: &mut Entries<'_>) -> Flow {
    if is_utf16(from.head()) {
        return entries.skip(file, NOT_UTF_8);
    }
    let is_in_lines = is_in_lines(unmarked(from.head()).trim_ascii_start());
    let from = &mut BufReader::with_capacity(BUFFER, from);
    if is_in_lines { lines(file, from, entries) } else { values(file, from, entries) }
}

/// Whether a file with this `start` has a row on each line. Its first line may be a bad one, which
/// must not cost the others.
fn is_in_lines(start: &[u8]) -> bool {
    let mut lines = start.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
    let is_row_next = second.starts_with(b"{");
    match first {
        // An array goes on after a bracket or a comma, and a line such as `[info] begun` is none.
        [b'[', ..] => is_row_next && !first.contains(&b'{') && !matches!(first, [.., b'[' | b',']),
        // An indented object goes on with a key.
        [b'{'] => is_row_next,
        [b'{', .., b','] => !second.starts_with(b"\""),
        _ => true,
    }
}

/// A row is numbered by its line. A bad one costs only itself, since the next line feed ends it.
fn lines(file: &str, from: &mut dyn BufRead, entries: &mut Entries<'_>) -> Flow {
    let longest = entries.settings.max_record() as u64;
    for number in 1_u64.. {
        let (source, mut line) = (format!("{file}#{number}"), Vec::new());
        let read = from.take(longest).read_until(b'\n', &mut line).and_then(|len| {
            let is_too_long = len as u64 == longest && !line.ends_with(b"\n");
            if is_too_long { from.skip_until(b'\n').map(|_| None) } else { Ok(Some(len)) }
        });
        match read {
            Ok(Some(0)) => break,
            Ok(None) => entries.skip(&source, entries.settings.too_large("line"))?,
            // Files that were joined can have a byte-order mark on any line.
            Ok(_) if unmarked(&line).trim_ascii().is_empty() => {}
            Ok(_) => entries.add(source, Content::Row, line)?,
            Err(error) if Damage::of(&error).is_some() => entries.fail(&source, &error)?,
            Err(error) => return entries.fail(&source, &error),
        }
    }
    Flow::Continue(())
}

/// Rows are numbered from 1. Each ends where its brackets close, so an error ends the file.
fn values(file: &str, from: &mut dyn BufRead, entries: &mut Entries<'_>) -> Flow {
    let mut is_in_array = false;
    for number in 1_u64.. {
        let source = format!("{file}#{number}");
        let row = match find_row(from, &mut is_in_array) {
            Ok(false) => break,
            Ok(true) => cut_value(from, entries.settings.max_record()),
            Err(error) => Err(error),
        };
        match row {
            Ok(Some(row)) => entries.add(source, Content::Row, row)?,
            Ok(None) => entries.skip(&source, entries.settings.too_large("row"))?,
            Err(error) => return entries.fail(&source, &error),
        }
    }
    Flow::Continue(())
}

/// Moves to the start of the next row, into and out of arrays, and says whether there is one.
fn find_row(from: &mut dyn BufRead, is_in_array: &mut bool) -> io::Result<bool> {
    *is_in_array = *is_in_array && has_item(from, b']', false)?;
    while !*is_in_array {
        match peek(from)? {
            None => return Ok(false),
            Some(b'{') => break,
            Some(_) if takes(from, b'[')? => *is_in_array = has_item(from, b']', true)?,
            Some(_) => return Err(not_json()),
        }
    }
    Ok(true)
}
