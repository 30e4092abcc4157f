//! The rows of `sheets`: that of a sheet with its totals, and that of an input that was skipped.

use twox_hash::XxHash3_64;

use super::items::Counts;
use super::row::Cell;
use super::schema::FORMAT_VERSION;
use super::sheet::{Sheet, Whereabouts};
use super::sink::{SheetCells, Sink};
use crate::{Diagnostics, Severity};

/// Gives `sink` the row of `sheet`, which has `key`.
pub fn sheet_row<S: Sink>(
    sink: &mut S,
    key: i64,
    sheet: &Sheet<'_>,
    counts: Counts,
    diagnostics: &Diagnostics<'_>,
) -> Result<(), S::Error> {
    let digest = sheet.stored.map(digest);
    let digest = digest.as_ref().map(|digits| str::from_utf8(digits).expect("they are ASCII"));
    let [page, url, date, status, media, transfer_size] = sheet.whereabouts.cells();
    let cells = [
        Cell::Integer(key),
        Cell::Text(sheet.source),
        Cell::Boolean(sheet.is_attribute),
        Cell::Boolean(sheet.is_truncated),
        Cell::Text(sheet.encoding.name()),
        Cell::count(sheet.bytes),
        Cell::count(counts.rules),
        Cell::count(counts.selectors),
        Cell::count(counts.invalid_selectors),
        Cell::count(counts.declarations),
        Cell::count(counts.important),
        Cell::count(diagnostics.total(Severity::Error)),
        Cell::count(diagnostics.total(Severity::Warning)),
        Cell::Null,
        Cell::Integer(FORMAT_VERSION.into()),
        page,
        url,
        date,
        status,
        media,
        transfer_size,
        Cell::text_or_null(digest),
    ];
    sink.sheet_row(cells, sheet.whereabouts.kept)
}

/// The row for an input that was not read or was refused.
pub fn skipped_row<'a>(
    key: i64,
    source: &'a str,
    reason: &'a str,
    whereabouts: &Whereabouts<'a>,
) -> SheetCells<'a> {
    let mut cells: SheetCells<'a> = [Cell::Null; _];
    let [first, second, .., why, version, page, url, date, status, media, size, _digest] =
        &mut cells;
    (*first, *second) = (Cell::Integer(key), Cell::Text(source));
    (*why, *version) = (Cell::Text(reason), Cell::Integer(FORMAT_VERSION.into()));
    [*page, *url, *date, *status, *media, *size] = whereabouts.cells();
    cells
}

/// XXH3 of 64 bits, in hex. Users store it, so it must never change.
fn digest(bytes: &[u8]) -> [u8; 16] {
    let hash = XxHash3_64::oneshot(bytes);
    core::array::from_fn(|place| b"0123456789abcdef"[(hash >> (60 - 4 * place)) as usize & 0xF])
}
