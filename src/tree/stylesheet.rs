//! A whole stylesheet.

use core::iter::FusedIterator;

use super::{Block, Node, Rules, Walk};
use crate::diagnostic::Diagnostics;
use crate::token::Tokens;

/// A parsed stylesheet: its rules, and what was wrong with it.
#[derive(Clone, Copy, Debug)]
pub struct Stylesheet<'a> {
    pub(crate) contents: Block<'a>,
    pub(crate) diagnostics: &'a Diagnostics<'a>,
    pub(crate) location: Option<&'a str>,
    /// Whether its bytes started with a byte-order mark, which its source lacks.
    pub(crate) is_marked: bool,
}

impl<'a> Stylesheet<'a> {
    /// Its top-level rules.
    #[inline]
    pub fn rules(self) -> Rules<'a> {
        self.contents.rules()
    }

    /// Its parse errors and warnings, in source order.
    #[inline]
    pub fn diagnostics(self) -> Diagnostics<'a> {
        self.diagnostics.clone()
    }

    /// Its top level as a block, which also gives its comments and tokens.
    #[inline]
    pub fn contents(self) -> Block<'a> {
        self.contents
    }

    /// Every rule, declaration and component value in it, at any depth.
    #[inline]
    pub fn walk(self) -> Walk<'a> {
        self.contents.walk()
    }

    /// The nodes that hold the byte at `offset`, from a top-level rule down to the innermost. It passes
    /// over the earlier siblings of each, one by one.
    ///
    /// ```
    /// let (arena, css) = (simdcss::Arena::new(), "a { top: 0 } b { color: rgb(1 2 3) }");
    /// let nodes = simdcss::parse_stylesheet(&arena, css)?.nodes_at(css.find('2').unwrap());
    /// let sources: Vec<_> = nodes.map(|node| node.source()).collect();
    /// assert_eq!(sources, ["b { color: rgb(1 2 3) }", "color: rgb(1 2 3)", "rgb(1 2 3)", "2"]);
    /// # Ok::<(), simdcss::Error>(())
    /// ```
    pub fn nodes_at(self, offset: usize) -> impl FusedIterator<Item = Node<'a>> + Clone + use<'a> {
        self.contents.nodes_at(offset)
    }

    /// The tokens of its whole text, as [`tokenize`](crate::tokenize) gives them.
    ///
    /// Unlike a [walk](Self::walk), they include comments, punctuation, property names, and all that
    /// error recovery or validation dropped. The value of a `unicode-range` is not read as ranges
    /// here, so `U+26` is the name `U` and the number `+26`.
    #[inline]
    pub fn tokens(self) -> Tokens<'a> {
        self.contents.values().tokens()
    }

    /// The text that was parsed, byte for byte.
    #[inline]
    pub fn source(self) -> &'a str {
        self.contents.source()
    }

    /// The URL that it came from, against which its relative URLs resolve, if one was set.
    pub fn location(self) -> Option<&'a str> {
        self.location
    }

    /// The same stylesheet with a [`location`](Self::location).
    #[must_use]
    pub fn with_location(self, url: &'a str) -> Stylesheet<'a> {
        Stylesheet { location: Some(url), ..self }
    }
}
