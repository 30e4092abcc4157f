//! The fifth layer: the stylesheets of an entry with their sources, and the inputs that were
//! skipped.

use alloc::format;
use alloc::string::String;
use core::fmt::{self, Write};
use std::io;
use std::sync::OnceLock;

use super::documents::{
    self, CountedLines, Linking, PageMap, Part, Spot, Style, VerbatimMap, WrittenStyle,
};
use super::form::Syntax;
use super::records::Document;
use super::records::entry::Entry;
use super::settings::{Flow, Settings, unreadable};
use crate::{Encoding, Position};

/// One stylesheet, not yet decoded.
#[derive(Clone, Copy, Debug)]
pub struct Body<'a> {
    source: &'a str,
    bytes: &'a [u8],
    encoding: Option<Encoding>,
    is_attribute: bool,
    is_module: bool,
    is_truncated: bool,
    page: Option<&'a InPage<'a>>,
}

/// What the styles of one page share.
struct SharedPage<'a> {
    source: &'a str,
    document: &'a Document<'a>,
    settings: &'a Settings,
    lines: CountedLines,
    /// It is made when a position is first asked for in a style that has no [`VerbatimMap`].
    map: OnceLock<PageMap>,
}

/// A style in its page.
struct InPage<'a> {
    page: &'a SharedPage<'a>,
    css: &'a str,
    written: Option<WrittenStyle<'a>>,
    /// How many styles of either kind come before it.
    number: usize,
    verbatim: OnceLock<Option<VerbatimMap>>,
    /// Whether the map of `page` has this style, once that was asked.
    is_mapped: OnceLock<bool>,
}

impl InPage<'_> {
    /// The position in the page of `offset` in `css`.
    fn position(&self, offset: usize) -> Option<Position> {
        let InPage { page, css, number, .. } = *self;
        let verbatim = || VerbatimMap::new(css, self.written?, &page.lines);
        if let Some(map) = self.verbatim.get_or_init(verbatim) {
            return Some(map.position(css, offset));
        }
        let map = page.map.get_or_init(|| PageMap::new(page.document, page.settings));
        let is_mapped = *self.is_mapped.get_or_init(|| map.has(number, css.as_bytes()));
        map.position(number, offset.min(css.len())).filter(|_| is_mapped)
    }
}

impl fmt::Debug for InPage<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.page.source, f)
    }
}

impl<'a> Body<'a> {
    /// Where it is: `site.css`, `site.zip!a/b.css`, `crawl.warc!https://example.com/a.css`,
    /// `rows.jsonl#7`, `page.html#style-1` or `page.html#attribute-1`.
    pub fn source(&self) -> &'a str {
        self.source
    }

    /// Its bytes, with all compression undone. A style of a page that starts with U+FEFF has a
    /// byte-order mark before that, so that decoding keeps the character, as a browser does.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The encoding for [`Decoder::protocol`](crate::Decoder::protocol). Text from JSON or from a
    /// page is already UTF-8.
    pub fn encoding(&self) -> Option<Encoding> {
        self.encoding
    }

    /// Whether it is a `style` attribute, and so is for
    /// [`parse_block_contents`](crate::Parser::parse_block_contents).
    pub fn is_attribute(&self) -> bool {
        self.is_attribute
    }

    /// Whether it is from a response that was cut short, or that the crawler stored only in part.
    pub fn is_truncated(&self) -> bool {
        self.is_truncated
    }

    /// The source of its page, if it is a `style` element or attribute: `page.html` for
    /// `page.html#style-1`.
    pub fn page(&self) -> Option<&'a str> {
        self.page.map(|it| it.page.source)
    }

    /// `vue`, `svelte` or `astro`, if its [`page`](Self::page) is a component with that extension.
    pub fn component(&self) -> Option<&'static str> {
        match self.page?.page.document.syntax {
            Syntax::Component(framework) => Some(framework.extension()),
            _ => None,
        }
    }

    /// Whether it is a `<style module>` of Vue, and so is written for CSS Modules.
    pub fn is_module(&self) -> bool {
        self.is_module
    }

    /// The line and column in its [`page`](Self::page) of `offset` in its decoded text, such as the
    /// start of a diagnostic. What a reference such as `&quot;` stands for is at its `&`.
    ///
    /// It is `None` outside a page, for a `style` attribute that an XML doctype supplies, and after
    /// about a million references in the styles of one page. Positions cost nothing until one is asked for.
    pub fn position_in_page(&self, offset: usize) -> Option<Position> {
        self.page?.position(offset)
    }
}

/// An input that could not be read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Skipped {
    source: String,
    reason: String,
    is_other_language: bool,
}

impl Skipped {
    pub(super) fn unreadable(source: &str, error: &io::Error) -> Skipped {
        Skipped { source: source.into(), reason: unreadable(error), is_other_language: false }
    }

    /// Where it is, as in [`Body::source`].
    pub fn source(&self) -> &str {
        &self.source
    }

    /// What is wrong, in plain words. It may name an option that would help, such as `max-size` for
    /// [`Reader::max_size`](super::Reader::max_size).
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// Whether nothing is wrong with it, but it is a style of a component in a language such as
    /// Sass. The command names it, and does not fail.
    pub fn is_other_language(&self) -> bool {
        self.is_other_language
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.source, self.reason)
    }
}

impl core::error::Error for Skipped {}

/// What an entry has. Only [`Reader::unpack_items`](super::Reader::unpack_items) needs more than the
/// bodies and what is skipped.
pub enum Unpacked<'a> {
    /// The entry is this stylesheet.
    Sheet(Body<'a>),
    /// As [`Part::Linking`], in `document`.
    Linking { document: &'a Document<'a>, linking: &'a Linking, spot: Option<Spot> },
    /// A style of a page or a component, with what [`Style`] says of it.
    Style { body: Body<'a>, media: Option<&'a str>, spot: Spot },
    /// The entry cannot be read.
    Unreadable(Skipped),
    /// Some of a page or a component was not read.
    SkippedPart(Skipped),
}

/// Gives `each` what `entry` has.
#[inline]
pub fn unpack(
    entry: &Entry,
    settings: &Settings,
    mut each: impl FnMut(Unpacked<'_>) -> Flow,
) -> Flow {
    let skipped =
        |reason| Skipped { source: entry.source().into(), reason, is_other_language: false };
    let document = match entry.document(settings) {
        Ok(Some(document)) => document,
        Ok(None) => return Flow::Continue(()),
        Err(reason) => return each(Unpacked::Unreadable(skipped(reason))),
    };
    let whole = Body {
        source: entry.source(),
        bytes: &document.bytes,
        encoding: document.encoding.or(settings.encoding),
        is_attribute: false,
        is_module: false,
        is_truncated: document.is_truncated,
        page: None,
    };
    if document.syntax == Syntax::Css {
        return each(Unpacked::Sheet(whole));
    }
    // Elements and attributes are numbered apart.
    let (mut source, mut counts) = (String::from(entry.source()), [0_usize; 2]);
    let (lines, map) = Default::default();
    let page = &SharedPage { source: entry.source(), document: &document, settings, lines, map };
    documents::styles(&document, settings, &mut |found| match found {
        Ok(Part::Linking(linking, spot)) => {
            each(Unpacked::Linking { document: &document, linking, spot })
        }
        Ok(Part::Style(style)) => {
            let Style { css, media, spot, is_attribute, is_module, other_language, written } =
                style;
            let (number, (verbatim, is_mapped)) = (counts[0] + counts[1], Default::default());
            let in_page = InPage { page, css, written, number, verbatim, is_mapped };
            let page = Some(&in_page);
            let count = &mut counts[usize::from(is_attribute)];
            *count += 1;
            source.truncate(entry.source().len());
            source.push_str(if is_attribute { "#attribute-" } else { "#style-" });
            write!(source, "{count}").expect("a string takes any text");
            if let Some(language) = other_language {
                let reason =
                    format!("it is in {language:.40}, which is not CSS, so it was passed over");
                return each(Unpacked::SkippedPart(Skipped {
                    source: source.clone(),
                    reason,
                    is_other_language: true,
                }));
            }
            let marked = css.starts_with('\u{FEFF}').then(|| ["\u{FEFF}", css].concat());
            let bytes = marked.as_deref().unwrap_or(css).as_bytes();
            let encoding = Some(Encoding::UTF_8);
            let body =
                Body { source: &source, bytes, encoding, is_attribute, is_module, page, ..whole };
            each(Unpacked::Style { body, media, spot })
        }
        Err(reason) => each(Unpacked::SkippedPart(skipped(reason))),
    })
}
