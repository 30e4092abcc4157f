//! The rows of the items that a reader finds. A sheet gets its place in a page or a crawl, and pages,
//! links and responses get the rows of their own tables.

use super::keep::Keep;
use super::keys::Keys;
use super::row::{Cell, Row};
use super::schema::{Column, Table};
use super::sheet::{Sheet, Whereabouts};
use super::sheet_rows::skipped_row;
use super::sink::{EachRow, Rows, Sink};
use super::tabulator::Tabulator;
use crate::corpus::items::{Details, Exchange, Facts, Gives, Link, What};
use crate::corpus::{Item, Reader};
use crate::{Decoded, Decoder, Error};

impl Tabulator {
    /// Decodes the sheets of items with `decoder`. An encoding that came with one outranks its
    /// protocol encoding.
    #[must_use]
    pub fn decoder(mut self, decoder: Decoder) -> Tabulator {
        self.decoder = decoder;
        self
    }

    /// Adds the columns of `keep` to the rows of `sheets`.
    #[must_use]
    pub fn keep(mut self, keep: &Keep) -> Tabulator {
        self.kept_columns = keep.columns().map(|(_, kind)| Column::kept(kind)).collect();
        self.keep = keep.clone();
        self
    }

    /// Has `reader` find the [items](Reader::read_items) that its tables need, and spend no time on
    /// the others.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// use simdcss::tables::{Cell, Keys, Table, Tabulator};
    ///
    /// let mut tabulator = Tabulator::new(&[Table::Sheets]);
    /// let reader = tabulator.reader(simdcss::corpus::Reader::new());
    /// let (mut keys, mut urls) = (Keys::starting_at(0), Vec::new());
    /// let _ = reader.read_items("examples/sample.css", |item| {
    ///     let rows = tabulator.item_rows(keys.take(&item), &item, |row| {
    ///         if let Some(Cell::Text(url)) = row.get("url") {
    ///             urls.push(url.to_owned());
    ///         }
    ///         Ok::<(), simdcss::Error>(())
    ///     });
    ///     if rows.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    /// });
    /// assert_eq!(urls, ["file:///examples/sample.css"]);
    /// ```
    pub fn reader(&self, reader: Reader) -> Reader {
        use Table::*;
        let wants = |table| self.wanted.has(table);
        let origins = [Sheets, Urls, Comments, Pages, Links, Responses].into_iter().any(wants);
        let details = Details { origins, links: wants(Links), responses: wants(Responses) };
        self.keep.reader(reader, details)
    }

    /// Gives `each` the rows of `item`, which has taken `keys`. For a sheet, it is as
    /// [`rows`](Self::rows).
    ///
    /// # Errors
    ///
    /// The first error of `each`. Or, before any row, that the sheet passes a limit, for which
    /// [`skipped_item`](Self::skipped_item) then gives a row.
    pub fn item_rows<E: From<Error>>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        each: impl FnMut(Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        match item.reason() {
            Some(reason) => self.skipped_item(keys, item, reason, each),
            None => self.give_item(keys, item, self.decode(item).as_ref(), EachRow(each)),
        }
    }

    /// Gives `each` the row of `sheets` for the sheet of `item` that was refused, if that table is
    /// wanted.
    ///
    /// # Errors
    ///
    /// That of `each`.
    pub fn skipped_item<E>(
        &self,
        keys: Keys,
        item: &Item<'_>,
        reason: &str,
        each: impl FnMut(Row<'_>) -> Result<(), E>,
    ) -> Result<(), E> {
        match self.wanted.has(Table::Sheets) {
            true => self.give_skipped(keys, item, reason, EachRow(each)),
            false => Ok(()),
        }
    }

    /// The text of `item`, if it is a sheet and any table needs that.
    pub(super) fn decode<'a>(&self, item: &Item<'a>) -> Option<Decoded<'a>> {
        let What::Sheet(stored) = item.what else { return None };
        let decoder = stored.encoding.map_or(self.decoder, |it| self.decoder.protocol(it));
        self.wanted.needs_css().then(|| decoder.decode(stored.bytes))
    }

    /// Gives `sink` the rows of `item`, for which [`decode`](Self::decode) gave `decoded`.
    pub(super) fn give_item<E: From<Error>>(
        &mut self,
        keys: Keys,
        item: &Item<'_>,
        decoded: Option<&Decoded<'_>>,
        sink: impl Sink<Error = E>,
    ) -> Result<(), E> {
        let mut rows = Rows { key: keys.sheet, wanted: self.wanted, sink };
        match item.what {
            What::Sheet(stored) => {
                let Some(decoded) = decoded else { return Ok(()) };
                let kept = self.keep.cells(item.facts.kept);
                let mut sheet = Sheet::new(item.source, decoded)
                    .stored_as(stored.bytes, decoded.encoding())
                    .attribute(stored.is_attribute)
                    .truncated(item.facts.is_truncated);
                sheet.whereabouts = whereabouts(keys, item, &kept);
                sheet.base = stored.base;
                self.give(keys.sheet, sheet, rows.sink)?;
                self.keep.count(&item.facts);
                Ok(())
            }
            What::Skipped { reason, .. } => self.give_skipped(keys, item, reason, rows.sink),
            What::Page { size, base } => rows.give(Table::Pages, page_row(keys, item, size, base)),
            What::Link { number, link } => {
                rows.give(Table::Links, link_row(keys, item.facts, number, link))
            }
            What::Response(it) => rows.give(Table::Responses, response_row(keys, item, it)),
        }
    }

    /// Gives `sink` the row of `sheets` that has `reason`, even if that table is not wanted.
    pub(super) fn give_skipped<S: Sink>(
        &self,
        keys: Keys,
        item: &Item<'_>,
        reason: &str,
        mut sink: S,
    ) -> Result<(), S::Error> {
        self.keep.count(&item.facts);
        let kept = self.keep.cells(item.facts.kept);
        let cells = skipped_row(keys.sheet, item.source, reason, &whereabouts(keys, item, &kept));
        sink.sheet_row(cells, &kept)
    }
}

#[inline]
fn whereabouts<'a>(keys: Keys, item: &Item<'a>, kept: &'a [Cell<'a>]) -> Whereabouts<'a> {
    let Facts { url, date, status, transfer_size, is_in_page, .. } = item.facts;
    let media = if let What::Sheet(stored) = item.what { stored.media } else { None };
    let page = is_in_page.then(|| keys.page - 1);
    Whereabouts { page, url, date, status, media, transfer_size, kept }
}

fn page_row<'a>(keys: Keys, item: &Item<'a>, size: u64, base: Option<&'a str>) -> [Cell<'a>; 9] {
    let Item { source, facts, .. } = *item;
    [
        Cell::Integer(keys.page),
        Cell::Text(source),
        Cell::text_or_null(facts.url),
        Cell::integer_or_null(facts.status.map(i64::from)),
        Cell::text_or_null(facts.date),
        Cell::integer_or_null(facts.transfer_size.map(|it| it as i64)),
        Cell::Integer(size as i64),
        Cell::Boolean(facts.is_truncated),
        Cell::text_or_null(base),
    ]
}

fn link_row<'a>(keys: Keys, facts: Facts<'a>, number: u64, link: Link<'a>) -> [Cell<'a>; 7] {
    [
        Cell::Integer(keys.page - 1),
        Cell::Integer(number as i64),
        Cell::Text(link.href),
        Cell::text_or_null(facts.url),
        Cell::text_or_null(link.media),
        Cell::Boolean(link.is_alternate),
        Cell::Boolean(link.is_disabled),
    ]
}

fn response_row<'a>(keys: Keys, item: &Item<'a>, response: Exchange<'a>) -> [Cell<'a>; 14] {
    let Item { source, facts, .. } = *item;
    [
        Cell::Text(source),
        Cell::text_or_null(facts.url),
        Cell::integer_or_null(facts.status.map(i64::from)),
        Cell::text_or_null(facts.date),
        Cell::Text(response.record),
        Cell::text_or_null(response.mime),
        Cell::integer_or_null(facts.transfer_size.map(|it| it as i64)),
        Cell::text_or_null(response.payload_digest),
        Cell::text_or_null(response.redirect),
        Cell::text_or_null(response.refers_to),
        Cell::text_or_null(response.refers_to_date),
        Cell::integer_or_null((response.gives == Gives::Sheet).then(|| keys.sheet - 1)),
        Cell::integer_or_null((response.gives == Gives::Page).then(|| keys.page - 1)),
        Cell::Boolean(facts.is_truncated),
    ]
}
