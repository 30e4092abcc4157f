//! The fourth layer: the `style` elements and attributes of a page in HTML, XHTML or SVG, and
//! the `style` elements of a component. For the tables, it also gives the links of a page.

mod component;
mod found;
mod html;
mod links;
mod map;
mod room;
mod trace;
mod verbatim;
mod xml;

use alloc::string::String;

use encoding_rs::{Encoding, UTF_8};
use found::{Found, Place};
#[cfg(feature = "tables")]
pub use links::Link;
pub use links::Linking;
pub use map::PageMap;
use room::{InnerPages, Room};
pub use verbatim::{CountedLines, VerbatimMap, WrittenStyle};

use super::form::Syntax;
use super::records::Document;
use super::settings::{Details, Flow, Settings};

/// What is found in a document.
pub enum Part<'a> {
    /// This comes first if the settings ask for origins, and again for each page in a `srcdoc`, which
    /// has its spot in the page around it.
    Linking(&'a Linking, Option<Spot>),
    Style(Style<'a>),
}

/// Where a style or a `srcdoc` stands, which decides what its URLs are relative to.
#[derive(Clone, Copy, Default)]
pub struct Spot {
    /// How many pages are around the one that holds it.
    pub depth: usize,
    /// How many styles and `srcdoc` come before it in that one.
    pub number: usize,
}

pub struct Style<'a> {
    pub css: &'a str,
    pub media: Option<&'a str>,
    pub spot: Spot,
    pub is_attribute: bool,
    /// Whether it is written for CSS Modules.
    pub is_module: bool,
    /// What it is in, if it is in a component and is not CSS after all.
    pub other_language: Option<String>,
    pub written: Option<WrittenStyle<'a>>,
}

/// Takes each part, or the reason why some of the page was not read.
type Styles<'a> = &'a mut dyn FnMut(Result<Part<'_>, String>) -> Flow;

/// Gives `each` the styles of `page`, in source order.
pub fn styles(page: &Document<'_>, settings: &Settings, each: Styles<'_>) -> Flow {
    debug_assert!(page.syntax != Syntax::Css);
    if let Syntax::Component(framework) = page.syntax {
        return component::styles(&page.bytes, framework, protocol(page, settings), settings, each);
    }
    let inner = InnerPages::default();
    match as_xml(page, settings, false) {
        Some(read) => {
            if settings.details.origins {
                each(Ok(Part::Linking(&read.linking, None)))?;
            }
            let mut styles = read.styles.into_iter().enumerate();
            styles.try_for_each(|(number, found)| give(found, number, inner, settings, each))?;
            read.fault.into_iter().try_for_each(|reason| each(Err(reason)))
        }
        None => html_styles(&page.bytes, protocol(page, settings), inner, settings, each),
    }
}

/// Gives `each` the styles of a `page` in HTML, which is the last of the `inner` ones if there are
/// any.
fn html_styles(
    page: &[u8],
    protocol: Option<&'static Encoding>,
    inner: InnerPages,
    settings: &Settings,
    each: Styles<'_>,
) -> Flow {
    let room = &Room::new(settings);
    let details = Details { links: settings.details.links && !inner.is_inert, ..settings.details };
    html::read(page, protocol, room, details, |scanned| {
        if details.origins {
            let spot = inner.depth.checked_sub(1).map(|depth| Spot { depth, number: inner.number });
            each(Ok(Part::Linking(&scanned.linking(), spot)))?;
        }
        scanned.styles(&mut |found, number| give(found, number, inner, settings, each))
    })?;
    if room.is_exceeded() { each(Err(settings.too_many_pieces())) } else { Flow::Continue(()) }
}

/// The encoding that came with `page`, or else the one that the caller gave.
fn protocol(page: &Document<'_>, settings: &Settings) -> Option<&'static Encoding> {
    page.encoding.or(settings.encoding).map(|it| it.0)
}

/// What `page` has as XML, unless it is to be read as HTML.
fn as_xml(page: &Document<'_>, settings: &Settings, is_traced: bool) -> Option<xml::Read> {
    let read_xml = || xml::read(page, protocol(page, settings), settings, is_traced);
    let relies_on_xml = || html::relies_on_xml(&page.bytes);
    // XML drops the CSS of `<style><!-- a{} --></style>`, so such a page was meant as HTML.
    let is_meant =
        |it: &xml::Read| it.is_well_formed && (!it.has_comment_in_style || relies_on_xml());
    match page.syntax {
        Syntax::Html => None,
        Syntax::HtmlOrXhtml => relies_on_xml().then(read_xml).filter(is_meant),
        Syntax::XhtmlOrHtml => Some(read_xml()).filter(is_meant),
        _ => Some(read_xml()),
    }
}

/// Passes on a style, or those of a page in `srcdoc`, that was found within the `inner` pages after
/// `number` others.
fn give(
    Found { place, text, media, written, .. }: Found<'_>,
    number: usize,
    inner: InnerPages,
    settings: &Settings,
    each: Styles<'_>,
) -> Flow {
    match place {
        Place::Srcdoc { is_in_template } => match inner.and(&text, settings) {
            Ok(mut inner) => {
                inner.is_inert |= is_in_template;
                inner.number = number;
                html_styles(text.as_bytes(), Some(UTF_8), inner, settings, each)
            }
            Err(reason) => each(Err(reason)),
        },
        _ => {
            // An inner page is not written in the outer one as it is read.
            let written = written.filter(|_| inner.depth == 0);
            each(Ok(Part::Style(Style {
                css: &text,
                media: media.as_deref(),
                spot: Spot { depth: inner.depth, number },
                is_attribute: place == Place::Attribute,
                is_module: false,
                other_language: None,
                written,
            })))
        }
    }
}
