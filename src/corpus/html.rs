//! The `<style>` elements and `style` attributes of a page, from an HTML tokenizer.
//!
//! No tree is built. What the tokenizer needs from one is which elements hold raw text, and whether
//! it is inside SVG or MathML, where none does and CDATA is allowed. XHTML is like that throughout.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem::take;

use encoding_rs::{UTF_8, WINDOWS_1252};
use html5gum::{Emitter, Error, State, Tokenizer};

use super::Flow;
use super::headers::charset;
use crate::Encoding;

/// How much of a page is searched for its encoding.
const PRESCAN: usize = 8 << 10;

/// The start tags that end SVG and MathML (HTML, "parsing tokens in foreign content").
const BREAKOUTS: &str = "b big blockquote body br center code dd div dl dt em embed h1 h2 h3 h4 h5 \
    h6 head hr i img li listing menu meta nobr ol p pre ruby s small span strong strike sub sup \
    table tt u ul var";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Dialect {
    #[default]
    Html,
    Xml,
}

pub struct Style {
    /// In UTF-8.
    pub css: Vec<u8>,
    pub is_attribute: bool,
}

/// The first of these decides the page's encoding: a byte-order mark, the `protocol`, what the page
/// declares, UTF-8 if it is valid, windows-1252.
pub fn styles(
    page: &[u8],
    protocol: Option<Encoding>,
    dialect: Dialect,
    mut each: impl FnMut(Style) -> Flow,
) -> Flow {
    // A page that was cut short may end inside a character.
    let is_utf8 = || str::from_utf8(page).err().is_none_or(|error| error.error_len().is_none());
    let guess = || if is_utf8() { UTF_8 } else { WINDOWS_1252 };
    let encoding = protocol.map(|it| it.0).or_else(|| declared(page)).unwrap_or_else(guess);
    let (text, ..) = encoding.decode(page);
    find(text.as_bytes(), dialect).try_for_each(|found| match found {
        Found::Style(style) => each(style),
        Found::Encoding(_) => Flow::Continue(()),
    })
}

fn declared(page: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let head = &page[..page.len().min(PRESCAN)];
    let in_xml = || {
        let declaration = head.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
        charset(&str::from_utf8(declaration).ok()?.replace("encoding", "charset"))
    };
    let in_meta = find(head, Dialect::Html).find_map(|found| match found {
        Found::Encoding(encoding) => Some(encoding),
        Found::Style(_) => None,
    });
    // It was just read as ASCII, so it cannot be right about UTF-16.
    in_meta.or_else(in_xml).map(|it| if it.name().starts_with("UTF-16") { UTF_8 } else { it.0 })
}

fn find(page: &[u8], dialect: Dialect) -> impl Iterator<Item = Found> {
    Tokenizer::new_with_emitter(page, Finder { dialect, ..Finder::default() }).flatten()
}

enum Found {
    Style(Style),
    Encoding(Encoding),
}

/// The attributes that matter, in the order of [`Tag::values`].
const ATTRIBUTES: [&[u8]; 5] = [b"style", b"type", b"charset", b"http-equiv", b"content"];

#[derive(Default)]
struct Tag {
    name: Vec<u8>,
    is_end: bool,
    is_self_closing: bool,
    values: [Option<Vec<u8>>; ATTRIBUTES.len()],
}

#[derive(Default)]
struct Finder {
    dialect: Dialect,
    tag: Tag,
    attribute_name: Vec<u8>,
    attribute_value: Vec<u8>,
    last_start_tag: Vec<u8>,
    /// How many `svg` and `math` elements are open.
    foreign: usize,
    /// The text so far of an open `style` element.
    element: Option<Vec<u8>>,
    found: VecDeque<Found>,
}

impl Finder {
    fn is_foreign(&self) -> bool {
        self.foreign > 0 || self.dialect == Dialect::Xml
    }

    fn begin_tag(&mut self, is_end: bool) {
        self.tag.name.clear();
        self.attribute_name.clear();
        self.tag = Tag { name: take(&mut self.tag.name), is_end, ..Tag::default() };
    }

    /// Of two attributes with one name, the first counts.
    fn end_attribute(&mut self) {
        if let Some(place) = ATTRIBUTES.iter().position(|&name| name == self.attribute_name) {
            self.tag.values[place].get_or_insert_with(|| take(&mut self.attribute_value));
        }
        self.attribute_name.clear();
        self.attribute_value.clear();
    }

    fn end_element(&mut self) {
        let style = self.element.take().map(|css| Style { css, is_attribute: false });
        self.found.extend(style.map(Found::Style));
    }

    fn start_tag(&mut self) -> Option<State> {
        let [style, kind, label, pragma, content] = take(&mut self.tag.values);
        self.found.extend(style.map(|css| Found::Style(Style { css, is_attribute: true })));
        let name = &*self.tag.name;
        if self.foreign > 0 && BREAKOUTS.split(' ').any(|it| it.as_bytes() == name) {
            self.foreign = 0;
        }
        match name {
            b"svg" | b"math" if !self.tag.is_self_closing => self.foreign += 1,
            b"style"
                if kind.is_none_or(|it| it.is_empty() || it.eq_ignore_ascii_case(b"text/css")) =>
            {
                self.element = Some(Vec::new());
            }
            b"meta" => {
                let is_type = pragma.is_some_and(|it| it.eq_ignore_ascii_case(b"content-type"));
                let named = label.and_then(|it| Encoding::for_label(str::from_utf8(&it).ok()?));
                let typed = || charset(str::from_utf8(&content.filter(|_| is_type)?).ok()?);
                self.found.extend(named.or_else(typed).map(Found::Encoding));
            }
            _ => {}
        }
        self.last_start_tag.clone_from(&self.tag.name);
        match name {
            _ if self.is_foreign() && self.tag.is_self_closing => self.end_element(),
            _ if self.is_foreign() => {}
            b"title" | b"textarea" => return Some(State::RcData),
            b"style" | b"xmp" | b"iframe" | b"noembed" | b"noframes" => {
                return Some(State::RawText);
            }
            b"script" => return Some(State::ScriptData),
            b"plaintext" => return Some(State::PlainText),
            _ => {}
        }
        None
    }
}

impl Emitter for Finder {
    type Token = Found;

    fn pop_token(&mut self) -> Option<Found> {
        self.found.pop_front()
    }

    fn emit_string(&mut self, text: &[u8]) {
        if let Some(css) = &mut self.element {
            css.extend_from_slice(text);
        }
    }

    fn init_start_tag(&mut self) {
        self.begin_tag(false);
    }

    fn init_end_tag(&mut self) {
        self.begin_tag(true);
    }

    fn push_tag_name(&mut self, text: &[u8]) {
        self.tag.name.extend_from_slice(text);
    }

    fn set_self_closing(&mut self) {
        self.tag.is_self_closing = true;
    }

    fn init_attribute(&mut self) {
        self.end_attribute();
    }

    fn push_attribute_name(&mut self, text: &[u8]) {
        self.attribute_name.extend_from_slice(text);
    }

    fn push_attribute_value(&mut self, text: &[u8]) {
        self.attribute_value.extend_from_slice(text);
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.end_attribute();
        self.end_element();
        if !self.tag.is_end {
            return self.start_tag();
        }
        if matches!(&*self.tag.name, b"svg" | b"math") {
            self.foreign = self.foreign.saturating_sub(1);
        }
        None
    }

    fn emit_eof(&mut self) {
        self.end_element();
    }

    fn set_last_start_tag(&mut self, name: Option<&[u8]>) {
        self.last_start_tag = name.unwrap_or_default().into();
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        self.tag.is_end && self.tag.name == self.last_start_tag
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&mut self) -> bool {
        self.is_foreign()
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    // Errors, comments and the doctype have no styles.
    fn emit_error(&mut self, _: Error) {}
    fn init_comment(&mut self) {}
    fn push_comment(&mut self, _: &[u8]) {}
    fn emit_current_comment(&mut self) {}
    fn init_doctype(&mut self) {}
    fn push_doctype_name(&mut self, _: &[u8]) {}
    fn set_force_quirks(&mut self) {}
    fn set_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn set_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_public_identifier(&mut self, _: &[u8]) {}
    fn push_doctype_system_identifier(&mut self, _: &[u8]) {}
    fn emit_current_doctype(&mut self) {}
}
