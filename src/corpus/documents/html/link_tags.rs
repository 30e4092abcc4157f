//! The `link` and `base` tags of a page. They are noted during its scan, and decoded afterwards, when
//! its encoding is known.

use alloc::vec::Vec;

use encoding_rs::Encoding;

use super::piece::Piece;
use super::tokens::{Tag, attribute_in};
use super::tree::HtmlTree;
use crate::corpus::documents::links::Linking;

#[derive(Default)]
pub struct LinkTags<'a> {
    /// The attributes of each `link` that may name a stylesheet.
    links: Vec<&'a [u8]>,
    /// How many of those came before the body.
    before_body: usize,
    /// The `href` of the first `base` that has one, and whether that is in the body.
    base: Option<(&'a [u8], bool)>,
}

impl<'a> LinkTags<'a> {
    /// Takes a `tag` that `tree` has just inserted as HTML. It may also be `basefont` or `bgsound`.
    #[inline(never)]
    pub fn add_link(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>) {
        let has = |name| tag.attribute(name).is_some_and(|value| !value.is_empty());
        let is_link = tag.name.eq_ignore_ascii_case(b"link");
        if is_link && has("rel") && has("href") && !tree.is_in_template() {
            self.links.push(tag.attributes);
            self.before_body += usize::from(!tree.has_body());
        }
    }

    #[inline(never)]
    pub fn add_base(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>) {
        if self.base.is_none() && !tree.is_in_template() {
            self.base = tag.attribute("href").map(|href| (href, tree.has_body()));
        }
    }

    /// Forgets those in the body, when a frameset takes its place.
    pub fn drop_body(&mut self) {
        self.links.truncate(self.before_body);
        self.base.take_if(|&mut (_, is_in_body)| is_in_body);
    }

    pub fn decode(&self, encoding: &'static Encoding) -> Linking {
        let decode = |value| Piece::AttributeValue(value).decode(encoding);
        let mut linking = Linking::default();
        linking.is_html = true;
        linking.base = self.base.map(|(href, _)| decode(href).into_owned());
        for attributes in &self.links {
            linking.add(|name| attribute_in(attributes, name).map(decode));
        }
        linking
    }
}
