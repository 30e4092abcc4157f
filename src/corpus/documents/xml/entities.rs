//! Replaces references to characters and entities (XML, section 4.4), within a budget: a few lines
//! of entities that refer to one another can stand for gigabytes.

use alloc::borrow::Cow;
use alloc::format;
use alloc::string::String;

use super::doctype::{Doctype, character};

/// How deep entities may refer to one another. One that refers to itself ends here too.
const DEEPEST: usize = 16;
/// What a reference costs besides its text, so that empty ones are not free.
const COST_OF_REFERENCE: usize = 8;

/// How many bytes entities may add to a document of `len` bytes.
pub fn room(len: usize, max_size: usize) -> usize {
    len.saturating_mul(10).min(max_size).max(1 << 20)
}

/// Why the rest of a document was not read.
pub enum Unread {
    EntitiesTooDeep,
    EntitiesTooLong,
    ElementsTooDeep(usize),
}

impl Unread {
    pub fn reason(&self) -> String {
        let fault = match self {
            Unread::ElementsTooDeep(most) => format!("elements nest more than {most} deep"),
            Unread::EntitiesTooDeep => {
                format!("entities refer to one another more than {DEEPEST} deep")
            }
            Unread::EntitiesTooLong => {
                "entities expand past the limit of ten times its size".into()
            }
        };
        format!("its {fault}, so the rest of it was not read")
    }
}

/// The reason given for a style that lacks the text of the entity `name`.
pub fn unknown(name: &str) -> String {
    format!("a style lacks the entity &{name:.40}; which is external or is not declared")
}

pub enum Replacement<'d> {
    /// Characters that stand for themselves.
    Text(Cow<'static, str>),
    /// The text of an entity, which may have tags and further references.
    Markup(&'d str),
    Unknown,
}

pub struct Entities<'d> {
    doctype: &'d Doctype,
    /// How many more bytes they may add.
    room: usize,
}

impl<'d> Entities<'d> {
    pub fn new(doctype: &'d Doctype, room: usize) -> Entities<'d> {
        Entities { doctype, room }
    }

    pub fn spend(&mut self, len: usize) -> Result<(), Unread> {
        self.room =
            self.room.checked_sub(len + COST_OF_REFERENCE).ok_or(Unread::EntitiesTooLong)?;
        Ok(())
    }

    /// What `&name;` stands for, inside `depth` entities.
    pub fn replace(&mut self, name: &str, depth: usize) -> Result<Replacement<'d>, Unread> {
        if let Some(char) = character(name) {
            return Ok(Replacement::Text(String::from(char).into()));
        }
        if let Some(text) = self.doctype.entities.get(name) {
            self.spend(text.len())?;
            return if depth < DEEPEST {
                Ok(Replacement::Markup(text))
            } else {
                Err(Unread::EntitiesTooDeep)
            };
        }
        // This is a bare `&`, as in `url(a?b=1&c=2);`. It is an error, but its meaning is plain.
        if name.contains(|it: char| it.is_ascii() && !it.is_alphanumeric() && !"-_.:".contains(it))
        {
            return Ok(Replacement::Text(format!("&{name};").into()));
        }
        // HTML's names include the five of XML. Browsers know them without loading XHTML's DTD.
        let named = htmlize::ENTITIES.get(format!("&{name};").as_bytes());
        let text = named.and_then(|bytes| str::from_utf8(bytes).ok());
        Ok(text.map_or(Replacement::Unknown, |text| Replacement::Text(text.into())))
    }

    /// Appends to `value` the value of an attribute that is `written` so (section 3.3.3). If it has
    /// an entity that is not known, the reason is put in `fault`.
    pub fn normalize(
        &mut self,
        mut written: &str,
        depth: usize,
        value: &mut String,
        fault: &mut Option<String>,
    ) -> Result<(), Unread> {
        while let Some(at) = written.find(['&', '\t', '\n', '\r']) {
            value.push_str(&written[..at]);
            let (is_reference, rest) = (written[at..].starts_with('&'), &written[at + 1..]);
            let end = rest.find(|it: char| it == ';' || it == '&' || it.is_ascii_whitespace());
            written = rest;
            match end.map(|end| rest.split_at(end)).filter(|(_, after)| after.starts_with(';')) {
                _ if !is_reference => value.push(' '),
                None => value.push('&'),
                Some((name, after)) => {
                    match self.replace(name, depth)? {
                        Replacement::Text(text) => value.push_str(&text),
                        Replacement::Markup(text) => {
                            self.normalize(text, depth + 1, value, fault)?
                        }
                        Replacement::Unknown => *fault = Some(unknown(name)),
                    }
                    written = &after[1..];
                }
            }
        }
        value.push_str(written);
        Ok(())
    }
}
