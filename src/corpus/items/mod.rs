//! The last layer, for the tables: it takes an entry, and gives its stylesheets together with its
//! page, its links and its response. Each of those is an *item*, and knows where it is from.
//!
//! ```text
//! a stylesheet       sheet, response
//! a page             page, links, a sheet for each style, response
//! any other record   response
//! ```
//!
//! An item has no key. Keys count the sheets and the pages in this order, so a link or a style is in
//! the last page before it, and a response is that of the last sheet or page.

mod item;
mod packing;

use alloc::string::String;
use alloc::vec::Vec;
use core::ops::ControlFlow;
use std::path::{MAIN_SEPARATOR, Path};

pub use item::{Exchange, Facts, Gives, Item, ItemKind, KeptValues, StoredSheet, What};

use super::Reader;
pub use super::documents::Link;
use super::documents::{Linking, Spot};
use super::records::Document;
use super::records::capture::Capture;
use super::records::entry::{Entry, Origin};
use super::records::kept::KeptValue;
pub use super::records::kept::ValueKind;
pub use super::settings::Details;
use super::settings::Flow;
use super::sheets::{self, Body, Skipped, Unpacked};
use crate::urls::resolve::{self, Base};

impl Reader {
    /// Has it find these `details` too, and keep these `fields` of each row. If `has_url`, the last of
    /// them holds the URL of the row's stylesheet.
    pub(crate) fn with_details(
        mut self,
        details: Details,
        fields: Vec<String>,
        has_url: bool,
    ) -> Reader {
        (self.settings.details, self.settings.kept) = (details, fields);
        self.settings.is_url_kept = has_url;
        self
    }

    /// As [`read`](Self::read), but gives [`Item`]s for the tables. The reader must be from
    /// [`Tabulator::reader`](crate::tables::Tabulator::reader), or else it finds only sheets.
    pub fn read_items(
        &self,
        path: impl AsRef<Path>,
        mut each: impl FnMut(Item<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.entries(path.as_ref(), |entry| match entry {
            Ok(entry) => self.unpack_items(&entry, &mut each),
            Err(skipped) => each(Item::skipped(skipped.source(), skipped.reason())),
        })
    }

    /// As [`unpack`](Self::unpack), but gives the items of [`read_items`](Self::read_items).
    pub fn unpack_items(
        &self,
        entry: &Entry,
        mut each: impl FnMut(Item<'_>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (kept, url_of_row) = self.kept_fields(entry);
        let (url, capture, is_css) = match entry.origin() {
            Origin::Unknown | Origin::Row(_) => (url_of_row, None, true),
            // Standard input is in no folder.
            Origin::File { path, is_css } if &**path == "-" => (None, None, *is_css),
            Origin::File { path, is_css } => {
                (resolve::of_file(path.replace(MAIN_SEPARATOR, "/").as_bytes()), None, *is_css)
            }
            Origin::Crawl { capture, is_css } => {
                (resolve::absolute(&capture.url), Some(&**capture), *is_css)
            }
        };
        let facts = Facts {
            url: url.as_deref(),
            date: capture.and_then(|it| it.date.as_deref()),
            status: capture.and_then(|it| it.status),
            // A record can state any length, but a column holds no greater one than this.
            transfer_size: capture
                .and_then(|it| it.transfer_size)
                .filter(|&it| it <= i64::MAX as u64),
            kept: KeptValues(&kept),
            ..Facts::default()
        };
        let (source, each) = (entry.source(), &mut each);
        let (bases, gives) = (Vec::new(), Gives::Nothing);
        let mut items = EntryItems { source, facts, is_css, bases, links: 0, gives, each };
        sheets::unpack(entry, &self.settings, |unpacked| items.add(unpacked))?;
        match capture.filter(|it| self.settings.details.responses && it.is_listed()) {
            Some(capture) => items.response(capture),
            None => Flow::Continue(()),
        }
    }

    /// The packed values of the fields that are kept of `entry`, and the URL that one of them holds.
    fn kept_fields(&self, entry: &Entry) -> (Vec<u8>, Option<String>) {
        let of_json: Vec<_>;
        let values: &[_] = match (entry.origin(), entry.json()) {
            (Origin::Row(values), _) => values,
            (_, Some(row)) => {
                of_json = self.settings.kept.iter().map(|it| KeptValue::of_json(row, it)).collect();
                &of_json
            }
            _ => &[],
        };
        let url = values.last().filter(|_| self.settings.is_url_kept).and_then(Option::as_ref);
        (KeptValues::pack(values), url.and_then(|url| resolve::absolute(&url.text)))
    }
}

/// Makes the items of one entry.
struct EntryItems<'a> {
    source: &'a str,
    /// Those of the entry as a whole.
    facts: Facts<'a>,
    /// Whether it was meant to be a stylesheet.
    is_css: bool,
    /// Those of its document, and of each page in `srcdoc` that is being read.
    bases: Vec<Bases>,
    /// How many links there have been.
    links: u64,
    gives: Gives,
    each: &'a mut dyn FnMut(Item<'_>) -> Flow,
}

/// What the URLs of one page are relative to, before its `base` element and after it.
struct Bases {
    before: Base<'static>,
    after: Base<'static>,
    styles_before: usize,
}

impl<'a> EntryItems<'a> {
    /// The base at `spot`. A component has none there, and goes by its URL.
    fn base_at(bases: &[Bases], spot: Spot) -> Option<&Base<'static>> {
        let page = bases.get(spot.depth)?;
        Some(if spot.number < page.styles_before { &page.before } else { &page.after })
    }

    #[inline]
    fn add(&mut self, unpacked: Unpacked<'_>) -> Flow {
        match unpacked {
            Unpacked::Sheet(body) => {
                self.gives = Gives::Sheet;
                self.facts.is_truncated = body.is_truncated();
                (self.each)(sheet(body, self.facts, None, None))
            }
            Unpacked::Style { body, media, spot } => {
                let base = Self::base_at(&self.bases, spot).map_or(self.facts.url, Base::as_str);
                let item = sheet(body, self.facts_of_part(), media, base);
                (self.each)(item)
            }
            Unpacked::Linking { document, linking, spot } => self.page(document, linking, spot),
            Unpacked::Unreadable(skipped) if self.is_css => {
                self.gives = Gives::Sheet;
                self.skip(&skipped, self.facts)
            }
            Unpacked::Unreadable(skipped) | Unpacked::SkippedPart(skipped) => {
                self.skip(&skipped, self.facts_of_part())
            }
        }
    }

    /// The facts of what is inside the entry, and so was not loaded by itself.
    fn facts_of_part(&self) -> Facts<'a> {
        let is_in_page = self.gives == Gives::Page;
        Facts { url: None, transfer_size: None, is_in_page, ..self.facts }
    }

    fn skip(&mut self, skipped: &Skipped, facts: Facts<'_>) -> Flow {
        let is_other_language = skipped.is_other_language();
        let what = What::Skipped { reason: skipped.reason(), is_other_language };
        (self.each)(Item { source: skipped.source(), facts, what })
    }

    /// Gives the page that `document` is, or one that has a `spot` inside that, and then its links.
    fn page(&mut self, document: &Document<'_>, linking: &Linking, spot: Option<Spot>) -> Flow {
        self.facts.is_truncated = document.is_truncated;
        let (own, outer) =
            (Base::new(self.facts.url), spot.and_then(|it| Self::base_at(&self.bases, it)));
        let before = outer.unwrap_or(&own).changed_by(None);
        let after = before.changed_by(linking.base.as_deref());
        if spot.is_none() && linking.is_html {
            self.gives = Gives::Page;
            let what =
                What::Page { size: document.bytes.len() as u64, base: linking.base.as_deref() };
            (self.each)(Item { source: self.source, facts: self.facts, what })?;
        }
        for (number, link) in linking.links().enumerate().take_while(|_| self.gives == Gives::Page)
        {
            let base = if number < linking.links_before_base { &before } else { &after };
            let url = base.resolve_in(linking.encoding, link.href);
            let facts = Facts { url: url.as_deref(), ..Facts::default() };
            // Its row has no source, and a page can have millions of links.
            (self.each)(Item { source: "", facts, what: What::Link { number: self.links, link } })?;
            self.links += 1;
        }
        self.bases.truncate(spot.map_or(0, |spot| spot.depth + 1));
        self.bases.push(Bases { before, after, styles_before: linking.styles_before_base });
        Flow::Continue(())
    }

    fn response(&mut self, capture: &Capture) -> Flow {
        let location = capture.location.as_deref();
        let redirect = location.and_then(|it| Base::new(self.facts.url).resolve(it));
        let refers_to = capture.refers_to.as_deref().and_then(resolve::absolute);
        let what = What::Response(Exchange {
            record: capture.record,
            mime: capture.mime.as_deref(),
            payload_digest: capture.payload_digest.as_deref(),
            redirect: redirect.as_deref(),
            refers_to: refers_to.as_deref(),
            refers_to_date: capture.refers_to_date.as_deref(),
            gives: self.gives,
        });
        let facts =
            Facts { is_truncated: self.facts.is_truncated || capture.is_truncated, ..self.facts };
        (self.each)(Item { source: self.source, facts, what })
    }
}

#[inline]
fn sheet<'a>(
    body: Body<'a>,
    facts: Facts<'a>,
    media: Option<&'a str>,
    base: Option<&'a str>,
) -> Item<'a> {
    let (bytes, encoding, is_attribute) = (body.bytes(), body.encoding(), body.is_attribute());
    let what = What::Sheet(StoredSheet { bytes, encoding, is_attribute, media, base });
    Item {
        source: body.source(),
        facts: Facts { is_truncated: body.is_truncated(), ..facts },
        what,
    }
}
