//! The parts of a complex selector, as users see them.

use super::SelectorList;
use super::piece::{QualifiedName, SelectorPiece};
use super::pseudo;
use crate::an_plus_b::AnPlusB;
use crate::grammar::cursor::{inside, lowercase};
use crate::scan::Tag;
use crate::token::{Text, Token, TokenData};
use crate::tree::Values;
use crate::tree::layout::Linked;

/// A simple selector, a pseudo-element or a combinator.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Component<'a> {
    /// `name` or `prefix|name`
    Type(Namespace<'a>, Text<'a>),
    /// `*` or `prefix|*`
    Universal(Namespace<'a>),
    /// `#name`
    Id(Text<'a>),
    /// `.name`
    Class(Text<'a>),
    /// `[name]` or `[name=value]`
    Attribute(Attribute<'a>),
    /// `&`
    Nesting,
    /// `:name` or `:name( … )`
    PseudoClass(Pseudo<'a>),
    /// `::name` or `::name( … )`, and the four of CSS2 with one colon too.
    PseudoElement(Pseudo<'a>),
    /// What is between two compound selectors, or starts a relative one.
    Combinator(Combinator),
}

impl<'a> Component<'a> {
    /// The component for a `piece` that ends before the token `end`. It takes its own selectors
    /// from the front of `inner`.
    #[inline(always)]
    pub(super) fn new(
        piece: SelectorPiece,
        end: u32,
        inner: &mut SelectorList<'a>,
    ) -> Option<Component<'a>> {
        let linked = inner.linked;
        Some(match piece {
            SelectorPiece::Stop => return None,
            SelectorPiece::Type(name) if linked.tape.tag(name.local) == Tag::Ident => {
                Component::Type(Namespace::of(linked, name), linked.token(name.local).name(0, 0))
            }
            SelectorPiece::Type(name) => Component::Universal(Namespace::of(linked, name)),
            SelectorPiece::Id(hash) => Component::Id(linked.token(hash).name(1, 0)),
            SelectorPiece::Class(name) => Component::Class(linked.token(name).name(0, 0)),
            SelectorPiece::Attribute(test) => Component::Attribute(Attribute {
                namespace: Namespace::of(linked, test.name),
                name: linked.token(test.name.local),
                comparison: test
                    .comparison
                    .map(|(operator, value)| (operator, linked.token(value))),
                case: test.case,
            }),
            SelectorPiece::Nesting => Component::Nesting,
            SelectorPiece::Combinator(combinator) => Component::Combinator(combinator),
            SelectorPiece::Pseudo { name, has_two_colons } => {
                let token = linked.token(name);
                let is_element = pseudo::find(token, has_two_colons).1;
                let pseudo = Pseudo { token, is_element, selectors: inner.split_off_before(end) };
                if is_element {
                    Component::PseudoElement(pseudo)
                } else {
                    Component::PseudoClass(pseudo)
                }
            }
        })
    }
}

/// How two compound selectors relate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Combinator {
    /// Whitespace.
    Descendant,
    /// `>`
    Child,
    /// `+`
    NextSibling,
    /// `~`
    SubsequentSibling,
}

/// What is written before the name of an element or an attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Namespace<'a> {
    /// Nothing: the default namespace for an element, and none for an attribute.
    Default,
    /// `|`
    None,
    /// `*|`
    Any,
    /// `prefix|`
    Prefix(Text<'a>),
}

impl<'a> Namespace<'a> {
    #[inline]
    fn of(linked: &'a Linked<'a>, name: QualifiedName) -> Namespace<'a> {
        match name.prefix.map(|index| linked.token(index).data()) {
            None => Namespace::Default,
            Some(TokenData::Ident(prefix)) => Namespace::Prefix(prefix),
            Some(TokenData::Delim('*')) => Namespace::Any,
            Some(_) => Namespace::None,
        }
    }
}

/// An attribute selector.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    namespace: Namespace<'a>,
    name: Token<'a>,
    comparison: Option<(AttributeOperator, Token<'a>)>,
    case: Option<AttributeCase>,
}

impl<'a> Attribute<'a> {
    /// The attribute's namespace.
    pub fn namespace(self) -> Namespace<'a> {
        self.namespace
    }

    /// The attribute's name.
    pub fn name(self) -> Text<'a> {
        self.name.name(0, 0)
    }

    /// The operator and the value, unless it only asks whether the attribute is there.
    pub fn comparison(self) -> Option<(AttributeOperator, Text<'a>)> {
        let (operator, value) = self.comparison?;
        match value.data() {
            TokenData::Ident(value) | TokenData::String(value) => Some((operator, value)),
            _ => None,
        }
    }

    /// The flag after the value, if any.
    pub fn case(self) -> Option<AttributeCase> {
        self.case
    }
}

/// How an [`Attribute`] compares its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeOperator {
    /// `=`
    Equals,
    /// `~=`
    Includes,
    /// `|=`
    DashMatch,
    /// `^=`
    Prefix,
    /// `$=`
    Suffix,
    /// `*=`
    Substring,
}

/// Whether ASCII case matters in the value of an [`Attribute`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AttributeCase {
    /// `i`
    Insensitive,
    /// `s`
    Sensitive,
}

/// A pseudo-class or a pseudo-element.
#[derive(Clone, Copy, Debug)]
pub struct Pseudo<'a> {
    token: Token<'a>,
    is_element: bool,
    selectors: SelectorList<'a>,
}

impl<'a> Pseudo<'a> {
    /// Its name, without colons and parentheses. Case does not matter in it.
    #[inline]
    pub fn name(self) -> Text<'a> {
        pseudo::name(self.token)
    }

    /// Whether it is a pseudo-element, as `::before` and `:before` are.
    #[inline]
    pub fn is_element(self) -> bool {
        self.is_element
    }

    /// What is between its parentheses, if it has any.
    #[inline]
    pub fn arguments(self) -> Option<Values<'a>> {
        (self.token.tag() == Tag::Function).then(|| inside(self.selectors.linked, self.token.index))
    }

    /// The selectors among its arguments, as in `:not(a, b)` or `:nth-child(2 of a)`. Often none.
    #[inline]
    pub fn selectors(self) -> SelectorList<'a> {
        self.selectors
    }

    /// The positions that one of the `:nth-` pseudo-classes selects.
    pub fn an_plus_b(self) -> Option<AnPlusB> {
        let arguments = self.arguments().filter(|_| lowercase(self.name()).starts_with("nth-"))?;
        pseudo::nth(arguments).0
    }
}
