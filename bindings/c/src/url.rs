//! The URLs that a sheet refers to, and their rewriting.

use simdcss::{Block, ComponentValue, Editor, Item};

use crate::arena::Arena;
use crate::edit::write_edited;
use crate::node::Node;
use crate::opaque::Opaque;
use crate::sheet::Sheet;
use crate::status::{Failure, Status, guard};
use crate::text::{self, Text};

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

/// Sets `*bytes` to the bytes that `sheet` was parsed from, with its URLs replaced. They are in the
/// encoding of those bytes, not always UTF-8, and all else in them stays as it was. They last until
/// `arena` is reset, and on failure they are empty.
///
/// `urls` has `count` entries, one for each of `simdcss_sheet_urls`. An entry is a URL in UTF-8, which
/// is escaped as needed and keeps the old one's quoting where it can. Null `data` keeps the old one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn simdcss_rewrite_urls(
    arena: Option<&mut Arena>,
    sheet: Option<&Sheet>,
    urls: *const Text,
    count: usize,
    bytes: *mut Text,
) -> Status {
    // SAFETY: the caller vouches for the entries.
    let urls = unsafe { text::array(urls, count) };
    let rewrite = |editor: &mut Editor<'static>, root: Block<'static>| {
        let urls = urls.ok_or(Status::NullArgument)?;
        if root.urls().count() != urls.len() {
            return Err(Failure::Argument("there must be one entry for each URL of the sheet"));
        }
        for (old, new) in root.urls().zip(urls).filter(|(_, new)| !new.data.is_null()) {
            // SAFETY: the caller vouches for the bytes of each entry.
            let new = unsafe { text::bytes(new.data, new.len) }.unwrap_or_default();
            let new = str::from_utf8(new).map_err(|_| Failure::Argument("a URL is not UTF-8"))?;
            editor.replace_url(old, new).map_err(Failure::Library)?;
        }
        Ok(())
    };
    // SAFETY: the caller vouches for the pointer.
    unsafe { write_edited(arena, sheet, bytes, rewrite) }
}
