//! The styles of an HTML page, as the HTML Standard's parser finds them with scripting off. Section
//! numbers in this module are that standard's.
//!
//! The page is scanned once, as bytes, and only its styles are decoded afterwards. So a
//! `<meta charset>` counts wherever it is, where a browser has to start again.

mod body;
mod encoding;
mod link_tags;
mod masks;
mod piece;
mod roles;
mod stack;
mod tables;
mod tokens;
mod tree;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use body::Outcome;
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use link_tags::LinkTags;
use piece::Piece;
use roles::Role;
use stack::Id;
use tokens::{Tag, Token, Tokens};
use tree::HtmlTree;

use super::found::{Found, Place, declared_in_xml, is_css_type};
use super::links::Linking;
use super::room::Room;
use super::trace::{Trace, offset_in};
use super::verbatim::WrittenStyle;
use crate::corpus::bytes::text::is_utf8;
use crate::corpus::settings::{Details, Flow};

/// Scans `page`, and lends the result to `then`. If its styles exceed the `room`, that has nothing.
pub fn read(
    page: &[u8],
    protocol: Option<&'static Encoding>,
    room: &Room,
    details: Details,
    then: impl FnOnce(Scanned<'_>) -> Flow,
) -> Flow {
    let (page, encoding, scan) = sniff(page, protocol, room, details);
    match scan.filter(|_| encoding.is_ascii_compatible()) {
        Some(scan) => then(Scanned { scan, page, encoding, original: encoding }),
        None => {
            let text = encoding.decode_without_bom_handling(page).0;
            let (page, original) = (text.as_bytes(), encoding);
            then(Scanned { scan: Scan::of(page, room, details), page, encoding: UTF_8, original })
        }
    }
}

/// A page that is scanned, and of which nothing is decoded yet.
pub struct Scanned<'a> {
    scan: Scan<'a>,
    page: &'a [u8],
    /// That of `page`, and the one that it had before any conversion.
    encoding: &'static Encoding,
    original: &'static Encoding,
}

impl Scanned<'_> {
    pub fn linking(&self) -> Linking {
        let mut linking = self.scan.link_tags.decode(self.encoding);
        linking.encoding = self.original;
        linking
    }

    /// Gives `each` its styles in source order, with their numbers from 0.
    pub fn styles(self, each: &mut dyn FnMut(Found<'_>, usize) -> Flow) -> Flow {
        let Scanned { scan, page, encoding, .. } = self;
        scan.styles.into_iter().enumerate().try_for_each(|(number, style)| {
            let PageStyle { place, first, more, media } = style;
            let (bytes, takes_references) = (first.bytes(), !matches!(first, Piece::Raw(_)));
            let written = offset_in(page, bytes).filter(|_| more.is_empty()).map(|start| {
                WrittenStyle { before: &page[..start], bytes, encoding, takes_references }
            });
            let mut text = first.decode(encoding);
            more.into_iter().for_each(|piece| text.to_mut().push_str(&piece.decode(encoding)));
            let media = media.map(|value| Piece::AttributeValue(value).decode(encoding));
            each(Found { place, text, media, trace: Trace::default(), written }, number)
        })
    }
}

/// All of `page`, decoded as its styles are.
pub fn text<'a>(page: &'a [u8], protocol: Option<&'static Encoding>, room: &Room) -> Cow<'a, str> {
    let (page, encoding, _) = sniff(page, protocol, room, Details::default());
    encoding.decode_without_bom_handling(page).0
}

/// Gives `each` the styles of a decoded `page` in source order, each with its trace. If they exceed
/// the `room`, it gives none.
pub fn traced_styles(page: &str, room: &Room, each: &mut dyn FnMut(Found<'_>)) {
    let scan = Scan::of(page.as_bytes(), room, Details::default());
    for PageStyle { place, first, more, .. } in scan.styles {
        let (mut text, mut trace) = (String::new(), Trace::default());
        for piece in [first].into_iter().chain(more) {
            let bytes = piece.bytes();
            if let Some(origin) = offset_in(page.as_bytes(), bytes) {
                let decode = |part: &str| piece.with(part.as_bytes()).decode(UTF_8).into_owned();
                trace.decoded(text.len(), origin, &page[origin..][..bytes.len()], room, decode);
            }
            text += &piece.decode(UTF_8);
        }
        each(Found { place, text: text.into(), media: None, trace, written: None });
    }
}

/// `page` without its byte-order mark, its encoding, and its scan if that was needed to tell.
///
/// The first of these decides the encoding: a byte-order mark, the `protocol`, a `meta` element, an
/// XML declaration, UTF-8 if it is valid, windows-1252.
fn sniff<'a>(
    page: &'a [u8],
    protocol: Option<&'static Encoding>,
    room: &Room,
    details: Details,
) -> (&'a [u8], &'static Encoding, Option<Scan<'a>>) {
    let marked = Encoding::for_bom(page);
    let page = &page[marked.map_or(0, |(_, len)| len)..];
    let certain = marked.map(|(encoding, _)| encoding).or(protocol);
    // Every search for styles needs a scan in which bytes below 0x40 are ASCII. Most encodings
    // allow one as they are, and the others are converted first.
    let scan =
        certain.is_none_or(Encoding::is_ascii_compatible).then(|| Scan::of(page, room, details));
    let declared = || scan.as_ref()?.declared.or_else(|| encoding::prescan(page));
    let guessed = || if is_utf8(page) { UTF_8 } else { WINDOWS_1252 };
    let encoding =
        certain.or_else(declared).or_else(|| declared_in_xml(page)).unwrap_or_else(guessed);
    (page, encoding, scan)
}

/// Whether `page` has markup that only XML makes sense of, and that would cost it styles in HTML.
///
/// CDATA in `style` is not such markup: HTML still finds that style, as a browser does.
pub fn relies_on_xml(page: &[u8]) -> bool {
    use Role::*;
    let mut tokens = Tokens(page);
    while let Some(token) = tokens.next(false) {
        let is_xml = match token {
            // `<!DOCTYPE html [<!ENTITY a "b">]>`
            Token::Doctype(doctype) => doctype.contains(&b'['),
            Token::Start(tag) => match Role::of(tag.name) {
                // HTML ignores the slash of `<title/>`, and takes what follows for its text.
                Title | Style | Script | Textarea | Iframe | Noframes if tag.is_self_closing => {
                    true
                }
                _ => tag.name.ends_with(b":style"),
            },
            _ => false,
        };
        if is_xml {
            return true;
        }
    }
    false
}

/// A style as it stands in the page.
struct PageStyle<'a> {
    place: Place,
    first: Piece<'a>,
    /// In SVG, comments, CDATA and other elements can cut the text of `style` into more pieces.
    more: Vec<Piece<'a>>,
    media: Option<&'a [u8]>,
}

#[derive(Default)]
struct Scan<'a> {
    details: Details,
    tree: HtmlTree<'a>,
    link_tags: LinkTags<'a>,
    styles: Vec<PageStyle<'a>>,
    /// Each `style` element of SVG with its index in `styles`, in order.
    svg_styles: Vec<(Id, usize)>,
    /// How many styles came before the body.
    before_body: usize,
    /// The index of the `style` attribute of `html`.
    of_root: Option<usize>,
    /// The encoding of the first `meta` element that names one.
    declared: Option<&'static Encoding>,
}

impl<'a> Scan<'a> {
    fn of(page: &'a [u8], room: &Room, details: Details) -> Scan<'a> {
        let (mut scan, mut tokens) = (Scan { details, ..Scan::default() }, Tokens(page));
        while !room.is_exceeded() {
            // Two short cuts, for most text and most end tags.
            if !scan.tree.heeds_text() {
                tokens.skip_text();
            }
            if let Some(name) = scan.tree.current()
                && tokens.takes_end_tag(name)
            {
                scan.tree.end_current(name);
                continue;
            }
            let Some(token) = tokens.next(scan.tree.is_in_foreign()) else { return scan };
            match token {
                Token::Start(tag) => scan.start(&tag, &mut tokens, room),
                Token::End(name) => scan.tree.end(name),
                Token::Cdata([]) => {}
                Token::Text(text) => scan.text(text, Piece::Text(text), room),
                Token::Cdata(text) => scan.text(text, Piece::Raw(text), room),
                Token::Doctype(doctype) => scan.tree.doctype(doctype),
            }
        }
        Scan::default()
    }

    fn add(&mut self, place: Place, first: Piece<'a>, room: &Room) {
        room.take_one();
        self.styles.push(PageStyle { place, first, more: Vec::new(), media: None });
    }

    /// Adds the `style` element that starts with `tag`.
    fn add_element(&mut self, tag: &Tag<'a>, text: &'a [u8], room: &Room) {
        room.take_one();
        let media = if self.details.origins { tag.attribute("media") } else { None };
        let (place, first) = (Place::Element, Piece::Raw(text));
        self.styles.push(PageStyle { place, first, more: Vec::new(), media });
    }

    fn text(&mut self, text: &[u8], piece: Piece<'a>, room: &Room) {
        if let Some(id) = self.tree.svg_style()
            && let Ok(at) = self.svg_styles.binary_search_by_key(&id, |&(id, _)| id)
        {
            room.take_one();
            self.styles[self.svg_styles[at].1].more.push(piece);
        }
        self.tree.text(text);
    }

    /// Takes a start tag, and from `tokens` any raw text of its element.
    fn start(&mut self, tag: &Tag<'a>, tokens: &mut Tokens<'a>, room: &Room) {
        let role = match self.tree.start(tag) {
            Outcome::Ignored => return,
            Outcome::Inserted(role) => role,
            Outcome::ReplacedBody => {
                let of_root = self.of_root.filter(|&index| index >= self.before_body);
                let of_root = of_root.map(|index| self.styles.swap_remove(index));
                self.styles.truncate(self.before_body);
                self.styles.extend(of_root);
                self.link_tags.drop_body();
                Role::Frameset
            }
        };
        if let Some(value) = tag.style {
            self.of_root = if role == Role::Html { Some(self.styles.len()) } else { self.of_root };
            self.add(Place::Attribute, Piece::AttributeValue(value), room);
        }
        let is_css = || {
            let kind = tag.attribute("type").map(|it| Piece::AttributeValue(it).decode(UTF_8));
            is_css_type(kind.as_deref())
        };
        match role {
            Role::Style => {
                let text = tokens.raw_text(tag.name);
                if is_css() {
                    self.add_element(tag, text, room);
                }
            }
            Role::SvgStyle if is_css() => {
                let open = self.tree.svg_style().filter(|_| !tag.is_self_closing);
                self.svg_styles.extend(open.map(|id| (id, self.styles.len())));
                self.add_element(tag, &[], room);
            }
            Role::Iframe => {
                if let Some(page) = tag.attribute("srcdoc") {
                    let is_in_template = self.details.links && self.link_tags.is_inert(&self.tree);
                    self.add(Place::Srcdoc { is_in_template }, Piece::AttributeValue(page), room);
                }
                tokens.raw_text(tag.name);
            }
            Role::Title | Role::Textarea | Role::Xmp | Role::Noembed | Role::Noframes => {
                tokens.raw_text(tag.name);
            }
            Role::Script => tokens.script(),
            Role::Plaintext => *tokens = Tokens(&[]),
            Role::Link if self.details.links => self.link_tags.add_link(tag, &self.tree),
            Role::Template if self.details.links => self.link_tags.add_template(tag, &self.tree),
            Role::Base if self.details.origins => {
                self.link_tags.add_base(tag, &self.tree, self.styles.len())
            }
            Role::Meta if self.declared.is_none() => self.declared = encoding::of_meta(tag),
            _ => {}
        }
        if !self.tree.has_body() {
            self.before_body = self.styles.len();
        }
    }
}
