//! Tokens as users see them: handles into a tape, whose values are read on request.

mod kind;
mod list;
pub(crate) mod number;
mod query;
mod text;

use core::fmt;
use core::ops::Range;

pub use kind::{TokenData, TokenKind};
pub use list::{TokenIter, Tokens};
pub use number::Number;
#[cfg(feature = "edit")]
pub(crate) use query::OfKinds;
pub use text::Text;

use crate::scan::class::{DIGIT, WHITESPACE};
use crate::scan::{ESCAPED, Tag, Tape};

/// One token of the source.
///
/// ```
/// use simdcss::TokenData;
///
/// let arena = simdcss::Arena::new();
/// let token = simdcss::tokenize(&arena, r"1.5\65 m")?.iter().next().unwrap();
/// let TokenData::Dimension { number, unit } = token.data() else { panic!() };
/// assert_eq!((number.value(), &*unit.to_cow()), (1.5, "em"));
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(crate) tape: &'a Tape<'a>,
    pub(crate) index: u32,
    /// Its byte on the tape. Whatever made the token has just looked at that.
    byte: u8,
}

impl<'a> Token<'a> {
    #[inline(always)]
    pub(crate) fn at(tape: &'a Tape<'a>, index: u32) -> Token<'a> {
        Token { tape, index, byte: tape.tags()[index as usize] }
    }

    #[inline(always)]
    pub(crate) fn tag(self) -> Tag {
        Tag::of(self.byte)
    }

    /// Whether it is none of the tokens that a walk must think about: comments, brackets and those
    /// worth a diagnostic.
    #[inline(always)]
    pub(crate) fn is_ordinary(self) -> bool {
        self.byte < Tag::Comment.byte()
    }

    #[inline(always)]
    pub(crate) fn is_escaped(self) -> bool {
        (self.byte & ESCAPED) != 0
    }

    /// What kind of token this is.
    #[inline]
    pub fn kind(self) -> TokenKind {
        TokenKind::of(self.tag())
    }

    /// Its bytes in the source.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.tape.token_span(self.index)
    }

    /// The token as it is written.
    #[inline]
    pub fn source(self) -> &'a str {
        self.tape.text(self.index)
    }

    /// Whether this is the ident `name`, in any ASCII case.
    #[inline]
    pub fn is_ident(self, name: &str) -> bool {
        self.tag() == Tag::Ident && self.name(0, 0).eq_ignore_ascii_case(name)
    }

    /// Whether this is the delim `char`.
    #[inline]
    pub fn is_delim(self, char: char) -> bool {
        self.kind() == TokenKind::Delim && self.source().starts_with(char)
    }

    /// The name in this token, without `prefix` and `suffix` bytes of punctuation.
    #[inline(always)]
    pub(crate) fn name(self, prefix: usize, suffix: usize) -> Text<'a> {
        let source = self.source();
        Text::name(&source[prefix..source.len() - suffix], self.is_escaped())
    }

    /// The value of a name, a string or a url.
    #[inline(always)]
    pub(crate) fn text(self) -> Text<'a> {
        let span = self.tape.byte_and_span(self.index).1.without_punctuation(self.byte);
        let (inner, escaped) = (&self.tape.source()[span.start()..span.end()], self.is_escaped());
        match self.tag() {
            Tag::Url | Tag::UnclosedUrl => url(inner, escaped),
            Tag::String | Tag::UnclosedString => Text::string(inner, escaped),
            _ => Text::name(inner, escaped),
        }
    }

    /// Its kind and value, to match on.
    #[inline(always)]
    pub fn data(self) -> TokenData<'a> {
        // A third of all tokens, and this branch is predicted better than the jump below.
        if self.byte == Tag::Whitespace.byte() {
            return TokenData::Whitespace;
        }
        let (source, escaped) = (self.source(), self.is_escaped());
        let inner = |prefix: usize, suffix: usize| &source[prefix..source.len() - suffix];
        match self.tag() {
            Tag::Ident => TokenData::Ident(Text::name(source, escaped)),
            Tag::Function => TokenData::Function(Text::name(inner(0, 1), escaped)),
            Tag::AtKeyword => TokenData::AtKeyword(Text::name(inner(1, 0), escaped)),
            Tag::Hash => TokenData::Hash {
                value: Text::name(inner(1, 0), escaped),
                id: is_identifier(inner(1, 0)),
            },
            Tag::String => TokenData::String(Text::string(inner(1, 1), escaped)),
            Tag::UnclosedString => TokenData::String(Text::string(inner(1, 0), escaped)),
            Tag::Url => TokenData::Url(url(inner(0, 1), escaped)),
            Tag::UnclosedUrl => TokenData::Url(url(source, escaped)),
            Tag::Comment => TokenData::Comment(Text::verbatim(inner(2, 2))),
            Tag::UnclosedComment => TokenData::Comment(Text::verbatim(inner(2, 0))),
            Tag::Delim | Tag::DoubleSlash => {
                TokenData::Delim(source.bytes().next().unwrap_or(0).into())
            }
            Tag::OddDelim => TokenData::Delim(source.chars().next().unwrap_or_default()),
            Tag::Number => TokenData::Number(Number::new(source)),
            Tag::Percentage => TokenData::Percentage(Number::new(inner(0, 1))),
            Tag::Dimension => {
                let onward = &self.tape.source().as_bytes()[self.span().start..];
                let (number, unit) = Number::split_within(source, onward);
                TokenData::Dimension { number, unit: Text::name(unit, escaped) }
            }
            Tag::UnicodeRange => {
                let (start, end) = number::unicode_range(source);
                TokenData::UnicodeRange { start, end }
            }
            Tag::BadString => TokenData::BadString,
            Tag::BadUrl => TokenData::BadUrl,
            Tag::Whitespace | Tag::End => TokenData::Whitespace,
            Tag::Cdo => TokenData::Cdo,
            Tag::Cdc => TokenData::Cdc,
            Tag::Colon => TokenData::Colon,
            Tag::Semicolon => TokenData::Semicolon,
            Tag::Comma => TokenData::Comma,
            Tag::OpenSquare => TokenData::OpenSquare,
            Tag::CloseSquare => TokenData::CloseSquare,
            Tag::OpenParen => TokenData::OpenParen,
            Tag::CloseParen => TokenData::CloseParen,
            Tag::OpenCurly => TokenData::OpenCurly,
            Tag::CloseCurly => TokenData::CloseCurly,
        }
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({:?}, {:?})", self.kind(), self.span(), self.source())
    }
}

/// Whether the name of a hash would start an ident sequence (section 4.3.9).
#[inline]
fn is_identifier(name: &str) -> bool {
    name.strip_prefix('-').unwrap_or(name).bytes().next().is_some_and(|byte| !DIGIT.contains(byte))
}

/// The value of a url token that is written as `source` up to its `)`.
fn url(source: &str, escaped: bool) -> Text<'_> {
    let is_space = |char: char| char.is_ascii() && WHITESPACE.contains(char as u8);
    let body = source.split_once('(').map_or("", |(_, body)| body).trim_start_matches(is_space);
    // The last space may be an escaped one, so decoding finds the end then.
    Text::name(if escaped { body } else { body.trim_end_matches(is_space) }, escaped)
}
