//! Finds where top-level rules end, in text that is still growing, without making tokens.
//!
//! Only brackets and `;` end a rule (section 5.5.1), and only comments, strings, urls and escapes
//! hide those. The splitter goes from one such byte to the next. Where the text ends too soon to
//! tell what a byte means, it waits before that byte. The tests hold it to the parser's results.

use core::hint::select_unpredictable;

use super::brackets::Brackets;
use super::stops::ByteStops;
use crate::error::Error;
use crate::filling::room;
use crate::parse::Parser;
use crate::scan::class::{HEX_DIGIT, NEWLINE, QUOTE, RULE_STOP, STRING_STOP, WHITESPACE};
use crate::scan::far::find;
use crate::scan::kernel::{Job, Simd};
use crate::scan::{Tag, machine};

/// Its offsets count from the start of the text that is in no batch yet.
#[derive(Default)]
pub struct Splitter {
    /// The first byte not yet read.
    at: usize,
    inside: Inside,
    rule: Rule,
    brackets: Brackets,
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
    /// The prelude of one that starts with `@` at this offset, so that a `;` may end it.
    AtSign(usize),
    Other,
}

impl Splitter {
    /// Reads on in `text`, and gives the length of its start that parses the same by itself. The
    /// next call must be given the rest of `text`, and whatever came after it.
    pub fn split(&mut self, parser: &Parser, text: &str) -> Result<usize, Error> {
        let (splitter, text) = (core::mem::take(self), text.as_bytes());
        let pass = Pass { splitter, parser, text, cut: 0, block_end: 0 };
        let (splitter, cut) = parser.selected_kernel()?.run(pass);
        *self = splitter;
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
    /// The end of the last top-level block that was passed, or 0.
    block_end: usize,
}

impl Job for Pass<'_> {
    type Output = (Splitter, usize);

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> Self::Output {
        loop {
            let room = &mut room::<_, { ByteStops::ROOM }>();
            let mut stops = ByteStops::new(room);
            while self.step(simd, &mut stops).is_some() {}
            if self.block_end <= self.cut {
                return (self.splitter, self.cut);
            }
            // Only the last cut counts, so `in_rule` runs on from one block to the next, blind to
            // the statements and gaps between. What follows the last block is read again for those.
            self.splitter.brackets.depth = 0;
            self.end_rule(self.block_end);
        }
    }
}

impl Pass<'_> {
    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S, stops: &mut ByteStops<'_>) -> Option<()> {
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

    /// Moves to the offset `found`, or else to the end.
    #[inline(always)]
    fn stop_at(&mut self, found: Option<(usize, u8)>) -> Option<(usize, u8)> {
        self.splitter.at = found.map_or(self.text.len(), |(offset, _)| offset);
        found
    }

    /// The offset and the value of the first byte from here on that is `wanted`.
    #[inline(always)]
    fn find(&self, wanted: impl Fn(u8) -> bool) -> Option<(usize, u8)> {
        let at = self.splitter.at;
        (at..).zip(self.text[at..].iter().copied()).find(|&(_, byte)| wanted(byte))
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
    fn in_rule<S: Simd>(&mut self, simd: S, stops: &mut ByteStops<'_>) -> Option<()> {
        stops.skip_to(self.splitter.at);
        loop {
            if let Rule::AtSign(start) = self.splitter.rule
                && self.splitter.brackets.depth == 0
            {
                match self.stop_at(self.find(|byte| byte == b';' || RULE_STOP.contains(byte)))? {
                    (at, b';') if self.is_at_keyword(start) => return self.end_rule(at + 1),
                    (_, b';' | b'{') => self.splitter.rule = Rule::Other,
                    _ => {}
                }
            }
            let (at, byte) = self.stop_at(stops.next(simd, self.text))?;
            match byte {
                b'"' | b'\'' => return self.go(at + 1, Inside::String(byte)),
                b'/' if *self.text.get(at + 1)? == b'*' => return self.go(at + 2, Inside::Comment),
                b'/' => {}
                b'\\' => return self.skip_escape(),
                _ if self.opens_url(at, byte) => return self.go(at + 1, Inside::UrlStart),
                _ => self.bracket(at, byte)?,
            }
            self.go(at + 1, Inside::Nothing);
        }
    }

    #[inline(always)]
    fn bracket(&mut self, at: usize, byte: u8) -> Option<()> {
        let ends_block = self.splitter.brackets.take(byte);
        self.block_end = select_unpredictable(ends_block, at + 1, self.block_end);
        if self.splitter.brackets.depth > self.parser.max_depth {
            // The parser will refuse this, and say where.
            self.end_rule(self.text.len());
            return None;
        }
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
    fn is_at_keyword(&self, start: usize) -> bool {
        machine::css3(self.parser.idents).token(&self.text[start..]).1 == Tag::AtKeyword
    }

    /// Whether the `bracket` at `offset` is a `(` after the ident `url`, however that is spelled.
    #[inline(always)]
    fn opens_url(&self, offset: usize, bracket: u8) -> bool {
        let Splitter { boundary, has_escape, .. } = self.splitter;
        let before = self.text[..offset].last_chunk().map_or(0, |&pair| u16::from_le_bytes(pair));
        let in_lower_case = before | 0x2020;
        let may_be_url = has_escape | (in_lower_case == u16::from_le_bytes(*b"rl"));
        (bracket == b'(') & may_be_url
            && last_token(self.parser, &self.text[boundary..=offset]) == Tag::UnclosedUrl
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
        let mut from = self.splitter.at;
        loop {
            let found = find(simd, self.text, from, &STRING_STOP, true);
            from = match self.stop_at(found.map(|at| (at, self.text[at])))? {
                (at, byte) if byte == quote => return self.go(at + 1, Inside::Nothing),
                (at, b'\\') => at + escape_len(&self.text[at..])?,
                (at, byte) if NEWLINE.contains(byte) => return self.go(at, Inside::Nothing),
                (at, _) => at + 1,
            };
        }
    }

    #[inline(always)]
    fn in_url_start(&mut self) -> Option<()> {
        let (at, byte) = self.stop_at(self.find(|byte| !WHITESPACE.contains(byte)))?;
        if !QUOTE.contains(byte) {
            return self.go(at, Inside::Url);
        }
        self.bracket(at, b'(')?;
        self.go(at, Inside::Nothing)
    }

    #[inline(always)]
    fn in_url(&mut self) -> Option<()> {
        let from = self.splitter.at;
        let found = memchr::memchr2(b')', b'\\', &self.text[from..]);
        match self.stop_at(found.map(|len| (from + len, self.text[from + len])))? {
            (at, b')') => self.go(at + 1, Inside::Nothing),
            _ => self.skip_escape(),
        }
    }
}

/// The tag of the last token of `text`.
fn last_token(parser: &Parser, mut text: &[u8]) -> Tag {
    loop {
        let (len, tag) = machine::css3(parser.idents).token(text);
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
