//! JSON (RFC 8259), for rows and for HAR: cuts one value out of a stream, and picks one member out
//! of a value without building the rest.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use std::io::{self, BufRead, ErrorKind};

use memchr::memmem;
use serde_core::de::{
    Deserialize, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, Visitor,
};

use crate::corpus::bytes::stream::skip_while;
use crate::corpus::bytes::text::unmarked;

pub const NOT_UTF_8: &str = "it is in UTF-16, but JSON must be UTF-8";

/// Passes over white space, and gives the next byte without taking it. A byte-order mark counts as
/// white space, since files are joined.
pub fn peek(from: &mut dyn BufRead) -> io::Result<Option<u8>> {
    skip_while(from, |byte| byte.is_ascii_whitespace() || b"\xEF\xBB\xBF".contains(&byte))
}

/// Takes `mark` if it is next, in a value that has not ended.
pub fn takes(from: &mut dyn BufRead, mark: u8) -> io::Result<bool> {
    let is_next = peek(from)?.ok_or(ErrorKind::UnexpectedEof)? == mark;
    from.consume(is_next.into());
    Ok(is_next)
}

/// Moves to the next item of an array or an object, or else past its `closer`. Unless it
/// `is_first`, a comma must come before it. That stops a reader which damage has put out of step.
pub fn has_item(from: &mut dyn BufRead, closer: u8, is_first: bool) -> io::Result<bool> {
    let is_separated = is_first || takes(from, b',')?;
    match takes(from, closer)? {
        false if !is_separated => Err(not_json()),
        is_closed => Ok(!is_closed),
    }
}

pub fn not_json() -> io::Error {
    io::Error::other("the rest of the file is not JSON")
}

/// Takes the value that `from` is at, or `None` if it has more than `limit` bytes. Only quotes and
/// brackets are looked at: whether it is valid shows when it is parsed.
pub fn cut_value(from: &mut dyn BufRead, limit: usize) -> io::Result<Option<Vec<u8>>> {
    let (mut value, mut extent) = (Some(Vec::new()), Extent::default());
    loop {
        let bytes = from.fill_buf()?;
        if bytes.is_empty() {
            return Err(ErrorKind::UnexpectedEof.into());
        }
        let end = extent.end_in(bytes);
        let len = end.unwrap_or(bytes.len());
        value = value.filter(|value| value.len() + len <= limit);
        value.iter_mut().for_each(|value| value.extend_from_slice(&bytes[..len]));
        from.consume(len);
        if end.is_some() {
            return Ok(value);
        }
    }
}

/// Follows a value through the pieces in which it is read.
#[derive(Default)]
struct Extent {
    is_begun: bool,
    /// How many brackets are open.
    depth: usize,
    is_in_string: bool,
    /// Whether the last byte was a backslash that escapes the next.
    is_escaping: bool,
}

impl Extent {
    /// Where in the next piece the value ends, if it does.
    fn end_in(&mut self, bytes: &[u8]) -> Option<usize> {
        let mut at = 0;
        loop {
            if self.is_in_string && !self.is_escaping {
                at += memchr::memchr2(b'"', b'\\', &bytes[at..])?;
            }
            let (byte, is_first) = (*bytes.get(at)?, !core::mem::replace(&mut self.is_begun, true));
            at += 1;
            match byte {
                _ if self.is_escaping => self.is_escaping = false,
                b'\\' => self.is_escaping = self.is_in_string,
                b'"' => self.is_in_string = !self.is_in_string,
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' if self.depth > 0 => self.depth -= 1,
                // These follow a number or a word, and are not part of it.
                b'}' | b']' | b',' | b'\n' if self.depth == 0 && !is_first => return Some(at - 1),
                _ => continue,
            }
            if self.depth == 0 && !self.is_in_string {
                return Some(at);
            }
        }
    }
}

/// The stylesheet in `row`, from the first of `fields` that is there and is not null.
pub fn stylesheet<'a>(row: &'a [u8], fields: &[&str]) -> Result<Cow<'a, [u8]>, String> {
    match text(unmarked(row).trim_ascii_end(), fields) {
        Ok(Some(text)) => Ok(text),
        Ok(None) => Err(no_text(fields)),
        Err(words) => Err(format!("it is not a JSON object with a stylesheet: {words}")),
    }
}

/// The reason for skipping a row in which none of `fields` has a value.
pub fn no_text(fields: &[&str]) -> String {
    format!("it has no text in \"{}\"; the option `field` names the key", fields.join("\" or \""))
}

/// The string at the first of `paths` in the object `json` that has one, as [`member`] finds it.
pub fn text<'a>(json: &'a [u8], paths: &[&str]) -> Result<Option<Cow<'a, [u8]>>, String> {
    let found = pick::<Text<'a>>(json, paths).map(|it| it.map(|it| it.0));
    found.or_else(|error| {
        let mended = without_python_numbers(json).ok_or(error)?;
        Ok(pick::<Text<'_>>(&mended, paths)?.map(|it| it.0.into_owned().into()))
    })
}

/// The value at `path` in the object `json`, unless it is null. `a.b` is the key `a.b` if there is
/// one, and else the key `b` in the object at `a`.
pub fn member<T: DeserializeOwned>(json: &[u8], path: &str) -> Result<Option<T>, String> {
    pick(json, &[path]).or_else(|error| pick(&without_python_numbers(json).ok_or(error)?, &[path]))
}

fn pick<'a, T: Deserialize<'a>>(json: &'a [u8], paths: &[&str]) -> Result<Option<T>, String> {
    let mut from = serde_json::Deserializer::from_slice(json);
    let found = from.deserialize_map(Pick(paths, PhantomData));
    found.and_then(|found| from.end().map(|()| found)).map_err(|error| {
        // The row's number is in the source. A message can quote a string of any length.
        format!("{:.200}", format!("{error}").replace(" at line 1 column ", " at column "))
    })
}

/// `json` with `null` for each `NaN` and `Infinity`, which Python writes, if it has any.
fn without_python_numbers(json: &[u8]) -> Option<Vec<u8>> {
    // Most errors have another cause, and then a huge row is not to be copied.
    memmem::find(json, b"NaN").or_else(|| memmem::find(json, b"Infinity"))?;
    let (mut mended, mut rest, mut has_any) = (Vec::with_capacity(json.len()), json, false);
    while let [first, ..] = rest {
        let words = [&b"NaN"[..], b"Infinity", b"-Infinity"];
        if let Some(after) = words.iter().find_map(|word| rest.strip_prefix(*word)) {
            mended.extend_from_slice(b"null");
            (rest, has_any) = (after, true);
        } else {
            let len = if *first == b'"' { Extent::default().end_in(rest)? } else { 1 };
            mended.extend_from_slice(&rest[..len]);
            rest = &rest[len..];
        }
    }
    has_any.then_some(mended)
}

/// Finds the value at the earliest of these paths.
struct Pick<'p, T>(&'p [&'p str], PhantomData<T>);

impl<'a, T: Deserialize<'a>> Visitor<'a> for Pick<'_, T> {
    type Value = Option<T>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Option<T>, M::Error> {
        // A lower rank wins: an earlier path, and then a key with the very name of the path.
        let (mut best, mut found) = ((usize::MAX, true), None);
        while let Some(Text(key)) = map.next_key()? {
            let key = String::from_utf8_lossy(&key);
            let matching = self.0.iter().enumerate().find_map(|(place, path)| {
                match path.strip_prefix(&*key)? {
                    "" => Some(((place, false), None)),
                    rest => Some(((place, true), Some(rest.strip_prefix('.')?))),
                }
            });
            let Some((rank, rest)) = matching.filter(|&(rank, _)| rank <= best) else {
                map.next_value::<IgnoredAny>()?;
                continue;
            };
            let value = match rest {
                Some(rest) => map.next_value_seed(Pick(&[rest], PhantomData))?,
                None => map.next_value()?,
            };
            if value.is_some() {
                (best, found) = (rank, value);
            }
        }
        Ok(found)
    }

    fn visit_none<E>(self) -> Result<Option<T>, E> {
        Ok(None)
    }

    fn visit_some<D: Deserializer<'a>>(self, from: D) -> Result<Option<T>, D::Error> {
        from.deserialize_map(self)
    }
}

impl<'a, T: Deserialize<'a>> DeserializeSeed<'a> for Pick<'_, T> {
    type Value = Option<T>;

    fn deserialize<D: Deserializer<'a>>(self, from: D) -> Result<Option<T>, D::Error> {
        from.deserialize_option(self)
    }
}

/// A string read as bytes, so that a lone surrogate or invalid UTF-8 costs only a character.
#[derive(Default)]
struct Text<'a>(Cow<'a, [u8]>);

impl<'a> Deserialize<'a> for Text<'a> {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Text<'a>, D::Error> {
        from.deserialize_bytes(Text::default())
    }
}

impl<'a> Visitor<'a> for Text<'a> {
    type Value = Text<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_bytes<E>(self, bytes: &'a [u8]) -> Result<Text<'a>, E> {
        Ok(Text(bytes.into()))
    }

    /// The string had escapes. A lone surrogate comes as three bytes that are not valid UTF-8,
    /// and would be decoded as three U+FFFD.
    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Text<'a>, E> {
        let mut text = bytes.to_vec();
        for at in memchr::memchr_iter(0xED, bytes) {
            if let [_, 0xA0..=0xBF, 0x80..=0xBF, ..] = bytes[at..] {
                text[at..at + 3].copy_from_slice("\u{FFFD}".as_bytes());
            }
        }
        Ok(Text(text.into()))
    }
}
