//! Tokens as users see them: handles into a tape, whose values are read on request.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Range, RangeInclusive};

use super::kind::{Syntax, Tag, TokenKind};
use super::scan;
use super::tape::Tape;
use crate::scan::class::{DIGIT, QUOTE, WHITESPACE};
use crate::token::number::unicode_range;
use crate::{Arena, Error, Number, Parser, Text};

/// One token of an older syntax.
///
/// ```
/// let arena = simdcss::Arena::new();
/// let token = simdcss::Parser::new().css22().tokenize(&arena, r"1.5\70 X")?.next().unwrap();
/// assert_eq!(token.name(), "LENGTH");
/// assert_eq!(token.number().unwrap().value(), 1.5);
/// assert_eq!(token.unit().unwrap(), "pX");
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Token<'a> {
    pub(super) tape: &'a Tape<'a>,
    pub(super) index: u32,
}

impl<'a> Token<'a> {
    #[inline]
    pub(super) fn tag(self) -> Tag {
        self.tape.tag(self.index)
    }

    /// What kind of token this is.
    #[inline]
    pub fn kind(self) -> TokenKind {
        self.tag().kind()
    }

    /// What its syntax calls that kind, such as `dash-match` or `DASHMATCH`. In CSS 2.2 and CSS2, a
    /// character that stands for itself is a `DELIM`.
    pub fn name(self) -> &'static str {
        self.tag().name(self.tape.syntax)
    }

    /// Its bytes in the source.
    #[inline]
    pub fn span(self) -> Range<usize> {
        self.tape.span_of(self.index)
    }

    /// The token as it is written.
    #[inline]
    pub fn source(self) -> &'a str {
        self.tape.text(self.index)
    }

    /// The text of an ident, function, at-keyword, hash, string, url, comment or delim, without
    /// its punctuation.
    pub fn value(self) -> Option<Text<'a>> {
        let source = self.source();
        let inner = |prefix: usize, suffix: usize| &source[prefix..source.len() - suffix];
        Some(match self.tag() {
            Tag::Ident => unescaped(source),
            Tag::Function => unescaped(inner(0, 1)),
            Tag::AtKeyword | Tag::Hash | Tag::UnclosedString => unescaped(inner(1, 0)),
            Tag::String => unescaped(inner(1, 1)),
            Tag::Url => unescaped(url(inner(0, 1), true)),
            Tag::UnclosedUrl => unescaped(url(source, false)),
            Tag::Comment => Text::verbatim(inner(2, 2)),
            Tag::UnclosedComment => Text::verbatim(inner(2, 0)),
            Tag::Delim => Text::name(source, false),
            _ => return None,
        })
    }

    /// The value of a token that is known to have one.
    pub(super) fn text(self) -> Text<'a> {
        self.value().expect("the parser has checked the token's kind")
    }

    /// The number of a number, a percentage, or a number with a unit.
    pub fn number(self) -> Option<Number<'a>> {
        self.tag().is_numeric().then(|| self.split().0)
    }

    /// The unit after a number. A percentage has none.
    pub fn unit(self) -> Option<Text<'a>> {
        self.tag().has_unit().then(|| unescaped(self.split().1))
    }

    fn split(self) -> (Number<'a>, &'a str) {
        let source = self.source();
        if self.tape.syntax == Syntax::Css3_2013 {
            return Number::split(source);
        }
        // There are no exponents: the unit of `1e3` is `e3`.
        let unit = source[1..].trim_start_matches(|char| matches!(char, '0'..='9' | '.'));
        (Number::new(&source[..source.len() - unit.len()]), unit)
    }

    /// Whether this is a hash that can be an ID selector. In CSS 2.2 and CSS2, every hash can.
    pub fn is_id(self) -> bool {
        let starts_ident = || {
            let name = &self.source()[1..];
            let first = name.strip_prefix('-').unwrap_or(name).bytes().next();
            first.is_some_and(|byte| byte != b'-' && !DIGIT.contains(byte))
        };
        self.tag() == Tag::Hash && (self.tape.syntax != Syntax::Css3_2013 || starts_ident())
    }

    /// The first and last number of a unicode range, as they are written.
    pub fn bounds(self) -> Option<(u32, u32)> {
        (self.tag() == Tag::UnicodeRange).then(|| unicode_range(self.source()))
    }

    /// The code points of a unicode range: its [`bounds`](Self::bounds), cut off at U+10FFFF. It is
    /// also `None` if that leaves none.
    pub fn code_points(self) -> Option<RangeInclusive<u32>> {
        let (start, end) = self.bounds()?;
        Some(start..=end.min(char::MAX.into())).filter(|range| !range.is_empty())
    }
}

impl fmt::Debug for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}({:?}, {:?})", self.kind(), self.span(), self.source())
    }
}

/// `source` with its escapes read. A backslash that escapes nothing stands for nothing.
fn unescaped(source: &str) -> Text<'_> {
    Text::string(source, memchr::memchr2(b'\\', 0, source.as_bytes()).is_some())
}

/// The address in a url token that is written as `source` up to its `)` or the end of the input.
fn url(source: &str, is_closed: bool) -> &str {
    let is_space = |char: char| char.is_ascii() && WHITESPACE.contains(char as u8);
    let ends_in_escape = |text: &str| (text.len() - text.trim_end_matches('\\').len()) % 2 == 1;
    let body = source.split_once('(').map_or("", |(_, body)| body).trim_start_matches(is_space);
    let trimmed = body.trim_end_matches(is_space);
    match body.bytes().next() {
        Some(quote) if QUOTE.contains(quote) => {
            match trimmed[1..].strip_suffix(char::from(quote)) {
                Some(string) if is_closed || !ends_in_escape(string) => string,
                _ => &body[1..],
            }
        }
        _ if ends_in_escape(trimmed) => &body[..body.len().min(trimmed.len() + 1)],
        _ => trimmed,
    }
}

/// Tokens in source order. Comments are among them, so they tile their text without gaps.
#[derive(Clone)]
pub struct Tokens<'a> {
    pub(super) tape: &'a Tape<'a>,
    pub(super) indices: Range<u32>,
}

impl<'a> Tokens<'a> {
    pub(super) fn scan(
        limits: &Parser,
        arena: &'a Arena,
        syntax: Syntax,
        css: &'a str,
    ) -> Result<Tokens<'a>, Error> {
        let tape = arena.alloc(scan::tokenize(limits, arena, syntax, css)?)?;
        Ok(Tokens { tape, indices: 0..tape.end() })
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    #[inline]
    fn next(&mut self) -> Option<Token<'a>> {
        self.indices.next().map(|index| Token { tape: self.tape, index })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.indices.size_hint()
    }
}

impl ExactSizeIterator for Tokens<'_> {}
impl FusedIterator for Tokens<'_> {}

impl fmt::Debug for Tokens<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}
