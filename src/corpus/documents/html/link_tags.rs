//! The `link` and `base` tags of a page. They are noted during its scan, and decoded afterwards, when
//! its encoding is known.

use alloc::vec::Vec;

use encoding_rs::Encoding;

use super::piece::Piece;
use super::stack::Id;
use super::tokens::{Tag, attribute_in};
use super::tree::HtmlTree;
use crate::corpus::documents::links::Linking;

#[derive(Default)]
pub struct LinkTags<'a> {
    /// The attributes of each `link` that may name a stylesheet.
    links: Vec<&'a [u8]>,
    /// How many of those came before the body.
    before_body: usize,
    /// The first `base` that has an `href`.
    base: Option<BaseTag<'a>>,
    /// The `template` elements that are shadow roots, in order. A browser does load their links.
    shadow_roots: Vec<Id>,
}

struct BaseTag<'a> {
    href: &'a [u8],
    is_in_body: bool,
    /// How many of each came before it.
    links: usize,
    styles: usize,
}

// Each of the methods that take a `tag` is called when `tree` has just inserted that as HTML.
impl<'a> LinkTags<'a> {
    /// The `tag` may also be `basefont` or `bgsound`.
    #[inline(never)]
    pub fn add_link(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>) {
        let has = |name| tag.attribute(name).is_some_and(|value| !value.is_empty());
        let is_link = tag.name.eq_ignore_ascii_case(b"link");
        if is_link && has("rel") && has("href") && !self.is_inert(tree) {
            self.links.push(tag.attributes);
            self.before_body += usize::from(!tree.has_body());
        }
    }

    /// So many `styles` have come before it.
    #[inline(never)]
    pub fn add_base(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>, styles: usize) {
        if self.base.is_none() && tree.templates().next().is_none() {
            let (is_in_body, links) = (tree.has_body(), self.links.len());
            self.base =
                tag.attribute("href").map(|href| BaseTag { href, is_in_body, links, styles });
        }
    }

    #[inline(never)]
    pub fn add_template(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>) {
        // The head cannot have a shadow root.
        if tree.has_body() && ["open", "closed"].iter().any(|it| tag.has("shadowrootmode", it)) {
            self.shadow_roots.extend(tree.templates().next_back());
        }
    }

    /// Whether what `tree` inserts now is in a template, so that a browser does not load it.
    pub fn is_inert(&self, tree: &HtmlTree<'a>) -> bool {
        tree.templates().any(|id| self.shadow_roots.binary_search(&id).is_err())
    }

    /// Forgets those in the body, when a frameset takes its place.
    pub fn drop_body(&mut self) {
        self.links.truncate(self.before_body);
        self.base.take_if(|base| base.is_in_body);
    }

    pub fn decode(&self, encoding: &'static Encoding) -> Linking {
        let decode = |value| Piece::AttributeValue(value).decode(encoding);
        let add = |linking: &mut Linking, links: &[&'a [u8]]| {
            links.iter().for_each(|it| linking.add(|name| attribute_in(it, name).map(decode)));
        };
        let (before, after) = self.links.split_at(self.base.as_ref().map_or(0, |base| base.links));
        let mut linking = Linking::default();
        linking.is_html = true;
        add(&mut linking, before);
        if let Some(base) = &self.base {
            linking.set_base(decode(base.href).into_owned(), base.styles);
        }
        add(&mut linking, after);
        linking
    }
}
