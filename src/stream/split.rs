//! Finds where top-level rules end, in text that is still growing, without making tokens.
//!
//! Only brackets and `;` end a rule (section 5.5.1), and only comments, strings, urls and escapes
//! hide those. The splitter goes from one such byte to the next. Where the text ends too soon to
//! tell what a byte means, it stays before that byte, which is never more than an escape away.

use alloc::vec::Vec;

use super::stops::Stops;
use crate::error::Error;
use crate::parse::Parser;
use crate::scan::class::{HEX_DIGIT, NEWLINE, QUOTE, RULE_STOP, STRING_STOP, WHITESPACE};
use crate::scan::kernel::{Job, Simd};
use crate::scan::{Tag, machine};

/// Its offsets count from the start of the text that is in no batch yet.
#[derive(Default)]
pub struct Splitter {
    /// The first byte not yet read.
    at: usize,
    inside: Inside,
    rule: Rule,
    /// The closer of each open bracket.
    closers: Vec<u8>,
    /// The end of the last token that the splitter stopped at, and whether an escape came after it.
    boundary: usize,
    has_escape: bool,
}

/// The token that the splitter is in.
#[derive(Clone, Copy, Default)]
enum Inside {
    #[default]
    Nothing,
    Comment,
    /// A string with this quote.
    String(u8),
    /// `url(` and whitespace, which is a function if a quote follows.
    UrlStart,
    /// A url token, good or bad.
    Url,
}

/// The top-level rule that the splitter is in.
#[derive(Clone, Copy, Default, PartialEq)]
enum Rule {
    #[default]
    None,
    /// One that starts with `@` at this offset, so that a `;` may end it.
    AtSign(usize),
    Other,
}

impl Splitter {
    /// Reads on in `text`, and gives the length of its start that parses the same by itself. The
    /// next call must be given the rest of `text`, and whatever came after it.
    pub fn split(&mut self, parser: &Parser, text: &str) -> Result<usize, Error> {
        let (splitter, text) = (core::mem::take(self), text.as_bytes());
        let cut;
        (*self, cut) = parser.selected_kernel()?.run(Pass { splitter, parser, text, cut: 0 });
        self.at -= cut;
        self.boundary = self.boundary.saturating_sub(cut);
        if let Rule::AtSign(start) = &mut self.rule {
            *start -= cut;
        }
        Ok(cut)
    }
}

/// One call of [`Splitter::split`]. Its steps give `None` when they need more text.
struct Pass<'p> {
    splitter: Splitter,
    parser: &'p Parser,
    text: &'p [u8],
    cut: usize,
}

impl Job for Pass<'_> {
    type Output = (Splitter, usize);

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Self::Output {
        let mut stops = Stops::default();
        while self.step(simd, &mut stops).is_some() {}
        (self.splitter, self.cut)
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, stops: &mut Stops) -> Option<()> {
        match self.splitter.inside {
            Inside::Nothing if self.splitter.rule == Rule::None => self.between_rules(),
            Inside::Nothing => self.in_rule(simd, stops),
            Inside::Comment => self.in_comment(),
            Inside::String(quote) => self.in_string(simd, quote),
            Inside::UrlStart => self.in_url_start(),
            Inside::Url => self.in_url(),
        }
    }

    /// Goes on from `offset`, where a token ends or the body of one begins.
    #[inline(always)]
    fn go(&mut self, offset: usize, inside: Inside) -> Option<()> {
        let splitter = &mut self.splitter;
        (splitter.at, splitter.boundary, splitter.has_escape) = (offset, offset, false);
        splitter.inside = inside;
        Some(())
    }

    /// Moves to the offset `found` and gives its byte, or else moves to the end.
    #[inline(always)]
    fn stop_at(&mut self, found: Option<usize>) -> Option<(usize, u8)> {
        self.splitter.at = found.unwrap_or(self.text.len());
        found.map(|offset| (offset, self.text[offset]))
    }

    /// The first byte from here on that is `wanted`.
    #[inline(always)]
    fn find(&self, wanted: impl Fn(u8) -> bool) -> Option<usize> {
        (self.splitter.at..self.text.len()).find(|&offset| wanted(self.text[offset]))
    }

    #[inline(always)]
    fn between_rules(&mut self) -> Option<()> {
        loop {
            let at = self.splitter.at;
            self.splitter.at += match self.text[at..] {
                // CRLF is one line end, and so must be in one batch.
                [] | [b'\r'] => return None,
                [space, ..] if WHITESPACE.contains(space) => 1,
                // The cut comes before a comment and not after it, since the warning for `//`
                // depends on the byte before that.
                [b'/', b'*', ..] => {
                    self.cut = at;
                    return self.go(at + 2, Inside::Comment);
                }
                [b'<', b'!', b'-', b'-', ..] => 4,
                [b'-', b'-', b'>', ..] => 3,
                [b'/' | b'<' | b'-'] | [b'<', b'!'] | [b'<', b'!', b'-'] | [b'-', b'-'] => {
                    return None;
                }
                [first, ..] => {
                    self.splitter.rule = if first == b'@' { Rule::AtSign(at) } else { Rule::Other };
                    return self.go(at, Inside::Nothing);
                }
            };
            self.cut = self.splitter.at;
        }
    }

    #[inline(always)]
    fn in_rule<S: Simd>(&mut self, simd: S, stops: &mut Stops) -> Option<()> {
        loop {
            let found = if self.splitter.closers.is_empty() && self.splitter.rule != Rule::Other {
                self.find(|byte| byte == b';' || RULE_STOP.contains(byte))
            } else {
                stops.next(simd, &RULE_STOP, self.text, self.splitter.at)
            };
            let (at, byte) = self.stop_at(found)?;
            match byte {
                b'{' => self.open(b'}')?,
                b'[' => self.open(b']')?,
                b'(' if self.opens_url(at) => return self.go(at + 1, Inside::UrlStart),
                b'(' => self.open(b')')?,
                b'}' | b']' | b')' => {
                    let closed = self.splitter.closers.pop_if(|closer| *closer == byte);
                    if closed == Some(b'}') && self.splitter.closers.is_empty() {
                        return self.end_rule(at + 1);
                    }
                }
                b';' if self.is_at_rule() => return self.end_rule(at + 1),
                b';' => self.splitter.rule = Rule::Other,
                b'/' if *self.text.get(at + 1)? == b'*' => return self.go(at + 2, Inside::Comment),
                b'/' => {}
                b'\\' => {
                    self.skip_escape()?;
                    continue;
                }
                quote => return self.go(at + 1, Inside::String(quote)),
            }
            self.go(at + 1, Inside::Nothing);
        }
    }

    #[inline(always)]
    fn open(&mut self, closer: u8) -> Option<()> {
        if self.splitter.closers.len() >= self.parser.max_depth {
            // The parser will refuse this, and say where.
            (self.cut, self.splitter.at) = (self.text.len(), self.text.len());
            self.splitter.rule = Rule::None;
            return None;
        }
        self.splitter.closers.push(closer);
        Some(())
    }

    #[inline(always)]
    fn end_rule(&mut self, end: usize) -> Option<()> {
        (self.cut, self.splitter.rule) = (end, Rule::None);
        self.go(end, Inside::Nothing)
    }

    /// Passes a backslash and the byte after it. Outside a string, the rest of an escape is plain.
    #[inline(always)]
    fn skip_escape(&mut self) -> Option<()> {
        self.text.get(self.splitter.at + 1)?;
        self.splitter.at += 2;
        self.splitter.has_escape = true;
        Some(())
    }

    #[inline(always)]
    fn is_at_rule(&self) -> bool {
        let Rule::AtSign(start) = self.splitter.rule else { return false };
        machine::css3(self.parser.idents, false).token(&self.text[start..]).1 == Tag::AtKeyword
    }

    /// Whether the `(` at `paren` follows the ident `url`, however that is spelled.
    #[inline(always)]
    fn opens_url(&self, paren: usize) -> bool {
        let before = &self.text[self.splitter.boundary..paren];
        let may_be_url = self.splitter.has_escape
            || before.last_chunk::<3>().is_some_and(|name| name.eq_ignore_ascii_case(b"url"));
        let text = &self.text[self.splitter.boundary..=paren];
        may_be_url && last_token(self.parser, text) == Tag::UnclosedUrl
    }

    #[inline(always)]
    fn in_comment(&mut self) -> Option<()> {
        let at = self.splitter.at;
        let body = &self.text[at..];
        let mut slashes = memchr::memchr_iter(b'/', body.get(1..)?);
        let Some(star) = slashes.find(|&before| body[before] == b'*') else {
            self.splitter.at = self.text.len() - 1;
            return None;
        };
        self.go(at + star + 2, Inside::Nothing)
    }

    #[inline(always)]
    fn in_string<S: Simd>(&mut self, simd: S, quote: u8) -> Option<()> {
        let found = Stops::default().next(simd, &STRING_STOP, self.text, self.splitter.at);
        match self.stop_at(found)? {
            (at, b'\\') => self.splitter.at += escape_len(&self.text[at..])?,
            (at, byte) if byte == quote => return self.go(at + 1, Inside::Nothing),
            (at, byte) if NEWLINE.contains(byte) => return self.go(at, Inside::Nothing),
            _ => self.splitter.at += 1,
        }
        Some(())
    }

    #[inline(always)]
    fn in_url_start(&mut self) -> Option<()> {
        let (at, byte) = self.stop_at(self.find(|byte| !WHITESPACE.contains(byte)))?;
        if !QUOTE.contains(byte) {
            return self.go(at, Inside::Url);
        }
        self.open(b')')?;
        self.go(at, Inside::Nothing)
    }

    #[inline(always)]
    fn in_url(&mut self) -> Option<()> {
        let from = self.splitter.at;
        let found = memchr::memchr2(b')', b'\\', &self.text[from..]).map(|offset| from + offset);
        match self.stop_at(found)? {
            (at, b')') => self.go(at + 1, Inside::Nothing),
            _ => self.skip_escape(),
        }
    }
}

/// The tag of the last token of `text`.
fn last_token(parser: &Parser, mut text: &[u8]) -> Tag {
    loop {
        let (len, tag) = machine::css3(parser.idents, false).token(text);
        text = &text[len..];
        if text.is_empty() {
            return tag;
        }
    }
}

/// The length of the escape that `text` starts with in a string, where it can take in a line end.
#[inline(always)]
fn escape_len(text: &[u8]) -> Option<usize> {
    let digits = text[1..].iter().take(6).take_while(|&&byte| HEX_DIGIT.contains(byte)).count();
    let last = match text[1 + digits..] {
        [] | [b'\r'] => return None,
        [b'\r', b'\n', ..] => 2,
        [byte, ..] => usize::from(digits == 0 || WHITESPACE.contains(byte)),
    };
    Some(1 + digits + last)
}
