//! The stylesheet and its rules.

use core::fmt;
use core::ops::Range;

use super::{Declaration, Selector, handles};
use crate::legacy::Token;
use crate::legacy::css2::layout::{Node, Role};
use crate::legacy::kind::Tag;
use crate::{Diagnostics, Text};

/// What the grammar derives of a stylesheet, and what it does not.
#[derive(Clone, Copy)]
pub struct Stylesheet<'a> {
    pub(in crate::legacy::css2) root: Node<'a>,
    pub(in crate::legacy::css2) diagnostics: &'a Diagnostics<'a>,
}

impl<'a> Stylesheet<'a> {
    /// Its rules: at most one `@charset`, the imports, and then all others.
    pub fn rules(self) -> impl Iterator<Item = Rule<'a>> + Clone + use<'a> {
        self.root.children().map(|node| match node.entry().role {
            Role::Charset => Rule::Charset(Charset(node)),
            Role::Import => Rule::Import(Import(node)),
            Role::Media => Rule::Media(Media(node)),
            Role::Page => Rule::Page(Page(node)),
            Role::FontFace => Rule::FontFace(FontFace(node)),
            _ => Rule::RuleSet(RuleSet(node)),
        })
    }

    /// The errors and warnings, in source order.
    pub fn diagnostics(self) -> Diagnostics<'a> {
        self.diagnostics.clone()
    }
}

impl fmt::Debug for Stylesheet<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.rules()).finish()
    }
}

/// One rule of a stylesheet.
#[derive(Clone, Copy, Debug)]
pub enum Rule<'a> {
    /// `@charset`
    Charset(Charset<'a>),
    /// `@import`
    Import(Import<'a>),
    /// `@media`
    Media(Media<'a>),
    /// `@page`
    Page(Page<'a>),
    /// `@font-face`, which only CSS2 has.
    FontFace(FontFace<'a>),
    /// Selectors and declarations.
    RuleSet(RuleSet<'a>),
}

impl Rule<'_> {
    /// Its bytes in the source, through its block or `;`.
    pub fn span(self) -> Range<usize> {
        match self {
            Rule::Charset(rule) => rule.span(),
            Rule::Import(rule) => rule.span(),
            Rule::Media(rule) => rule.span(),
            Rule::Page(rule) => rule.span(),
            Rule::FontFace(rule) => rule.span(),
            Rule::RuleSet(rule) => rule.span(),
        }
    }
}

handles! {
    /// `@charset "ISO-8859-1";`
    Charset;
    /// `@import url(paper.css) print;`
    Import;
    /// `@media screen, print { … }`
    Media;
    /// `@page :first { … }`
    Page;
    /// `@font-face { … }`
    FontFace;
    /// `h1, h2 { … }`
    RuleSet;
}

impl<'a> Charset<'a> {
    /// The name of the encoding.
    pub fn encoding(self) -> Text<'a> {
        self.0.word(1).text()
    }
}

impl<'a> Import<'a> {
    /// The address, which is written as a string or a url.
    pub fn url(self) -> Text<'a> {
        self.0.word(1).text()
    }

    /// The media that it is for. There may be none.
    pub fn media(self) -> impl Iterator<Item = Text<'a>> + Clone + use<'a> {
        idents(prelude(self.0))
    }
}

impl<'a> Media<'a> {
    /// The media that it is for.
    pub fn media(self) -> impl Iterator<Item = Text<'a>> + Clone + use<'a> {
        idents(prelude(self.0))
    }

    /// The rule sets in its block.
    pub fn rule_sets(self) -> impl Iterator<Item = RuleSet<'a>> + Clone + use<'a> {
        self.0.children().map(RuleSet)
    }
}

impl<'a> Page<'a> {
    /// The name of the page, which only CSS2 allows.
    pub fn name(self) -> Option<Text<'a>> {
        idents(prelude(self.0).take(1)).next()
    }

    /// The name after `:`, such as `first`.
    pub fn pseudo(self) -> Option<Text<'a>> {
        idents(prelude(self.0).skip_while(|word| word.tag() != Tag::Colon)).next()
    }

    /// The declarations in its block.
    pub fn declarations(self) -> impl Iterator<Item = Declaration<'a>> + Clone + use<'a> {
        self.0.children().map(Declaration)
    }
}

impl<'a> FontFace<'a> {
    /// The declarations in its block.
    pub fn declarations(self) -> impl Iterator<Item = Declaration<'a>> + Clone + use<'a> {
        self.0.children().map(Declaration)
    }
}

impl<'a> RuleSet<'a> {
    /// The selectors between its commas.
    pub fn selectors(self) -> impl Iterator<Item = Selector<'a>> + Clone + use<'a> {
        self.0.children_of(Role::Selector).map(Selector)
    }

    /// The declarations in its block.
    pub fn declarations(self) -> impl Iterator<Item = Declaration<'a>> + Clone + use<'a> {
        self.0.children_of(Role::Declaration).map(Declaration)
    }
}

/// The words of an at-rule between its keyword and its block.
fn prelude<'a>(rule: Node<'a>) -> impl Iterator<Item = Token<'a>> + Clone + use<'a> {
    rule.words().skip(1).take_while(|word| word.tag() != Tag::OpenCurly)
}

fn idents<'a>(
    words: impl Iterator<Item = Token<'a>> + Clone,
) -> impl Iterator<Item = Text<'a>> + Clone {
    words.filter(|word| word.tag() == Tag::Ident).map(Token::text)
}
