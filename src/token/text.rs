//! The values of names, strings and urls: preprocessing (section 3.3) and escapes (section 4.3.7).

use alloc::borrow::Cow;
use alloc::string::String;
use core::char::REPLACEMENT_CHARACTER;
use core::fmt::{self, Write};
use core::hash::{Hash, Hasher};
use core::iter::FusedIterator;

use crate::scan::class::{NEWLINE, WHITESPACE};
use crate::scan::swar::{HIGH_BITS, each};

/// The value of a name, a string or a url. It is decoded as it is read, so comparing and printing
/// allocate nothing.
///
/// ```
/// let arena = simdcss::Arena::new();
/// let parsed = simdcss::Parser::new().parse_declaration(&arena, r"WI\44TH: 0")?;
/// let name = parsed.value().unwrap().name();
/// assert!(name.eq_ignore_ascii_case("width"));
/// assert_eq!(name, "WIDTH");
/// assert_eq!(name.as_str(), None);
/// # Ok::<(), simdcss::Error>(())
/// ```
#[derive(Clone, Copy)]
pub struct Text<'a> {
    source: &'a str,
    reading: Reading,
}

#[derive(Clone, Copy, PartialEq)]
enum Reading {
    /// The value is the source.
    Plain,
    /// Preprocessed, with no escapes.
    Verbatim,
    /// With escapes. Whitespace that is not escaped ends it.
    Name,
    /// With escapes, of which an escaped line break stands for nothing.
    String,
}

impl<'a> Text<'a> {
    /// A name or a url. `escaped` says whether it may hold a backslash or NUL.
    #[inline]
    pub(crate) fn name(source: &'a str, escaped: bool) -> Text<'a> {
        Text { source, reading: if escaped { Reading::Name } else { Reading::Plain } }
    }

    #[inline]
    pub(crate) fn string(source: &'a str, escaped: bool) -> Text<'a> {
        Text { source, reading: if escaped { Reading::String } else { Reading::Plain } }
    }

    /// Source text in which only line breaks and NUL are to be replaced.
    pub(crate) fn verbatim(source: &'a str) -> Text<'a> {
        let plain = memchr::memchr3(b'\r', b'\x0C', 0, source.as_bytes()).is_none();
        Text { source, reading: if plain { Reading::Plain } else { Reading::Verbatim } }
    }

    /// The value, if it needs no decoding. Nearly all do not.
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        (self.reading == Reading::Plain).then_some(self.source)
    }

    /// The value. It allocates only if it must be decoded.
    #[inline(always)]
    pub fn to_cow(self) -> Cow<'a, str> {
        match self.as_str() {
            Some(value) => Cow::Borrowed(value),
            None => Cow::Owned(Text::decode(self.source, self.reading)),
        }
    }

    /// This takes the fields, which fit registers, so that callers need not put a `Text` in memory.
    #[cold]
    fn decode(source: &str, reading: Reading) -> String {
        let mut value = String::with_capacity(source.len());
        Text { source, reading }.decode_to(&mut value).expect("a string takes any text");
        value
    }

    /// Writes the value, and copies the runs that need no decoding whole.
    #[inline(always)]
    pub(crate) fn decode_to(self, out: &mut impl Write) -> fmt::Result {
        let mut chars = Chars { rest: self.source.chars(), reading: self.reading };
        loop {
            let rest = chars.rest.as_str();
            let (plain, rest) = rest.split_at(plain_len(rest.as_bytes()));
            if !plain.is_empty() {
                out.write_str(plain)?;
            }
            chars.rest = rest.chars();
            let Some(char) = chars.next() else { return Ok(()) };
            out.write_char(char)?;
        }
    }

    /// The length of the text as it is written.
    #[inline(always)]
    pub(crate) fn source_len(self) -> usize {
        self.source.len()
    }

    /// The code points of the value.
    #[inline]
    pub fn chars(self) -> impl FusedIterator<Item = char> + Clone + use<'a> {
        Chars { rest: self.source.chars(), reading: self.reading }
    }

    /// Whether the value is empty.
    pub fn is_empty(self) -> bool {
        self.chars().next().is_none()
    }

    /// Whether the value is `other` in any ASCII case, which is how CSS compares keywords.
    #[inline]
    pub fn eq_ignore_ascii_case(self, other: &str) -> bool {
        match self.as_str() {
            Some(value) => value.eq_ignore_ascii_case(other),
            None => self.decodes_in_any_case_to(other),
        }
    }

    /// This is apart so that the usual comparison is small enough to be inlined.
    #[cold]
    fn decodes_in_any_case_to(self, other: &str) -> bool {
        let lower = |char: char| char.to_ascii_lowercase();
        self.chars().map(lower).eq(other.chars().map(lower))
    }

    /// Whether the value starts with exactly `prefix`.
    #[inline]
    pub fn starts_with(self, prefix: &str) -> bool {
        match self.as_str() {
            Some(value) => value.starts_with(prefix),
            None => self.chars().take(prefix.chars().count()).eq(prefix.chars()),
        }
    }
}

/// How many of `bytes` come before the first backslash, space or control code.
#[inline(always)]
fn plain_len(bytes: &[u8]) -> usize {
    let (words, last) = bytes.as_chunks::<8>();
    for (index, &word) in words.iter().enumerate() {
        // A byte that is less than what is taken from it gets its high bit. The borrow may then mark
        // later bytes too, but only the first mark counts.
        //
        // text   md\:a b;
        // marks  ..1..1..
        let below = |word: u64, limit: u8| word.wrapping_sub(each(limit)) & !word & HIGH_BITS;
        let word = u64::from_le_bytes(word);
        let marks = below(word, b' ' + 1) | below(word ^ each(b'\\'), 1);
        if marks != 0 {
            return 8 * index + marks.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + last.iter().take_while(|&&byte| byte > b' ' && byte != b'\\').count()
}

impl PartialEq for Text<'_> {
    fn eq(&self, other: &Self) -> bool {
        other.as_str().map_or_else(|| self.chars().eq(other.chars()), |other| self == other)
    }
}

impl Eq for Text<'_> {}

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.to_cow().hash(state);
    }
}

impl PartialEq<str> for Text<'_> {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.as_str().map_or_else(|| self.chars().eq(other.chars()), |value| value == other)
    }
}

impl PartialEq<&str> for Text<'_> {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl fmt::Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.reading == Reading::Plain || f.width().is_some() || f.precision().is_some() {
            return f.pad(&self.to_cow());
        }
        self.chars().try_for_each(|char| f.write_char(char))
    }
}

impl fmt::Debug for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&*self.to_cow(), f)
    }
}

#[derive(Clone)]
struct Chars<'a> {
    rest: core::str::Chars<'a>,
    reading: Reading,
}

impl Chars<'_> {
    #[inline(always)]
    fn preprocessed(&mut self) -> Option<char> {
        let char = self.rest.next()?;
        if char == '\r' && self.rest.as_str().starts_with('\n') {
            self.rest.next();
        }
        Some(match char {
            '\0' => REPLACEMENT_CHARACTER,
            ..' ' if NEWLINE.contains(char as u8) => '\n',
            _ => char,
        })
    }

    fn peek(&self) -> Option<u8> {
        self.rest.as_str().bytes().next()
    }

    /// The code point that the escape stands for, if any. The backslash is already read.
    fn escape(&mut self) -> Option<char> {
        let Some(first) = self.preprocessed() else {
            return (self.reading == Reading::Name).then_some(REPLACEMENT_CHARACTER);
        };
        let Some(mut value) = first.to_digit(16) else {
            return (first != '\n').then_some(first);
        };
        for _ in 1..6 {
            let Some(digit) = self.peek().and_then(|byte| char::from(byte).to_digit(16)) else {
                break;
            };
            value = (value << 4) | digit;
            self.rest.next();
        }
        if self.peek().is_some_and(|byte| WHITESPACE.contains(byte)) {
            self.preprocessed();
        }
        Some(char::from_u32(value).filter(|_| value != 0).unwrap_or(REPLACEMENT_CHARACTER))
    }
}

impl Iterator for Chars<'_> {
    type Item = char;

    #[inline(always)]
    fn next(&mut self) -> Option<char> {
        loop {
            match (self.preprocessed()?, self.reading) {
                ('\\', Reading::Name | Reading::String) => {
                    if let Some(char) = self.escape() {
                        return Some(char);
                    }
                }
                // Only whitespace is left, at the end of a url.
                (space @ ..=' ', Reading::Name) if WHITESPACE.contains(space as u8) => {}
                (char, _) => return Some(char),
            }
        }
    }
}

impl FusedIterator for Chars<'_> {}
