//! The styles of XHTML, SVG and other XML, with namespaces and internal entities.
//!
//! A browser stops at the first error. This reads on where the meaning is plain, as after an
//! element that was left open, and reports an error that may have hidden a style.

mod doctype;
mod entities;
mod link_tags;

use alloc::collections::btree_map::{BTreeMap, Entry};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use doctype::{Doctype, is_read};
use encoding_rs::{Encoding, UTF_8};
use entities::{Entities, Replacement, Unread};
use link_tags::LinkTags;
use memchr::memmem;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::found::{Found, Place, declared_in_xml, is_css_type, with_line_feeds};
use super::links::Linking;
use super::room::Room;
use super::trace::{Trace, offset_in};
use crate::corpus::form::{SVG, Syntax, XHTML};
use crate::corpus::records::Document;
use crate::corpus::settings::Settings;

const MATHML: &str = "http://www.w3.org/1998/Math/MathML";
/// The most elements that are open at once. Each takes far more memory than its tag.
const DEEPEST: usize = 100_000;
/// How far out an end tag looks for its element, if it is not that of the current one.
const FARTHEST_MATCH: usize = 64;

/// What was read of a document.
#[derive(Default)]
pub struct Read {
    pub styles: Vec<Found<'static>>,
    /// It is empty unless the settings ask for origins.
    pub linking: Linking,
    /// Why there may be more styles.
    pub fault: Option<String>,
    pub is_well_formed: bool,
    /// Whether a `style` element has a comment, which is no part of its stylesheet.
    pub has_comment_in_style: bool,
    /// If it was traced, the text that the traces lead into.
    pub text: String,
}

/// The first of these decides the encoding: a byte-order mark, the `protocol`, the XML declaration,
/// UTF-8.
pub fn read(
    page: &Document<'_>,
    protocol: Option<&'static Encoding>,
    settings: &Settings,
    is_traced: bool,
) -> Read {
    let encoding = protocol.or_else(|| declared_in_xml(&page.bytes)).unwrap_or(UTF_8);
    let (text, encoding, has_bad_bytes) = encoding.decode(&page.bytes);
    let names = |namespace: &&str| memmem::find(text.as_bytes(), namespace.as_bytes()).is_some();
    if page.syntax == Syntax::Xml && ![XHTML, SVG, MATHML].iter().any(names) {
        return Read::default();
    }
    let text = with_line_feeds(&text);
    let (room, entity_room) = (&Room::new(settings), entities::room(text.len(), settings.max_size));
    let doctype = prolog(&text, entity_room, room);
    let mut walk = Walk {
        doctype: &doctype,
        entities: Entities::new(&doctype, entity_room),
        room,
        unbound: if page.syntax == Syntax::Xml { Namespace::Other } else { Namespace::Unstated },
        is_truncated: page.is_truncated,
        tracing: is_traced.then(|| Tracing {
            page: &text,
            reference: 0,
            entity_room,
            room: Room::new(settings),
        }),
        link_tags: settings.details.origins.then(|| LinkTags {
            entities: Entities::new(&doctype, entity_room),
            wants_links: settings.details.links,
            linking: Linking::default(),
        }),
        open: Vec::new(),
        bindings: BTreeMap::new(),
        read: Read { is_well_formed: !has_bad_bytes, ..Read::default() },
    };
    if let Err(unread) = walk.content(&text, 0) {
        walk.read.fault = Some(unread.reason());
    }
    if let Some(LinkTags { linking, .. }) = walk.link_tags.take() {
        walk.read.linking = linking;
        walk.read.linking.encoding = encoding;
    }
    if room.is_exceeded() {
        let (fault, linking) = (Some(settings.too_many_pieces()), walk.read.linking);
        return Read { fault, linking, ..Read::default() };
    }
    // Elements left open can keep the root's end tag from being matched, so look at the text too.
    let has_end = |root: &XmlElement| text.trim_end().ends_with(&format!("</{}>", root.name));
    if walk.open.first().is_some_and(|root| !has_end(root)) {
        walk.malformed(&"it ends inside its root element");
    }
    walk.read.is_well_formed &= walk.open.is_empty();
    if is_traced {
        walk.read.text = String::from(&*text);
    }
    walk.read
}

fn events(text: &str) -> Reader<&[u8]> {
    let mut reader = Reader::from_str(text);
    let config = reader.config_mut();
    (config.check_end_names, config.allow_unmatched_ends) = (false, true);
    config.allow_dangling_amp = true;
    reader
}

/// The doctype before the root element.
fn prolog(text: &str, entity_room: usize, room: &Room) -> Doctype {
    let mut events = events(text);
    loop {
        match events.read_event() {
            Ok(Event::DocType(doctype)) => return Doctype::parse(&doctype, entity_room, room),
            Ok(Event::Start(_) | Event::Empty(_) | Event::Eof) | Err(_) => {
                return Doctype::default();
            }
            Ok(_) => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Namespace {
    Xhtml,
    Svg,
    /// It has the `style` attribute, and no such element.
    MathMl,
    /// None, in a file that is named as XHTML or SVG, and so is taken to be those.
    Unstated,
    Other,
}

/// An element that is open.
struct XmlElement {
    name: String,
    /// The prefixes that it binds. The default namespace has the empty one.
    prefixes: Vec<String>,
    /// The index of its stylesheet, if it is a `style` element.
    style: Option<usize>,
    /// Whether it is a `template` of XHTML, or is in one.
    is_inert: bool,
}

/// An attribute that matters here, with its value normalized.
struct XmlAttribute {
    name: String,
    value: String,
    trace: Trace,
}

/// What is needed to trace the styles of a page.
struct Tracing<'d> {
    page: &'d str,
    /// The offset of the last reference in the page itself. Text that is not in the page is from that.
    reference: usize,
    /// How many bytes entities may add.
    entity_room: usize,
    /// That of the traces. Running out of it costs only positions.
    room: Room,
}

struct Walk<'d> {
    doctype: &'d Doctype,
    entities: Entities<'d>,
    /// Each style takes some for good, a binding while its element is open, and an attribute while
    /// its tag is read.
    room: &'d Room,
    /// The namespace of an element without a prefix where there is no default.
    unbound: Namespace,
    is_truncated: bool,
    tracing: Option<Tracing<'d>>,
    link_tags: Option<LinkTags<'d>>,
    open: Vec<XmlElement>,
    /// For each prefix, what the open elements bind it to, the innermost last.
    bindings: BTreeMap<String, Vec<Namespace>>,
    read: Read,
}

impl Walk<'_> {
    /// Reads the document, or the text of an entity that is within `depth` others.
    fn content(&mut self, text: &str, depth: usize) -> Result<(), Unread> {
        let mut events = events(text);
        while !self.room.is_exceeded() {
            match events.read_event() {
                Ok(Event::Start(tag)) => self.start(&tag)?,
                Ok(Event::Empty(tag)) => {
                    self.start(&tag)?;
                    self.pop();
                }
                Ok(Event::End(tag)) => self.end(&tag),
                Ok(Event::Text(text)) => self.text(&text),
                Ok(Event::CData(text)) => self.text(&text),
                Ok(Event::GeneralRef(name)) => self.reference(&name, depth)?,
                Ok(Event::Comment(_)) => self.read.has_comment_in_style |= self.style().is_some(),
                Ok(Event::Eof) => return Ok(()),
                Ok(_) => {}
                Err(error) => {
                    // Of a CDATA section without an end, the text that is there still counts.
                    let rest = text.get(events.error_position() as usize..).unwrap_or_default();
                    self.text(rest.strip_prefix("<![CDATA[").unwrap_or_default());
                    self.malformed(&error);
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Reads what `&name;` stands for, within `depth` entities.
    fn reference(&mut self, name: &str, depth: usize) -> Result<(), Unread> {
        if let Some(tracing) = &mut self.tracing
            && let Some(offset) = offset_in(tracing.page.as_bytes(), name.as_bytes())
        {
            tracing.reference = offset - "&".len();
        }
        match self.entities.replace(name, depth)? {
            Replacement::Text(text) => self.text(&text),
            Replacement::Markup(text) => self.content(text, depth + 1)?,
            Replacement::Unknown if self.style().is_some() => self.fail(entities::unknown(name)),
            Replacement::Unknown => {}
        }
        Ok(())
    }

    fn fail(&mut self, reason: String) {
        self.read.fault.get_or_insert(reason);
    }

    fn malformed(&mut self, error: &dyn core::fmt::Display) {
        self.read.is_well_formed = false;
        if !self.is_truncated {
            let words = format!("{error}");
            self.fail(format!(
                "it is not well-formed XML, so styles may be missing ({words:.200})"
            ));
        }
    }

    /// The index of the current element's stylesheet. Only its own text is in that, not its
    /// children's.
    fn style(&self) -> Option<usize> {
        self.open.last()?.style
    }

    fn text(&mut self, text: &str) {
        let Some(index) = self.style().filter(|_| !text.is_empty()) else { return };
        let Found { text: css, trace, .. } = &mut self.read.styles[index];
        if let Some(Tracing { page, reference, room, .. }) = &self.tracing {
            match offset_in(page.as_bytes(), text.as_bytes()) {
                _ if !room.take_one() => trace.unknown(css.len()),
                Some(origin) => trace.copied(css.len(), origin),
                None => trace.replaced(css.len(), *reference),
            }
        }
        css.to_mut().push_str(text);
    }

    fn add(&mut self, place: Place, text: String, trace: Trace) -> usize {
        self.room.take_one();
        self.read.styles.push(Found {
            place,
            text: text.into(),
            media: None,
            trace,
            written: None,
        });
        self.read.styles.len() - 1
    }

    /// The attributes of `tag` that matter here, and then the defaults.
    fn attributes(&mut self, tag: &BytesStart<'_>) -> Result<Vec<XmlAttribute>, Unread> {
        let mut attributes = Vec::new();
        for attribute in tag.html_attributes().with_checks(false) {
            match attribute {
                Ok(it) if is_read(it.key.0) && self.room.take_one() => {
                    attributes.push(self.attribute(it.key.0, &it.value)?)
                }
                Ok(_) => {}
                Err(error) => self.malformed(&error),
            }
        }
        for (name, value) in self.doctype.defaults.get(tag.name().0).into_iter().flatten() {
            self.entities.spend(name.len() + value.len())?;
            if self.room.take_one() {
                attributes.push(self.attribute(name, value)?);
            }
        }
        Ok(attributes)
    }

    fn attribute(&mut self, name: &str, written: &str) -> Result<XmlAttribute, Unread> {
        let (mut value, mut unknown) = (String::new(), None);
        self.entities.normalize(written, 0, &mut value, &mut unknown)?;
        unknown.into_iter().for_each(|reason| self.fail(reason));
        // A value from the doctype is not in the page's text, and has no trace.
        let mut trace = Trace::default();
        if let Some(Tracing { page, entity_room, room, .. }) = &self.tracing
            && let Some(origin) = offset_in(page.as_bytes(), written.as_bytes())
        {
            trace.decoded(0, origin, written, room, |part| {
                let mut entities = Entities::new(self.doctype, *entity_room);
                let mut normalized = String::new();
                // It cannot fail for a part, as it did not for the whole.
                let _ = entities.normalize(part, 0, &mut normalized, &mut None);
                normalized
            });
        }
        Ok(XmlAttribute { name: name.into(), value, trace })
    }

    fn start(&mut self, tag: &BytesStart<'_>) -> Result<(), Unread> {
        if self.open.len() == DEEPEST {
            return Err(Unread::ElementsTooDeep(DEEPEST));
        }
        // A `<` in text, as in a script, starts what looks like a tag and runs on over a real one.
        let (name, before_values) =
            (tag.name().0, tag.split(['"', '\'']).next().unwrap_or_default());
        if name.is_empty() || before_values.contains('<') {
            self.malformed(&"a `<` starts no tag");
        }
        let mut attributes = self.attributes(tag)?;
        let prefixes = self.bind(&attributes);
        self.room.give_back(attributes.len() - prefixes.len());
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        let unbound = if prefix.is_empty() { self.unbound } else { Namespace::Other };
        let namespace =
            self.bindings.get(prefix).and_then(|it| it.last()).map_or(unbound, |&it| it);
        let mut attribute = |name| {
            let index = attributes.iter().position(|it| it.name == name)?;
            Some(attributes.remove(index))
        };
        if let Some(css) = attribute("style").filter(|_| namespace != Namespace::Other) {
            self.add(Place::Attribute, css.value, css.trace);
        }
        let is_xhtml = matches!(namespace, Namespace::Xhtml | Namespace::Unstated);
        let is_in_template = self.open.last().is_some_and(|parent| parent.is_inert);
        if let Some(link_tags) = self.link_tags.as_mut().filter(|_| is_xhtml && !is_in_template) {
            link_tags.linking.is_html |= local == "html" && self.open.is_empty();
            link_tags.add(local, tag, self.read.styles.len());
        }
        let mut style = None;
        match (namespace, local) {
            (Namespace::Xhtml | Namespace::Svg | Namespace::Unstated, "style") => {
                let is_css = is_css_type(attribute("type").map(|it| it.value).as_deref());
                style = is_css.then(|| self.add(Place::Element, String::new(), Trace::default()));
                if let Some((index, link_tags)) = style.zip(self.link_tags.as_mut()) {
                    self.read.styles[index].media = link_tags.media(tag);
                }
            }
            (_, "iframe") if is_xhtml => {
                if let Some(page) = attribute("srcdoc") {
                    self.add(Place::Srcdoc { is_in_template }, page.value, page.trace);
                }
            }
            _ => {}
        }
        let is_inert = is_in_template || is_xhtml && local == "template";
        self.open.push(XmlElement { name: name.into(), prefixes, style, is_inert });
        Ok(())
    }

    /// Binds the namespaces that `attributes` declare, and gives their prefixes.
    fn bind(&mut self, attributes: &[XmlAttribute]) -> Vec<String> {
        // Backwards, so that an attribute is bound after its default and hides it.
        let declared =
            attributes.iter().rev().filter_map(|XmlAttribute { name, value, .. }| {
                Some((name.strip_prefix("xmlns")?.trim_start_matches(':'), &**value))
            });
        let bind = |(prefix, name): (&str, &str)| {
            self.bindings.entry(prefix.into()).or_default().push(match name {
                XHTML => Namespace::Xhtml,
                SVG => Namespace::Svg,
                MATHML => Namespace::MathMl,
                _ => Namespace::Other,
            });
            prefix.into()
        };
        declared.map(bind).collect()
    }

    /// Closes the element `name` and any that were left open in it.
    fn end(&mut self, name: &str) {
        let left_open = self.open.iter().rev().take(FARTHEST_MATCH).position(|it| it.name == name);
        self.read.is_well_formed &= left_open == Some(0);
        (0..left_open.map_or(0, |count| count + 1)).for_each(|_| self.pop());
    }

    fn pop(&mut self) {
        for prefix in self.open.pop().into_iter().flat_map(|it| it.prefixes) {
            self.room.give_back(1);
            if let Entry::Occupied(mut bound) = self.bindings.entry(prefix) {
                bound.get_mut().pop();
                if bound.get().is_empty() {
                    bound.remove();
                }
            }
        }
    }
}
