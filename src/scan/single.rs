//! Takes one token by itself. Each function gets a text that starts with the token.
//!
//! A short string, comment or url is settled here by the masks of a block or two, and a longer one by
//! `far`. For an unusual shape those functions give `None`, and the state machine takes the token.

use super::class::{ASCII_IDENT, DIGIT, MINUS, STRING_HARD, URL_STOP, WHITESPACE};
use super::far::{self, comment_closers, find};
use super::kernel::{Simd, WIDTH};
use super::machine::Machine;
use super::mask::lowest;
use super::tag::{ESCAPED, Single, Tag};

/// Any token. This is the definition that all other code is tested against.
pub fn by_machine(machine: &Machine<Tag>, text: &[u8]) -> Single {
    let (len, tag) = machine.token(text);
    // The parser wants to know a little more than the machine's tag says.
    let byte = match tag {
        Tag::Delim if text[0] == b'\\' || len > 1 => Tag::OddDelim.byte(),
        Tag::Delim if text.starts_with(b"//") => Tag::DoubleSlash.byte(),
        _ if tag.is_trivia() || memchr::memchr2(b'\\', 0, &text[..len]).is_none() => tag.byte(),
        _ => tag.byte() | ESCAPED,
    };
    Single { len, byte }
}

/// A token that fills a whole batch and is not hidden: whitespace, a name or a number.
#[cfg_attr(optimized, inline(always))]
pub fn long<S: Simd>(simd: S, machine: &Machine<Tag>, text: &[u8]) -> Single {
    if WHITESPACE.contains(text[0]) {
        let len = find(simd, text, 0, &WHITESPACE, false).unwrap_or(text.len());
        return Single { len, byte: Tag::Whitespace.byte() };
    }
    ident(simd, text).unwrap_or_else(|| by_machine(machine, text))
}

/// A url without quotes or escapes, and with whitespace only around it.
#[cfg_attr(optimized, inline(always))]
pub fn url<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    let body = &text["url(".len()..];
    let len = simd.class(simd.load_padded(body), &URL_STOP).trailing_zeros() as usize;
    if len == WIDTH || body.get(len) != Some(&b')') {
        return far::url(simd, text);
    }
    Some(Single { len: "url()".len() + len, byte: Tag::Url.byte() })
}

/// A comment that is closed.
#[cfg_attr(optimized, inline(always))]
pub fn comment<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    // Two blocks at once settle most comments with no branch on their length. They overlap by a byte,
    // so that no `*/` is split between them.
    let body = &text["/*".len()..];
    let first = comment_closers(simd, body);
    let second = comment_closers(simd, &body[body.len().min(WIDTH - 1)..]);
    let closers = u128::from(first) | (u128::from(second) << (WIDTH - 1));
    if closers == 0 {
        return far::comment(simd, text);
    }
    Some(Single {
        len: "/**/".len() + closers.trailing_zeros() as usize,
        byte: Tag::Comment.byte(),
    })
}

/// A string that is closed, and holds no line break but just after a backslash.
#[cfg_attr(optimized, inline(always))]
pub fn string<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    let block = simd.load_padded(&text[1..]);
    let quotes = simd.equal(block, text[0]);
    let (closer, backslashes) = (lowest(quotes), simd.equal(block, b'\\'));
    // With no quote in the block, this is all of it.
    let inside = closer.wrapping_sub(1);
    let doubts = (simd.class(block, &STRING_HARD) & inside) | ((backslashes << 1) & closer);
    if quotes == 0 || doubts != 0 {
        return far::string(simd, text);
    }
    let escaped = ESCAPED * u8::from((backslashes & inside) != 0);
    Some(Single { len: closer.trailing_zeros() as usize + 2, byte: Tag::String.byte() | escaped })
}

/// An ident of plain ASCII.
#[cfg_attr(optimized, inline(always))]
fn ident<S: Simd>(simd: S, text: &[u8]) -> Option<Single> {
    let first = *text[usize::from(MINUS.contains(text[0]))..].first()?;
    if !ASCII_IDENT.contains(first) || DIGIT.contains(first) {
        return None;
    }
    let len = find(simd, text, 0, &ASCII_IDENT, false)?;
    let ends_plainly = text[len].is_ascii() && !matches!(text[len], b'\\' | b'(');
    let has_null = memchr::memchr(0, &text[..len]).is_some();
    (ends_plainly && !has_null).then_some(Single { len, byte: Tag::Ident.byte() })
}
