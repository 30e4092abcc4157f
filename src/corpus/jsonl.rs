//! JSON Lines: one object a line, with a stylesheet in one of its keys.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use std::io::{BufRead, Read};

use serde_core::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::Flow;
use super::compression::Damage;
use super::entry::{Content, Entry, too_large};
use super::format::has_utf16_mark;
use super::split::Splitter;

/// The keys that are tried, in order, unless one is named.
const FIELDS: [&str; 3] = ["content", "text", "response_body"];

impl Splitter<'_> {
    pub(super) fn json_lines(&mut self, file: &str, from: &mut dyn BufRead) -> Flow {
        // Escapes and other keys make a line longer than its stylesheet.
        let longest = (self.reader.max_size as u64).saturating_mul(2).saturating_add(1 << 20);
        for number in 1_u64.. {
            let (source, mut line) = (format!("{file}#{number}"), Vec::new());
            let read = from.take(longest).read_until(b'\n', &mut line).and_then(|len| {
                let is_too_long = len as u64 == longest && !line.ends_with(b"\n");
                if is_too_long { from.skip_until(b'\n').map(|_| None) } else { Ok(Some(len)) }
            });
            match read {
                Ok(Some(0)) => break,
                Ok(_)
                    if number == 1
                        && (has_utf16_mark(&line)
                            || line.get(..2).is_some_and(|it| it.contains(&0))) =>
                {
                    return self.skip(file, "it is in UTF-16, but JSON Lines must be UTF-8");
                }
                Ok(None) => self.skip(&source, too_large("line", self.reader.max_size))?,
                Ok(_) if unmarked(&line).trim_ascii().is_empty() => {}
                Ok(_) => (self.each)(Entry::new(source, Content::JsonLine, line))?,
                Err(error) if Damage::of(&error).is_some() => self.fail(&source, &error)?,
                Err(error) => return self.fail(&source, &error),
            }
        }
        Flow::Continue(())
    }
}

/// Files that were joined can have a byte-order mark on any line.
fn unmarked(line: &[u8]) -> &[u8] {
    line.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(line)
}

/// The stylesheet in `line`.
pub fn text<'a>(line: &'a [u8], field: Option<&str>) -> Result<Cow<'a, [u8]>, String> {
    let fields = if field.is_some() { field.as_slice() } else { &FIELDS };
    let mut json = serde_json::Deserializer::from_slice(unmarked(line).trim_ascii_end());
    match json.deserialize_map(Line(fields)).and_then(|text| json.end().map(|()| text)) {
        Ok(Some(text)) => Ok(text),
        Ok(None) => {
            Err(format!("it has no text in \"{}\"; --field names the key", fields.join("\" or \"")))
        }
        Err(error) => {
            // The line's number is in the source. A message can quote a string of any length.
            let words = format!("{error}").replace(" at line 1 column ", " at column ");
            Err(format!("it is not a JSON object with a stylesheet: {words:.200}"))
        }
    }
}

/// Finds the value of the earliest of these keys, and builds nothing of the others.
struct Line<'f>(&'f [&'f str]);

impl<'a> Visitor<'a> for Line<'_> {
    type Value = Option<Cow<'a, [u8]>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Self::Value, M::Error> {
        let (mut wanted, mut found) = (self.0, None);
        while let Some(Bytes(key)) = map.next_key()? {
            match wanted.iter().position(|field| field.as_bytes() == &*key) {
                Some(place) => {
                    if let Some(Bytes(text)) = map.next_value()? {
                        (wanted, found) = (&wanted[..=place], Some(text));
                    }
                }
                None => drop(map.next_value::<IgnoredAny>()?),
            }
        }
        Ok(found)
    }
}

/// A string read as bytes, so that a lone surrogate or invalid UTF-8 costs only a character.
struct Bytes<'a>(Cow<'a, [u8]>);

impl<'a> Deserialize<'a> for Bytes<'a> {
    fn deserialize<D: Deserializer<'a>>(from: D) -> Result<Bytes<'a>, D::Error> {
        from.deserialize_bytes(Bytes(Cow::default()))
    }
}

impl<'a> Visitor<'a> for Bytes<'a> {
    type Value = Bytes<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string")
    }

    fn visit_borrowed_bytes<E>(self, bytes: &'a [u8]) -> Result<Bytes<'a>, E> {
        Ok(Bytes(bytes.into()))
    }

    fn visit_bytes<E>(self, bytes: &[u8]) -> Result<Bytes<'a>, E> {
        Ok(Bytes(bytes.to_vec().into()))
    }
}
