//! What holds for the items of any file. The tests and the fuzz targets of the readers both check it.
//!
//! Asking for pages, links, responses or kept fields changes no sheet and no skipped input. The rows of
//! a table are the same whichever others are asked for, and after the items were packed as the command
//! packs them. Each key leads to a row, and each URL is in its normal form.

use std::io::Cursor;
use std::ops::ControlFlow;

use simdcss::corpus::{Entry, Item, ItemKind, Reader};
use simdcss::tables::{Cell, Keep, Keys, Row, Sheet, Table, Tabulator};

/// A few bytes of Parquet can truly stand for billions of rows.
const MOST_ENTRIES: usize = 1000;

/// The tables that depend on more than the text of a sheet.
const TABLES: [Table; 6] =
    [Table::Sheets, Table::Urls, Table::Comments, Table::Pages, Table::Links, Table::Responses];

/// Checks the file `name`, which has `bytes`.
pub fn check(reader: &Reader, name: &str, bytes: &[u8]) {
    let mut plain = Vec::new();
    let is_whole = split(reader, name, bytes, |entry| {
        let _ = reader.unpack(&entry, |found| {
            plain.push(match found {
                Ok(body) => (body.source().to_owned(), None, body.bytes().len()),
                Err(it) => (it.source().to_owned(), Some(it.reason().to_owned()), 0),
            });
            ControlFlow::Continue(())
        });
    });
    let Some(all) = tabulate(reader, name, bytes, &TABLES, true).filter(|_| is_whole) else {
        return;
    };
    assert_eq!(all.sheets, plain);
    for table in TABLES {
        let alone = tabulate(reader, name, bytes, &[table], false).expect("it has no more entries");
        assert_eq!(alone.sheets, plain, "{table:?}");
        assert!(alone.rows.iter().eq(all.rows.iter().filter(|row| row.0 == table)), "{table:?}");
    }
}

/// Gives `each` the entries, and says whether those were all.
fn split(reader: &Reader, name: &str, bytes: &[u8], mut each: impl FnMut(Entry)) -> bool {
    let mut count = 0;
    let flow = reader.split(name, Cursor::new(bytes), |entry| {
        each(entry);
        count += 1;
        if count == MOST_ENTRIES { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    flow.is_continue()
}

#[derive(Default)]
struct Found {
    /// The source, the reason and the size of each item that takes a `sheet`.
    sheets: Vec<(String, Option<String>, usize)>,
    rows: Vec<(Table, String)>,
}

fn tabulate(
    reader: &Reader,
    name: &str,
    bytes: &[u8],
    tables: &[Table],
    is_packed: bool,
) -> Option<Found> {
    let keep = Keep::new(["kept=text", "id:integer", "url"]).unwrap();
    let mut tabulator = Tabulator::new(tables).keep(&keep);
    let reader = tabulator.reader(reader.clone());
    let (mut found, mut keys, mut pages) = (Found::default(), Keys::starting_at(0), 0);
    let is_whole = split(&reader, name, bytes, |entry| {
        let _ = reader.unpack_items(&entry, |item| {
            let mut packed = Vec::new();
            item.pack(&mut packed);
            let item = if is_packed { Item::unpack(&packed) } else { item };
            let taken = keys.take(&item);
            if item.kind() == ItemKind::Page {
                pages += 1;
            } else if keys != taken {
                let reason = item.reason().map(String::from);
                found.sheets.push((item.source().to_owned(), reason, item.css_size()));
            }
            let mut add = |row: Row<'_>| {
                check_row(row, found.sheets.len(), pages);
                found.rows.push((row.table(), format!("{:?}", row.cells())));
                Ok::<(), simdcss::Error>(())
            };
            if tabulator.item_rows(taken, &item, &mut add).is_err() {
                tabulator.skipped_item(taken, &item, "refused", &mut add).unwrap();
            }
            ControlFlow::Continue(())
        });
    });
    is_whole.then_some(found)
}

/// So many `sheets` and `pages` have been found up to `row`.
fn check_row(row: Row<'_>, sheets: usize, pages: usize) {
    for (name, count) in [("sheet", sheets), ("page", pages)] {
        if let Some(Cell::Integer(key)) = row.get(name) {
            assert!(count > 0 && key == count as i64 - 1, "{row:?}");
        }
    }
    for name in ["url", "resolved", "redirect", "refers_to"] {
        let is_as_written = (row.table(), name) == (Table::Urls, "url");
        if let Some(Cell::Text(url)) = row.get(name).filter(|_| !is_as_written) {
            assert!(url.is_ascii() && !url.contains('#') && !url.starts_with("data:"), "{row:?}");
            if url.starts_with("http") {
                assert_is_normal(url);
            }
        }
    }
}

fn assert_is_normal(url: &str) {
    let same = |row: Row<'_>| {
        assert_eq!(row.get("url"), Some(Cell::Text(url)));
        Ok::<(), simdcss::Error>(())
    };
    Tabulator::new(&[Table::Sheets]).rows(0, Sheet::new("", "").url(url), same).unwrap();
}
