//! `Serialize` for tokens and trees, in the shape of the command's JSON.
//!
//! A serializer nests by calling back, so this is the one place that follows the depth of the input
//! with calls. [`JsonList`] goes on in a new stack on the heap whenever the current one runs low.

use serde_core::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::diagnostic::{Diagnostic, LineIndex, Position};
use crate::token::{Token, TokenData, Tokens};
use crate::tree::{Block, ComponentValue, Declaration, Item, Rule, Stylesheet, Values};

/// The stack that one level may use, the serializer's share included.
const HEADROOM: usize = 64 << 10;
const NEW_STACK: usize = 1 << 20;

/// Serializes a map, and states its length, as binary formats need. An entry after a `;` is left
/// out if its value is `None`.
macro_rules! object {
    ($serializer:expr, $($key:literal: $value:expr),*) => {{
        let mut map = $serializer.serialize_map(Some([$($key),*].len()))?;
        $(map.serialize_entry($key, &$value)?;)*
        map.end()
    }};
    ($serializer:expr, $($key:literal: $value:expr),*; $last:literal: $optional:expr) => {
        match $optional {
            Some(value) => object!($serializer, $($key: $value,)* $last: value),
            None => object!($serializer, $($key: $value),*),
        }
    };
}

/// A sequence of the items of an iterator.
struct JsonList<I>(I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for JsonList<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        stacker::maybe_grow(HEADROOM, NEW_STACK, || {
            let mut list = serializer.serialize_seq(Some(self.0.clone().count()))?;
            self.0.clone().try_for_each(|item| list.serialize_element(&item))?;
            list.end()
        })
    }
}

/// An object with `rules` and `diagnostics`, and `diagnostics_omitted` if any were.
impl Serialize for Stylesheet<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lines = LineIndex::new(if self.diagnostics().len() > 0 { self.source() } else { "" });
        let placed = self.diagnostics().map(|each| Placed(each, &lines));
        let omitted = Some(self.diagnostics().omitted()).filter(|&count| count > 0);
        object!(serializer, "rules": self.contents(), "diagnostics": JsonList(placed);
            "diagnostics_omitted": omitted)
    }
}

/// A diagnostic, and what gives it a line and a column.
struct Placed<'a>(Diagnostic<'a>, &'a LineIndex<'a>);

impl Serialize for Placed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Placed(diagnostic, lines) = self;
        let Position { line, column, .. } = lines.position(diagnostic.span().start);
        object!(serializer, "code": diagnostic.code().name(),
            "severity": diagnostic.severity().name(), "message": diagnostic.message(),
            "line": line, "column": column)
    }
}

impl Serialize for Block<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        JsonList(self.items()).serialize(serializer)
    }
}

impl Serialize for Item<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Item::Declaration(declaration) => declaration.serialize(serializer),
            Item::Rule(rule) => rule.serialize(serializer),
            Item::Comment(comment) => comment.serialize(serializer),
        }
    }
}

impl Serialize for Rule<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Rule::Qualified(rule) => object!(serializer, "type": "qualified-rule",
                "prelude": rule.prelude(), "block": rule.block()),
            Rule::At(rule) => object!(serializer, "type": "at-rule", "name": rule.name().to_cow(),
                "prelude": rule.prelude(), "block": rule.block()),
        }
    }
}

impl Serialize for Declaration<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "type": "declaration", "name": self.name().to_cow(),
            "values": self.values(), "important": self.is_important();
            "text": self.original_text().map(|text| text.to_cow()))
    }
}

impl Serialize for Values<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        JsonList(self.iter()).serialize(serializer)
    }
}

impl Serialize for ComponentValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            ComponentValue::Token(token) => token.serialize(serializer),
            ComponentValue::Function(function) => object!(serializer, "type": "function",
                "name": function.name().to_cow(), "values": function.values()),
            ComponentValue::Block(block) => object!(serializer, "type": "block",
                "open": block.bracket().open(), "values": block.values()),
        }
    }
}

/// A sequence of tokens, with the comments.
impl Serialize for Tokens<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self)
    }
}

impl Serialize for Token<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let kind = self.kind().name();
        match self.data() {
            TokenData::Ident(value)
            | TokenData::AtKeyword(value)
            | TokenData::String(value)
            | TokenData::Url(value)
            | TokenData::Comment(value) => {
                object!(serializer, "type": kind, "value": value.to_cow())
            }
            TokenData::Function(name) => object!(serializer, "type": kind, "name": name.to_cow()),
            TokenData::Hash { value, id } => {
                object!(serializer, "type": kind, "value": value.to_cow(), "id": id)
            }
            TokenData::Delim(value) => object!(serializer, "type": kind, "value": value),
            TokenData::Percentage(number) => {
                object!(serializer, "type": kind, "number": number.value(), "raw": number.source())
            }
            TokenData::Number(number) => object!(serializer, "type": kind,
                "number": number.value(), "raw": number.source(), "integer": number.is_integer()),
            TokenData::Dimension { number, unit } => object!(serializer, "type": kind,
                "number": number.value(), "raw": number.source(), "integer": number.is_integer(),
                "unit": unit.to_cow()),
            TokenData::UnicodeRange { start, end } => {
                object!(serializer, "type": kind, "start": start, "end": end)
            }
            _ => object!(serializer, "type": kind),
        }
    }
}
