//! The URLs that a stylesheet refers to. It takes a tree and gives each reference in source order.

mod find;
#[cfg(feature = "tables")]
pub(crate) mod resolve;

use core::fmt;
use core::ops::Range;

pub use find::Urls;

use crate::token::{Text, Token, TokenData};
use crate::tree::layout::Tree;
use crate::tree::{Block, Declaration, Item, Rule, Stylesheet};

impl<'a> Stylesheet<'a> {
    /// Every URL that it refers to, in source order.
    ///
    /// ```
    /// let css = "@import 'a.css'; @supports (mask: url(no)) { b { --c: image-set('d.png' 2x) } }";
    /// let arena = simdcss::Arena::new();
    /// let urls = simdcss::parse_stylesheet(&arena, css)?.urls();
    /// let found: Vec<_> = urls.map(|url| format!("{} {}", url.kind(), url.value())).collect();
    /// assert_eq!(found, ["import a.css", "image-set d.png"]);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    ///
    /// [`UrlKind`] lists the ways to write one. There are none in comments, selectors, conditions
    /// such as `@supports`, `@namespace`, or what error recovery or validation dropped. A string that
    /// only `var()`, `if()` or the like would put in the place of a URL is not one.
    pub fn urls(self) -> Urls<'a> {
        self.contents.urls()
    }
}

impl<'a> Block<'a> {
    /// Every URL in it at any depth, as for [`Stylesheet::urls`].
    pub fn urls(self) -> Urls<'a> {
        Urls::new(self.tree, self.entries(), self.extent())
    }
}

impl<'a> Declaration<'a> {
    /// Every URL in its value, as for [`Stylesheet::urls`].
    pub fn urls(self) -> Urls<'a> {
        let entry = self.tree.entry(self.index);
        Urls::new(self.tree, self.index..self.index + 1, entry.first..entry.stop)
    }
}

/// One reference to a URL.
#[derive(Clone, Copy)]
pub struct Url<'a> {
    pub(crate) tree: &'a Tree<'a>,
    pub(crate) entry: u32,
    token: u32,
    kind: UrlKind,
}

impl<'a> Url<'a> {
    /// What makes it a reference.
    #[inline]
    pub fn kind(self) -> UrlKind {
        self.kind
    }

    /// The URL, with its escapes decoded. It is not resolved, and may be empty or only a fragment.
    #[inline]
    pub fn value(self) -> Text<'a> {
        match self.token().data() {
            TokenData::Url(value) | TokenData::String(value) => value,
            _ => unreachable!("only url tokens and strings are references"),
        }
    }

    /// The token that holds it: all of `url(a.png)`, or else the string with its quotes.
    #[inline]
    pub fn token(self) -> Token<'a> {
        self.tree.linked.token(self.token)
    }

    /// The bytes of its [token](Self::token) in the source.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.token().span()
    }

    /// The declaration whose value holds it, or the at-rule whose prelude does.
    #[inline]
    pub fn item(self) -> Item<'a> {
        let (tree, index) = (self.tree, self.entry);
        if tree.entry(index).is_declaration() {
            Item::Declaration(Declaration { tree, index })
        } else {
            Item::Rule(Rule::at(tree, index))
        }
    }
}

impl fmt::Debug for Url<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Url({}, {:?}, {:?})", self.kind, self.span(), self.value())
    }
}

/// What makes a [`Url`] a reference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UrlKind {
    /// `url(a.png)` or `url("a.png")`, anywhere but in an `@import`.
    Url,
    /// `src("a.png")`, anywhere but in an `@import`.
    Src,
    /// The stylesheet that an `@import` names, as a string or in either form above.
    Import,
    /// A string in `image-set()`, with or without a vendor's prefix.
    ImageSet,
    /// A string in `image()` or `filter()`.
    Image,
}

impl UrlKind {
    /// `url`, `src`, `import`, `image-set` or `image`.
    pub fn name(self) -> &'static str {
        match self {
            UrlKind::Url => "url",
            UrlKind::Src => "src",
            UrlKind::Import => "import",
            UrlKind::ImageSet => "image-set",
            UrlKind::Image => "image",
        }
    }
}

impl fmt::Display for UrlKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
