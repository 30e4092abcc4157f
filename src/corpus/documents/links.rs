//! What a page says about the stylesheets outside it: its `link` elements, and the `base` that their
//! URLs are relative to. The readers of HTML and XML note this only if the tables need it.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;

use encoding_rs::{Encoding, UTF_8};

/// That of a page, or of one in a `srcdoc`.
pub struct Linking {
    /// Whether it is HTML or XHTML, and not other XML such as SVG.
    pub is_html: bool,
    pub encoding: &'static Encoding,
    /// The `href` of the first `base` element that has one.
    pub base: Option<String>,
    /// A browser loads each link and style when it meets it, so the base counts only for those that
    /// follow. These say how many came before. A page in `srcdoc` counts as one style.
    pub links_before_base: usize,
    pub styles_before_base: usize,
    /// The texts of all links, end to end. A page can have millions, and a string for each would take
    /// several times its size.
    texts: String,
    links: Vec<StoredLink>,
}

struct StoredLink {
    href_len: usize,
    media_len: usize,
    has_media: bool,
    is_alternate: bool,
    is_disabled: bool,
}

/// A `link` element that names a stylesheet.
#[derive(Clone, Copy, Debug)]
pub struct Link<'a> {
    pub href: &'a str,
    pub media: Option<&'a str>,
    pub is_alternate: bool,
    pub is_disabled: bool,
}

impl Default for Linking {
    fn default() -> Linking {
        let (texts, links) = Default::default();
        Linking {
            is_html: false,
            encoding: UTF_8,
            base: None,
            links_before_base: 0,
            styles_before_base: 0,
            texts,
            links,
        }
    }
}

impl Linking {
    /// Adds the `link` element that has these attributes, if it names a stylesheet (HTML Standard,
    /// "Link type stylesheet").
    pub fn add<'a>(&mut self, mut attribute: impl FnMut(&str) -> Option<Cow<'a, str>>) {
        let rel = attribute("rel").unwrap_or_default();
        let has = |word| rel.split_ascii_whitespace().any(|it| it.eq_ignore_ascii_case(word));
        if !has("stylesheet") || !attribute("type").is_none_or(|kind| may_be_css(&kind)) {
            return;
        }
        let Some(href) = attribute("href").filter(|it| !it.trim_ascii().is_empty()) else { return };
        let media = attribute("media");
        self.texts.extend([&*href, media.as_deref().unwrap_or_default()]);
        self.links.push(StoredLink {
            href_len: href.len(),
            media_len: media.as_ref().map_or(0, |it| it.len()),
            has_media: media.is_some(),
            is_alternate: has("alternate"),
            is_disabled: attribute("disabled").is_some(),
        });
    }

    /// Sets the base, which follows the links so far and so many `styles`.
    pub fn set_base(&mut self, href: String, styles: usize) {
        self.base = Some(href);
        (self.links_before_base, self.styles_before_base) = (self.links.len(), styles);
    }

    /// Its links, in source order.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        let mut rest = &*self.texts;
        self.links.iter().map(move |link| {
            let (href, after) = rest.split_at(link.href_len);
            let media;
            (media, rest) = after.split_at(link.media_len);
            let StoredLink { has_media, is_alternate, is_disabled, .. } = *link;
            Link { href, media: has_media.then_some(media), is_alternate, is_disabled }
        })
    }
}

/// Whether a browser loads a link with this `type`. Unlike that of `style`, it may have parameters.
fn may_be_css(kind: &str) -> bool {
    let essence = kind.split(';').next().unwrap_or_default().trim_ascii();
    essence.is_empty() || essence.eq_ignore_ascii_case("text/css")
}
