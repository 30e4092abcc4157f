//! Selectors.

use super::handles;
use crate::Text;
use crate::legacy::Token;
use crate::legacy::kind::Tag;

handles! {
    /// Simple selectors and the combinators between them: `ul > li.new a`.
    Selector;
    /// An element name, qualifiers, or both: `li.new`. The grammar of CSS2 also allows neither.
    SimpleSelector;
    /// An ID, a class, an attribute or a pseudo-class or -element.
    Qualifier;
}

/// What joins a [`SimpleSelector`] to the one before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Combinator {
    /// `a b`
    Descendant,
    /// `a > b`
    Child,
    /// `a + b`
    Adjacent,
}

/// The kind of a [`Qualifier`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum QualifierKind {
    /// `#top`
    Id,
    /// `.new`
    Class,
    /// `[href]` or `[lang|=en]`
    Attribute,
    /// `:hover`
    Pseudo,
    /// `:lang(en)`
    PseudoFunction,
}

impl<'a> Selector<'a> {
    /// Its simple selectors, from left to right.
    pub fn simple_selectors(self) -> impl Iterator<Item = SimpleSelector<'a>> + Clone + use<'a> {
        self.0.children().map(SimpleSelector)
    }
}

impl<'a> SimpleSelector<'a> {
    /// What joins it to the one before. The first has none.
    pub fn combinator(self) -> Option<Combinator> {
        self.0.entry().mark.map(|mark| match mark {
            b'>' => Combinator::Child,
            b'+' => Combinator::Adjacent,
            _ => Combinator::Descendant,
        })
    }

    /// Its element name, which is an ident or the delim `*`.
    pub fn element(self) -> Option<Token<'a>> {
        self.0.words().next().filter(|word| word.tag() == Tag::Ident || word.source() == "*")
    }

    /// What follows the element name.
    pub fn qualifiers(self) -> impl Iterator<Item = Qualifier<'a>> + Clone + use<'a> {
        self.0.children().map(Qualifier)
    }
}

impl<'a> Qualifier<'a> {
    /// Which kind it is.
    pub fn kind(self) -> QualifierKind {
        match self.0.word(0).tag() {
            Tag::Hash => QualifierKind::Id,
            Tag::OpenSquare => QualifierKind::Attribute,
            Tag::Colon if self.0.word(1).tag() == Tag::Function => QualifierKind::PseudoFunction,
            Tag::Colon => QualifierKind::Pseudo,
            _ => QualifierKind::Class,
        }
    }

    /// Its name, without punctuation.
    pub fn name(self) -> Text<'a> {
        self.0.word(usize::from(self.kind() != QualifierKind::Id)).text()
    }

    /// `=`, `~=` or `|=`, if it is an attribute with a value.
    pub fn operator(self) -> Option<&'a str> {
        self.0.words().nth(2).map(Token::source).filter(|_| self.0.words().count() == 5)
    }

    /// The value of an attribute, or the argument of a pseudo function.
    pub fn value(self) -> Option<Text<'a>> {
        let is_value = |word: &Token<'_>| matches!(word.tag(), Tag::Ident | Tag::String);
        self.0.words().skip(2).find(is_value).map(Token::text)
    }
}
