//! The line and column in its page of any offset in a style.
//!
//! Finding styles keeps no offsets, and does not even decode the page, since most readers of a crawl
//! never ask. When one asks about a style that `verbatim` cannot place, such as one in XML or with
//! `&quot;` in it, the page is read a second time, as text and with traces.

use alloc::string::String;
use alloc::vec::Vec;

use super::found::{Found, Place, with_line_feeds};
use super::room::{InnerPages, Room};
use super::trace::Trace;
use super::{as_xml, html, protocol};
use crate::corpus::records::Document;
use crate::corpus::settings::Settings;
use crate::diagnostic::{Checkpoints, Position};

/// A page and the traces of its styles.
pub struct PageMap {
    text: String,
    lines: Checkpoints,
    /// Those of the styles, and of the pages in `srcdoc`.
    traces: Vec<NestedTrace>,
    /// The text of each style in source order, and its index in `traces`.
    styles: Vec<(String, usize)>,
}

struct NestedTrace {
    trace: Trace,
    /// The index of the trace of the `srcdoc` that it leads into, unless it leads into the page.
    outer: Option<usize>,
}

impl PageMap {
    pub fn new(page: &Document<'_>, settings: &Settings) -> PageMap {
        let (traces, styles) = (Vec::new(), Vec::new());
        let mut map = PageMap { text: String::new(), lines: Checkpoints::new(""), traces, styles };
        // What does not fit in it has no position.
        let room = &Room::new(settings);
        let mut add =
            |found: Found<'_>| map.add(found, None, InnerPages::default(), room, settings);
        let text = match as_xml(page, settings, true) {
            Some(read) => {
                read.styles.into_iter().for_each(add);
                read.text
            }
            None => {
                let text = html::text(&page.bytes, protocol(page, settings), &Room::new(settings));
                let text = with_line_feeds(&text).into_owned();
                html::traced_styles(&text, room, &mut add);
                text
            }
        };
        // A form feed ends a line of CSS, but not one of a page.
        map.text = if text.contains('\x0C') { text.replace('\x0C', " ") } else { text };
        map.lines = Checkpoints::new(&map.text);
        map
    }

    /// Adds a style, or those of a page in `srcdoc`, that was found within the `inner` pages.
    fn add(
        &mut self,
        Found { place, text, trace, .. }: Found<'_>,
        outer: Option<usize>,
        inner: InnerPages,
        room: &Room,
        settings: &Settings,
    ) {
        let index = self.traces.len();
        self.traces.push(NestedTrace { trace, outer });
        if !matches!(place, Place::Srcdoc { .. }) {
            self.styles.push((text.into_owned(), index));
        } else if let Ok(inner) = inner.and(&text, settings) {
            let mut add = |found: Found<'_>| self.add(found, Some(index), inner, room, settings);
            html::traced_styles(&text, room, &mut add);
        }
    }

    /// Whether the second reading found `css` as the style of this `number`, as the first did. Only
    /// then are its traces those of `css`.
    pub fn has(&self, number: usize, css: &[u8]) -> bool {
        self.styles.get(number).is_some_and(|(text, _)| text.as_bytes() == css)
    }

    /// The position of `offset` in the style of this `number`, which counts all styles from 0.
    pub fn position(&self, number: usize, mut offset: usize) -> Option<Position> {
        let mut next = Some(self.styles.get(number)?.1);
        while let Some(NestedTrace { trace, outer }) = next.map(|index| &self.traces[index]) {
            (offset, next) = (trace.origin(offset)?, *outer);
        }
        Some(self.lines.position(&self.text, offset))
    }
}
