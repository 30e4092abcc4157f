//! The `link` and `base` tags of a page. They are noted during its scan, and decoded afterwards, when
//! its encoding is known.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use encoding_rs::Encoding;

use super::piece::Piece;
use super::stack::{Element, Id};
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
    /// The elements that have one of those. `None` is the body.
    shadow_hosts: BTreeSet<Option<Id>>,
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

    /// A template that asks to be a shadow root becomes one only if its parent can take one, and
    /// has none yet. Otherwise it stays a plain template.
    #[inline(never)]
    pub fn add_template(&mut self, tag: &Tag<'a>, tree: &HtmlTree<'a>) {
        let host = tree.parent();
        if ["open", "closed"].iter().any(|it| tag.has("shadowrootmode", it))
            && host.map_or(tree.has_body(), can_host_shadow_root)
            && self.shadow_hosts.insert(host.map(|it| it.id))
        {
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

/// Whether it is an HTML element with what the DOM Standard calls a valid shadow host name.
fn can_host_shadow_root(element: &Element<'_>) -> bool {
    const BUILT_IN: &str =
        "article aside blockquote div footer h1 h2 h3 h4 h5 h6 header main nav p section span";
    // Any other name with a hyphen is that of a custom element.
    const NOT_CUSTOM: &str = "annotation-xml color-profile font-face font-face-format \
        font-face-name font-face-src font-face-uri missing-glyph";
    let is_among =
        |names: &str| names.split(' ').any(|it| element.name.eq_ignore_ascii_case(it.as_bytes()));
    let is_custom = element.name.contains(&b'-') && !is_among(NOT_CUSTOM);
    !element.role.is_foreign() && (is_custom || is_among(BUILT_IN))
}
