//! The internal subset of a doctype (XML, sections 2.8, 3.3 and 4.2): its entities, and the default
//! values of attributes. Nothing external is ever loaded.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use crate::corpus::documents::room::Room;

/// How deep parameter entities may refer to one another.
const DEEPEST: usize = 8;

#[derive(Default)]
pub struct Doctype {
    /// The replacement text of each internal entity. The name of a parameter entity starts with
    /// `%`.
    pub entities: BTreeMap<String, String>,
    /// For an element, the names and the default values of its attributes, as they are written.
    pub defaults: BTreeMap<String, Vec<(String, String)>>,
}

impl Doctype {
    /// `text` is what follows `<!DOCTYPE`. Parameter entities may add `bytes_left` bytes to it. Each
    /// entity and each default takes one piece of the `room`.
    pub fn parse(mut text: &str, mut bytes_left: usize, room: &Room) -> Doctype {
        let mut doctype = Doctype::default();
        while word(&mut text).is_some_and(|it| it != "[") {}
        doctype.declarations(text, 0, &mut bytes_left, room);
        doctype
    }

    fn declarations(&mut self, mut text: &str, depth: usize, bytes_left: &mut usize, room: &Room) {
        while let Some(start) = text.find(['<', '%']) {
            text = &text[start..];
            let after = |end| text.split_once(end).map_or("", |(_, rest)| rest);
            if text.starts_with("<!--") {
                text = after("-->");
            } else if text.starts_with("<?") {
                text = after("?>");
            } else if text.starts_with('%') {
                let name;
                (name, text) = text.split_once(';').unwrap_or_default();
                let fits = |value: &&String| depth < DEEPEST && value.len() < *bytes_left;
                if let Some(value) = self.entities.get(name).filter(fits).cloned() {
                    *bytes_left -= value.len() + 1;
                    self.declarations(&value, depth + 1, bytes_left, room);
                }
            } else {
                let words = core::iter::from_fn(|| word(&mut text)).take_while(|&it| it != ">");
                let mut words = words.fuse();
                self.declare(&mut words, room);
                words.for_each(drop);
            }
        }
    }

    /// Takes one declaration. Of two for the same thing, the first counts.
    fn declare<'a>(&mut self, words: &mut impl Iterator<Item = &'a str>, room: &Room) {
        match (words.next(), words.next()) {
            (Some("<!ENTITY"), Some(name)) => {
                match (name, words.next(), words.next(), words.next()) {
                    ("%", Some(name), Some(value), None) if room.take_one() => {
                        self.entity(["%", name].concat(), value);
                    }
                    (name, Some(value), None, _) if room.take_one() => {
                        self.entity(name.into(), value)
                    }
                    _ => {}
                }
            }
            (Some("<!ATTLIST"), Some(element)) => {
                let defaults = self.defaults.entry(element.into());
                let mut read = defaults_in(words)
                    .filter(|(name, _)| is_read(name) && room.take_one())
                    .peekable();
                if read.peek().is_some() {
                    defaults
                        .or_default()
                        .extend(read.map(|(name, value)| (name.into(), value.into())));
                }
            }
            _ => {}
        }
    }

    /// Character references are replaced when an entity is declared, and others when it is used.
    fn entity(&mut self, name: String, literal: &str) {
        let Some(literal) = unquoted(literal) else { return };
        let mut parts = literal.split('&');
        let mut value = String::from(parts.next().unwrap_or_default());
        for part in parts {
            match part.split_once(';').and_then(|(name, rest)| Some((character(name)?, rest))) {
                Some((char, rest)) => value.extend([&*char.encode_utf8(&mut [0; 4]), rest]),
                None => value.extend(["&", part]),
            }
        }
        self.entities.entry(name).or_insert(value);
    }
}

/// The names and default values in the `words` of an `ATTLIST`. Each definition is a name, the words
/// of a type, and then a value, `#IMPLIED` or `#REQUIRED`.
fn defaults_in<'a>(
    words: impl Iterator<Item = &'a str>,
) -> impl Iterator<Item = (&'a str, &'a str)> {
    let mut name = None;
    words.filter_map(move |word| {
        let value = unquoted(word);
        if value.is_some() || matches!(word, "#IMPLIED" | "#REQUIRED") {
            return name.take().zip(value);
        }
        name.get_or_insert(word);
        None
    })
}

/// Whether an attribute has a bearing on the styles.
pub fn is_read(attribute: &str) -> bool {
    matches!(attribute, "style" | "type" | "srcdoc" | "xmlns") || attribute.starts_with("xmlns:")
}

/// The character of a reference such as `#233` or `#xE9`.
pub fn character(reference: &str) -> Option<char> {
    let number = reference.strip_prefix('#')?;
    let code =
        number.strip_prefix('x').map_or_else(|| number.parse(), |it| u32::from_str_radix(it, 16));
    char::from_u32(code.ok()?)
}

/// Takes the next word of `text`: a quoted literal, a `[` or a `>`, or else what is up to a space.
fn word<'a>(text: &mut &'a str) -> Option<&'a str> {
    let rest = text.trim_ascii_start();
    let len = match rest.chars().next() {
        None => 0,
        Some('[' | '>') => 1,
        Some(quote @ ('"' | '\'')) => rest[1..].find(quote).map_or(rest.len(), |end| end + 2),
        _ => rest
            .find(|it: char| it.is_ascii_whitespace() || "[>\"'".contains(it))
            .unwrap_or(rest.len()),
    };
    let word;
    (word, *text) = rest.split_at(len);
    (len > 0).then_some(word)
}

fn unquoted(word: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| word.strip_prefix(quote)?.strip_suffix(quote))
}
