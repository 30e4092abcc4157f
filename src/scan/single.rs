//! Takes the one token that a window could not: a long one or a hard one.
//!
//! Long tokens of the usual shapes are passed in bulk. All others go to the state machine.

use super::class::{
    ASCII_IDENT, Class, DIGIT, MINUS, NEWLINE, QUOTE, SLASH, STAR, STRING_STOP, URL_STOP,
    WHITESPACE,
};
use super::kernel::{Job, Simd, WIDTH};
use super::machine::Machine;
use super::tag::{ESCAPED, Tag};

/// Gives the length of the token at `offset`, and its byte for the tape.
pub struct Single<'t> {
    pub text: &'t [u8],
    pub offset: usize,
    pub machine: &'static Machine<Tag>,
}

impl Job for Single<'_> {
    type Output = (usize, u8);

    #[inline(always)]
    fn run<S: Simd>(self, simd: S) -> (usize, u8) {
        let rest = &self.text[self.offset..];
        let (len, tag) = in_bulk(simd, rest).unwrap_or_else(|| self.machine.token(rest));
        (len, tape_byte(self.text, self.offset, len, tag))
    }
}

/// Adds to the machine's `tag` what the parser will want to know.
pub fn tape_byte(text: &[u8], offset: usize, len: usize, tag: Tag) -> u8 {
    let token = &text[offset..offset + len];
    match tag {
        Tag::Delim if token[0] == b'\\' || len > 1 => Tag::OddDelim.byte(),
        Tag::Delim if text[offset..].starts_with(b"//") => Tag::DoubleSlash.byte(),
        _ if tag.is_trivia() || memchr::memchr2(b'\\', 0, token).is_none() => tag.byte(),
        _ => tag.byte() | ESCAPED,
    }
}

#[inline(always)]
fn in_bulk<S: Simd>(simd: S, text: &[u8]) -> Option<(usize, Tag)> {
    match *text {
        [quote, ..] if QUOTE.contains(quote) => string(simd, text, quote),
        [space, ..] if WHITESPACE.contains(space) => {
            Some((find(simd, text, 0, &WHITESPACE, false)?, Tag::Whitespace))
        }
        [u, r, l, b'(', ..] if [u, r, l].eq_ignore_ascii_case(b"url") => {
            let stop = find(simd, text, 4, &URL_STOP, true)?;
            (text[stop] == b')').then_some((stop + 1, Tag::Url))
        }
        _ => ident(simd, text),
    }
}

/// The star of each `*/` in the first window of `text`.
#[inline(always)]
fn closers<S: Simd>(simd: S, text: &[u8]) -> u64 {
    let block = simd.load_padded(text);
    simd.class(block, &STAR) & simd.class(block, &SLASH) >> 1
}

/// The length of the comment that `text` starts with, if it is closed.
#[cfg_attr(optimized, inline(always))]
pub fn comment<S: Simd>(simd: S, text: &[u8]) -> Option<usize> {
    // Most comments end within a few windows, before a call to memchr would pay.
    let mut from = 2;
    while from < text.len().min(8 * WIDTH) {
        let [near, far] = [from, text.len().min(from + WIDTH - 1)];
        let [near, far] = [closers(simd, &text[near..]), closers(simd, &text[far..])];
        let both = u128::from(near) | u128::from(far) << (WIDTH - 1);
        if both != 0 {
            return Some(from + both.trailing_zeros() as usize + 2);
        }
        from += 2 * (WIDTH - 1);
    }
    // Slashes are rarer in comments than stars.
    let mut slashes = memchr::memchr_iter(b'/', text.get(from + 1..)?).map(|at| from + 1 + at);
    slashes.find(|&slash| text[slash - 1] == b'*').map(|slash| slash + 1)
}

#[cfg_attr(optimized, inline(always))]
fn string<S: Simd>(simd: S, text: &[u8], quote: u8) -> Option<(usize, Tag)> {
    let mut from = 1;
    loop {
        let stop = find(simd, text, from, &STRING_STOP, true)?;
        match text[stop] {
            byte if byte == quote => return Some((stop + 1, Tag::String)),
            // Whether an escape swallows it is the machine's to say.
            byte if NEWLINE.contains(byte) => return None,
            b'\\' if text.get(stop + 1) == Some(&b'\r') => return None,
            b'\\' => from = stop + 2,
            _ => from = stop + 1,
        }
    }
}

/// A name that fills a window.
#[cfg_attr(optimized, inline(always))]
fn ident<S: Simd>(simd: S, text: &[u8]) -> Option<(usize, Tag)> {
    let first = text[usize::from(MINUS.contains(text[0]))..].first()?;
    if !ASCII_IDENT.contains(*first) || DIGIT.contains(*first) {
        return None;
    }
    let end = find(simd, text, 0, &ASCII_IDENT, false)?;
    let ends_plainly = text[end].is_ascii() && !matches!(text[end], b'\\' | b'(');
    (end >= WIDTH / 2 && ends_plainly).then_some((end, Tag::Ident))
}

/// The first byte from `from` on that is a `member` of `class`, or that is not.
#[cfg_attr(optimized, inline(always))]
pub fn find<S: Simd>(
    simd: S,
    text: &[u8],
    mut from: usize,
    class: &Class,
    member: bool,
) -> Option<usize> {
    while from < text.len() {
        let members = simd.class(simd.load_padded(&text[from..]), class);
        let found = if member { members } else { !members };
        if found != 0 {
            return Some(from + found.trailing_zeros() as usize).filter(|&at| at < text.len());
        }
        from += WIDTH;
    }
    None
}
