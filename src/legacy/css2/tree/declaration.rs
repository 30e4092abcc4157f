//! Declarations, and the terms of their expressions.

use super::handles;
use crate::Text;
use crate::legacy::Token;
use crate::legacy::kind::Tag;

handles! {
    /// `property: expression`, perhaps with `!important`.
    Declaration;
    /// One value of an expression: a token, or a function with its arguments.
    Term;
}

impl<'a> Declaration<'a> {
    /// The name of its property.
    pub fn name(self) -> Text<'a> {
        self.0.word(0).text()
    }

    /// The terms of its expression. There is at least one.
    pub fn terms(self) -> impl Iterator<Item = Term<'a>> + Clone + use<'a> {
        self.0.children().map(Term)
    }

    /// Whether it ends with `!important`.
    pub fn is_important(self) -> bool {
        self.0.entry().mark.is_some()
    }
}

impl<'a> Term<'a> {
    /// `/` or `,`, if one is between the term before and this one.
    pub fn operator(self) -> Option<char> {
        self.0.entry().mark.map(char::from)
    }

    /// `+` or `-`, if it starts with one that is a token of its own. That is so only in CSS2.
    pub fn unary_operator(self) -> Option<char> {
        let first = self.0.word(0);
        first.source().chars().next().filter(|_| first.tag() == Tag::Delim)
    }

    /// The token with its value. For a function, it is the one that opens it.
    pub fn token(self) -> Token<'a> {
        self.0.word(usize::from(self.unary_operator().is_some()))
    }

    /// The terms inside a function. It has at least one, and no other term has any.
    pub fn arguments(self) -> impl Iterator<Item = Term<'a>> + Clone + use<'a> {
        self.0.children().map(Term)
    }
}
