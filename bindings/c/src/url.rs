//! The URLs that a sheet refers to.

use simdcss::{ComponentValue, Item};

use crate::node::Node;
use crate::opaque::Opaque;
use crate::sheet::Sheet;
use crate::status::guard;
use crate::text;

/// What makes a URL a reference. More kinds may be added.
#[repr(C)]
pub enum UrlKind {
    /// A kind that this header has no name for.
    Unknown = 0,
    /// `url(a.png)` or `url("a.png")`, anywhere but in an `@import`.
    Url = 1,
    /// `src("a.png")`, anywhere but in an `@import`.
    Src = 2,
    /// The stylesheet that an `@import` names, in any form.
    Import = 3,
    /// A string in `image-set()`, with or without a vendor's prefix.
    ImageSet = 4,
    /// A string in `image()` or `filter()`.
    Image = 5,
}

/// One reference to a URL.
#[repr(C)]
pub struct Url {
    pub kind: UrlKind,
    /// All of `url(a.png)`, or else the string. `simdcss_node_text` gives the URL, and
    /// `simdcss_node_span` its place.
    pub token: Node,
    /// The declaration or the at-rule that holds it.
    pub item: Node,
}

/// `len` URLs in source order. If there are none, `data` is null.
#[repr(C)]
#[derive(Default)]
pub struct Urls {
    pub data: *const Url,
    pub len: usize,
}

impl From<simdcss::Url<'static>> for Url {
    fn from(url: simdcss::Url<'static>) -> Url {
        let kind = match url.kind() {
            simdcss::UrlKind::Url => UrlKind::Url,
            simdcss::UrlKind::Src => UrlKind::Src,
            simdcss::UrlKind::Import => UrlKind::Import,
            simdcss::UrlKind::ImageSet => UrlKind::ImageSet,
            simdcss::UrlKind::Image => UrlKind::Image,
            _ => UrlKind::Unknown,
        };
        let item = match url.item() {
            Item::Declaration(declaration) => simdcss::Node::Declaration(declaration),
            Item::Rule(rule) => simdcss::Node::Rule(rule),
            _ => unreachable!("only a declaration or a rule holds a URL"),
        };
        let token = simdcss::Node::Value(ComponentValue::Token(url.token()));
        Url { kind, token: Node::new(token), item: Node::new(item) }
    }
}

/// Every URL that a stylesheet or block contents refer to. There are none in comments, selectors,
/// conditions such as `@supports`, `@namespace`, or what was dropped. The first call finds them.
#[unsafe(no_mangle)]
pub extern "C" fn simdcss_sheet_urls(sheet: Option<&Sheet>) -> Urls {
    guard(|| {
        let block = sheet?.contents()?.block()?;
        let urls = sheet?.urls.get_or_init(|| block.urls().map(Url::from).collect());
        Some(Urls { data: text::pointer_to(urls), len: urls.len() })
    })
}
